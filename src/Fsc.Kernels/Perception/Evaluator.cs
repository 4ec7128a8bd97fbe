namespace Fsc.Kernels;

/// <summary>
/// Simulates what the eye sees of each frame's planes, and measures it. It sees the planes and the display, never the
/// method.
/// </summary>
/// <remarks>
/// Call <see cref="Show(Frame, FieldPlanes)"/> for each frame in turn, and then <see cref="Measure"/>,
/// <see cref="Read"/> or <see cref="Draw"/>.
/// </remarks>
public sealed class Evaluator : IDisposable
{
    private const int DriveFloatsPerField = 3 * PlaneMeter.Statistics;

    private readonly Workspace memory;
    private readonly FrameFormat format;
    private readonly Scene scene;
    private readonly Metric[] metrics;
    private readonly MapSummary errorSummary;
    private readonly MapSummary breakupSummary;
    private readonly PlaneMeter driveMeter;
    private readonly FlickerWatch flicker;
    private readonly DimmingMeter dimming;
    private readonly Painter painter;

    // The quick way to the figures, where it can give them all.
    private readonly RowEvaluation? rows;

    // For each field: an LED's light at drive 1 while it is on, as a multiple of a steady LED's.
    private readonly double[] ledPerDrive;

    // All of a frame's results lie in one buffer, so that a GPU returns them in one copy: each metric's error and
    // breakup, then the light of the fields, then their drives, then the dimming figures.
    private readonly View<float> results;
    private readonly float[] hostResults;
    private FrameShowing? showing;

    /// <summary>Prepares for the planes of a run.</summary>
    /// <param name="engine">The engine to compute on.</param>
    /// <param name="run">The display and the shape of the planes, from an encoder or a recording.</param>
    /// <param name="format">The format of the input frames.</param>
    /// <param name="options">The eye's motion and the metrics.</param>
    /// <exception cref="SettingsException">An option is impossible, or the planes do not fit its display.</exception>
    public Evaluator(Engine engine, RunInfo run, FrameFormat format, EvaluationOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(run);
        ArgumentNullException.ThrowIfNull(format);
        Run = run;
        this.format = format;
        Options = options ?? new();
        Options.Validate();
        PlaneLayout layout = run.Layout;
        Display = Options.ShownOn?.InPlaceOf(run.Display, layout.Fields) ?? run.Display;
        RunInfo shown = run with { Display = Display };
        metrics = [.. Options.Metrics.Prepend(Metric.Ciede2000).Distinct()];
        hostResults = new float[DimmingAt + DimmingMeter.Floats];
        (int marginX, int marginY) = Options.Eye.Margins();
        EdgesLeftOut = 2 * marginX < layout.Width && 2 * marginY < layout.Height;
        if (!EdgesLeftOut)
            (marginX, marginY) = (0, 0);
        memory = new(engine) { Owner = typeof(Evaluator) };
        flicker = new(Display, layout.Fields, run.Blinking);
        var schedule = new FieldSchedule(Display, layout.Fields);
        ledPerDrive =
        [
            .. Enumerable.Range(0, layout.Fields).Select(field => schedule.LedPeak(field) / (run.Blinking?.Duty ?? 1)),
        ];
        (scene, errorSummary, breakupSummary, driveMeter, dimming, results) = memory.Build(() =>
        {
            View<float> figures = memory.Allocate<float>(hostResults.Length);
            return (
                new Scene(memory, shown, format, Options, figures.Slice(FieldLightAt)),
                new MapSummary(memory, layout.Width, layout.Height),
                new MapSummary(memory, layout.Width, layout.Height, marginX, marginY),
                new PlaneMeter(memory, Display.Backlight.Zones, 3 * layout.Fields, new(1, 3 * layout.Fields)),
                new DimmingMeter(memory, shown, ledPerDrive),
                figures
            );
        });
        painter = new(memory, shown);
        if (metrics.Length == 1 && Options.Ambient == 0 && RowEvaluation.Suits(engine, layout, Options.Eye))
            rows = new(memory, shown, scene, errorSummary, breakupSummary, dimming.PixelMeter);
    }

    /// <summary>The display that the planes were made for, the method's name and the shape of the planes.</summary>
    public RunInfo Run { get; }

