using System.Runtime.InteropServices;

namespace Fsc.Benchmarks;

/// <summary>Writes docs/performance.md. Every figure stands beside a baseline from the same run.</summary>
internal static class PerformancePage
{
    private static readonly string[] Headline = ["rgb", "stencil", "optimal-3", "optimal-dimming"];

    public static void Write(string path)
    {
        using var page = new StringWriter { NewLine = "\n" };

        // The render loop must find this process cold, so what runs in it is measured first.
        using var inProcess = new StringWriter { NewLine = "\n" };
        RenderLoop.Write(inProcess);
        WriteFrames(inProcess);
        ShaderCosts.Write(inProcess);
        WriteIntroduction(page);
        WholeProcess.Speed(Headline, page);
        WholeProcess.OtherJobs(page);
        SpreadCosts.Write(page);
        Growth.Write(page);
        page.Write(inProcess);
        File.WriteAllText(path, page.ToString());
    }

    public static void WriteFrames(TextWriter page)
    {
        page.WriteLine(
            """

            ## One frame

            Milliseconds by BenchmarkDotNet, in process: the mean, and half of its 99.9% confidence interval. Bytes are the most
            that a call in the row allocates. Two frames of the clip take turns, at 1080p unless a column says otherwise. Each
            method is on its usual display, and where that has a size of its own, other sizes are resized.
            About 3 kB shows for nearly every call alike, and seems to be the harness's own. The render loop above counts without it.
            """
        );
        foreach (
            IGrouping<string, Measured> table in WorkBenchmarks.Measure(FrameJobs.All()).GroupBy(one => one.Work.Table)
        )
        {
            string[] columns = [.. table.Select(one => one.Work.Column).Distinct()];
            page.WriteLine($"\n### {table.Key}\n\n| | {string.Join(" | ", columns)} | Bytes |");
            page.WriteLine(string.Concat(Enumerable.Repeat("|---", columns.Length + 2)) + "|");
            foreach (IGrouping<string, Measured> row in table.GroupBy(one => one.Work.Row))
            {
                IEnumerable<Measured?> cells = columns.Select(column =>
                    row.FirstOrDefault(one => one.Work.Column == column)
                );
                page.WriteLine(
                    $"| {row.Key} | {string.Join(" | ", cells.Select(cell => $"{cell}"))} | {row.Max(one => one.Bytes)} |"
                );
            }
        }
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
            BenchmarkDotNet times only warm, repeated calls, so whole processes, first frames and a frame's share outside a
            graphics driver are timed by a stopwatch.

            ## The whole process

            `fsc-gpu encode -o null` over {Clip.Frames} frames of 1080p on the CPU, from start to exit, as a share of
            `ffmpeg -i clip -f null -`. The median of three. Narrower vectors are switched on for the tool alone.

            """
        );
    }
}
