using System.Drawing;
using static System.FormattableString;

namespace Fsc.Video;

/// <summary>Several methods on one frame, side by side on one labelled sheet.</summary>
/// <param name="engine">The engine to compute on.</param>
/// <param name="display">The display, which must suit every method.</param>
/// <param name="methods">The methods, from left to right.</param>
public sealed class Comparison(Engine engine, DisplayModel display, IReadOnlyList<Method> methods)
{
    private const int TileSide = 480;
    private const int MostColumns = 4;
    private const int MostMethods = 64;

    // Wide enough for the line of figures.
    private const int LeastColumnWidth = 340;

    private readonly Engine engine = Given.NotNull(engine);
    private readonly DisplayModel display = Given.NotNull(display);
    private readonly IReadOnlyList<Method> methods = Given.NoNulls(methods);

    /// <summary>The eye's motion.</summary>
    public EvaluationOptions Options
    {
        get;
        init => field = Given.NotNull(value, nameof(Options));
    } = new();

    /// <summary>The crop, and the metric and scale of the maps.</summary>
    public SceneView Style
    {
        get;
        init => field = Given.NotNull(value, nameof(Style));
    } = new(Sight.BreakupMap);

    /// <summary>The number of the frame to draw, from 0. The methods see every frame up to it.</summary>
    public long Frame { get; init; }

    /// <summary>See <see cref="Simulation.Hold"/>.</summary>
    public int Hold { get; init; } = 1;

    /// <summary>
    /// The shortest text that tells a method from its defaults, as the tool takes it: <c>stencil:order=DRGB</c>.
    /// </summary>
    public static string Label(Method method)
    {
        ArgumentNullException.ThrowIfNull(method);
        IEnumerable<MethodOption> usual = (MethodList.DefaultsOf(method) ?? method).Options;
        return method.Name
            + string.Concat(method.Options.Except(usual).Select(option => $":{option.Name}={option.Value}"));
    }

    /// <summary>Draws the sheet.</summary>
    /// <returns>The sheet, each method's figures for the whole frame, and the conditions.</returns>
    /// <exception cref="FscException">
    /// The input ends before that frame, or a method does not suit the display.
    /// </exception>
    public (Canvas Sheet, IReadOnlyList<Figures> Figures, string Conditions) Draw(
        IFrameSource source,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(source);
        Limits.Require("The number of methods", methods.Count, 1, MostMethods);
        Limits.Require("The times that a frame is held", Hold, 1, Simulation.MostHold);
        Limits.Require("The frames that the eye gathers", Options.Eye.Frames, 1, 12);
        List<Canvas> columns = [];
        List<Figures> figures = [];
        string conditions = "";

        // An evaluator is large, so there is one at a time; only the codes of the last few frames are kept for each
        // method.
        foreach ((int index, (RunInfo run, Queue<EncodedFrame> recent)) in Encode(source, cancellation).Index())
        {
            cancellation.ThrowIfCancellationRequested();
            using var evaluator = new Evaluator(engine, run, source.Format, Options);
            foreach ((Frame frame, FieldPlanes planes) in recent)
                evaluator.Show(frame, planes);
            figures.Add(evaluator.Measure());
            conditions = Conditions.Of(evaluator, engine, withMethod: false);
            columns.Add(Column(evaluator, Label(methods[index]), figures[^1]));
        }

        int rows = (columns.Count + MostColumns - 1) / MostColumns;
        int perRow = (columns.Count + rows - 1) / rows;
        Canvas grid = Layout.Down(columns.Chunk(perRow).Select(row => Layout.Across(row)), 2 * Layout.Gap);
        Canvas foot = Layout.Text(Lettering.Note, conditions, grid.Width, wrap: true);
        return (Layout.Framed(Layout.Down([grid, foot])), figures, conditions);
    }

