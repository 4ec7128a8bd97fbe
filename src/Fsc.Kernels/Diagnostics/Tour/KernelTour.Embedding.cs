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
            new("two eyes, padded rows, a weak supply and a fade", EncodeTwoEyes),
        ];

    private static float[] EncodeTwoEyes(Engine engine)
    {
        const int Stride = Width + 10;
        var method = new Optimal3 { FirstSteps = 2, Steps = 1 };
        Backlight supplied = Displays[0].Backlight with
        {
            Current = new()
            {
                Led = new([
                    [0.06],
                ]),
                Limit = 0.2,
            },
        };
        using var encoder = FrameEncoder.ForTwoEyes(
            engine,
            Displays[0] with
            {
                Backlight = supplied,
            },
            method,
            SceneFormat
        );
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