    /// <summary>The display that is simulated: <see cref="EvaluationOptions.ShownOn"/>, or else the run's.</summary>
    public DisplayModel Display { get; }

    /// <summary>The eye's motion and the metrics.</summary>
    public EvaluationOptions Options { get; }

    /// <summary>
    /// False where the picture is too small for the eye's speed, so that breakup is taken over all of it with its edges
    /// repeated.
    /// </summary>
    public bool EdgesLeftOut { get; }

    /// <summary>The number of frames measured.</summary>
    public long Frames { get; private set; }

    /// <summary>The mean of each figure over the frames measured; null before the first.</summary>
    public Figures? Mean { get; private set; }

    /// <summary>The figures of the frame with the greatest <see cref="Figures.ErrorP99"/>; null before any.</summary>
    public Figures? Worst { get; private set; }

    /// <summary>The place of <see cref="Worst"/> among the frames measured, from 0. Of equals, the first.</summary>
    public long WorstIndex { get; private set; }

    /// <summary>The greatest <see cref="Figures.ErrorMax"/> of any frame measured.</summary>
    public double PeakError { get; private set; }

    /// <summary>The greatest power of any frame measured.</summary>
    public double PeakPower { get; private set; }

    /// <summary>The greatest <see cref="Figures.LedMax"/> of any frame measured.</summary>
    public double PeakLed { get; private set; }

    /// <summary>The greatest <see cref="DimmingFigures.Amps"/> of any frame measured; or null.</summary>
    public double? PeakAmps { get; private set; }

    /// <summary>How often red, green, blue and luminance peak, over the frames measured.</summary>
    public IReadOnlyList<Flicker> Flicker => flicker.ByColour();

    /// <summary>The depth and visibility of flicker at the frame measured last; null before the first.</summary>
    public FlickerFigures? LatestFlicker => flicker.Latest;

    /// <summary>
    /// The most visible flicker of any frame measured, with the greatest <see cref="FlickerFigures.FusionFrameRate"/>
    /// of any; null before the first.
    /// </summary>
    public FlickerFigures? WorstFlicker => flicker.Worst;

    /// <summary>
    /// Whether to simulate the light of frames that are shown but not measured, such as held ones. That takes time.
    /// Without it, flicker that spans several frames is found only among frames that are measured in a row.
    /// </summary>
    public bool WatchEveryFrame { get; set; }

    /// <summary>
    /// Whether the eye follows the content of the frame on show by an estimate, for want of its true motion.
    /// </summary>
    public bool FollowsEstimate => scene.Follower?.IsEstimated ?? false;

    /// <summary>Whether it has been told how a frame is shown, by <see cref="SetShowing"/>.</summary>
    public bool IsTimed { get; private set; }

    private int FieldLightAt => ErrorAt(metrics.Length);

    private int DrivesAt => FieldLightAt + Retina.FloatsPerField * Run.Layout.Fields;

    private int DimmingAt => DrivesAt + DriveFloatsPerField * Run.Layout.Fields;

    /// <summary>Gives the next frame's motion to an eye that follows the content. Other eyes pass it over.</summary>
    public void OfferMotion(MotionField? motion)
    {
        using Workspace.Use use = memory.BeginUse();
        scene.Follower?.Given.Set(motion);
    }

    /// <summary>
    /// Tells an eye that follows the content how the next frame alone is shown. It then moves on while a frame is
    /// repeated, so judder counts as breakup. Other eyes pass it over.
    /// </summary>
    public void SetShowing(FrameShowing showing)
    {
        using Workspace.Use use = memory.BeginUse();
        showing.Validate();
        this.showing = showing;
        IsTimed = true;
    }

    /// <summary>Puts the next frame on the simulated display.</summary>
    public void Show(Frame frame, FieldPlanes planes)
    {
        ArgumentNullException.ThrowIfNull(frame);
        ArgumentNullException.ThrowIfNull(planes);
        frame.RequireFormat(format, "evaluator");
        planes.RequireLayout(Run.Layout);
        OfferMotion(frame.Motion);
        Show(frame.Format, frame.Data.Span, planes.Lc, planes.Bl);
    }

