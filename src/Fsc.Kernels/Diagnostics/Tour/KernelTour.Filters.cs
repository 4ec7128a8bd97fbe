namespace Fsc.Kernels;

internal static partial class KernelTour
{
    private static TourStop[] FilterStops =>
        [
            Encode("optimal-2, behind yellow and cyan", new Optimal2 { FirstSteps = 7, Steps = 2 }, YellowAndCyan),
            Encode(
                "optimal-2, behind green and magenta and through a lag",
                new Optimal2 { FirstSteps = 7, Steps = 2 },
                SlowPair
            ),
            Encode(
                "optimal-3, behind green and magenta and through a lag",
                new Optimal3 { FirstSteps = 7, Steps = 2 },
                SlowPair
            ),
            Encode("stencil, with two subpixels set alike", new Stencil(), YellowAndCyan),
            Encode(
                "optimal-dimming, with six primaries",
                new OptimalDimming { FirstSteps = 5, Steps = 1 },
                DisplayModel.Load("study-rgbcmy") with
                {
                    Backlight = RgbwPanel.Backlight,
                }
            ),
            new("evaluation in a lit room, and zone boundaries", EvaluateInRoom),
        ];

    private static DisplayModel SlowPair => Slow(WithPanel(new() { FilterList = Table([0, 1, 0], [1, 0, 1]) }), 3);

    private static float[] EvaluateInRoom(Engine engine)
    {
        DisplayModel display = YellowAndCyan with { Backlight = Zones with { Leds = LedKind.Rgbw } };
        using var encoder = new FrameEncoder(engine, display, new TwoFilter { Dimmed = true }, SceneFormat);
        using var evaluator = new Evaluator(engine, encoder.Run, SceneFormat, new() { Ambient = 300 });
        evaluator.Show(Scene(0), encoder.Encode(Scene(0)));
        Figures figures = evaluator.Measure();
        return
        [
            (float)figures.Error,
            (float)figures.Dimming.PowerAtEqualLuminance,
            .. Filled(Width * Height, map => evaluator.Read(new(Sight.BoundaryMap), map)),
        ];
    }
}
