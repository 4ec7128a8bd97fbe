namespace Fsc.Kernels;

/// <summary>The way of a frame, as a list of stages that every back end runs from top to bottom.</summary>
/// <remarks>
/// A stage that the display or the method has no use for is left out. Those that touch every pixel go through
/// <see cref="PanelPasses"/>, and that is all the difference between the back ends.
/// </remarks>
internal sealed class FrameStages
{
    private readonly Action<FrameState>[] planning;
    private readonly Action<FrameState>[] solving;
    private readonly BacklightState backlight;
    private readonly LcState? lag;
    private readonly MotionCompensator? motion;
    private readonly Action method;
    private bool isSolved = true;

    public FrameStages(Workspace memory, RunInfo run, Method method, FrameFormat format)
    {
        (DisplayModel display, PlaneLayout layout) = (run.Display, run.Layout);
        ZoneGrid zones = method.PlanGrid(display);
        zones.Validate();
        lag = method.Overdrive && !method.GivesCodes ? LcState.For(memory, display, layout) : null;
        LaggedDrives? lagToSolve =
            lag is not null && method.SolvesThroughLag ? new(memory, display, layout.Fields, lag) : null;
        backlight = new(memory, display, method.Fields, zones, method.Light, lagToSolve);
        Passes = PassesFor(memory, run, method, format, zones);
        if (method.FieldMotion is (not MotionCompensation.Off and var kind, double strength))
            motion = new(memory, run, Passes.Pictures, kind, strength);
        Overdriver? overdriver = lag is not null && lagToSolve is null ? new(Passes, layout, Passes.Curve, lag) : null;
        Frame = new(format);
        Context = new(memory, run, zones, backlight, Passes, Frame, Solve)
        {
            LagToSolve = lagToSolve,
            Shifts = motion?.Shifts ?? default,
        };
        Context.SetOrder(method.ShownOrder());
        CutDetector? cuts = method.Smoothing > 0 ? new(Context, method.Cut) : null;
        if (cuts is not null)
            backlight.Smooth(memory, method.Smoothing, cuts.IsCut);
        this.method = method.Start(Context);

        planning = Those(
            Passes.Decode,
            lag is null ? null : ForgetLagIfHeld,
            motion is null ? null : frame => motion.Look(frame.Showing),
            cuts is null ? null : _ => cuts.Look(),
            PlanDrives
        );

        // The method ends its planning by handing over its solver, and these run before that call returns.
        solving = Those(
            QuantiseDrives,
            motion is null ? null : MoveDrives,
            SolvePixels,
            motion is null ? null : MoveFields,
            overdriver is null ? null : frame => overdriver.Apply(frame.Lc),
            lag is null ? null : frame => lag.Advance(Passes, frame.Lc),
            frame => backlight.Store(frame.Bl, frame.Order),
            Passes.Deliver
        );
    }

    /// <summary>The frame that <see cref="Run"/> takes next.</summary>
    public FrameState Frame { get; }

    public MethodContext Context { get; }

    public PanelPasses Passes { get; }

    /// <summary>Takes the motion of the next frame; null unless the method is to be given any.</summary>
    public GivenMotion? GivenMotion => motion?.Given;

    /// <summary>See <see cref="FrameEncoder.DependsOnShowing"/>.</summary>
    public bool DependsOnShowing => motion is not null || lag is not null;

    /// <summary>See <see cref="FrameEncoder.Brightness"/>.</summary>
    public double Brightness
    {
        get => backlight.Brightness;
        set => backlight.Brightness = value;
    }

    public void Run()
    {
        backlight.StartFrame();
        RunAll(planning);
        Frame.Index++;
        Context.InputIndex++;
    }

    /// <summary>See <see cref="FrameEncoder.Follow"/>.</summary>
    public void Follow(View<byte> lcCodes, long times) => lag?.Advance(Passes, lcCodes, times);

    private static Action<FrameState>[] Those(params Action<FrameState>?[] stages) =>
        [.. stages.OfType<Action<FrameState>>()];

    private PanelPasses PassesFor(Workspace memory, RunInfo run, Method chosen, FrameFormat format, ZoneGrid zones)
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
            ? new KernelPasses(memory, settings, backlight)
            : new ShaderPasses(memory, settings, backlight, zones, lag);
    }

    private void RunAll(Action<FrameState>[] stages)
    {
        foreach (Action<FrameState> stage in stages)
            stage(Frame);
    }

    private void ForgetLagIfHeld(FrameState frame)
    {
        if (frame.Showing.IsHeld)
            lag!.Forget(Passes);
    }

    private void PlanDrives(FrameState frame)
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
        RunAll(solving);
        isSolved = true;
    }

    private void QuantiseDrives(FrameState frame) => backlight.Light(backlight.UnlitFields, final: true);

    /// <summary>Aims by the field that was the brightest in the last frame, and takes the light along.</summary>
    private void MoveDrives(FrameState frame)
    {
        if (frame.Index == 0)
        {
            frame.Solver!.Run(Passes, frame, default);
            Passes.Find(motion!.Anchor, frame);
        }

        motion!.Aim(frame.Order);
        if (Context.Zones.Count > 1)
            backlight.Rework(motion.MoveDrives);
    }

    private void SolvePixels(FrameState frame) => frame.Solver?.Run(Passes, frame, Context.Shifts);

    /// <summary>Aims again, by the field that is now the brightest.</summary>
    private void MoveFields(FrameState frame)
    {
        Passes.Find(motion!.Anchor, frame);
        motion.Aim(frame.Order);
        Passes.MoveFields(frame, motion.Shifts);
    }
}
