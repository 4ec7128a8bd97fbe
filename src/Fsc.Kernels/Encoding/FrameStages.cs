namespace Fsc.Kernels;

/// <summary>The way of a frame, as a list of stages that every back end runs from top to bottom.</summary>
/// <remarks>
/// A stage that the display or the method has no use for is left out. Those that touch every pixel go through
/// <see cref="PanelPasses"/>, and that is all the difference between the back ends. Two eyes share the planner and the
/// backlight, and each has its own passes.
/// </remarks>
internal sealed class FrameStages : IDisposable
{
    public const int MostEyes = 2;

    private readonly Workspace memory;
    private readonly Stage[] planning;
    private readonly Stage[] solving;
    private readonly Action method;
    private bool isSolved = true;

    private FrameStages(Workspace memory, RunInfo run, Method method, FrameFormat format, int eyes)
    {
        this.memory = memory;
        (DisplayModel display, PlaneLayout layout) = (run.Display, run.Layout);
        ZoneGrid zones = method.PlanGrid(display);
        zones.Validate();
        DisplayModel solvedFor = method.GivesCodes ? display : display with { Panel = display.Panel.BeforeDither };
        bool dithers = solvedFor.Panel != display.Panel;
        LcState? lag = NewLag();
        LaggedDrives? lagToSolve =
            lag is not null && method.SolvesThroughLag ? new(memory, display, layout.Fields, lag) : null;
        bool overdrives = lag is not null && (lagToSolve is null || !lag.IsLinear);
        Backlight = new(memory, run, method.Fields, zones, method.Light, lagToSolve);
        bool moves = method.FieldMotion.Kind != MotionCompensation.Off;
        AnchorFinder? anchor = moves ? new(memory, solvedFor, layout) : null;
        Eyes = [.. Enumerable.Range(0, eyes).Select(eye => NewEye(eye == 0 ? lag : NewLag()))];
        PairedPictures? pair = eyes == 1 ? null : new(memory, Eyes[0].Passes.Pictures, Eyes[1].Passes.Pictures);
        IFramePictures pictures = pair ?? Eyes[0].Passes.Pictures;
        Context = new(memory, run, method, zones, Backlight, (pictures, Eyes[0].Passes.Copies), Frame, Solve)
        {
            LagToSolve = lagToSolve,
        };
        Context.SetOrder(method.ShownOrder());
        CutDetector? cuts = method.Smoothing > 0 ? new(Context, method.Cut) : null;
        if (cuts is not null)
            Backlight.Smooth(method.Smoothing, cuts.IsCut);
        this.method = method.Start(Context);

        planning = Stage.Those(
            EachEye("decode", eye => eye.Passes.Decode(eye.State)),
            pair is null ? null : new("pair", pair.Begin),
            lag is null ? null : EachEye("forget-lag", ForgetLagIfHeld),
            !moves ? null : EachEye("motion", eye => eye.Motion!.Look(Frame.Showing, Frame.IsReset)),
            cuts is null ? null : new("cuts", cuts.Look),
            new("plan", PlanDrives)
        );

        // The method ends its planning by handing over its solver, and these run before that call returns.
        solving = Stage.Those(
            new("quantise", () => Backlight.Light(Backlight.UnlitFields, final: true)),
            !moves ? null : new("move-drives", MoveDrives),
            EachEye("solve", eye => Frame.Solver!.Run(eye.Passes, eye.State, eye.Motion?.Shifts ?? default)),
            !moves ? null : new("move-fields", MoveFields),
            !overdrives ? null : EachEye("overdrive", eye => eye.Overdriver!.Apply(eye.State.Lc)),
            !dithers ? null : EachEye("dither", eye => eye.Ditherer!.Apply(eye.State.Lc)),
            lag is null ? null : EachEye("advance-lag", eye => eye.State.Lag!.Advance(eye.Passes, eye.State.Lc)),
            new("store-leds", () => Backlight.Store(Frame.Bl, Frame.Order)),
            EachEye("deliver", eye => eye.Passes.Deliver(eye.State))
        );

        LcState? NewLag() => method.Overdrive && !method.GivesCodes ? LcState.For(memory, display, layout) : null;

        Eye NewEye(LcState? state)
        {
            PanelPasses passes = PassesFor(run with { Display = solvedFor }, method, format, zones, state);
            (MotionCompensation kind, double strength) = method.FieldMotion;
            return new(
                new(Frame, format, state),
                passes,
                anchor is null ? null : new(memory, run, passes.Pictures, kind, strength, anchor),
                overdrives ? NewOverdriver(passes, state!) : null,
                dithers ? new(memory, passes, display.Panel, layout) : null
            );
        }

        Overdriver NewOverdriver(PanelPasses passes, LcState state) =>
            new(
                passes,
                layout,
                passes.Curve,
                dithers ? LcState.CommandsOf(memory, solvedFor.Panel, layout) : state.Commands,
                state,
                lagToSolve is null ? null : new(memory, display, layout.Fields, asSlowest: true)
            );
    }

