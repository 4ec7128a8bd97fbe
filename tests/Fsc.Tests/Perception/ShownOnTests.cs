using System.Text.Json.Nodes;
using Fsc.Tests.Reference;

namespace Fsc.Tests;

public sealed class ShownOnTests : IDisposable
{
    private const string Scene = "pattern:scene,size=96x64,frames=2";

    private readonly Scratch scratch = new();

    public ShownOnTests() =>
        scratch.Write(
            "wide.json",
            """
            { "backlight": { "columns": 32, "rows": 24, "psf": { "shape": "gaussian", "width": 1.1 } } }
            """
        );

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Planes_score_as_the_reference_says_of_the_display_that_shows_them()
    {
        DisplayModel madeFor = Frames.Zoned(6, 4);
        DisplayModel other = new()
        {
            Panel = new() { Contrast = 200, Gamma = 2.4 },
            Backlight = madeFor.Backlight with { Psf = new GaussianSpread(1.1), Headroom = 1.2 },
        };
        Frame frame = Frames.Scene(96, 64);
        Score expected = Score.Of(frame, frame.Encode(new Stencil(), madeFor), other);

        Figures found = frame.See(new Stencil(), madeFor, new() { ShownOn = other }, evaluator => evaluator.Measure());

        Close.All([expected.Error, expected.Breakup, expected.Power], [found.Error, found.Breakup, found.Power], 1e-3);
    }

    [Theory]
    [InlineData("""{ "panel": { "width": 8, "height": 8 } }""", "its panel is 8×8, not 96×64")]
    [InlineData("""{ "panel": { "filters": "rgb" } }""", "its panel.filters is rgb, not none")]
    [InlineData("""{ "panel": { "bits": 10 } }""", "its panel.bits is 10, not 8")]
    [InlineData("""{ "backlight": { "rows": 2, "bits": 8 } }""", "1×2, not 1×1; its backlight.bits is 8, not 12")]
    [InlineData("""{ "backlight": { "leds": "white" } }""", "its backlight.leds is white, not rgb")]
    [InlineData("""{ "timing": { "addressing": 6 } }""", "of a field's 5.56 ms")]
    public void A_display_that_the_planes_do_not_fit_is_refused_by_what_differs(string json, string cause)
    {
        var options = new EvaluationOptions { ShownOn = DisplayModel.Parse(json) };
        Frame frame = Frames.Scene(96, 64);
        var error = Assert.Throws<SettingsException>(() => frame.See(new SequentialRgb(), new(), options, _ => 0));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_method_its_recording_and_a_study_agree_and_name_both_displays()
    {
        Run("encode", Scene, "-m", "stencil", "-o", "out");
        string direct = Run("evaluate", Scene, "-m", "stencil", "--shown-on", "wide.json", "--json");
        Assert.Equal(direct, Run("evaluate", Scene, "--recording", "out", "--shown-on", "wide.json", "--json"));
        Assert.Equal(direct, Run("evaluate", Scene, "--recording", "out", "--display", "wide.json", "--json"));
        JsonNode json = JsonNode.Parse(direct)!;
        Assert.Equal(("study-fsc", "wide"), ((string?)json["display"], (string?)json["shownOn"]));
        Assert.Contains("study-fsc at 96×64, shown on wide;", (string?)json["conditions"], StringComparison.Ordinal);

        // The plain cell does not stand in for the others.
        string[] study = ["study", Scene, "-m", "stencil", "-o", "study"];
        Run(study);
        string outcome = Run([.. study, "--shown-on", "wide.json", "--shown-on", "study-fsc"]);
        Dictionary<string, string>[] rows = Csv.Rows(scratch["study/results.csv"]);
        Assert.StartsWith("Computed 2 cells and reused 0", outcome, StringComparison.Ordinal);
        Assert.Equal(["wide", "study-fsc"], rows.Select(row => row["shownOn"]));
        Close.Relative((double)json["error"]!, rows[0].Number("error"), 1e-6);
        Assert.True(rows[0].Number("error") > rows[1].Number("error"));
    }

    [Fact]
    public void A_study_file_keeps_the_displays_and_gives_them_its_grids()
    {
        Study study = Study.Load(
            scratch.Write(
                "s.json",
                """
                { "inputs": ["pattern:ramp"], "methods": ["rgb"], "shownOn": ["wide.json"], "zones": ["2x2", "4x3"] }
                """
            )
        );
        Study again = Study.Load(scratch.Write("again.json", study.ToJson()));

        Backlight[] shown = [.. again.Cells().Select(cell => cell.Variant.ShownOn!.Backlight)];
        Assert.Equal([4, 12], shown.Select(backlight => backlight.Zones));
        Assert.All(shown, backlight => Assert.Equal(new GaussianSpread(1.1), backlight.Psf));
    }

    [Theory]
    [InlineData("evaluate --shown-on study-dimming", "cannot show planes made for 'study-fsc'")]
    [InlineData("study -m rgb -o out --shown-on fsc-32", "its zones are 16×12, not 32×24")]
    [InlineData("evaluate --recording . --display study-fsc --shown-on wide.json", "give only one")]
    public void A_wrong_display_gets_one_line_and_leaves_nothing(string arguments, string cause)
    {
        Tool.RunIn(scratch, [.. arguments.Split(' '), Scene]).Refused(2, cause);
        Assert.Equal(["wide.json"], scratch.Entries);
    }

    private string Run(params string[] arguments) => Tool.RunIn(scratch, arguments).Succeeded().Output;
}
