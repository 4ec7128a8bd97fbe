namespace Fsc.Kernels;

internal static partial class KernelTour
{
    private static float[] SolveAnyLights(Engine engine)
    {
        using var encoder = new FrameEncoder(engine, RgbPanel, new RandomLights(), SceneFormat);
        return [.. encoder.Encode(Scene(0)).Lc];
    }

    /// <summary>Stands in for drives that were planned elsewhere, which need files.</summary>
    private sealed record RandomLights : Method
    {
        public override string Name => "random";

        public override IReadOnlyList<Field> Fields => Field.FromLetters("12");

        protected internal override Action Start(MethodContext context)
        {
            var layout = new PlaneLayout(context.Display, Fields.Count);
            View<float> cells = context.Memory.Allocate<float>(AnyLightSolver.ScratchFloats(layout));
            var solver = new AnyLightSolver(new(context.Memory, context.Display.Panel), layout, cells, dominant: 1);
            context.Engine.Write<float>(Noise(layout.BlCodes), context.Drives.Values);
            return FitSolver.For(context, solver, new(context.Memory, context.Display.Panel));
        }
    }

    private static Method[] DimmingOptions =>
        [
            new MaxDimming
            {
                Smoothing = 0.5,
                Clipping = LcClipping.Soft,
                Compensation = LcCompensation.Luminance,
            },
            new RgbwBoost
            {
                ToneMap = true,
                Steps = 2,
                Profile = LightProfile.SpatioTemporal,
            },
            new SpatioTemporal { PerPixel = true },
            new RgbwBoost
            {
                Slack = SlackKind.Shared,
                Penalty = 1,
                Steps = 2,
                Profile = LightProfile.SpatioTemporalPerPixel,
            },
        ];

    private static Method[] SequentialOptions =>
        [
            new Stencil { Residuals = ResidualLight.Full, Dominant = StencilBacklight.Mean },
            new DFsc { Dimming = DFscDimming.ReDim },
            new DFsc
            {
                Dimming = DFscDimming.ReDim,
                Blocks = 4,
                Delayed = true,
            },
            new DrgbFeedback { Delayed = true, Metric = TrialMetric.ChenLuv },
            new TwoField { Weight = LineWeight.Saturation },
            new TwoField { Weight = LineWeight.HsvSaturation },
            new DrgbFeedback { Search = FeedbackSearch.BestTwo },
            new TwoFieldBoost { BreakupWeight = 1 },
            new TwoFilter { Dimmed = true },
            new LpdBoost { HeadroomFrom = HeadroomLight.OwnZone },
        ];
}
