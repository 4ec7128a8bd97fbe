using System.Text.Json;
using System.Text.Json.Nodes;

namespace Fsc.Tests;

public sealed class EvaluateCommandTests : IDisposable
{
    private const string Scene = "pattern:scene,size=160x90,frames=3";
    private const int Pixels = 160 * 90;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_method_and_its_recording_give_the_same_figures_and_rows()
    {
        RunTool($"encode {Scene} -o out --method rgbw").Succeeded();
        const string Evaluate = $"evaluate {Scene} --speed 7.5 --json";
        Outcome byMethod = RunTool($"{Evaluate} --method rgbw --display study-fsc --metric rcs,uv --csv a.csv");
        Outcome byRecording = RunTool($"{Evaluate} --recording out --metric rcs --metric uv");
        Assert.Equal(byMethod.Succeeded().Output, byRecording.Succeeded().Output);

        using var json = JsonDocument.Parse(byMethod.Output);
        Assert.Matches(
            @"^Fsc\.Gpu [0-9.]+; study-fsc at 160×90; rgbw \(order=WRGB.*\); "
                + @"pursuit at 7\.5 px/frame .*; (cpu|cuda|opencl)",
            json.RootElement.GetProperty("conditions").GetString()
        );
        Dictionary<string, string>[] rows = Csv.Rows(scratch["a.csv"]);
        Assert.Equal(3, rows.Length);
        foreach (string figure in new[] { "error", "errorP99", "errorP999", "errorMax", "breakup", "power" })
        {
            double mean = rows.Average(row => row.Number(figure));
            Close.Relative(mean, json.RootElement.GetProperty(figure).GetDouble(), 1e-6);
        }
    }

    [Fact]
    public void The_worst_frame_is_the_worst_row_in_evaluate_and_in_a_study()
    {
        const string Clip = "pattern:subtitles,size=160x90,frames=18";
        string[] run = [Clip, "--method", "average"];
        string printed = Tool.RunIn(scratch, ["evaluate", .. run, "--json", "--csv", "a.csv"]).Succeeded().Output;
        string table = Tool.RunIn(scratch, ["evaluate", .. run]).Succeeded().Output;
        Tool.RunIn(scratch, ["study", .. run, "-o", "out"]).Succeeded();

        // The text appears at frame 15, and the average drive is far too low for it.
        Dictionary<string, string>[] rows = Csv.Rows(scratch["a.csv"]);
        Dictionary<string, string> worst = rows.MaxBy(row => row.Number("errorP99"))!;
        Dictionary<string, string> cell = Assert.Single(Csv.Rows(scratch["out/results.csv"]));
        JsonNode json = JsonNode.Parse(printed)!;
        Assert.InRange(worst.Number("frame"), 15, 17);
        Assert.Equal(worst.Number("frame"), (double)json["worstFrame"]!["index"]!);
        Assert.Equal(worst["frame"], cell["worstFrame"]);
        Assert.Contains($"worst frame by errorP99 is number {worst["frame"]},", table, StringComparison.Ordinal);
        foreach (string ending in new[] { "", "P99", "P999", "Max" })
        {
            Close.Relative(worst.Number("error" + ending), (double)json["worstFrame"]!["error" + ending]!, 1e-6);
            Assert.Equal(worst["error" + ending], cell["worstError" + ending]);
        }

        Close.Relative(rows.Max(row => row.Number("power")), (double)json["peakPower"]!, 1e-6);
        Close.Relative(rows.Max(row => row.Number("errorMax")), cell.Number("peakError"), 1e-6);
        Assert.Contains("The worst places", File.ReadAllText(scratch["out/report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_recording_that_does_not_match_is_refused_by_name()
    {
        RunTool($"encode {Scene} -o out").Succeeded();
        RunTool($"evaluate {Scene},size=160x92 --recording out")
            .Refused(1, "Recording 'out' does not match the input in size");
        RunTool($"evaluate {Scene},frames=4 --recording out --csv a.csv")
            .Refused(1, "Recording 'out' does not match the input in length");
        RunTool($"evaluate {Scene},frames=2 --recording out").Refused(1, "it has 3 frames, and the input has 2");
        string shortened = RunTool($"evaluate {Scene},frames=4 --recording out --frames 3").Succeeded().Output;
        Assert.Contains("Means over 3 frames", shortened, StringComparison.Ordinal);
        Assert.Equal(["out"], scratch.Entries);
    }

    [Fact]
    public void Simulate_draws_every_view_or_a_video_and_compare_a_sheet()
    {
        RunTool($"simulate {Scene} --method rgb -o views --frame 2").Succeeded();

        // The sheet, six whole views, and the picture and the backlight of each of three fields.
        Assert.Equal(14, Directory.GetFiles(scratch["views"], "*.png").Length);
        using Engine engine = BackEnds.Cpu();
        float[] green = engine.Decode(Frames.Load(scratch["views/field-2.png"]));
        float[] still = engine.Decode(Frames.Load(scratch["views/still.png"]));

        // The second field of rgb holds all the green that a still eye sees, and no red.
        Range redPlane = ..Pixels;
        Range greenPlane = Pixels..(2 * Pixels);
        Assert.Equal(still[greenPlane], green[greenPlane]);
        Assert.Equal(0, green[redPlane].Max());

        RunTool($"simulate {Scene} -o moving.mkv --view moving").Succeeded();
        Assert.Contains(
            "3 frames of 160×90",
            RunTool("encode moving.mkv -o null").Succeeded().Output,
            StringComparison.Ordinal
        );

        string table = RunTool($"compare {Scene} -m rgb,stencil:order=DRGB -o sheet.png").Succeeded().Output;
        Assert.Contains("stencil:order=DRGB", table, StringComparison.Ordinal);
        Assert.InRange(Frames.Load(scratch["sheet.png"]).Format.Width, 960, 1100);
    }

    [Theory]
    [InlineData("evaluate IN --recording gone", 1, "'gone' does not exist")]
    [InlineData("evaluate IN --recording . --method rgb", 2, "its own method")]
    [InlineData("evaluate IN --speed -1", 2, "--speed takes a number")]
    [InlineData("evaluate IN --metric vmaf", 2, "Unknown metric 'vmaf'")]
    [InlineData("evaluate IN --csv mine.png", 1, "--overwrite")]
    [InlineData("simulate IN -o a.bmp", 2, "must end in")]
    [InlineData("simulate IN -o a.png --view field-5", 2, "from 1 to 3")]
    [InlineData("simulate IN -o a.png --frame 3", 1, "no frame 3")]
    [InlineData("simulate IN -o a.png --crop 100,0,100,50", 2, "does not lie within")]
    [InlineData("simulate mine.png -o mine.png --overwrite --speed 1", 2, "is the input")]
    [InlineData("compare IN -o a.png --frame 3", 1, "no frame 3")]
    public void Bad_input_gets_one_line_and_leaves_nothing(string arguments, int code, string cause)
    {
        scratch.FFmpeg("-f lavfi -i color=size=16x16 -frames:v 1", "mine.png");
        RunTool(arguments.Replace("IN", Scene, StringComparison.Ordinal)).Refused(code, cause);
        Assert.Equal(["mine.png"], scratch.Entries);
    }

    /// <summary>Runs the tool in the scratch folder. No argument may hold a space.</summary>
    private Outcome RunTool(string commandLine) => Tool.RunIn(scratch, commandLine.Split(' '));
}
