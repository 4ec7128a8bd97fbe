using static Fsc.Video.StudyResults;

namespace Fsc.Video;

/// <summary>What a study found, in a few sentences.</summary>
internal static class StudyFindings
{
    // More winners than this are left to the ranking.
    private const int MostWinners = 4;

    public static IEnumerable<string> Of(StudyResults results)
    {
        VariantResults[][] settings =
        [
            .. results.Variants.GroupBy(one => results.Setting(one.Variant), (_, methods) => methods.ToArray()),
        ];
        if (settings.All(methods => methods.Length == 1))
            return [Extremes(results)];
        return settings
            .Where(methods => methods.Length > 1)
            .Select(methods => methods.MinBy(one => one.Mean(results.Leading))!)
            .GroupBy(winner => winner.Variant.MethodName)
            .OrderByDescending(wins => wins.Count())
            .Take(MostWinners)
            .Select(wins => Winner(results, [.. wins], settings.Length));
    }

    private static string Winner(StudyResults results, VariantResults[] wins, int settings)
    {
        string figure = results.Leading;
        string where =
            settings == 1 ? ""
            : wins.Length == 1 ? $" for {results.Setting(wins[0].Variant)}"
            : wins.Length == settings ? $" in all {settings} settings"
            : $" in {wins.Length} of {settings} settings";
        string sentence =
            $"{wins[0].Variant.MethodName} has the least {figure}{where}: {Range(wins.Select(one => one.Mean(figure)))}";
        (VariantResults Winner, VariantResults Baseline)[] pairs =
        [
            .. from one in wins
            let baseline = results.BaselineOf(one)
            where baseline != one && baseline?.Mean(figure) > 0
            select (one, baseline),
        ];
        if (pairs.Length > 0)
        {
            string[] names = [.. pairs.Select(pair => pair.Baseline.Variant.MethodName).Distinct()];
            string shares = Range(pairs.Select(pair => pair.Winner.Mean(figure) / pair.Baseline.Mean(figure)));
            sentence += $", or {shares} of that of {(names is [string name] ? name : "the baseline")}";
        }

        string error = figure == "error" ? "" : $"error is {Range(wins.Select(one => one.Mean("error")))}, and its ";
        return $"{sentence}. Its {error}power is {Range(wins.Select(one => one.Mean("power")))}.";
    }

    private static string Extremes(StudyResults results)
    {
        VariantResults[] sorted = [.. results.Variants.OrderBy(one => one.Mean(results.Leading))];
        return sorted.Length == 1
            ? $"The {results.Leading} is {Place(sorted[0])}."
            : $"The {results.Leading} runs from {Place(sorted[0])} to {Place(sorted[^1])}.";

        string Place(VariantResults one) => $"{Number(one.Mean(results.Leading), "F2")} ({results.Label(one.Variant)})";
    }

    private static string Range(IEnumerable<double?> values)
    {
        double?[] all = [.. values];
        (string least, string most) = (Number(all.Min(), "F2"), Number(all.Max(), "F2"));
        return least == most ? least : $"{least} to {most}";
    }
}
