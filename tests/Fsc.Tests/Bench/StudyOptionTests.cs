namespace Fsc.Tests;

/// <summary>The eyes, orders of fields and figures that a study can be asked for.</summary>
public sealed class StudyOptionTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> OwnStudies =>
        [.. Directory.GetFiles(Path.Combine(Needs.Root, "studies")).Select(path => Path.GetFileName(path))];

    public void Dispose() => scratch.Dispose();

    [Theory, MemberData(nameof(OwnStudies))]
    public void The_repositorys_studies_are_valid_and_named_in_the_manual(string name)
    {
        Study study = Study.Load(Path.Combine(Needs.Root, "studies", name));
        study = study with
        {
            Inputs = ["a.png"],
            Methods = [.. study.Methods.Select(one => one is Blink ? new Blink { AllowFlashing = true } : one)],
        };

        Assert.InRange(study.CountCells(), study.Methods.Count, int.MaxValue);
        Assert.Contains(Directory.GetFiles(Path.Combine(Needs.Root, "docs"), "*.md"), page =>
            File.ReadAllText(page).Contains(name, StringComparison.Ordinal)
        );
    }

    [Theory, InlineData("stencil-zones", 18), InlineData("two-field-zones", 6), InlineData("glare-zones", 25)]
    [InlineData("two-field-blocks", 12)]
    public void The_published_studies_have_a_cell_for_each_combination(string name, int cells)
    {
        Study study = Study.Load(Path.Combine(Needs.Root, "studies", name + ".json"));

        Assert.Equal(cells, (study with { Inputs = [.. study.Inputs, "a.png"] }).CountCells());
    }

    [Theory] // n! orders, or half as many where an order stands for its reverse too.
    [InlineData("rgb", "study-fsc", 3), InlineData("rgb", "study-slow", 6), InlineData("rgbcy", "study-fsc", 60)]
    [InlineData("drgb:order=bgdr", "study-fsc", 12), InlineData("two-field", "study-fsc", 1)]
    [InlineData("optimal-3", "study-slow", 1)]
    public void Every_order_is_tried_once_starting_with_the_given_one(string name, string display, int orders)
    {
        Method method = MethodList.Parse(name);

        StudyCell[] cells = new Study
        {
            Inputs = ["a.png"],
            Methods = [method],
            Displays = [DisplayModel.Load(display)],
            BestOrder = true,
        }.Cells();

        Assert.Equal(orders, cells.Length);
        Assert.Equal(orders, cells.DistinctBy(cell => cell.Variant.MethodName.ToUpperInvariant()).Count());
        Assert.Equal(method, cells[0].Variant.Method);
    }

    [Fact]
    public void The_best_order_shows_a_yellow_bars_two_fields_in_succession()
    {
        // Red and green lie two fields apart in RBG, and one apart in both other orders. So their fringes halve.
        Run("pattern:bars,size=200x8,colour=yellow,frames=1 -m rgb:order=RBG --best-order --hold 2 -o s");

        string[] row = File.ReadAllLines(scratch["s/tables/orders.md"])[2].Split('|', StringSplitOptions.TrimEntries);

        Assert.Equal(3, Csv.Rows(scratch["s/results.csv"]).Length);
        Assert.Equal("RBG", row[2]);
        Assert.Matches("RG|GR", row[3]);
        Assert.Equal("2.00", row[5]);
    }

    [Fact]
    public void An_eye_that_moves_along_a_bar_sees_no_breakup_and_each_eye_has_its_own_cell()
    {
        scratch.Write(
            "s.json",
            """
            {"inputs": ["pattern:bars,size=200x200,frames=1"], "methods": ["rgb", "rgbw"],
             "speeds": [6], "saccade": true, "following": true, "directions": [0, 90]}
            """
        );
        scratch.Write("again.json", Study.Load(scratch["s.json"]).ToJson());

        Run("again.json -o s");

        Dictionary<string, string>[] rgb = Csv.Rows(scratch["s/results.csv"])[..5];
        Assert.Equal(
            ["6 0", "saccade 0", "6 90", "saccade 90", "following 0"],
            rgb.Select(row => $"{row["speed"]} {row["direction"]}")
        );
        Assert.Equal([true, true, false, false, true], rgb.Select(row => row.Number("breakup") > 0.01));
        Assert.Contains("(200°/s), towards 90°", rgb[3]["conditions"], StringComparison.Ordinal);
        Assert.StartsWith("Computed 0 cells and reused 2", Run("s.json -o s --eye saccade --direction 90"));
        Tool.RunIn(scratch, "study s.json --eye following --direction 90".Split(' ')).Refused(2, "from the picture");
    }

    [Fact]
    public void Hammers_backlight_figures_are_as_calculated_by_hand()
    {
        scratch.Write(
            "s.json",
            """
            {"inputs": ["pattern:bars,size=30x4,width=10,speed=2,frames=3,background=808080"],
             "methods": ["max"], "zones": ["3x1"], "psfs": [{"shape": "box"}], "speeds": [0], "backlightFigures": true}
            """
        );
        scratch.Write("again.json", Study.Load(scratch["s.json"]).ToJson());

        Run("again.json -o s");

        // The bar fills one zone, and then twice straddles two, where a third of the screen gets white for its grey.
        const double Grey = 0.2159;
        Dictionary<string, string> cell = Csv.Rows(scratch["s/results.csv"]).Single();
        Close.Relative(1 / Grey, cell.Number("backlightContrast"), 0.005);
        Close.Relative(2.0 / 3 * Math.Pow(1 - Grey, 2) / 3, cell.Number("backlightError"), 0.005);
        Close.Relative((1 - Grey) / 3 / Math.Sqrt(2), cell.Number("unsteadiness"), 0.005);
    }

    private string Run(string line) => Tool.RunIn(scratch, ["study", .. line.Split(' ')]).Succeeded().Output;
}
