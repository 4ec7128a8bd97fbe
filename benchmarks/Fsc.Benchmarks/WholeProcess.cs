namespace Fsc.Benchmarks;

/// <summary>
/// Times the tool from start to exit, with the runtime's start, the JIT, FFmpeg and the pipe all counted.
/// </summary>
internal static class WholeProcess
{
    private const int Rounds = 3;

    public static void Speed(string[] names, TextWriter page)
    {
        string clip = Clip.Of();
        page.WriteLine("| Method | frames/s | FFmpeg alone, frames/s | Share |\n|---|---|---|---|");
        foreach (Method method in Subjects.Methods(names))
        {
            (double alone, double tool) = MedianRound(() => Clip.DecodeAlone(clip), () => Encode(clip, method));
            page.WriteLine(
                $"| `{method.Name}` | {Clip.Frames / tool:F0} | {Clip.Frames / alone:F0} | {alone / tool:F2} |"
            );
        }
    }

    /// <summary>Evaluating, studies, start-up and other kinds of input, each beside a baseline.</summary>
    public static void OtherJobs(TextWriter page)
    {
        const int EvaluatedFrames = 240;
        const int StudiedFrames = 60;
        string clip = Clip.Of();
        string[] methods = ["rgb", "stencil", "lpd", "optimal-3"];
        string[] stencil = ["encode", clip, "-o", "null", "-m", "stencil"];
        string[] evaluate = ["evaluate", clip, "-m", "optimal-3", "--frames", $"{EvaluatedFrames}"];
        string[] study =
        [
            "study",
            clip,
            "--frames",
            $"{StudiedFrames}",
            .. methods.SelectMany(name => (string[])["-m", name]),
        ];

        page.WriteLine("\n| Job | Seconds | Against | Ratio |\n|---|---|---|---|");
        Row(
            $"`evaluate`, `optimal-3`, {EvaluatedFrames} frames",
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
            string[] plain = ["encode", clip, "-o", "null", "-m", name];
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
        if (Engine.VectorWidths.Contains(VectorWidth.Vector512))
            Row("`stencil` with AVX-512 switched off", WithoutAvx512, "With it", () => Tool.Run(stencil).Seconds);

        void Row(string job, Func<double> time, string against, Func<double> baseline)
        {
            (double seconds, double other) = MedianRound(time, baseline);
            page.WriteLine($"| {job} | {seconds:F2} | {against} | {seconds / other:F2} |");
        }

        double WithoutAvx512()
        {
            Environment.SetEnvironmentVariable("DOTNET_EnableAVX512", "0");
            double seconds = Tool.Run(stencil).Seconds;
            Environment.SetEnvironmentVariable("DOTNET_EnableAVX512", null);
            return seconds;
        }
    }

    /// <summary>The two take turns, so that a busy spell on the machine slows both.</summary>
    private static (double First, double Second) MedianRound(Func<double> first, Func<double> second) =>
        Enumerable
            .Range(0, Rounds)
            .Select(_ => (First: first(), Second: second()))
            .OrderBy(round => round.First / round.Second)
            .ElementAt(Rounds / 2);

    private static double Encode(string clip, Method method) =>
        Encode(clip, method.Name, Subjects.DisplayFor(method).Name);

    private static double Encode(string clip, string method, string display) =>
        Tool.Run("encode", clip, "-o", "null", "-m", method, "-d", display).Seconds;
}