    /// <summary>
    /// Runs every method up to the frame that is to be drawn, and keeps the last frames that the eye still sees.
    /// </summary>
    private MethodRun[] Encode(IFrameSource source, CancellationToken cancellation)
    {
        List<FrameEncoder> encoders = [];
        try
        {
            foreach (Method method in methods)
                encoders.Add(new(engine, display, method, source.Format));
            MethodRun[] runs = [.. encoders.Select(encoder => new MethodRun(encoder.Run, []))];
            var frames = new Frame?[
                Options.Eye.Frames
                    + Math.Max(FramesRemembered(Options.ShownOn ?? display), Simulation.FramesToFollow(Options.Eye))
            ];
            for (long index = 0; index <= Frame; index++)
            {
                Frame frame = frames[index % frames.Length] ??= new(source.Format) { MayChangeFormat = true };
                if (!source.Read(frame, cancellation))
                    throw new FscException($"The input has no frame {Frame}: it has {index}, counted from 0.");
                for (int turn = 0; turn < Hold * runs.Length; turn++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    (RunInfo run, Queue<EncodedFrame> recent) = runs[turn % runs.Length];
                    FieldPlanes planes = recent.Count == frames.Length ? recent.Dequeue().Planes : new(run.Layout);
                    FrameEncoder encoder = encoders[turn % runs.Length];
                    encoder.InputIndex = index;
                    encoder.Encode(frame, planes);
                    recent.Enqueue(new(frame, planes));
                }
            }

            return runs;
        }
        finally
        {
            encoders.ForEach(encoder => encoder.Dispose());
        }
    }

    /// <summary>How many earlier frames still leave a trace in a slow LC.</summary>
    private static int FramesRemembered(DisplayModel shownOn)
    {
        const double Negligible = 1e-6;
        const int MostFrames = 48;
        double leftAfterFrame = new FieldSchedule(shownOn, fields: 1).Slowest[0].LagAtEnd;
        if (leftAfterFrame == 0)
            return 0;
        return Math.Clamp((int)Math.Ceiling(Math.Log(Negligible, leftAfterFrame)), 1, MostFrames);
    }

    private Canvas Column(Evaluator evaluator, string label, Figures figures)
    {
        Size tile = Layout.Fit(Sheets.SizeOf(evaluator, Style), TileSide, TileSide);
        int width = Math.Max(tile.Width, LeastColumnWidth);
        int places = methods.Max(method => method.Fields.Count);

        // With one field there is no breakup to show; what differs then is the still picture.
        bool still = places == 1;
        (Sight eye, Sight map) = still ? (Sight.StillEye, Sight.ErrorMap) : (Sight.MovingEye, Sight.BreakupMap);
        string summary = still
            ? Invariant($"error {figures.Error:F2} (99%: {figures.ErrorP99:F1})   power {figures.Power:F2}")
            : Invariant($"breakup {figures.Breakup:F2}   error {figures.Error:F2}   power {figures.Power:F2}");

        // What moving the fields gains for one eye it costs the other, so both are drawn.
        bool anyMoves = methods.Any(method => method is SequentialMethod { Motion: not MotionCompensation.Off });
        Canvas[] stillEye = anyMoves
            ? [Sheets.Tile(evaluator, Style, Sight.StillEye, "What a still eye sees", tile, width)]
            : [];
        Canvas[] heading = [Layout.Text(Lettering.Title, label, width), Layout.Text(Lettering.Label, summary, width)];
        return Layout.Down([
            Layout.Down(heading, gap: 0),
            Sheets.Tile(evaluator, Style, eye, still ? "What the eye sees" : "What the moving eye sees", tile, width),
            Sheets.Tile(evaluator, Style, map, "How far that is from the picture", tile, width),
            .. stillEye,
            Layout.Down(still ? [Caption("Backlight"), Strip(Sight.Backlight)] : FieldStrips(), Layout.SmallGap),
        ]);

        Canvas[] FieldStrips()
        {
            string caption = Invariant($"{evaluator.Run.Layout.Fields} fields, and their backlights");
            return [Caption(caption), Strip(Sight.Field), Strip(Sight.Backlight)];
        }

        Canvas Caption(string text) => Layout.Text(Lettering.Label, text, width);

        Canvas Strip(Sight sight) =>
            Sheets.Strip(evaluator, Style with { Sight = sight }, width, labelled: false, places);
    }

    private sealed record EncodedFrame(Frame Frame, FieldPlanes Planes);

    private sealed record MethodRun(RunInfo Run, Queue<EncodedFrame> Recent);
}
