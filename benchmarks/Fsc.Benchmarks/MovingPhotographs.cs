using System.Numerics;

namespace Fsc.Benchmarks;

/// <summary>
/// What moving the fields gains on photographs whose motion is known. Unlike a study, it tells the layers' borders from
/// the rest.
/// </summary>
internal static class MovingPhotographs
{
    private const int Clips = 12;
    private const float Slowest = 4;
    private const float Fastest = 40;

    public static void Print(string folder)
    {
        using var engine = Engine.Create(DeviceKind.Cpu);
        Frame[] all =
        [
            .. Directory
                .GetFiles(folder, "*.png")
                .Order(StringComparer.Ordinal)
                .Select(path => Clip.FirstFrames(path, 1)[0]),
        ];
        float[][] pictures = [.. all.Where(frame => frame.Format.Width == all[0].Format.Width).Select(Decode)];
        var random = new Random(19);
        TwoLayers[] layers =
        [
            .. Enumerable
                .Range(0, Clips)
                .Select(i => new TwoLayers(
                    pictures[i % pictures.Length],
                    pictures[(i + 3) % pictures.Length],
                    all[0].Format.Width,
                    Velocity(i),
                    Velocity(i + 1)
                )),
        ];

        Console.WriteLine("| Method | Breakup | At the borders | Error, still eye |\n|---|---|---|---|");
        foreach (string name in (string[])["optimal-3", "optimal-3:motion=estimate"])
            Row($"`{name}`", layers, name);

        // With three fields, a speed that is a multiple of 3 moves each by whole pixels.
        foreach (
            (string kind, float step) in ((string, float)[])
                [("multiples of 3", 3), ("whole numbers", 1), ("any", 1e-3f)]
        )
        {
            TwoLayers[] pans =
            [
                .. layers.Select(clip =>
                    clip with
                    {
                        Front = null,
                        BackVelocity = Vector2.Round(clip.BackVelocity / step) * step,
                    }
                ),
            ];
            Row($"Pan, {kind}: `optimal-3:motion=given`", pans, "optimal-3:motion=given");
        }

        void Row(string label, TwoLayers[] clips, string method)
        {
            (double Error, double Breakup, double AtBorders)[] each =
            [
                .. clips.Select(clip => clip.Measure(engine, DisplayModel.Load("study-fsc"), MethodList.Parse(method))),
            ];
            Console.WriteLine(
                $"| {label} | {each.Average(one => one.Breakup):F2} | {each.Average(one => one.AtBorders):F2} | "
                    + $"{each.Average(one => one.Error):F2} |"
            );
        }

        // A third of the layers have the top speed.
        Vector2 Velocity(int index)
        {
            (float sin, float cos) = float.SinCosPi(2 * random.NextSingle());
            return new Vector2(cos, sin)
                * (index % 3 == 0 ? Fastest : float.Lerp(Slowest, Fastest, random.NextSingle()));
        }

        float[] Decode(Frame frame)
        {
            using var decoder = new FrameDecoder(engine, new(), frame.Format);
            float[] light = new float[3 * decoder.Width * decoder.Height];
            decoder.Decode(frame.Data.Span, light);
            return light;
        }
    }
}