    /// <summary>
    /// Puts the next frame on the simulated display, from the caller's own memory. All three are copied.
    /// </summary>
    public void Show(ReadOnlyOperand<byte> frame, ReadOnlyOperand<byte> lc, ReadOnlyOperand<ushort> bl) =>
        Show(format, frame, lc, bl);

    /// <summary>The same for a frame of any format, which is fitted to the panel.</summary>
    public unsafe void Show(
        FrameFormat format,
        ReadOnlyOperand<byte> frame,
        ReadOnlyOperand<byte> lc,
        ReadOnlyOperand<ushort> bl
    )
    {
        ArgumentNullException.ThrowIfNull(format);
        using Workspace.Use use = memory.BeginUse();
        fixed (byte* framePin = frame)
        fixed (byte* lcPin = lc)
        fixed (ushort* blPin = bl)
        {
            using Lease<byte> samples = frame.Lease(memory.Engine, framePin, format.ByteCount(), nameof(frame));
            using Lease<byte> lcCodes = lc.Lease(memory.Engine, lcPin, Run.Layout.LcBytes, nameof(lc));
            using Lease<ushort> blCodes = bl.Lease(memory.Engine, blPin, Run.Layout.BlCodes, nameof(bl));
            TargetSamples.RequireNoNaN(frame.OnHost, format);
            ShownCodes.Check(lc.OnHost, bl.OnHost, Run);
            if (WatchEveryFrame && flicker.IsBehind)
                WatchFrameOnShow();
            scene.Show(format, samples.View, lcCodes.View, blCodes.View, showing);
            showing = null;
            flicker.NextFrame();
        }
    }

    /// <summary>
    /// Measures the frame on show, and adds it to <see cref="Mean"/>. From a GPU, only the figures come back.
    /// </summary>
    public Figures Measure()
    {
        using Workspace.Use use = memory.BeginUse();
        ReduceOnDevice();
        memory.Engine.Read<float>(results, hostResults);
        Figures figures = ReadFigures();
        ShownCodes.CheckFigures(figures, Display);
        flicker.Measure(hostResults.AsSpan(FieldLightAt));
        KeepExtremes(figures);
        Frames++;
        Mean = (Mean?.Towards(figures, 1.0 / Frames) ?? figures) with { Dimming = dimming.Mean };
        return figures;
    }

