using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static Fsc.Video.StudyResults;

namespace Fsc.Video;

/// <summary>The tables of a study's report. One that has nothing to say has no rows.</summary>
internal sealed class StudyTables(StudyResults results)
{
    private const double Confidence = 0.95;

    private static readonly string[] WorstFrameErrors =
    [
        "worstError",
        "worstErrorP99",
        "worstErrorP999",
        "worstErrorMax",
    ];
    private static readonly string[] Peaks = ["peakError", "peakPower"];
    private static readonly string[] FlickerColumns =
    [
        "frameModulation",
        "flickerModulation",
        "flickerVisibility",
        "fusionFrameRate",
        "peakLed",
    ];

    // Drives alone would flatter the panels whose filters absorb more.
    private bool DiffersInLosses =>
        results
            .Variants.DistinctBy(one =>
                (one.Variant.Display.Panel.Efficiency, one.Variant.Display.Backlight.Leds == LedKind.Rgbw)
            )
            .Count() > 1;

    public ReportTable Ranking()
    {
        string[] ranked =
        [
            "error",
            "errorP99",
            "errorP999",
            "breakup",
            .. results.HasBreakup ? (string[])["breakupP99"] : [],
            "power",
            .. DiffersInLosses ? (string[])["efficiency", "powerAtEqualLuminance"] : [],
            "watts",
            "shareOverUv",
            "visibleHalo",
            "backlightContrast",
            "backlightError",
            "unsteadiness",
        ];
        string[] shown = [.. ranked.Intersect(results.Columns), .. results.MetricColumns];
        return results.Table("ranking", shown, Ranked(Row));

        string[] Row(VariantResults one) => [.. shown.Select(column => Figure(one.Mean(column), column))];
    }

    /// <summary>
    /// For the built-in suite's inputs: breakup and error for each kind of input, display by display.
    /// </summary>
    public ReportTable Suite()
    {
        string[] eyes = ["breakup", "error"];
        bool isSuite = results.Variants[0].Cells.Select(cell => cell.Input).SequenceEqual(BuiltInSuite.Inputs);
        string[] heads =
        [
            .. from eye in eyes from kind in BuiltInSuite.Kinds select $"{eye} {kind.Name}",
            "peakError",
            "power",
            .. results.MetricColumns,
        ];
        IEnumerable<VariantResults> rows = results
            .Variants.GroupBy(one => results.Setting(one.Variant))
            .SelectMany(group => group);
        return results.Table("suite", heads, isSuite ? rows.Select(one => (one, Row(one))) : []);

        string[] Row(VariantResults one) =>
            [
                .. from eye in eyes
                from kind in BuiltInSuite.Kinds
                select Number(
                    one.Cells.Where(cell => kind.Inputs.Contains(cell.Input)).Average(cell => cell.Result.Figures[eye]),
                    "F2"
                ),
                Number(one.Values("peakError")?.Max(), "F1"),
                Number(one.Mean("power"), "F2"),
                .. results.MetricColumns.Select(column => Figure(one.Mean(column), column)),
            ];
    }

    /// <summary>The mean of each input's difference from the baseline, with its interval by Student's t.</summary>
    public ReportTable Paired()
    {
        IEnumerable<(VariantResults, string[])> rows =
            from column in results.Compared
            from one in results.Ranking
            let baseline = results.BaselineOf(one)
            let values = one.Values(column)
            let theirs = baseline?.Values(column)
            where baseline != one && values is not null && theirs is not null
            select (one, (string[])[baseline!.Variant.MethodName, column, .. Comparison(values, theirs, column)]);
        string[] heads = ["baseline", "figure", "ratio", "difference", "95% from", "to", "better on"];
        return results.Table("paired", heads, rows, textColumns: 2);
    }

    public ReportTable Spread()
    {
        IEnumerable<(VariantResults, string[])> rows =
            from column in results.Compared
            from one in results.Ranking
            where results.Inputs > 1
            let values = one.Values(column)
            where values is not null
            let worst = Array.IndexOf(values, Rises(column) ? values.Min() : values.Max())
            select (
                one,
                (string[])[column, one.Cells[worst].Input, .. Statistics(values).Select(value => Figure(value, column))]
            );
        string[] heads = ["figure", "worst input", "mean", "sd", "least", "median", "most"];
        return results.Table("spread", heads, rows, textColumns: 2);

        static double[] Statistics(double[] values) =>
            [values.Average(), values.StandardDeviation(), values.Min(), values.Median(), values.Max()];
    }

    public ReportTable WorstErrors()
    {
        string[] heads = ["input", "frame", "error", "errorP99", "errorP999", "errorMax", .. Peaks];
        return results.Table("worst-error", heads, results.Columns.Contains("worstFrame") ? Ranked(Row) : [], 1);

        string[] Row(VariantResults one)
        {
            // Cells from the first release lack these figures, and the worst of only some inputs would mislead.
            if (((string[])["worstFrame", .. WorstFrameErrors, .. Peaks]).Any(column => one.Values(column) is null))
                return [.. heads.Select(_ => "")];
            (string input, CellResult worst) = one.Cells.MaxBy(cell => cell.Result.Figures["worstErrorP99"]);
            return
            [
                input,
                Number(worst.Figures["worstFrame"], "F0"),
                .. WorstFrameErrors.Select(column => Number(worst.Figures[column])),
                .. Peaks.Select(column => Number(one.Values(column)!.Max())),
            ];
        }
    }

    public ReportTable WorstBreakup()
    {
        return results.Table("worst-breakup", ["input", "frame", "breakup"], results.HasBreakup ? Ranked(Row) : [], 1);

        static string[] Row(VariantResults one)
        {
            (string input, CellResult worst) = one.Cells.MaxBy(cell => cell.Result.Trace.Max());
            return [input, Number(Array.IndexOf(worst.Trace, worst.Trace.Max()), "F0"), Number(worst.Trace.Max())];
        }
    }

    public ReportTable Flicker()
    {
        string[] shown = [.. FlickerColumns.Intersect(results.Columns)];
        return results.Table("flicker", shown, shown.Length == 0 ? [] : Ranked(Row));

        string[] Row(VariantResults one) => [.. shown.Select(column => Number(one.Values(column)?.Max(), "F2"))];
    }

    private IEnumerable<(VariantResults, string[])> Ranked(Func<VariantResults, string[]> row) =>
        results.Ranking.Select(one => (one, row(one)));

    /// <summary>
    /// The ratio of the means, the mean difference, the ends of its interval, and the inputs that are won.
    /// </summary>
    private static string[] Comparison(double[] values, double[] baseline, string column)
    {
        bool rises = Rises(column);
        double[] differences = [.. values.Zip(baseline, (value, other) => value - other)];
        int count = differences.Length;
        double mean = differences.Average();
        double? reach =
            count < 2
                ? null
                : StudentT.InvCDF(0, 1, count - 1, (1 + Confidence) / 2)
                    * differences.StandardDeviation()
                    / Math.Sqrt(count);
        double? ratio = rises || baseline.Sum() == 0 ? null : values.Sum() / baseline.Sum();
        int wins = differences.Count(difference => rises ? difference > 0 : difference < 0);
        return
        [
            Number(ratio),
            Figure(mean, column),
            Figure(mean - reach, column),
            Figure(mean + reach, column),
            $"{wins} of {count}",
        ];
    }
}
