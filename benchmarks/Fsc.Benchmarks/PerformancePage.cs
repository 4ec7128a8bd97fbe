using System.Runtime.InteropServices;

namespace Fsc.Benchmarks;

/// <summary>Writes docs/performance.md. Every figure stands beside a baseline from the same run.</summary>
internal static class PerformancePage
{
    // Each timing is the median of as many runs as fit in this many milliseconds, within these limits.
    private const double TimeBudget = 150;
    private const int FewestRuns = 3;
    private const int MostRuns = 21;

    private static readonly int[] Heights = [720, 1080, 2160];
    private static readonly string[] Headline =
    [
        "stencil",
        "drgb-feedback",
        "lpd",
        "two-field",
        "qp",
        "optimal-4",
        "optimal-3",
        "optimal-dimming",
    ];

    public static void Write(string path)
    {
        using var page = new StringWriter { NewLine = "\n" };
        WriteIntroduction(page);
        WholeProcess.Speed(Headline, page);
        WholeProcess.OtherJobs(page);
        Growth.Write(page);
        Frame[] frames = [.. Heights.Select(height => Clip.FirstFrame(Clip.Of(height, Clip.ShortFrames)))];
        IEnumerable<DeviceInfo> usable = Engine
            .ListDevices()
            .Where(device => device.Problem is null && (device.Kind == DeviceKind.Cpu || !RunsOnCpu(device)));
        foreach (DeviceInfo device in usable.DistinctBy(device => device.Kind))
            WriteDevice(page, device, frames);

        File.WriteAllText(path, page.ToString().Replace("\n\n\n", "\n\n", StringComparison.Ordinal));
    }

    private static void WriteIntroduction(TextWriter page)
    {
        const string Command = "dotnet run -c Release --project benchmarks/Fsc.Benchmarks -- page docs/performance.md";
        string cores =
            $"{Environment.ProcessorCount} logical cores ({RuntimeInformation.ProcessArchitecture}, {Engine.VectorWidths[0]})";
        page.WriteLine(
            $"""
            # Performance

            This page is written by
            `{Command}`.
            It ran on {cores}, with {RuntimeInformation.FrameworkDescription}.
            Timings move by a tenth from run to run on a shared machine, so read the ratios.
            The clips are H.264 at 60 frames/s, made from {Clip.FootageName} (`FSC_BENCH_VIDEO`).
            [Architecture](architecture.md) says where the time goes.

            ## The whole process

            `fsc-gpu encode -o null` over {Clip.Frames} frames of 1080p on the CPU, from start to exit, as a share of
            `ffmpeg -i clip -f null -`. The median of three.

            """
        );
    }

    private static void WriteDevice(TextWriter page, DeviceInfo device, Frame[] frames)
    {
        using var engine = Engine.Create(device.Kind);
        bool isCpu = device.Kind == DeviceKind.Cpu;
        page.WriteLine($"\n## One frame on {engine.Description}\n");
        page.WriteLine(
            isCpu ? "Milliseconds. Every frame differs from the last." : "Milliseconds for upload + compute + download."
        );
        page.WriteLine(
            "Each method is on its usual display. Where that has a size of its own, other sizes are resized."
        );
        page.WriteLine("\n| | 720p | 1080p | 4K |\n|---|---|---|---|");
        if (isCpu)
            Row(page, "FFmpeg alone", Heights.Select(DecodeTime));
        foreach (Method method in Subjects.Methods([]))
            Row(page, $"`{method.Name}`", frames.Select(frame => Encode(engine, method, frame, isCpu)));

        IEnumerable<(string Name, string Time)> timings = frames.SelectMany(frame => Operations(engine, frame));
        foreach (IGrouping<string, string> operation in timings.GroupBy(one => one.Name, one => one.Time))
            Row(page, $"`{operation.Key}`", operation);
    }