    /// <summary>Gives a view of the frame on show as numbers.</summary>
    /// <param name="view">What to give. Its crop and scale are not used.</param>
    /// <param name="values">Receives linear light as (colour, row, column), or a map as (row, column).</param>
    public void Read(SceneView view, Span<float> values)
    {
        ArgumentNullException.ThrowIfNull(view);
        using Workspace.Use use = memory.BeginUse();
        View<float> planes = scene.Planes(view);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, planes.Length, nameof(values));
        memory.Engine.Read(planes, values);
    }

    /// <summary>Draws a view of the frame on show, for an sRGB screen.</summary>
    /// <param name="view">What to draw.</param>
    /// <param name="width">The picture's pixels across.</param>
    /// <param name="height">The picture's pixels down.</param>
    /// <param name="srgb">Receives bytes as (colour, row, column).</param>
    public unsafe void Draw(SceneView view, int width, int height, Operand<byte> srgb)
    {
        ArgumentNullException.ThrowIfNull(view);
        using Workspace.Use use = memory.BeginUse();
        Limits.RequireSize("The picture", width, height);
        fixed (byte* pin = srgb)
        {
            using Lease<byte> result = srgb.Lease(memory.Engine, pin, 3L * width * height, nameof(srgb));
            painter.Paint(view, scene.Planes(view), width, height, result.View);
        }
    }

    /// <summary>Gives a view of the frame on show in absolute light, as HDR video holds it.</summary>
    /// <param name="view">What to give, which is not a map. Its crop is not used.</param>
    /// <param name="codes">
    /// Receives planes of Y′, Cb and Cr by ITU-R BT.2100: PQ, BT.2020, 16 bits, narrow range.
    /// </param>
    public unsafe void ReadPq(SceneView view, Operand<ushort> codes)
    {
        ArgumentNullException.ThrowIfNull(view);
        using Workspace.Use use = memory.BeginUse();
        if (view.IsMap)
            throw new ArgumentException("A map of differences is not light.", nameof(view));
        int pixels = Run.Layout.Width * Run.Layout.Height;
        fixed (ushort* pin = codes)
        {
            using Lease<ushort> result = codes.Lease(memory.Engine, pin, 3L * pixels, nameof(codes));
            memory.Engine.Launch(new PqKernel(Display, scene.Planes(view), result.View, pixels), pixels);
        }
    }

    /// <summary>Frees the buffers.</summary>
    public void Dispose() => memory.Dispose();

    private static int ErrorAt(int metric) => 2 * metric * MapSummary.Floats;

    private static int BreakupAt(int metric) => ErrorAt(metric) + MapSummary.Floats;

    private void WatchFrameOnShow()
    {
        // Asking for any view makes the scene measure the light of its fields.
        if (rows is null || scene.IsGathered)
            scene.Planes(new(Sight.StillEye));
        else
            rows.MeasureLight(results.Slice(FieldLightAt));
        Span<float> means = hostResults.AsSpan(FieldLightAt, 3 * Run.Layout.Fields);
        memory.Engine.Read(results.Slice(FieldLightAt, means.Length), means);
        flicker.See(means);
    }

    private void ReduceOnDevice()
    {
        if (rows is null || scene.IsGathered)
        {
            ReduceWholePictures();
        }
        else
        {
            rows.Measure(
                results.Slice(FieldLightAt),
                results.Slice(ErrorAt(0)),
                results.Slice(BreakupAt(0)),
                results.Slice(DimmingAt)
            );
        }
        driveMeter.Measure(scene.Emitter.Drives, Display.Backlight.Zones, results.Slice(DrivesAt));
        dimming.MeasureDrives(scene.Emitter.Drives, results.Slice(DimmingAt));
    }

    private void ReduceWholePictures()
    {
        for (int i = 0; i < metrics.Length; i++)
        {
            View<float> errors = scene.Planes(new(Sight.ErrorMap) { Metric = metrics[i] });
            errorSummary.Reduce(errors, results.Slice(ErrorAt(i)), metrics[i]);
            View<float> breakup = scene.Planes(new(Sight.BreakupMap) { Metric = metrics[i] });
            breakupSummary.Reduce(breakup, results.Slice(BreakupAt(i)), metrics[i]);
        }

        var pixels = new DimmingPixels(
            Whole(Sight.Target),
            Whole(Sight.StillEye),
            Display.Primaries.ToXyz().Row2,
            Options.ReflectedOn(Display)
        );
        dimming.PixelMeter.Measure(pixels, results.Slice(DimmingAt));

        FloatPlanes Whole(Sight sight) =>
            FloatPlanes.Whole(scene.Planes(new(sight)), Run.Layout.Width, Run.Layout.Height);
    }

    private Figures ReadFigures()
    {
        Dictionary<Metric, MetricFigures> byMetric = [];
        for (int i = 0; i < metrics.Length; i++)
        {
            DifferenceFigures error = errorSummary.Read(hostResults.AsSpan(ErrorAt(i)), metrics[i]);
            DifferenceFigures breakup = breakupSummary.Read(hostResults.AsSpan(BreakupAt(i)), metrics[i]);
            byMetric[metrics[i]] = new(error, breakup);
        }

        // The mean drives come first, as (field, colour). Power is their sum over fields and their mean over colours.
        int planes = 3 * Run.Layout.Fields;
        double power = hostResults.Skip(DrivesAt).Take(planes).Sum(mean => (double)mean) / 3;
        double brightestLed = hostResults
            .Skip(DrivesAt + planes)
            .Take(planes)
            .Select((drive, plane) => drive * ledPerDrive[plane / 3])
            .Max();
        return new(byMetric, power) { Dimming = dimming.Read(hostResults.AsSpan(DimmingAt)), LedMax = brightestLed };
    }

    private void KeepExtremes(Figures figures)
    {
        PeakError = Math.Max(PeakError, figures.ErrorMax);
        PeakPower = Math.Max(PeakPower, figures.Power);
        PeakLed = Math.Max(PeakLed, figures.LedMax);
        PeakAmps = PeakAmps > figures.Dimming.Amps ? PeakAmps : figures.Dimming.Amps;
        if (Worst is null || figures.ErrorP99 > Worst.ErrorP99)
        {
            Worst = figures;
            WorstIndex = Frames;
        }
    }
}
