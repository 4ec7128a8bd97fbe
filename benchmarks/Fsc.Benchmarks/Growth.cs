namespace Fsc.Benchmarks;

/// <summary>Whether time and memory grow faster than the job does.</summary>
internal static class Growth
{
    private const int Frames = Clip.ShortFrames;

    // A 16:9 picture of this height has a tenth of the pixels of 4K.
    private const int SmallHeight = 684;

    public static void Write(Markdown page)
    {
        page.Heading(2, "Ten times the job");
        page.Paragraph(
            $"One run of each, with `optimal-3` on {Frames} frames of 1080p unless the row says otherwise. "
                + "Memory is the tool's own peak, without FFmpeg's."
        );
        List<string[]> rows = [];
        string[][] commands =
        [
            ["encode", "-o", "null"],
            ["evaluate"],
        ];
        foreach (string[] command in commands)
        {
            Row(
                $"`{command[0]}`, {Frames} → {10 * Frames} frames",
                Run(Clip.Of(), Frames),
                Run(Clip.Of(), 10 * Frames)
            );
            Row(
                $"`{command[0]}`, {SmallHeight}p → 4K",
                Run(Clip.Of(SmallHeight, Clip.ShortFrames), Frames),
                Run(Clip.Of(2160, Clip.ShortFrames), Frames)
            );
            Row(
                $"`{command[0]}`, 32×18 → 101×57 zones",
                Run(Clip.Of(), Frames, Zoned(32, 18)),
                Run(Clip.Of(), Frames, Zoned(101, 57))
            );

            Cost Run(string clip, int frames, string display = "study-fsc") =>
                Tool.Run([.. command, clip, "--frames", $"{frames}", "-m", "optimal-3", "-d", display]);
        }

        Row("`study` of `stencil` on a 640×360 still, 30 → 300 cells", Study(30), Study(300));
        page.Table(["Job", "Seconds", "Times as long", "MB"], rows, textColumns: 1);

        void Row(string job, Cost small, Cost large) =>
            rows.Add([
                job,
                $"{small.Seconds:F1} → {large.Seconds:F1}",
                $"{large.Seconds / small.Seconds:F1}",
                $"{small.Megabytes} → {large.Megabytes}",
            ]);
    }

    private static Cost Study(int cells)
    {
        var study = new Study
        {
            Inputs = ["pattern:scene,size=640x360,frames=1"],
            Methods = [new Stencil()],
            Speeds = [.. Enumerable.Range(1, cells).Select(step => 24.0 * step / cells)],
        };
        string path = Path.Combine(Clip.Folder, "study.json");
        File.WriteAllText(path, study.ToJson());
        return Tool.Study("study", path);
    }

    private static string Zoned(int columns, int rows)
    {
        DisplayModel display = DisplayModel.Load("study-fsc");
        string path = Path.Combine(Clip.Folder, $"zones-{columns}x{rows}.json");
        File.WriteAllText(
            path,
            (display with { Backlight = display.Backlight with { Columns = columns, Rows = rows } }).ToJson()
        );
        return path;
    }
}
