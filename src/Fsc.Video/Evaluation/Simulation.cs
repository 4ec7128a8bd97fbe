using System.Diagnostics;

namespace Fsc.Video;

/// <summary>Plays an input on a simulated display, through a method or from a stored recording.</summary>
public sealed class Simulation : IDisposable
{
    /// <summary>The limit of <see cref="Hold"/>.</summary>
    internal const int MostHold = 10_000;

    private readonly Workspace memory;
    private readonly FrameFormat format;
    private readonly FrameEncoder? encoder;
    private readonly Method? method;
    private readonly Recording? recording;
    private readonly FieldPlanes? stored;
    private readonly View<byte> lc;
    private readonly View<ushort> bl;
    private View<byte> samples;
    private int shown;
    private volatile bool disposed;

    /// <summary>Prepares to encode each frame and show its planes. On a GPU they never leave the device.</summary>
    public Simulation(Engine engine, DisplayModel display, Method method, FrameFormat format, EvaluationOptions options)
    {
        ArgumentNullException.ThrowIfNull(display);
        ArgumentNullException.ThrowIfNull(method);
        ArgumentNullException.ThrowIfNull(format);
        ArgumentNullException.ThrowIfNull(options);
        memory = new(engine);
        this.format = format;
        this.method = method;
        encoder = new(engine, display, method, format);
        try
        {
            Evaluator = new(engine, encoder.Run, format, options);
            samples = memory.Allocate<byte>(format.ByteCount());
            lc = memory.Allocate<byte>(encoder.Run.Layout.LcBytes);
            bl = memory.Allocate<ushort>(encoder.Run.Layout.BlCodes);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>
    /// Prepares to show a recording's planes against the input that it was made from. The caller disposes the
    /// recording.
    /// </summary>
    /// <exception cref="FscException">The recording was made from pictures of another size.</exception>
    public Simulation(Engine engine, Recording recording, FrameFormat format, EvaluationOptions options)
    {
        ArgumentNullException.ThrowIfNull(recording);
        ArgumentNullException.ThrowIfNull(format);
        ArgumentNullException.ThrowIfNull(options);
        (int width, int height) = recording.Run.InputSize ?? (recording.Run.Layout.Width, recording.Run.Layout.Height);
        (int inputWidth, int inputHeight) = format.SquareSize();
        if ((width, height) != (inputWidth, inputHeight))
        {
            throw new FscException(
                $"Recording '{recording.Name}' does not match the input in size: "
                    + $"it was made from {width}×{height}, and the input is {inputWidth}×{inputHeight}."
            );
        }
        memory = new(engine);
        this.format = format;
        this.recording = recording;
        stored = new(recording.Run.Layout);
        Evaluator = new(engine, recording.Run, format, options);
    }

    /// <summary>Measures and draws the frame on show.</summary>
    public Evaluator Evaluator { get; }

    /// <summary>
    /// How many times a method is given each frame. More than 1 lets a method with state settle on a still.
    /// </summary>
    public int Hold { get; init; } = 1;

    /// <summary>
    /// Whether <see cref="RunAsync"/> shows every one of the panel's frames as a <see cref="Player"/> that is never
    /// late would fill it. Otherwise each frame of the input is one of the panel's, whatever the two rates.
    /// </summary>
    public bool Timed
    {
        get;
        init
        {
            field = value;

            // The player has an encoder of its own. This one was needed only to describe the run.
            if (value)
                encoder?.Dispose();
        }
    }

    /// <summary>Puts the next frame on the display.</summary>
    /// <exception cref="FscException">The recording has no more frames.</exception>
    public void Show(Frame frame)
    {
        ArgumentNullException.ThrowIfNull(frame);
        ObjectDisposedException.ThrowIf(disposed, this);
        frame.RequireFormat(format, "simulation");
        if (Timed)
            throw new InvalidOperationException("A timed simulation takes its frames from a source: call RunAsync.");
        if (recording is not null)
        {
            if (shown == recording.Frames)
                throw LengthMismatch(recording, $"more. To use just those, set frameLimit to {recording.Frames}");
            recording.Read(shown++, stored!);
            Evaluator.Show(frame, stored!);
            return;
        }

        Limits.Require("The times that a frame is held", Hold, 1, MostHold);

        // On a GPU the evaluator sees only the device's copy of the samples, which it cannot check.
        TargetSamples.RequireNoNaN(frame.Data.Span, frame.Format);
        if (frame.Data.Length > samples.Length)
            samples = memory.Allocate<byte>(Math.Min(2L * frame.Data.Length, int.MaxValue));
        View<byte> onDevice = samples.Slice(0, frame.Data.Length);
        memory.Engine.Write<byte>(frame.Data.Span, onDevice);
        for (int time = 0; time < Hold; time++)
        {
            encoder!.InputIndex = shown;
            encoder.OfferMotion(frame.Motion);
            encoder.Encode(frame.Format, onDevice, lc, bl);
            Evaluator.OfferMotion(frame.Motion);
            Evaluator.Show(frame.Format, onDevice, lc, bl);
        }

        shown++;
    }

    /// <summary>Shows every frame of a source, on another thread.</summary>
    /// <param name="source">The frames.</param>
    /// <param name="onShow">Is called with each frame while it is on show, to measure or draw it.</param>
    /// <param name="frameLimit">The most frames to take from the source, or null for all.</param>
    /// <param name="progress">Is told after each frame.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <exception cref="FscException">The recording and the input differ in length.</exception>
    public Task<RunProgress> RunAsync(
        IFrameSource source,
        Action<Frame> onShow,
        long? frameLimit = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(onShow);
        if (Timed)
            return RunTimedAsync(source, onShow, frameLimit, progress, cancellation);
        return Task.Run(() => Run(source, onShow, frameLimit, progress, cancellation), cancellation);
    }

    /// <summary>Frees the buffers.</summary>
    public void Dispose()
    {
        disposed = true;
        Evaluator?.Dispose();
        encoder?.Dispose();
        memory.Dispose();
    }

    /// <summary>
    /// The earlier frames that an evaluator must be shown before this eye knows the motion: enough to span a film's
    /// repeats.
    /// </summary>
    internal static int FramesToFollow(EyeMotion eye) => eye.Kind == EyeMovement.Following ? 7 : 0;

    private static FscException LengthMismatch(Recording recording, string inputHas) =>
        new(
            $"Recording '{recording.Name}' does not match the input in length: "
                + $"it has {recording.Frames} frames, and the input has {inputHas}."
        );

    private static long? Expected(IFrameSource source, long? limit) =>
        source.ExpectedFrames is long expected ? Math.Min(expected, limit ?? expected) : limit;

    private async Task<RunProgress> RunTimedAsync(
        IFrameSource source,
        Action<Frame> onShow,
        long? frameLimit,
        IProgress<RunProgress>? progress,
        CancellationToken cancellation
    )
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        if (method is null || Hold != 1)
        {
            throw new SettingsException(
                "In timed mode the player decides how long a frame is held, and needs a method: leave out hold, and any recording."
            );
        }
        long started = Stopwatch.GetTimestamp();
        var done = new RunProgress(0, Expected(source, frameLimit), TimeSpan.Zero);
        var panel = new TimedPanel(Evaluator, format, (frame, inputFrames) =>
        {
            onShow(frame);
            done = done with { Frames = inputFrames, Elapsed = Stopwatch.GetElapsedTime(started) };
            progress?.Report(done);
        });
        var player = new Player { Clock = PlaybackClock.CreateSimulated(), FrameLimit = frameLimit };
        PlaybackReport report = await player
            .PlayAsync(memory.Engine, Evaluator.Run.Display, method, source, panel, cancellation)
            .ConfigureAwait(false);
        cancellation.ThrowIfCancellationRequested();
        done = done with { Frames = report.Shown + report.Skipped + report.Dropped };
        method.RequireLength(done.Frames, frameLimit);
        return done;
    }

    private RunProgress Run(
        IFrameSource source,
        Action<Frame> onShow,
        long? frameLimit,
        IProgress<RunProgress>? progress,
        CancellationToken cancellation
    )
    {
        long started = Stopwatch.GetTimestamp();
        long limit = frameLimit ?? long.MaxValue;
        using var frames = new ReadAhead(source, limit, cancellation);
        var done = new RunProgress(0, Expected(source, frameLimit), TimeSpan.Zero);
        while (frames.Next() is Frame frame)
        {
            cancellation.ThrowIfCancellationRequested();
            Show(frame);
            onShow(frame);
            done = done with { Frames = done.Frames + 1, Elapsed = Stopwatch.GetElapsedTime(started) };
            progress?.Report(done);
        }

        if (recording is not null && done.Frames < Math.Min(limit, recording.Frames))
            throw LengthMismatch(recording, $"{done.Frames}");
        method?.RequireLength(done.Frames, frameLimit);
        return done;
    }
}