    /// <summary>The frame that <see cref="Run"/> takes next.</summary>
    public FrameState Frame { get; } = new();

    public Eye[] Eyes { get; }

    public MethodContext Context { get; }

    public BacklightState Backlight { get; }

    public StageRunner Runner { get; } = new();

    /// <summary>See <see cref="FrameEncoder.DependsOnShowing"/>.</summary>
    public bool DependsOnShowing => Eyes[0].Motion is not null || Eyes[0].State.Lag is not null;

    /// <summary>The stages of a method, with buffers of their own.</summary>
    public static FrameStages For(Engine engine, RunInfo run, Method method, FrameFormat format, int eyes)
    {
        var memory = new Workspace(engine) { Owner = typeof(FrameEncoder) };
        return memory.Build(() => new FrameStages(memory, run, method, format, eyes));
    }

    public void Run()
    {
        using Workspace.Use use = memory.BeginUse();
        if (Frame.IsReset)
            Backlight.EndFade();
        Backlight.StartFrame();
        Runner.Run(planning);
        Frame.IsReset = false;
        Frame.Index++;
        Context.InputIndex++;
    }

    public void Dispose() => memory.Dispose();

    private Stage EachEye(string name, Action<Eye> work) => new(name, () => Array.ForEach(Eyes, work));

    private PanelPasses PassesFor(RunInfo run, Method chosen, FrameFormat format, ZoneGrid zones, LcState? lag)
    {
        DisplayModel display = run.Display;
        var settings = new PassSettings(
            display with
            {
                PeakLuminance = display.PeakLuminance * chosen.HighlightRange(display),
            },
            run.Layout,
            format,
            Copies: chosen.SetsSubpixelsAlike(display.Panel) ? run.Layout.Subpixels : 1,
            MovesFields: chosen.FieldMotion is (not MotionCompensation.Off, _)
        );
        return memory.Engine.Shaders is null
            ? new KernelPasses(memory, settings, Backlight)
            : new ShaderPasses(memory, settings, Backlight, zones, lag);
    }

    private void ForgetLagIfHeld(Eye eye)
    {
        if (Frame.Showing.IsHeld)
            eye.State.Lag!.Forget(eye.Passes);
    }

    private void PlanDrives()
    {
        isSolved = false;
        method();
        if (!isSolved)
            throw new InvalidOperationException("The method ended a frame without calling Solve.");
    }

    private void Solve()
    {
        if (isSolved)
            throw new InvalidOperationException("Pixels are solved once a frame, in the action that Start returns.");
        Runner.Run(solving);
        isSolved = true;
    }

    /// <summary>Aims by the field that was the brightest in the last frame, and takes the light along.</summary>
    private void MoveDrives()
    {
        Eye first = Eyes[0];
        if (Context.HasTimeToConverge)
        {
            Frame.Solver!.Run(first.Passes, first.State, default);
            first.Passes.Find(first.Motion!.Anchor, first.State);
        }

        foreach (Eye eye in Eyes)
            eye.Motion!.Aim(Frame.Order);
        if (Context.Zones.Count > 1)
            Backlight.Replace(first.Motion!.MoveDrives(Backlight.Final));
    }

    /// <summary>
    /// Aims again, by the field that is now the brightest. Both eyes must keep the same one in place.
    /// </summary>
    private void MoveFields()
    {
        Eyes[0].Passes.Find(Eyes[0].Motion!.Anchor, Eyes[0].State);
        foreach (Eye eye in Eyes)
        {
            eye.Motion!.Aim(Frame.Order);
            eye.Passes.MoveFields(eye.State, eye.Motion.Shifts);
        }
    }

    /// <summary>One eye's frame, and what works on it.</summary>
    internal sealed record Eye(
        EyeState State,
        PanelPasses Passes,
        MotionCompensator? Motion,
        Overdriver? Overdriver,
        Ditherer? Ditherer
    );
}
