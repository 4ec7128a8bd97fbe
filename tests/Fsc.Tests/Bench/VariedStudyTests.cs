using System.Globalization;
using System.Text.Json.Nodes;

namespace Fsc.Tests;

/// <summary>Studies in seconds and degrees, and over any key of the display.</summary>
public sealed class VariedStudyTests : IDisposable
{
    private const string Still = "pattern:mosaic,size=160x90,frames=1";

    private readonly Scratch scratch = new();
    private readonly Engine engine = BackEnds.Cpu();

    public void Dispose()
    {
        engine.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public async Task Each_cell_of_the_field_rate_study_is_an_evaluation_on_that_display()
    {
        Study study = Study.Load(Path.Combine(Needs.Root, "studies", "field-rate.json")) with
        {
            Inputs = [Still],
            Hold = 1,
        };
        Frame frame = Seeing.Pattern(Still["pattern:".Length..]);

        Dictionary<string, string>[] rows = await RunAsync(study);

        Assert.Equal(81, rows.Length);
        foreach (Dictionary<string, string> row in rows)
        {
            // From three picture heights away, a degree is 3 × 90 × π / 180 pixels.
            Method method = MethodList.Find(row["method"]);
            double frameRate = row.Number("fieldRate") / method.Fields.Count;
            var eye = new EyeMotion { Speed = row.Number("degreesPerSecond") * 1.5 * Math.PI / frameRate };
            Figures alone = frame.See(
                method,
                Frames.StudyFsc with
                {
                    FrameRate = frameRate,
                },
                new() { Eye = eye },
                evaluator => evaluator.Measure()
            );
            Close.Relative(alone.Breakup, row.Number("breakup"), 0.01);
        }

        string page = await File.ReadAllTextAsync(scratch["out/report.html"], TestContext.Current.CancellationToken);
        string lead = page[..page.IndexOf("<details>", StringComparison.Ordinal)];
        Assert.Matches("(?s)has the least breakup.*image/svg.*<table>.*image/png", lead);
        Assert.Contains(
            "Field rate (Hz)",
            await File.ReadAllTextAsync(
                scratch["out/charts/breakup-fieldRate.svg"],
                TestContext.Current.CancellationToken
            ),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Every_combination_is_tried_and_the_written_study_stands_alone()
    {
        scratch.Write("gains.csv", "0.5,0.5,0.5");
        Study study = Load(
            """ "displays": [{}], "flash": "timing", "vary": { "frameRate": [60, 120], "backlight.gains": [null, "gains.csv"] } """
        );
        using var elsewhere = new Scratch();

        Dictionary<string, string>[] rows = await RunAsync(Study.Load(elsewhere.Write("copy.json", study.ToJson())));

        Assert.Equal(
            ["60 none", "60 gains.csv", "120 none", "120 gains.csv"],
            rows.Select(row => $"{row["frameRate"]} {row["backlight.gains"]}")
        );
        Assert.Equal([false, true, false, true], rows.Select(row => row.Number("error") > 1));
        Assert.All(rows, row => Assert.Contains("flash as timed", row["conditions"], StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(""" "vary": { "frameRat": [60] } """, "frameRate")]
    [InlineData(""" "vary": { "timing.respons": [null] } """, "response")]
    [InlineData(""" "vary": { "frameRate": [60, -1] } """, "frameRate = -1")]
    [InlineData(""" "vary": { "panel.bits": [8, "many"] } """, "panel.bits")]
    [InlineData(""" "vary": { "frameRate.x": [1] } """, "no key frameRate.x")]
    [InlineData(""" "vary": { "frameRate": [] } """, "list of values")]
    [InlineData(""" "vary": { "frameRate": 60 } """, "a list")]
    [InlineData(""" "vary": { "frameRate": [60], "fieldRate": [180] } """, "twice")]
    [InlineData(""" "vary": { "timing.addressing": [1, 9] } """, "too little for the flash")]
    [InlineData(""" "degreesPerSecond": [-1] """, "degreesPerSecond")]
    [InlineData(""" "timed": true, "hold": 2 """, "hold")]
    [InlineData(""" "displays": [{ "backlight": { "gains": [[1, 1, 1]] } }], "zones": ["2x2"] """, "gains")]
    public async Task What_cannot_be_varied_is_refused_before_any_cell(string keys, string cause)
    {
        FscException error = await Assert.ThrowsAnyAsync<FscException>(() => RunAsync(Load(keys)));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Theory, InlineData(2.0, 200.0), InlineData(4.0, 100.0), InlineData(0.5, null)]
    public void A_match_on_a_power_law_is_exact(double figure, double? expected) =>
        Assert.Equal(expected ?? 0, StudyAxis.Crossing([(100, 4), (400, 1)], figure) ?? 0, 1e-9);

    [Fact]
    public void A_timed_film_has_the_panels_frames_in_evaluate_and_in_a_study()
    {
        const string Film = "pattern:scene,size=192x108,frames=6,rate=24,speed=10";
        scratch.Write("fast.json", """{ "frameRate": 120 }""");
        string[] flags = ["-m", "rgb", "-d", "fast.json", "--eye", "following"];

        JsonNode timed = Evaluate("--timed", "--csv", "frames.csv");
        JsonNode plain = Evaluate();
        Tool.RunIn(scratch, ["study", Film, .. flags, "--timed", "-o", "out"]).Succeeded();

        // Each frame is shown five times, while the eye moves on by 2 pixels each time.
        Dictionary<string, string>[] frames = Csv.Rows(scratch["frames.csv"]);
        Assert.Equal((30, 6), ((int)timed["frames"]!, (int)plain["frames"]!));
        Close.All(
            [.. Enumerable.Range(0, 30).Select(tick => tick / 120.0)],
            [.. frames.Select(row => row.Number("time"))],
            1e-5
        );
        Assert.True(
            frames[14].Number("breakup") > frames[12].Number("breakup")
                && frames[12].Number("breakup") > frames[10].Number("breakup")
        );
        Close.Relative((double)timed["breakup"]!, Csv.Rows(scratch["out/results.csv"])[0].Number("breakup"), 1e-5);
        Assert.Contains("timed at 120 Hz", (string)timed["conditions"]!, StringComparison.Ordinal);

        JsonNode Evaluate(params string[] more) =>
            JsonNode.Parse(Tool.RunIn(scratch, ["evaluate", Film, "--json", .. flags, .. more]).Succeeded().Output)!;
    }

    [Theory, InlineData(24, 60, 15), InlineData(120, 60, 3), InlineData(60, 60, 6)]
    public async Task A_timed_simulation_shows_what_a_player_gives_a_panel(int inputRate, int panelRate, int ticks)
    {
        string name = string.Create(CultureInfo.InvariantCulture, $"scene,size=64x36,frames=6,rate={inputRate}");
        DisplayModel display = DisplayModel.Load("study-slow") with { FrameRate = panelRate };
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        using TestPattern played = TestPattern.Parse(name),
            simulated = TestPattern.Parse(name);
        using (var output = new RecordingOutput(scratch["played"]))
        {
            await new Player { Clock = PlaybackClock.CreateSimulated() }.PlayAsync(
                engine,
                display,
                new Stencil(),
                played,
                output,
                cancellation
            );
        }
        using var recording = Recording.Open(scratch["played"]);
        using var panel = new Evaluator(engine, recording.Run, played.Format);
        using var simulation = new Simulation(engine, display, new Stencil(), simulated.Format, new()) { Timed = true };
        var planes = new FieldPlanes(recording.Run.Layout);
        int shown = 0;

        await simulation.RunAsync(
            simulated,
            frame =>
            {
                recording.Read(shown++, planes);
                panel.Show(frame, planes);
                Assert.Equal(panel.Read(Sight.StillEye), simulation.Evaluator.Read(Sight.StillEye));
            },
            cancellation: cancellation
        );

        Assert.Equal(recording.Frames, shown);
        Assert.InRange(shown, ticks, ticks + 1);
    }

    private Study Load(string keys) =>
        Study.Load(scratch.Write("study.json", $$"""{ "inputs": ["{{Still}}"], "methods": ["rgb"], {{keys}} }"""));

    private async Task<Dictionary<string, string>[]> RunAsync(Study study)
    {
        await new StudyRunner(engine, scratch["out"]).RunAsync(study, TestContext.Current.CancellationToken);
        return Csv.Rows(scratch["out/results.csv"]);
    }
}
