using System.Globalization;
using System.Runtime.InteropServices;

namespace Fsc.Benchmarks;

/// <summary>
/// The same pair of 1080p pictures through our kernels and through scikit-image, from linear light to a mean.
/// </summary>
internal static class AgainstScikitImage
{
    private const string Script = """
        import sys, time, numpy as np
        from skimage.color import xyz2lab, deltaE_ciede2000
        from skimage.color.colorconv import xyz_from_rgb
        a, b = np.fromfile(sys.argv[1], np.float32).reshape(2, 3, 1080, 1920).transpose(0, 2, 3, 1).copy()
        best = 1e9
        for _ in range(3):
            start = time.perf_counter()
            mean = deltaE_ciede2000(*(xyz2lab(x @ xyz_from_rgb.T.astype(np.float32)) for x in (a, b))).mean()
            best = min(best, time.perf_counter() - start)
        open(sys.argv[1], 'w').write(f'{best} {mean}')
        """;

    public static void Run()
    {
        using var engine = Engine.Create(DeviceKind.Cpu);
        Frame frame = Clip.FirstFrames(Clip.Of(), 1)[0];
        DisplayModel display = new DisplayModel().ResolveFor(frame.Format);
        float[] first = new float[3 * 1920 * 1080];
        float[] second = new float[first.Length];
        using (var simulation = new Simulation(engine, display, new SequentialRgb(), frame.Format, new()))
        {
            simulation.Show(frame);
            simulation.Evaluator.Read(new(Sight.Target), first);
            simulation.Evaluator.Read(new(Sight.MovingEye), second);
        }

        using var comparer = new PictureComparer(engine, display);
        double mean = comparer.Mean(first, second, Metric.Ciede2000);
        Measured ours = WorkBenchmarks.Measure([
            new("", nameof(PictureComparer), "1080p", () => Engine.CreateCpu(), Prepare),
        ])[0];
        (double theirs, double theirMean) = RunScript(first, second);
        Console.WriteLine(
            $"Fsc.Gpu {ours} ms (mean {mean:F4}); scikit-image {theirs:F0} ms (mean {theirMean:F4}); "
                + $"{theirs / ours.Milliseconds:F0} times as fast"
        );

        Action Prepare(Workspace memory)
        {
            PictureComparer timed = memory.Keep(new PictureComparer(memory.Engine, display));
            return () => timed.Mean(first, second, Metric.Ciede2000);
        }
    }

    // One file takes the pictures to the script, and brings back its best time in seconds and its mean.
    private static (double Milliseconds, double Mean) RunScript(float[] first, float[] second)
    {
        string path = Path.GetTempFileName();
        File.WriteAllBytes(path, MemoryMarshal.AsBytes<float>([.. first, .. second]));
        Timing.RunProcess(File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3", ["-c", Script, path]);
        double[] answer =
        [
            .. File.ReadAllText(path).Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
        ];
        File.Delete(path);
        return (1000 * answer[0], answer[1]);
    }
}