    // These are PoCL's names for its CPU device, whose timings say nothing of a GPU.
    private static bool RunsOnCpu(DeviceInfo device) =>
        device.Name.Contains("pthread", StringComparison.Ordinal)
        || device.Name.StartsWith("cpu-", StringComparison.Ordinal);

    private static string DecodeTime(int height) =>
        $"{1000 * Clip.DecodeAlone(Clip.Of(height, Clip.ShortFrames)) / Clip.ShortFrames:F1}";

    private static void Row(TextWriter page, string name, IEnumerable<string> cells) =>
        page.WriteLine($"| {name} | {string.Join(" | ", cells)} |");

    private static string Encode(Engine engine, Method method, Frame frame, bool isCpu)
    {
        using var encoder = new FrameEncoder(engine, Subjects.DisplayFor(method), method, frame.Format);
        FrameSlot[] inputs = [encoder.CreateFrameSlot(), encoder.CreateFrameSlot()];
        PlanesSlot output = encoder.CreatePlanesSlot();

        // A frame that is the same as the last would not be solved again, so the second differs in every sample.
        frame.Data.CopyTo(inputs[0].Frame.Data);
        frame.Data.ToArray().Select(sample => (byte)(sample ^ 1)).ToArray().CopyTo(inputs[1].Frame.Data);
        inputs[1].Upload();
        double upload = Time(inputs[0].Upload);
        int turn = 0;
        double compute = Time(() => encoder.Encode(inputs[turn++ % 2], output));
        return isCpu ? $"{compute:F1}" : $"{upload:F2} + {compute:F2} + {Time(output.Download):F2}";
    }

    private static List<(string Name, string Time)> Operations(Engine engine, Frame frame)
    {
        int width = frame.Format.Width;
        int height = frame.Format.Height;
        int pixels = width * height;
        DisplayModel display = DisplayModel.Load("study-fsc").ResolveFor(frame.Format);
        using var memory = new Workspace(engine);
        using var decoder = new FrameDecoder(engine, display, frame.Format);
        using var meter = new ZoneMeter(engine, width, height, ZoneGrid.Of(display.Backlight));
        using var predictor = new LightPredictor(engine, display.Backlight, width, height);
        using var quantiser = new Quantiser(engine, display);
        using var comparer = new PictureComparer(engine, display);
        View<byte> samples = memory.Upload<byte>(frame.Data.Span);
        View<byte> codes = memory.Allocate<byte>(pixels);
        int zones = display.Backlight.Zones;
        View<float> target = memory.Allocate<float>(3 * pixels);
        View<float> light = memory.Upload<float>([.. Enumerable.Repeat(0.5f, 3 * pixels)]);
        View<float> rest = memory.Allocate<float>(3 * pixels);
        View<float> plane = memory.Allocate<float>(pixels);
        View<float> statistics = memory.Allocate<float>(3 * zones);

        (string Name, Action Run)[] operations =
        [
            (nameof(FrameDecoder), () => decoder.Decode(samples, target)),
            (nameof(ZoneMeter), () => meter.Measure(target.Slice(0, pixels), statistics)),
            (nameof(LightPredictor), () => predictor.Predict(statistics.Slice(0, zones), plane)),
            (nameof(Redistributor), () => new Redistributor(engine).Split(target, light, plane, rest)),
            (nameof(Quantiser), () => quantiser.ToLcCodes(plane, codes)),
            (nameof(PictureComparer), () => comparer.Compare(target, light, Metric.Ciede2000)),
        ];
        return [.. operations.Select(one => (one.Name, $"{Time(one.Run + engine.Synchronize):F1}"))];
    }

    private static double Time(Action work)
    {
        // The first run warms up, and the second tells how many fit in the budget.
        work();
        int runs = (int)Math.Clamp(TimeBudget / Timing.Milliseconds(work), FewestRuns, MostRuns);
        return Timing.MedianMilliseconds(work, runs);
    }
}
