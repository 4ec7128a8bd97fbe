using static Fsc.Video.StudyResults;

namespace Fsc.Video;

/// <summary>
/// Figures against power. Variants of one method that differ only in one number among its options make a curve.
/// </summary>
internal sealed class TradeOffCurves
{
    private readonly StudyResults results;
    private readonly Curve[] curves;

    public TradeOffCurves(StudyResults results)
    {
        this.results = results;
        curves =
        [
            .. results
                .Variants.GroupBy(one => (one.Variant.Method.Name, results.Setting(one.Variant)))
                .SelectMany(family => CurvesOf([.. family])),
        ];
    }

    public IEnumerable<ChartSeries> Series(string across, string column) =>
        curves.Select(curve => new ChartSeries(
            curve.Name,
            [.. curve.Points.Select(one => (one.Mean(across) ?? 0, one.Mean(column) ?? 0))]
        ));

    /// <summary>
    /// Each other variant beside the value that each curve has at its power, by linear interpolation.
    /// </summary>
    public ReportTable AtEqualPower()
    {
        string[] columns = [.. results.Compared.Except(["power"])];
        IEnumerable<(VariantResults, string[])> rows =
            from one in results.Ranking
            from curve in curves
            where
                !curve.Points.Contains(one) && results.Setting(curve.Points[0].Variant) == results.Setting(one.Variant)
            from span in curve
                .Points.Zip(curve.Points[1..])
                .Where(span => PowerOf(span.First) <= PowerOf(one) && PowerOf(one) <= PowerOf(span.Second))
                .Take(1)
            select (one, Row(one, curve, span.First, span.Second));
        return results.Table(
            "equal-power",
            ["against", "power", .. columns.SelectMany(column => (string[])[column, "theirs"])],
            rows,
            textColumns: 1
        );

        string[] Row(VariantResults one, Curve curve, VariantResults low, VariantResults high)
        {
            double share =
                PowerOf(high) == PowerOf(low) ? 0 : (PowerOf(one) - PowerOf(low)) / (PowerOf(high) - PowerOf(low));
            IEnumerable<string> figures = columns.SelectMany(column =>
                (string[])
                    [
                        Figure(one.Mean(column), column),
                        Figure(low.Mean(column) + share * (high.Mean(column) - low.Mean(column)), column),
                    ]
            );
            return [curve.Name, Number(PowerOf(one)), .. figures];
        }
    }

    private static double PowerOf(VariantResults one) => one.Mean("power") ?? 0;

    private static string OptionsBut(VariantResults one, string? name) =>
        string.Concat(
            one.Variant.ListedName[one.Variant.Method.Name.Length..]
                .Split(':')
                .Skip(1)
                .Where(option => option.Split('=')[0] != name)
                .Select(option => ":" + option)
        );

    private IEnumerable<Curve> CurvesOf(VariantResults[] family)
    {
        // The swept option is the number that takes the most values.
        string? swept = family
            .SelectMany(one => one.Variant.Method.Options)
            .Where(option => OptionText.Number(option.Value) is not null)
            .Distinct()
            .CountBy(option => option.Name)
            .OrderByDescending(option => option.Value)
            .FirstOrDefault()
            .Key;
        foreach (IGrouping<string, VariantResults> curve in family.GroupBy(one => OptionsBut(one, swept)))
        {
            Variant first = curve.First().Variant;
            string name = curve.Count() == 1 ? first.ListedName : first.Method.Name + curve.Key;
            yield return new(
                results.Setting(first) is { Length: > 0 } setting ? $"{name}, {setting}" : name,
                [.. curve.OrderBy(PowerOf)]
            );
        }
    }

    /// <summary>A curve's name, and its points by rising power. A variant that stands alone has one.</summary>
    private sealed record Curve(string Name, VariantResults[] Points);
}
