using System.Diagnostics;
using nietras.SeparatedValues;

namespace Fsc.Tests;

/// <summary>Studies, run through the tool: shards, resuming and reports.</summary>
public sealed class StudyTests : IDisposable
{
    private readonly Scratch scratch = new();

    public StudyTests() =>
        scratch.Write(
            "s.json",
            """
            {
              "inputs": [
                "pattern:scene,size=96x64,frames=3",
                "pattern:ramp,size=96x64",
                "pattern:bars,size=96x64,frames=400"
              ],
              "methods": ["stencil", "max"],
              "options": { "dominant": ["peak", "mean"] },
              "zones": ["2x2", "8x4"],
              "speeds": [6]
            }
            """
        );

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_study_takes_whatever_can_be_encoded_and_names_what_it_passes_over()
    {
        using var inputs = new Scratch();
        inputs.Clip("a.nut", frames: 1);
        inputs.FFmpeg("-i a.nut -f rawvideo", "b_96x64.yuv");
        inputs.FFmpeg("-i a.nut", "c.pfm");
        inputs.FFmpeg("-f lavfi -i sine=duration=0.1", "sound.wav");
        inputs.Write("notes.txt", "Three clips.");
        using var results = new Scratch();

        Outcome outcome = Tool.RunIn(results, "study", inputs.Folder, "-m", "rgb", "-o", "s").Succeeded();

        Assert.Contains("Computed 3 cells", outcome.Output, StringComparison.Ordinal);
        Assert.Contains(": 'notes.txt', 'sound.wav'.", outcome.Errors, StringComparison.Ordinal);
        Assert.Contains("sound.wav", File.ReadAllText(results["s/report.html"]), StringComparison.Ordinal);
    }

    [Outside]
    [Fact]
    public void Shards_and_a_killed_run_give_the_figures_of_a_single_run()
    {
        // Three inputs and two grids, under max and both settings of stencil.
        Assert.StartsWith("Computed 18 cells", Run("s.json", "-o", "single"), StringComparison.Ordinal);
        Run("s.json", "-o", "shards", "--shard", "2/4");
        Run("s.json", "-o", "shards", "--shard", "1/4");
        Assert.StartsWith("Computed 9 cells and reused 9", Run("s.json", "-o", "shards"), StringComparison.Ordinal);
        using (
            Process killed = Tool.Start(Tool.Host, [Tool.Assembly, "study", "s.json", "-o", "killed"], scratch.Folder)
        )
        {
            string cells = scratch["killed/cells"];
            bool HasOneCell() => Directory.Exists(cells) && Directory.GetFiles(cells, "*.json").Length > 0;
            Assert.True(SpinWait.SpinUntil(HasOneCell, TimeSpan.FromMinutes(1)));
            killed.Kill();
            killed.WaitForExit();
        }

        Assert.DoesNotContain("reused 0", Run("s.json", "-o", "killed"), StringComparison.Ordinal);
        Assert.All((string[])["shards", "killed"], name =>
            Assert.Equal(
                File.ReadAllText(scratch["single/results.csv"]),
                File.ReadAllText(scratch[$"{name}/results.csv"])
            )
        );
        Assert.True(
            File.Exists(scratch["single/charts/breakup-zones.svg"]) && File.Exists(scratch["single/charts/trace-1.svg"])
        );
    }

    [Fact]
    public void Names_stay_text_a_bad_input_is_left_out_and_a_changed_one_is_done_again()
    {
        Needs.Unix();
        Directory.CreateDirectory(scratch["<b>x<"]);
        string[] inputs = ["<b>x</b>.png", "bad.png", "=1+1.png"];
        scratch.FFmpeg("-f lavfi -i testsrc2=size=96x64 -frames:v 1", inputs[0]);
        scratch.FFmpeg("-f lavfi -i smptebars=size=96x64 -frames:v 1", inputs[2]);
        scratch.Write(inputs[1], "no picture");

        Outcome outcome = Tool.RunIn(scratch, ["study", .. inputs, "-m", "rgb", "-o", "out"]);

        Assert.Equal(1, outcome.Code);
        Assert.Contains("Left out 'bad.png'", outcome.Errors, StringComparison.Ordinal);
        using SepReader table = Sep.New(',')
            .Reader(options => options with { Unescape = true })
            .FromText(File.ReadAllText(scratch["out/results.csv"]));
        (string Input, double Breakup)[] rows =
        [
            .. table.Enumerate(row => (row["input"].ToString(), row["breakup"].Parse<double>())),
        ];
        Frame first = Frames.Load(scratch[inputs[0]]);
        Assert.Equal([inputs[0], "'=1+1.png"], rows.Select(row => row.Input));
        Close.Relative(
            Reference.Score.Of(first, first.Encode(new SequentialRgb(), Frames.StudyFsc), Frames.StudyFsc).Breakup,
            rows[0].Breakup,
            0.001
        );
        Assert.Matches(
            "^(?!.*<b>)(?!.*src=.http).*&lt;b&gt;x&lt;/b&gt;",
            File.ReadAllText(scratch["out/report.html"]).ReplaceLineEndings("")
        );

        scratch.FFmpeg("-f lavfi -i rgbtestsrc=size=96x64 -frames:v 1", inputs[2]);
        Assert.StartsWith(
            "Computed 1 cells and reused 1",
            Run(inputs[0], inputs[2], "-m", "rgb", "-o", "out"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_slurm_job_does_its_shard_from_any_folder()
    {
        Needs.Unix();
        Run("s.json", "-o", "it's $HOME", "--slurm", "--jobs", "3");

        Outcome task = Tool.RunProgram(
                "sh",
                [scratch["it's $HOME/slurm/shard.sbatch"]],
                null,
                ("SLURM_ARRAY_TASK_ID", "2")
            )
            .Succeeded();

        Assert.StartsWith("Computed 6 cells", task.Output, StringComparison.Ordinal);
        Assert.StartsWith(
            "Computed 0 cells and reused 6",
            Run("s.json", "-o", "it's $HOME", "--shard", "2/3"),
            StringComparison.Ordinal
        );
    }

    private string Run(params string[] arguments) => Tool.RunIn(scratch, ["study", .. arguments]).Succeeded().Output;
}
