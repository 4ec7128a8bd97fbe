namespace Fsc.Kernels;

internal static partial class KernelTour
{
    /// <summary>
    /// For a graphics device: jobs that between them draw the passes of an encoder. Each takes a compilation, so they
    /// are few.
    /// </summary>
    public static IEnumerable<TourStop> ShaderCases =>
        [
            Encode("rgbw", new SequentialRgbw()),
            Encode(
                "rgb on a slow panel",
                new SequentialRgb(),
                Unfiltered with
                {
                    Timing = new() { Addressing = 1, Response = 3 },
                }
            ),
            new("figures of optimal-3", engine => FiguresOf(engine, new Optimal3(), PixelLayout.Yuv444))
            {
                FigureTolerance = OptimiserTolerance,
            },
            new("the reduced picture", PlanFromReducedPicture),
        ];

    /// <summary>Grey noise, whose greatest value in each zone the planner must find.</summary>
    private static float[] PlanFromReducedPicture(Engine engine)
    {
        const int Side = 512;
        var frame = new Frame(new(Side, Side, new(PixelLayout.Grey), ColourEncoding.Srgb));
        float[] noise = Noise(Side * Side);
        for (int i = 0; i < noise.Length; i++)
            frame.Data.Span[i] = (byte)(byte.MaxValue * noise[i] * (i % Side + i / Side) / (2 * Side));
        DisplayModel display = RgbPanel with { Backlight = Zones with { Bits = 8 } };
        using var encoder = new FrameEncoder(engine, display, new MaxDimming(), frame.Format);
        return [.. encoder.Encode(frame).Bl];
    }
}
