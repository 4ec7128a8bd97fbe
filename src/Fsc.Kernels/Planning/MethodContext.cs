namespace Fsc.Kernels;

/// <summary>
/// What a method works with. For each frame it measures zones, plans drives and solves the pixels, in that order.
/// </summary>
public sealed class MethodContext
{
    // Bounds the memory that one measure takes.
    private const int MostCells = 1 << 22;

    // A sparse measure reads one row of the panel in so many.
    private const int SparseRowStep = 8;

    // The least width and height, in pixels, of a zone that may be measured at half size.
    private const int LargeZoneSide = 8;

    private readonly PlaneLayout layout;
    private readonly BacklightState backlight;
    private readonly int copies;
    private readonly FrameState frame;

    /// <summary>Runs the stages that follow the planning.</summary>
    private readonly Action solve;

    internal MethodContext(
        Workspace memory,
        RunInfo run,
        Method method,
        ZoneGrid zones,
        BacklightState backlight,
        (IFramePictures Pictures, int Copies) passes,
        FrameState frame,
        Action solve
    )
    {
        Memory = memory;
        Display = run.Display;
        Method = method;
        Zones = zones;
        Filters = new(memory, Display.Panel);
        layout = run.Layout;
        this.backlight = backlight;
        (Pictures, copies) = passes;
        this.frame = frame;
        this.solve = solve;
    }

    /// <summary>The display, with its panel size settled.</summary>
    public DisplayModel Display { get; }

    /// <summary>Where a method allocates its own buffers, once, before the first frame.</summary>
    public Workspace Memory { get; }

    /// <summary>The engine, for launching a method's own kernels.</summary>
    public Engine Engine => Memory.Engine;

    /// <summary>The grid on which drives are planned.</summary>
    public ZoneGrid Zones { get; }

    /// <summary>The drives to plan.</summary>
    public DrivePlanes Drives => backlight.Drives;

    /// <summary>The number of the current frame, from 0.</summary>
    public long FrameIndex => frame.Index;

    /// <summary>
    /// Whether the frames before say nothing of this one: it is the first, or follows <see cref="FrameEncoder.Reset"/>.
    /// </summary>
    public bool StartsAfresh => frame.StartsAfresh;

    /// <summary>Whether the frame may be a still, and so is worth many more steps than the others.</summary>
    internal bool HasTimeToConverge => frame is { Index: 0, IsReset: false, IsHurried: false };

    /// <summary>The method, with the options that may change while it runs as they are now.</summary>
    internal Method Method { get; set; }

    /// <inheritdoc cref="BacklightState.PowerCap"/>
    internal double PowerCap
    {
        get => backlight.PowerCap;
        set => backlight.PowerCap = value;
    }

    /// <summary>The mean drive that the supply allows a white field, at the present brightness; or infinity.</summary>
    internal double SuppliedDrive =>
        backlight.Supply?.EvenDrive(Display.Backlight) / backlight.Brightness ?? double.PositiveInfinity;

    /// <summary>See <see cref="FrameEncoder.InputIndex"/>.</summary>
    internal long InputIndex { get; set; }

    internal IFramePictures Pictures { get; }

    /// <summary>The panel's filters, for a method with one field.</summary>
    internal FilterSubpixels Filters { get; }

    internal int Fields => layout.Fields;

    /// <summary>What a picture must keep to show every highlight, shadow and colour of the zones.</summary>
    internal PictureDetail DetailOfZones =>
        AreLarge(Zones) ? PictureDetail.HighlightsAndShadows : PictureDetail.EveryPixel;

    /// <summary>The lag of a slow LC that the method's own solver works through; else null.</summary>
    internal LaggedDrives? LagToSolve { get; init; }

