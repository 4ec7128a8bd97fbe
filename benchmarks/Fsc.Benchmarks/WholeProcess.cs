namespace Fsc.Benchmarks;

/// <summary>
/// Times the tool from start to exit, with the runtime's start, the JIT, FFmpeg and the pipe all counted.
/// </summary>
internal static class WholeProcess
{
    private const int Rounds = 3;

    /// <summary>The frames of the other jobs.</summary>
    private const int JobFrames = 150;

    /// <summary>The runtime's switch that takes away each width of vector on x86.</summary>
    private static readonly Dictionary<VectorWidth, string> Switches = new()
    {
        [VectorWidth.Vector512] = "DOTNET_EnableAVX512",
        [VectorWidth.Vector256] = "DOTNET_EnableAVX2",
    };

    public static void Speed(string[] names, Markdown page)
    {
        string clip = Clip.Of();
        List<string[]> rows = [];
        foreach (Method method in Subjects.Methods(names))
            Row(method, Engine.VectorWidths[0]);
        foreach ((VectorWidth wider, VectorWidth narrower) in Engine.VectorWidths.Zip(Engine.VectorWidths.Skip(1)))
        {
            if (!Switches.TryGetValue(wider, out string? name))
                break;
            Environment.SetEnvironmentVariable(name, "0");
            foreach (Method method in Subjects.Methods(names).Where(method => method is SequentialRgb or Stencil))
                Row(method, narrower);
            Environment.SetEnvironmentVariable(name, null);
        }

        page.Table(["Method", "Vectors", "frames/s", "FFmpeg alone, frames/s", "Share"], rows, textColumns: 2);

        void Row(Method method, VectorWidth width)
        {
            string display = Subjects.DisplayFor(method).Name;
            (double alone, double tool) = MedianRound(
                () => Clip.DecodeAlone(clip),
                () => Encode(clip, method.Name, display, Clip.Frames)
            );
            rows.Add([
                $"`{method.Name}`",
                $"{width}",
                $"{Clip.Frames / tool:F0}",
                $"{Clip.Frames / alone:F0}",
                $"{alone / tool:F2}",
            ]);
        }
    }

    /// <summary>Evaluating, studies, start-up and other kinds of input, each beside a baseline.</summary>
    public static void OtherJobs(Markdown page)
    {
        const int StudiedFrames = 20;
        string clip = Clip.Of();
        string[] methods = ["rgb", "stencil", "lpd", "optimal-3"];
        string[] evaluate = ["evaluate", clip, "-m", "optimal-3", "--frames", $"{JobFrames}"];
        string[] study =
        [
            "study",
            clip,
            "--frames",
            $"{StudiedFrames}",
            .. methods.SelectMany(name => (string[])["-m", name]),
        ];

        List<string[]> rows = [];
        Row(
            "`evaluate`, `optimal-3`",
            () => Tool.Run(evaluate).Seconds,
            "`encode` of the same",
            () => Tool.Run(["encode", .. evaluate[1..], "-o", "null"]).Seconds
        );
        Row(
            $"`study` of {methods.Length} methods, {StudiedFrames} frames",
            () => Tool.Study(study).Seconds,
            "`evaluate` of each",
            () => methods.Sum(name => Tool.Run("evaluate", clip, "--frames", $"{StudiedFrames}", "-m", name).Seconds)
        );
        foreach (string name in (string[])["stencil", "optimal-3"])
        {
            Row(
                $"Start to exit for one frame, `{name}`",
                () => Tool.Run("encode", clip, "-o", "null", "-m", name, "--frames", "1").Seconds,
                "FFmpeg alone on that frame",
                () => Timing.RunProcess("ffmpeg", ["-v", "error", "-i", clip, "-frames:v", "1", "-f", "null", "-"])
            );
        }

        foreach (string name in (string[])["stencil", "optimal-3"])
        {
            string[] plain = ["encode", clip, "-o", "null", "-m", name, "--frames", $"{JobFrames}"];
            Row(
                $"`{name}` with `motion=estimate`",
                () => Tool.Run([.. plain, "--set", "motion=estimate"]).Seconds,
                "Without it",
                () => Tool.Run(plain).Seconds
            );
        }

        foreach (string method in (string[])["optimal-2", "optimal-3"])
        {
            Row(
                $"`{method}` on `study-two-filter`",
                () => Encode(clip, method, "study-two-filter"),
                "`optimal-3` without filters",
                () => Encode(clip, "optimal-3", "study-fsc")
            );
        }

        Row(
            "`optimal-dimming` on `study-rgbcmy`",
            () => Encode(clip, "optimal-dimming", "study-rgbcmy"),
            "On `study-dimming`",
            () => Encode(clip, "optimal-dimming", "study-dimming")
        );

        page.Paragraph($"Other jobs, of {JobFrames} frames unless the row says otherwise:");
        page.Table(["Job", "Against", "Seconds", "Ratio"], rows, textColumns: 2);

        void Row(string job, Func<double> time, string against, Func<double> baseline)
        {
            (double seconds, double other) = MedianRound(time, baseline);
            rows.Add([job, against, $"{seconds:F2}", $"{seconds / other:F2}"]);
        }
    }

    /// <summary>The two take turns, so that a busy spell on the machine slows both.</summary>
    public static (double First, double Second) MedianRound(Func<double> first, Func<double> second) =>
        Enumerable
            .Range(0, Rounds)
            .Select(_ => (First: first(), Second: second()))
            .OrderBy(round => round.First / round.Second)
            .ElementAt(Rounds / 2);

    private static double Encode(string clip, string method, string display, int frames = JobFrames) =>
        Tool.Run("encode", clip, "-o", "null", "-m", method, "-d", display, "--frames", $"{frames}").Seconds;
}
