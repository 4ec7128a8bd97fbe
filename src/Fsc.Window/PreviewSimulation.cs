namespace Fsc.Window;

/// <summary>
/// A simulation whose method and eye can be changed as it plays. It keeps its last few frames and their planes, from
/// which another eye, and a slow LC, take up the picture.
/// </summary>
internal sealed class PreviewSimulation : IDisposable
{
    // A slow LC forgets its state within a few fields, so this many frames bring it to where it was.
    private const int SettlingFrames = 4;

    private readonly Engine engine;
    private readonly DisplayModel display;
    private readonly FrameFormat format;
    private readonly int framesKept;
    private readonly List<(Frame Frame, FieldPlanes Planes)> recent = [];
    private EvaluationOptions options;
    private FrameEncoder encoder;

    // Frames are read into the spare, so that the last one stays on show at the end of the input.
    private Frame spare;

    public PreviewSimulation(
        Engine engine,
        DisplayModel display,
        Method method,
        FrameFormat format,
        EvaluationOptions options
    )
    {
        this.engine = engine;
        this.display = display;
        this.format = format;
        this.options = options;
        bool isSlow = (options.ShownOn ?? display).Timing is { Response: > 0 };

        // A key can make the eye follow the content at any time, which takes at least the frame before.
        framesKept = options.Eye.Frames + Math.Max(isSlow ? SettlingFrames : 1, Simulation.FramesToFollow(options.Eye));
        spare = NewFrame();
        encoder = new(engine, display, method, format);
        try
        {
            Evaluator = new(engine, encoder.Run, format, options);
        }
        catch
        {
            encoder.Dispose();
            throw;
        }
    }

    public Evaluator Evaluator { get; private set; }

    public long FramesShown { get; private set; }

    /// <summary>The time of the frame on show, or 0 before the first.</summary>
    public double Time => recent.Count == 0 ? 0 : recent[^1].Frame.Time;

    /// <summary>The time of the first frame that the method saw, or null where it has seen them all.</summary>
    public double? MethodStart { get; private set; }

    /// <summary>Encodes the source's next frame, and puts it on the display.</summary>
    /// <returns>False at the end of the input.</returns>
    public bool ShowNext(IFrameSource source, CancellationToken cancellation)
    {
        if (!source.Read(spare, cancellation))
            return false;
        Frame frame = spare;
        FieldPlanes planes;
        if (recent.Count < framesKept)
        {
            (spare, planes) = (NewFrame(), new(encoder.Run.Layout));
        }
        else
        {
            (spare, planes) = recent[0];
            recent.RemoveAt(0);
        }

        encoder.Encode(frame, planes);
        Evaluator.Show(frame, planes);
        recent.Add((frame, planes));
        FramesShown++;
        return true;
    }

    /// <summary>Starts another method, from the oldest frame that is kept.</summary>
    public void ChangeMethod(Method method)
    {
        encoder.Dispose();
        encoder = new(engine, display, method, format) { InputIndex = FramesShown - recent.Count };
        for (int i = 0; i < recent.Count; i++)
            recent[i] = (recent[i].Frame, encoder.Encode(recent[i].Frame));
        MethodStart = FramesShown > recent.Count ? recent[0].Frame.Time : null;
        ShowRecentAgain();
    }

    /// <summary>Changes the eye. The method keeps its state.</summary>
    public void ChangeEye(EyeMotion eye)
    {
        options = options with { Eye = eye };
        ShowRecentAgain();
    }

    public void Dispose()
    {
        Evaluator.Dispose();
        encoder.Dispose();
    }

    private Frame NewFrame() => new(format) { MayChangeFormat = true };

    private void ShowRecentAgain()
    {
        Evaluator.Dispose();
        Evaluator = new(engine, encoder.Run, format, options);
        foreach ((Frame frame, FieldPlanes planes) in recent)
            Evaluator.Show(frame, planes);
    }
}
