using static Fsc.Video.StudyResults;

namespace Fsc.Video;

/// <summary>A setting whose values are numbers, so that figures can be charted over it.</summary>
internal sealed class StudyAxis(StudyResults results, string name, Func<Variant, double> valueOf)
{
    // Values that span this ratio get a logarithmic axis.
    private const double LeastLogSpan = 8;

    public string Name => name;

    public string Title =>
        name switch
        {
            "zones" => "Zones",
            "frameRate" => "Frame rate (Hz)",
            VariedKey.FieldRate => "Field rate (Hz)",
            _ => name,
        };

    public double[] Values => [.. results.Variants.Select(ValueOf).Distinct().Order()];

    public bool IsLogarithmic => Values is [> 0 and double least, .., double most] && most >= LeastLogSpan * least;

    /// <summary>Variants that differ only along the axis, in its order.</summary>
    private IEnumerable<VariantResults[]> Lines =>
        results.Variants.GroupBy(
            one => (one.Variant.ListedName, results.Label(one.Variant, "method", name)),
            (_, line) => line.OrderBy(ValueOf).ToArray()
        );

    /// <summary>The number of zones and each varied key, where the study has several values of it.</summary>
    public static IEnumerable<StudyAxis> AllOf(StudyResults results)
    {
        foreach ((string setting, Func<Variant, string> of) in results.Swept)
        {
            if (setting == "zones")
            {
                yield return new(results, setting, variant => variant.Display.Backlight.Zones);
            }
            else if (
                results.Study.Vary.Any(varied => varied.Key == setting)
                && results.Variants.All(one => OptionText.Finite(of(one.Variant)) is not null)
            )
            {
                yield return new(results, setting, variant => OptionText.Finite(of(variant))!.Value);
            }
        }
    }

    /// <summary>
    /// Where a line first takes a figure's value, or null if it never does. Between two points it is taken as straight:
    /// on logarithmic axes where all is above 0.
    /// </summary>
    public static double? Crossing((double X, double Y)[] line, double value)
    {
        foreach (((double x0, double y0), (double x1, double y1)) in line.Zip(line.Skip(1)))
        {
            if (value < Math.Min(y0, y1) || value > Math.Max(y0, y1))
                continue;
            if (y0 == y1)
                return x0;
            return x0 > 0 && Math.Min(y0, y1) > 0
                ? x0 * Math.Pow(x1 / x0, Math.Log(value / y0) / Math.Log(y1 / y0))
                : double.Lerp(x0, x1, (value - y0) / (y1 - y0));
        }

        return null;
    }

    /// <summary>
    /// One figure against another along the axis, or against the axis itself. A method keeps its colour.
    /// </summary>
    public IEnumerable<ChartSeries> Series(string column, string? against = null)
    {
        List<string> methods = [.. results.Variants.Select(one => one.Variant.ListedName).Distinct()];
        List<string> others =
        [
            .. results.Variants.Select(one => results.Label(one.Variant, "method", name)).Distinct(),
        ];
        bool isGrouped = methods.Count > 1 && others.Count <= Chart.LineStyles && methods.Count <= Chart.ColourCount;
        return Lines.Select(line => new ChartSeries(
            results.Label(line[0].Variant, name),
            [.. line.Select(one => (against is null ? ValueOf(one) : one.Mean(against) ?? 0, one.Mean(column) ?? 0))]
        )
        {
            Look = isGrouped
                ? (
                    methods.IndexOf(line[0].Variant.ListedName),
                    others.IndexOf(results.Label(line[0].Variant, "method", name))
                )
                : null,
        });
    }

    /// <summary>For each variant, the value at which the baseline has the same leading figure.</summary>
    public ReportTable Matches()
    {
        List<string[]> rows = [];
        foreach (VariantResults[] line in Lines)
        {
            VariantResults[] baseline = [.. line.Select(results.BaselineOf).OfType<VariantResults>()];
            if (baseline.Length < 2 || baseline.SequenceEqual(line))
                continue;
            (double X, double Y)[] curve = [.. baseline.Select(one => (ValueOf(one), one.Mean(results.Leading) ?? 0))];
            rows.Add([
                results.Label(line[0].Variant, name),
                baseline[0].Variant.MethodName,
                .. Values.Select(value =>
                    Array.Find(line, one => ValueOf(one) == value)?.Mean(results.Leading) is double figure
                        ? Rounded(Crossing(curve, figure))
                        : ""
                ),
            ]);
        }

        return new(
            $"matches-{name}",
            ["method", "baseline", .. Values.Select(value => Number(value, "G6"))],
            [.. rows],
            TextColumns: 2
        );

        static string Rounded(double? value) =>
            value is null ? "–" : Number(value, Math.Abs(value.Value) >= 100 ? "F0" : "G3");
    }

    private double ValueOf(VariantResults one) => valueOf(one.Variant);
}
