using Lane = Fsc.Kernels.TracedLane;

namespace Fsc.Kernels;

/// <summary>The passes as shaders, which are traced from the same maths that the kernels run.</summary>
internal sealed class ShaderPasses : PanelPasses
{
    private readonly ShaderWorkspace shaders;
    private readonly BacklightState backlight;
    private readonly ShaderPictures pictures;
    private readonly ShaderLight light;
    private readonly ShaderMotion? motion;
    private readonly TracedPass solvePass;
    private readonly Dictionary<Type, TracedPass> kernelPasses = [];
    private readonly Lane[] shown;

    /// <summary>The solvers that cannot be traced, and why.</summary>
    private readonly Dictionary<Type, string> untraceable = [];
    private Func<PixelInputs>? hostInputs;

    /// <summary>For codes whose destination has no textures of its own.</summary>
    private ResidentCodes? ownCodes;
    private View<byte> destination;
    private TexturePlanes? codes;

    public ShaderPasses(Workspace memory, PassSettings settings, BacklightState backlight, ZoneGrid zones, LcState? lag)
        : base(memory, settings)
    {
        shaders = new(memory);
        this.backlight = backlight;
        pictures = new(shaders, settings, zones);
        light = new(shaders, backlight, Layout);
        motion = settings.MovesFields ? new(shaders, settings, light) : null;
        solvePass = shaders.NewPass("solve");
        shown = new Lane[Layout.Fields * Layout.Subpixels];
        if (lag is not null)
        {
            View<byte> states = lag.Transmittance.Cast<byte>();
            shaders
                .NewPlanesFor(states, "lcState", Layout, Layout.Subpixels, sizeof(float))
                .Write(states, Layout.Width);
        }
    }

    public override IFramePictures Pictures => pictures;

    /// <summary>The LC codes of the current frame, or the last.</summary>
    public TexturePlanes Codes => codes!;

    public override void Decode(EyeState eye)
    {
        destination = eye.Lc;
        codes = shaders.Session.PlanesAt(destination, 0, out _);
        if (codes is null)
        {
            ownCodes ??= new(shaders.Memory, Layout, shaders.Memory.Allocate<byte>(Layout.LcBytes));
            (codes, eye.Lc) = (ownCodes.Planes, ownCodes.Host);
        }

        pictures.Draw(eye);
    }

    public override void Solve<TSolver>(in TSolver solver, EyeState eye, in FieldShifts shifts)
    {
        light.Draw();
        if (!untraceable.TryGetValue(typeof(TSolver), out string? reason))
        {
            try
            {
                SolveByShader(solver, eye, shifts);
                return;
            }
            catch (UntraceableException error)
            {
                reason = untraceable[typeof(TSolver)] =
                    $"the CPU must run the solver {GpuCompiler.NameOf(typeof(TSolver))}, which {error.Message}";
            }
        }

        hostInputs ??= backlight.Behind(pictures.Whole(reason).Picture);
        PixelEngine
            .Of(shaders.Memory.Engine)
            .Solve(solver, hostInputs().With(shifts), PlanesIn(eye.Lc, eye.Frame.Order), pending: null);
        Codes.Write(eye.Lc, Layout.Width);
    }

    public override void Load(ReadOnlySpan<byte> codes, EyeState eye)
    {
        shaders.Memory.Engine.Write(codes, eye.Lc);
        Codes.Write(eye.Lc, Layout.Width);
    }

    public override void Find(AnchorFinder anchor, EyeState eye) => motion!.Find(anchor, Codes, eye.Frame.Order);

    public override void MoveFields(EyeState eye, in FieldShifts shifts) =>
        motion!.Move(Codes, shifts, eye.Frame.Order);

    public override void Launch<TKernel>(in TKernel kernel, int width, int height)
    {
        using ShaderSession.Use use = shaders.Session.Open();
        if (!kernelPasses.TryGetValue(typeof(TKernel), out TracedPass? pass))
            pass = kernelPasses[typeof(TKernel)] = shaders.NewPass(NameOf(typeof(TKernel)));
        Trace trace = pass.Begin();
        for (int y = 0; y < height; y++)
            kernel.Run<Lane>(0, y);
        trace.Written!.Draw(pass);
    }

    public override void Deliver(EyeState eye)
    {
        if (!eye.Frame.KeepsCodes)
            Codes.Read(destination, Layout.Width);
    }

    private static string NameOf(Type kernel) =>
        kernel.DeclaringType == typeof(Overdriver) ? "overdrive"
        : kernel == typeof(Ditherer.Kernel) ? "dither"
        : kernel == typeof(LcState.ClearKernel) ? "forget-lag"
        : "advance-lag";

    private void SolveByShader<TSolver>(TSolver solver, EyeState eye, in FieldShifts shifts)
        where TSolver : struct, IPixelSolver
    {
        solvePass.Begin();
        Array.Clear(shown);
        var pixel = new TracedPixel(pictures.Target, light, shifts, shown);
        solver.Solve<Lane, TracedPixel>(ref pixel);

        // The order may change with every frame, so each slot picks its field by a uniform.
        LcCodes result = PlanesIn(eye.Lc, eye.Frame.Order).Codes;
        for (int slot = 0; slot < Layout.Fields; slot++)
        {
            Lane field = Lane.Varying(eye.Frame.Order.FieldIn(slot));
            for (int subpixel = 0; subpixel < Layout.Subpixels; subpixel++)
            {
                Lane transmittance = shown[subpixel / Copies];
                for (int other = 1; other < Layout.Fields; other++)
                {
                    transmittance = Lane.IfLess(
                        field,
                        other,
                        transmittance,
                        shown[(other * Layout.Subpixels + subpixel) / Copies]
                    );
                }
                result.Store(
                    (slot * Layout.Subpixels + subpixel) * Layout.Width * Layout.Height,
                    subpixel,
                    transmittance
                );
            }
        }

        Codes.Draw(solvePass);
    }
}
