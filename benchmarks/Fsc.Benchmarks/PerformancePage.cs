using System.Runtime.InteropServices;
using static Fsc.Benchmarks.Markdown;

namespace Fsc.Benchmarks;

/// <summary>Writes docs/performance.md. Every figure stands beside a baseline from the same run.</summary>
internal static class PerformancePage
{
    private static readonly string[] Headline =
    [
        "rgb",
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
        // The render loop must find this process cold, so what runs in it is measured first.
        var inProcess = new Markdown();
        RenderLoop.Write(inProcess);
        WriteFrames(inProcess);
        ShaderCosts.Write(inProcess);

        var page = new Markdown();
        WriteIntroduction(page);
        WholeProcess.Speed(Headline, page);
        WholeProcess.OtherJobs(page);
        SpreadCosts.Write(page);
        Growth.Write(page);
        page.Append(inProcess);
        File.WriteAllText(path, page.ToString());
    }

    public static void WriteFrames(Markdown page)
    {
        page.Heading(2, "One frame");
        page.Paragraph(
            """
            Milliseconds by BenchmarkDotNet, in process: the mean, and half of its 99.9% confidence interval. Two
            frames of the clip take turns, at 1080p unless a column says otherwise. Each method is on its usual
            display, and where that has a size of its own, other sizes are resized. Bytes are the most that a call in
            the row allocates, with the harness's own, which the empty call shows. Rows are timed one after another,
            so the machine's drift shows between them.
            """
        );
        foreach (
            IGrouping<string, Measured> table in WorkBenchmarks.Measure(FrameJobs.All()).GroupBy(one => one.Work.Table)
        )
        {
            string[] columns = [.. table.Select(one => one.Work.Column).Distinct()];
            page.Heading(3, table.Key);
            page.Table(["", .. columns, "Bytes"], table.GroupBy(one => one.Work.Row).Select(Cells), textColumns: 1);

            string[] Cells(IGrouping<string, Measured> row) =>
                [
                    row.Key,
                    .. columns.Select(column => $"{row.FirstOrDefault(one => one.Work.Column == column)}"),
                    $"{row.Max(one => one.Bytes)}",
                ];
        }
    }

    private static void WriteIntroduction(Markdown page)
    {
        page.Heading(1, "Performance");
        page.Paragraph($"This page is written by {Code(Command("page docs/performance.md"))}.");
        page.Paragraph(
            $"""
            It ran on {Environment.ProcessorCount} logical cores ({RuntimeInformation.ProcessArchitecture},
            {Engine.VectorWidths[0]}), with {RuntimeInformation.FrameworkDescription}. Timings move by up to a third
            from run to run on a shared machine, so read the ratios. The clips are H.264 at 60 frames/s, made from
            {Clip.FootageName} (`FSC_BENCH_VIDEO`). BenchmarkDotNet times only warm, repeated calls, so whole
            processes, first frames and a frame's share outside a graphics driver are timed by a stopwatch.
            """
        );
        page.Heading(2, "The whole process");
        page.Paragraph(
            $"""
            `fsc-gpu encode -o null` over {Clip.Frames} frames of 1080p on the CPU, from start to exit, as a share of
            `ffmpeg -i clip -f null -`. The median of three. Narrower vectors are switched on for the tool alone.
            """
        );
    }
}
