namespace Fsc.Benchmarks;

/// <summary>The library's public operations and its copies to and from a device, each prepared for a frame.</summary>
internal static class SingleOperations
{
    private static readonly DisplayModel Display = DisplayModel.Load("study-fsc");

    public static (string Name, Func<Workspace, Frame, Action> Prepare)[] All { get; } =
    [
        ($"`{nameof(FrameDecoder)}`", Decode),
        ($"`{nameof(ZoneMeter)}`", Measure),
        ($"`{nameof(LightPredictor)}`", Predict),
        ($"`{nameof(Redistributor)}`", Split),
        ($"`{nameof(Quantiser)}`", Quantise),
        ($"`{nameof(PictureComparer)}`, CIEDE2000", Compare),
        ("Upload of a frame and download of `stencil`'s planes", Transfer),
        ("An empty call", (_, _) => () => { }),
    ];

    private static Action Decode(Workspace memory, Frame frame)
    {
        FrameDecoder decoder = memory.Keep(new FrameDecoder(memory.Engine, Display, frame.Format));
        (View<byte> samples, View<float> target) = (memory.Upload<byte>(frame.Data.Span), Planes(memory, frame, 3));
        return () => decoder.Decode(samples, target);
    }

    private static Action Measure(Workspace memory, Frame frame)
    {
        ZoneMeter meter = memory.Keep(
            new ZoneMeter(memory.Engine, frame.Format.Width, frame.Format.Height, ZoneGrid.Of(Display.Backlight))
        );
        (View<float> plane, View<float> statistics) = (
            Planes(memory, frame, 1),
            memory.Allocate<float>(3 * Display.Backlight.Zones)
        );
        return () => meter.Measure(plane, statistics);
    }

    private static Action Predict(Workspace memory, Frame frame)
    {
        LightPredictor predictor = memory.Keep(
            new LightPredictor(memory.Engine, Display.Backlight, frame.Format.Width, frame.Format.Height)
        );
        (View<float> drives, View<float> light) = (
            Planes(memory, frame, 1).Slice(0, Display.Backlight.Zones),
            Planes(memory, frame, 1)
        );
        return () => predictor.Predict(drives, light);
    }

    private static Action Split(Workspace memory, Frame frame)
    {
        var redistributor = new Redistributor(memory.Engine);
        (View<float> target, View<float> light) = (Planes(memory, frame, 3), Planes(memory, frame, 3));
        (View<float> dominant, View<float> rest) = (Planes(memory, frame, 1), Planes(memory, frame, 3));
        return () => redistributor.Split(target, light, dominant, rest);
    }

    private static Action Quantise(Workspace memory, Frame frame)
    {
        Quantiser quantiser = memory.Keep(new Quantiser(memory.Engine, Display));
        View<float> plane = Planes(memory, frame, 1);
        View<byte> codes = memory.Allocate<byte>(plane.Length);
        return () => quantiser.ToLcCodes(plane, codes);
    }

    private static Action Compare(Workspace memory, Frame frame)
    {
        PictureComparer comparer = memory.Keep(new PictureComparer(memory.Engine, Display.ResolveFor(frame.Format)));
        (View<float> first, View<float> second) = (Planes(memory, frame, 3), Planes(memory, frame, 3, seed: 2));
        return () => comparer.Compare(first, second, Metric.Ciede2000);
    }

    private static Action Transfer(Workspace memory, Frame frame)
    {
        FrameEncoder encoder = memory.Keep(new FrameEncoder(memory.Engine, Display, new Stencil(), frame.Format));
        (FrameSlot input, PlanesSlot output) = (encoder.CreateFrameSlot(), encoder.CreatePlanesSlot());
        return () =>
        {
            input.Upload();
            output.Download();
        };
    }

    /// <summary>Planes of the frame's size that hold noise from 0 to 1.</summary>
    private static View<float> Planes(Workspace memory, Frame frame, int count, int seed = 1)
    {
        var random = new Random(seed);
        return memory.Upload<float>([
            .. Enumerable.Range(0, count * frame.Format.Width * frame.Format.Height).Select(_ => random.NextSingle()),
        ]);
    }
}
