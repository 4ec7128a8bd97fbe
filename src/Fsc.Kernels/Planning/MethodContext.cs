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
    private readonly int copies;
    private readonly BacklightState backlight;
    private readonly LcCurve lcCurve;
    private readonly CutDetector? cuts;
    private readonly LcState? lcState;
    private readonly Func<PixelInputs> inputs;
    private readonly Overdriver? overdriver;
    private readonly KeptCodes? keptCodes;
    private readonly MotionCompensator? compensator;
    private View<byte> lc;
    private FieldOrder order;
    private bool solved = true;

    internal MethodContext(Workspace memory, RunInfo run, Method method, PictureDecoder decoder)
    {
        Memory = memory;
        Display = run.Display;
        layout = run.Layout;
        copies = method.SetsSubpixelsAlike(Display.Panel) ? layout.Subpixels : 1;
        Decoder = decoder;
        Filters = new(memory, Display.Panel);
        Zones = method.PlanGrid(Display);
        Zones.Validate();
        lcState = method.Overdrive && !method.GivesCodes ? LcState.For(memory, Display, layout) : null;
        if (lcState is not null && method.SolvesThroughLag)
            LagToSolve = new(memory, Display, layout.Fields, lcState);
        backlight = new(memory, Display, method.Fields, Zones, method.Light, LagToSolve);
        inputs = backlight.Behind(decoder.Picture);
        lcCurve = new(memory, Display.Panel);
        overdriver = lcState is null || method.SolvesThroughLag ? null : new(Engine, layout, lcCurve, lcState);
        if (method.FieldMotion is (not MotionCompensation.Off and var kind, double strength))
            compensator = new(memory, run, decoder, kind, strength);
        else if (!Engine.IsGpu && decoder.PixelForPixel is FrameFormat format)
            keptCodes = new(memory, format, layout);
        SetOrder(method.ShownOrder());
        if (method.Smoothing > 0)
        {
            cuts = new(this, method.Cut);
            backlight.Smooth(memory, method.Smoothing, cuts.IsCut);
        }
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
    public long FrameIndex { get; private set; }

    /// <summary>See <see cref="FrameEncoder.InputIndex"/>.</summary>
    internal long InputIndex { get; set; }

    internal PictureDecoder Decoder { get; }

    /// <summary>The panel's filters, for a method with one field.</summary>
    internal FilterSubpixels Filters { get; }

    /// <summary>Takes the motion of the next frame; null unless the method is to be given any.</summary>
    internal GivenMotion? GivenMotion => compensator?.Given;

    /// <summary>Where the fields of the pixels being solved will be shown.</summary>
    internal FieldShifts Shifts => compensator?.Shifts ?? default;

    internal int Fields => layout.Fields;

    /// <summary>How the next frame is shown; null for once, at its own time, a panel's frame after the last.</summary>
    internal FrameShowing? Showing { get; set; }

    /// <summary>See <see cref="FrameEncoder.DependsOnShowing"/>.</summary>
    internal bool DependsOnShowing => compensator is not null || lcState is not null;

    /// <summary>See <see cref="FrameEncoder.Brightness"/>.</summary>
    internal double Brightness
    {
        get => backlight.Brightness;
        set => backlight.Brightness = value;
    }

    /// <summary>The lag of a slow LC that the method's own solver works through; else null.</summary>
    internal LaggedDrives? LagToSolve { get; }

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

        // The outline is the picture at half size. Only 4:2:0 video has one.
        bool outlineWillDo = detail != MeasureDetail.EveryPixel && AreLarge(zones);
        LazyPicture picture = (outlineWillDo ? Decoder.Outline(withShadows: false) : null) ?? Decoder.Full;
        int rowStep = 1;
        if (detail == MeasureDetail.Sparse)
            rowStep = picture == Decoder.Full ? SparseRowStep : SparseRowStep / 2;
        return new(this, picture, backlight.Behind(picture.Picture), measure, zones, rowStep);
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

        order = new(shown);
    }

    /// <summary>
    /// Takes the drives of every field that is not lit yet, and sets the LC planes against their light. It ends a
    /// frame.
    /// </summary>
    public void Solve<TSolver>(in TSolver solver)
        where TSolver : struct, IPixelSolver
    {
        RequireRunning();
        if (solved)
            throw new InvalidOperationException("Pixels are solved once a frame, in the action that Start returns.");
        if (KernelTrial.IsNeededFor(typeof(TSolver)))
            KernelTrial.RunSolver(Engine, solver, layout, copies);
        backlight.Light(backlight.UnlitFields, final: true);
        if (compensator is null)
            SolveInPlace(solver);
        else
            SolveAndMove(solver, compensator);
        solved = true;
    }

    /// <summary>Ends a frame with LC codes that were made elsewhere, in place of <see cref="Solve"/>.</summary>
    internal void ShowCodes(ReadOnlySpan<byte> codes)
    {
        backlight.Light(backlight.UnlitFields, final: true);
        Engine.Write(codes, lc);
        solved = true;
    }

    /// <inheritdoc cref="BacklightState.LimitPower"/>
    internal void LimitPower(double cap) => backlight.LimitPower(Memory, cap);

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
        delayed &= FrameIndex > 0;
        if (!delayed)
            statistics.Measure();
        Engine.Launch(planner, cells ?? Zones.Count);
        if (delayed)
            statistics.Measure();
    }

    /// <summary>
    /// A picture with every highlight and colour, and with the shadows among them. It may be of half the size.
    /// </summary>
    internal LazyPicture PictureOfExtremes() =>
        (AreLarge(Zones) ? Decoder.Outline(withShadows: true) : null) ?? Decoder.Full;

    /// <summary>Runs a method's work for one frame, and stores the LC and backlight codes.</summary>
    internal void Encode(Action method, View<byte> lcCodes, View<ushort> blCodes)
    {
        lc = lcCodes;
        solved = false;
        backlight.StartFrame();
        FrameShowing showing = Showing ?? new() { Elapsed = 1 / Display.FrameRate, Period = 1 / Display.FrameRate };
        Showing = null;
        if (showing.IsHeld)
            lcState?.Forget();
        compensator?.Look(showing with { IsRepeat = showing.IsRepeat && FrameIndex > 0 });
        cuts?.Look();
        method();
        if (!solved)
            throw new InvalidOperationException("The method ended a frame without calling Solve.");
        overdriver?.Apply(lc);
        lcState?.Advance(lc);
        backlight.Store(blCodes, order);
        FrameIndex++;
        InputIndex++;
    }

    /// <summary>See <see cref="FrameEncoder.Follow"/>.</summary>
    internal void Follow(View<byte> lcCodes, long times) => lcState?.Advance(lcCodes, times);

    private LcPlanes PlanesIn(View<byte> codes) => new(new(lcCurve, codes, layout.CodeBytes), layout, order, copies);

    private void SolveInPlace<TSolver>(in TSolver solver)
        where TSolver : struct, IPixelSolver
    {
        PixelInputs behind = inputs();
        KeptCodes? kept = Decoder.HasOwnFormat ? keptCodes?.For(Decoder.Full.Frame, behind, solver, order) : null;
        if (kept is null)
            keptCodes?.Forget();
        PixelEngine.Of(Engine).Solve(solver, behind, PlanesIn(lc), Decoder.Full.TakePending(), kept);
    }

    private void SolveAndMove<TSolver>(in TSolver solver, MotionCompensator motion)
        where TSolver : struct, IPixelSolver
    {
        var engine = PixelEngine.Of(Engine);
        if (FrameIndex == 0)
        {
            // There is no frame before to tell which field is the brightest.
            Decoder.Full.Finish();
            engine.Solve(solver, inputs(), PlanesIn(motion.Solved), pending: null, kept: null);
            motion.Anchor(inputs().Light, order);
        }

        motion.Aim(order);
        if (Zones.Count > 1)
            backlight.Rework(motion.MoveDrives);
        PixelInputs behind = inputs().With(motion.Shifts);
        engine.Solve(solver, behind, PlanesIn(motion.Solved), Decoder.Full.TakePending(), kept: null);
        motion.Anchor(behind.Light, order);
        motion.MoveFields(PlanesIn(lc).Codes, order);
    }

    /// <summary>
    /// Whether zones may be measured at half size. A 2×2 block that straddles two zones then counts for only one of
    /// them, an error that only large zones can afford.
    /// </summary>
    private bool AreLarge(ZoneGrid zones) =>
        layout.Width >= LargeZoneSide * zones.Columns && layout.Height >= LargeZoneSide * zones.Rows;
}
