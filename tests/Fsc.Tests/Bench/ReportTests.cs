namespace Fsc.Tests;

/// <summary>The statistics and tables of a study's report, on figures that are made up.</summary>
public sealed class ReportTests
{
    private static readonly Method Stencil = new Stencil();

    [Fact]
    public void The_paired_interval_and_the_spread_are_as_calculated_by_hand()
    {
        var tables = new StudyTables(
            Results(new() { Baseline = Stencil }, (new Lpd(), 1, [9, 18, 27]), (Stencil, 1, [10, 20, 30]))
        );

        // The differences are −1, −2 and −3, with a deviation of 1. Student's t for two degrees of freedom is 4.303.
        Assert.Equal(
            ["lpd", "stencil", "breakup", "0.900", "-2.000", "-4.484", "0.484", "3 of 3"],
            tables.Paired().Rows[0]
        );
        Assert.Equal(
            ["lpd", "breakup", "input 2", "18.000", "9.000", "9.000", "18.000", "27.000"],
            tables.Spread().Rows[0]
        );
        Assert.Equal(["lpd", "input 2", "1", "54.000"], tables.WorstBreakup().Rows[0]);
    }

    [Fact]
    public void Methods_are_compared_at_equal_power_only_within_a_curve()
    {
        StudyResults results = Results(
            new(),
            (new Optimal3(), 0.4, [5]),
            (new Optimal3 { PowerWeight = 0.1 }, 0.8, [3]),
            (Stencil, 0.5, [6]),
            (new SequentialRgb(), 1, [9])
        );

        string[] row = Assert.Single(new TradeOffCurves(results).AtEqualPower().Rows);

        Assert.Equal(["stencil", "optimal-3", "0.500", "6.000", "4.500"], row[..5]);
    }

    [Fact]
    public void Shares_are_of_the_baseline_and_need_more_than_one_column()
    {
        StudyResults results = Results(new() { Baseline = Stencil }, (new Lpd(), 1, [2, 4]), (Stencil, 1, [3, 9]));
        Assert.Empty(new ShareTables(results).Shares().Rows);
        foreach ((_, CellResult cell) in results.Cells)
            cell.Figures["flip.breakup"] = cell.Figures["breakup"] + 6;

        ReportTable shares = new ShareTables(new(results.Study, results.Cells)).Shares();

        Assert.Equal(["method", "breakup", "flip.breakup"], shares.Heads);
        Assert.Equal(["lpd", "0.50", "0.75", "stencil", "1.00", "1.00"], shares.Rows.SelectMany(row => row));
    }

    [Fact]
    public void Names_stay_text_in_markdown_and_latex()
    {
        var table = new ReportTable(
            "t",
            ["input", "95%"],
            [
                ["[a]|<b>_\\x$&\n", "1.0"],
            ],
            TextColumns: 1
        );

        Assert.Equal(@"| \[a\]\|\<b\>\_\\x\$\&  | 1.0 |", table.ToMarkdown().Split('\n')[2]);
        Assert.Equal(@"{[}a]$|$$<$b$>$\_\textbackslash{}x\$\&  & 1.0 \\", table.ToLatex().Split('\n')[4]);
        Assert.Equal(@"input & 95\% \\", table.ToLatex().Split('\n')[2]);
    }

    [Outside]
    [Fact]
    public void The_suite_needs_no_files_and_prints_one_table()
    {
        using var scratch = new Scratch();

        string[] lines = Tool.RunIn(scratch, "study --frames 1 -m rgb,max --metric lab-psnr".Split(' '))
            .Succeeded()
            .Output.TrimEnd()
            .Split('\n');

        Assert.Equal(["method", "rgb", "rgb", "max", "max"], lines.Select(line => line.Split(' ')[0]));
        Assert.Matches("breakup still.*error HDR.*lab-psnr.error", lines[0]);
        Assert.Empty(scratch.Entries);
    }

    [Fact]
    public void A_study_file_keeps_the_new_keys_and_finds_planes_beside_itself()
    {
        using var scratch = new Scratch();
        Study study = Study.Load(
            scratch.Write(
                "s.json",
                """
                {"methods": ["planes:mine:overdrive=false"], "baseline": "max",
                 "metrics": ["flip"], "tradeOff": true}
                """
            )
        );

        Study again = Study.Load(scratch.Write("t.json", study.ToJson()));

        Assert.Equal([new StoredPlanes(scratch["mine"]) { Overdrive = false }], again.Methods);
        Assert.Equal((new MaxDimming(), Metric.Flip, true), (again.Baseline, again.Metrics.Single(), again.TradeOff));
    }

    private static StudyResults Results(
        Study study,
        params (Method Method, double Power, double[] Breakups)[] methods
    ) =>
        new(
            study,
            [
                .. from one in methods
                let variant = new Variant(one.Method, Frames.StudyFsc, new(EyeMovement.Pursuit, 24))
                from input in one.Breakups.Index()
                let figures = new Dictionary<string, double> { ["breakup"] = input.Item, ["power"] = one.Power }
                select (
                    new StudyCell($"input {input.Index}", variant),
                    new CellResult(1, "", figures, [0, 2 * (float)input.Item], [])
                ),
            ]
        );
}
