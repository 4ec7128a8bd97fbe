namespace Fsc.Kernels;

internal static partial class KernelTour
{
    private static TourStop[] Embeddings =>
        [
            Decode("nv12", new(PixelLayout.Nv12), ColourEncoding.Bt709),
            Decode("yuy2", new(PixelLayout.Yuy2), ColourEncoding.Bt709),
            Decode("packed, 10 bits", new(PixelLayout.Rgbx, 10), ColourEncoding.Linear),
            Decode("half floats", new(PixelLayout.Rgbx, 16) { IsHalf = true }, ColourEncoding.Linear),
            Decode("three floats", new(PixelLayout.Rgb, 32), ColourEncoding.Linear),
            Encode(
                "optimal-3 under long tails",
                new Optimal3 { FirstSteps = 1, Steps = 1 },
                Unfiltered with
                {
                    Backlight = WideZones with { Columns = 22, Rows = 14 },
                }
            ),
            Encode("optimal-3 on a real panel", new Optimal3 { FirstSteps = 2, Steps = 1 }, RealPanel),
            new("two eyes, padded rows, a weak supply and a fade", EncodeTwoEyes),
        ];

    /// <summary>Uneven LEDs, fields, rows and response, and few bits.</summary>
    private static DisplayModel RealPanel =>
        Unfiltered with
        {
            Panel = Unfiltered.Panel with { Bits = 5, Dither = true },
            Backlight = Zones with
            {
                Gains = new([.. Noise(3 * Zones.Zones).Select(value => 0.8 + 0.4 * value).Chunk(3)]),
            },
            Timing = new()
            {
                Addressing = 2,
                Response = 2,
                Fall = 4,
                ByRow = true,
                FieldLengths = Table([4], [5], [3]),
            },
        };

    private static float[] EncodeTwoEyes(Engine engine)
    {
        const int Stride = Width + 10;
        var method = new Optimal3 { FirstSteps = 2, Steps = 1 };
        Backlight supplied = Zones with
        {
            Current = new() { Led = Table([0.06]), Limit = 0.2 },
        };
        DisplayModel display = Unfiltered with { Backlight = supplied };
        using var encoder = FrameEncoder.ForTwoEyes(engine, display, method, SceneFormat);
        using var memory = new Workspace(engine);
        var left = new FieldPlanes(encoder.Run.Layout);
        byte[] right = new byte[left.Layout.Fields * Height * Stride];
        View<byte> padded = memory.Allocate<byte>(right.Length);
        for (int index = 0; index < 2; index++)
        {
            FrameView first = FrameView.Packed(SceneFormat, Scene(index).Data.Span);
            FrameView second = FrameView.Packed(SceneFormat, Scene(index + 5).Data.Span);
            encoder.Encode(first, second, left.Lc, new OutputPlane(padded, -Stride), left.Bl);
            encoder.ChangeOptions(method with { PowerCap = 0.2 }, seconds: 0.1);
        }

        engine.Read<byte>(padded, right);
        return [.. left.Lc, .. right, .. left.Bl];
    }
}