    /// <summary>Prepares a measure, once, before the first frame.</summary>
    /// <param name="measure">What to take from each pixel.</param>
    /// <param name="grid">The zones, where they are not <see cref="Zones"/>.</param>
    /// <param name="detail">Which pixels are measured.</param>
    public ZoneStatistics<TMeasure> CreateStatistics<TMeasure>(
        TMeasure measure,
        ZoneGrid? grid = null,
        MeasureDetail detail = MeasureDetail.EveryPixel
    )
        where TMeasure : struct, IZoneMeasure
    {
        Memory.ThrowIfDisposed();
        ZoneGrid zones = grid ?? Zones;
        double cells = Math.Min(zones.Columns, zones.Rows) < 1 ? 0 : (double)zones.Columns * zones.Rows;
        Limits.Require("The number of cells to measure", cells, 1, MostCells);

        bool halfWillDo = detail != MeasureDetail.EveryPixel && AreLarge(zones);
        PictureDetail kept = halfWillDo ? PictureDetail.Highlights : PictureDetail.EveryPixel;

        // Only a measure of every pixel is promised the panel's own rows and columns.
        LazyPicture? whole =
            detail == MeasureDetail.EveryPixel && Engine.Shaders is not null && PlaceProbe.IsAskedBy(measure)
                ? Pictures.Whole("a measure asks for its pixels' places")
                : null;
        StatisticCounts counts = measure.Counts;
        LazyPicture ofExtremes = whole
            ?? (counts.Total > counts.Means ? Pictures.Extremes(kept) : Pictures.Sample(kept));
        LazyPicture ofMeans = whole ?? (counts.Means > 0 ? Pictures.Sample(kept) : ofExtremes);
        return new(this, measure, zones, ReadingOf(ofExtremes), ofMeans == ofExtremes ? null : ReadingOf(ofMeans));

        ZoneReading ReadingOf(LazyPicture lazy)
        {
            Picture picture = lazy.Picture;
            int rowStep =
                detail == MeasureDetail.Sparse ? Math.Max(1, SparseRowStep * picture.Height / layout.Height) : 1;
            return new(
                lazy,
                backlight.Behind(picture),
                new(Memory, picture.Width, picture.Height, zones, counts, rowStep)
            );
        }
    }

    /// <summary>Runs a planner, whose x is the number of a zone.</summary>
    public void Plan<TPlanner>(in TPlanner planner)
        where TPlanner : struct, IKernel
    {
        Memory.ThrowIfDisposed();
        Engine.Launch(planner, Zones.Count);
    }

    /// <summary>
    /// Takes a field's drives as they stand and predicts its light, for the measures that follow in this frame.
    /// </summary>
    public void Light(int field)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)field, (uint)layout.Fields, nameof(field));
        RequireRunning();
        backlight.Light(1 << field, final: true);
    }

    /// <summary>
    /// Predicts the light of the drives as they stand, for the measures that follow. Unlike <see cref="Light"/>, it
    /// leaves them open to change.
    /// </summary>
    public void Preview()
    {
        RequireRunning();
        backlight.Light(backlight.UnlitFields, final: false);
    }

    /// <summary>
    /// Sets the order in which the fields are shown, from this frame on. Call it before <see cref="Solve"/>.
    /// </summary>
    /// <param name="shown">Each field's number once, the first shown first.</param>
    public void SetOrder(params ReadOnlySpan<int> shown)
    {
        for (int field = 0; field < layout.Fields; field++)
        {
            if (shown.Length != layout.Fields || !shown.Contains(field))
                throw new ArgumentException("The order must name each field once.", nameof(shown));
        }

        frame.Order = new(shown);
    }

    /// <summary>
    /// Takes the drives of every field that is not lit yet, and sets the LC planes against their light. It ends a
    /// frame.
    /// </summary>
    public void Solve<TSolver>(in TSolver solver)
        where TSolver : struct, IPixelSolver
    {
        RequireRunning();
        if (KernelTrial.IsNeededFor(typeof(TSolver)))
            KernelTrial.RunSolver(Engine, solver, layout, copies);
        SolverCall<TSolver> call = frame.Solver as SolverCall<TSolver> ?? new();
        call.Solver = solver;
        SolveBy(call);
    }

    /// <summary>Ends a frame with work that sets each eye's LC codes in its own way.</summary>
    internal void SolveBy(ISolverCall call)
    {
        frame.Solver = call;
        solve();
    }

    /// <inheritdoc cref="BacklightState.PlansCodes"/>
    internal void PlansCodes() => backlight.PlansCodes = true;

    /// <summary>Between frames the encoder holds no picture, and the memory of the last one may be gone.</summary>
    internal void RequireRunning()
    {
        Memory.ThrowIfDisposed();
        if (!Memory.IsInUse)
            throw new InvalidOperationException("A method can work only in Start, and in the action that it returns.");
    }

    /// <summary>Measures, and runs a planner on the result; or, when delayed, on that of the frame before.</summary>
    internal void Plan<TMeasure, TPlanner>(
        ZoneStatistics<TMeasure> statistics,
        bool delayed,
        in TPlanner planner,
        int? cells = null
    )
        where TMeasure : struct, IZoneMeasure
        where TPlanner : struct, IKernel
    {
        delayed &= !StartsAfresh;
        if (!delayed)
            statistics.Measure();
        Engine.Launch(planner, cells ?? Zones.Count);
        if (delayed)
            statistics.Measure();
    }

    /// <summary>
    /// Whether zones may be measured at half size. A 2×2 block that straddles two zones then counts for only one of
    /// them, an error that only large zones can afford.
    /// </summary>
    private bool AreLarge(ZoneGrid zones) =>
        layout.Width >= LargeZoneSide * zones.Columns && layout.Height >= LargeZoneSide * zones.Rows;
}
