namespace Fsc.Kernels;

internal static partial class KernelTour
{
    private static TourStop[] FilterStops
    {
        get
        {
            var quick = new Optimal2 { FirstSteps = 7, Steps = 2 };
            DisplayModel slowPair = Displays[3] with
            {
                Panel = new()
                {
                    FilterList = new([
                        [0, 1, 0],
                        [1, 0, 1],
                    ]),
                },
                Timing = new() { Response = 3 },
            };
            DisplayModel sixPrimaries = DisplayModel.Load("study-rgbcmy") with { Backlight = Displays[2].Backlight };
            return
            [
                Encode("optimal-2, behind yellow and cyan", quick, Displays[3]),
                Encode("optimal-2, behind green and magenta and through a lag", quick, slowPair),
                Encode(
                    "optimal-3, behind green and magenta and through a lag",
                    new Optimal3 { FirstSteps = 7, Steps = 2 },
                    slowPair
                ),
                Encode("stencil, with two subpixels set alike", new Stencil(), Displays[3]),
                Encode(
                    "optimal-dimming, with six primaries",
                    new OptimalDimming { FirstSteps = 5, Steps = 1 },
                    sixPrimaries
                ),
                new("evaluation in a lit room, and zone boundaries", EvaluateInRoom),
            ];
        }
    }

    private static float[] EvaluateInRoom(Engine engine)
    {
        DisplayModel display = Displays[3] with { Backlight = Zones with { Leds = LedKind.Rgbw } };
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
