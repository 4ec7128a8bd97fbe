namespace Fsc.Kernels;

internal static partial class KernelTour
{
    // An optimiser magnifies a last-bit difference, so its codes agree only for a few steps. Its figures always must.
    private const double OptimiserTolerance = 0.1;

    private static IEnumerable<TourStop> FiguresAtDefaults =>
        ((Method[])[new Optimal3(), new OptimalDimming()]).Select(method => new TourStop(
            $"figures of {method.Name} at its defaults",
            engine => FiguresOf(engine, method, PixelLayout.Yuv420)
        )
        {
            FigureTolerance = OptimiserTolerance,
        });

    private static TourStop[] Evaluations =>
        [
            Evaluate(
                8,
                new()
                {
                    Speed = 7.3,
                    Direction = 30,
                    Flash = 0.5,
                }
            ),
            Evaluate(
                10,
                new()
                {
                    Kind = EyeMovement.Saccade,
                    Speed = 5,
                    Frames = 2,
                }
            ),
            Evaluate(
                8,
                new()
                {
                    Kind = EyeMovement.Tracking,
                    Speed = 3,
                    Frames = 2,
                },
                new() { Response = 4 }
            ),
        ];

    /// <summary>Encodes on the engine, and measures on the CPU.</summary>
    private static float[] FiguresOf(Engine engine, Method method, PixelLayout layout)
    {
        FrameFormat format = SceneFormat with { Pixels = new(layout) };
        using Engine cpu = Engine.CreateCpu(threads: 1);
        using var encoder = new FrameEncoder(engine, DisplayFor(method), method, format);
        using var evaluator = new Evaluator(cpu, encoder.Run, format);
        for (int index = 0; index < 3; index++)
        {
            evaluator.Show(Scene(index, format), encoder.Encode(Scene(index, format)));
            evaluator.Measure();
        }

        return [(float)evaluator.Mean!.Error, (float)evaluator.Mean.Breakup, (float)evaluator.Mean.Power];
    }

    private static TourStop Evaluate(int bits, EyeMotion eye, PanelTiming? timing = null) =>
        new($"evaluation, {Names.Spell(eye.Kind)}", engine => EvaluateOn(engine, bits, eye, timing));

    private static float[] EvaluateOn(Engine engine, int bits, EyeMotion eye, PanelTiming? timing)
    {
        DisplayModel display = WithPanel(new() { Bits = bits }) with { Timing = timing };
        using var encoder = new FrameEncoder(engine, display, new Stencil(), SceneFormat);
        using var evaluator = new Evaluator(engine, encoder.Run, SceneFormat, new() { Eye = eye });
        for (int index = 0; index < 2; index++)
            evaluator.Show(Scene(index), encoder.Encode(Scene(index)));
        Figures figures = evaluator.Measure();
        byte[] pictures = new byte[2 * 3 * 40 * 30];
        evaluator.Draw(new(Sight.Backlight, 1), 40, 30, pictures.AsSpan(..3600));
        evaluator.Draw(new(Sight.BreakupMap), 40, 30, pictures.AsSpan(3600..));
        ushort[] pq = new ushort[3 * Width * Height];
        evaluator.ReadPq(new(Sight.MovingEye), pq.AsSpan());
        return
        [
            (float)figures.Error,
            (float)figures.ErrorP99,
            (float)figures.Breakup,
            (float)figures.Power,
            .. pictures,
            .. pq.Select(code => code / 256f),
        ];
    }
}
