namespace Fsc.Cli;

/// <summary>The flag that asks for metrics besides CIEDE2000.</summary>
internal sealed class MetricFlag
{
    public Option<string[]> Flag { get; } =
        new("--metric")
        {
            HelpName = "NAME",
            Description = $"Also take this metric: {string.Join(", ", MetricList.Spellings)}, or all. May be repeated.",
        };

    public Metric[] Read(ParseResult parsed) =>
        [.. (parsed.GetValue(Flag) ?? []).SelectMany(list => list.Split(',')).SelectMany(Parse)];

    private static IEnumerable<Metric> Parse(string name) => name == "all" ? MetricList.All : [MetricList.Find(name)];
}
