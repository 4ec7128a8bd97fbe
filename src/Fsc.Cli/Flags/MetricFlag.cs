namespace Fsc.Cli;

/// <summary>The flag that asks for metrics besides CIEDE2000.</summary>
internal sealed class MetricFlag
{
    private readonly Option<string[]> metrics = new("--metric")
    {
        HelpName = "NAME",
        Description = $"Also take this metric: {string.Join(", ", Spellings.Keys)}, or all. May be repeated.",
    };

    public MetricFlag(Command command) => command.Add(metrics);

    private static Dictionary<string, Metric> Spellings =>
        Enum.GetValues<Metric>().ToDictionary(metric => Names.Spell(metric), StringComparer.OrdinalIgnoreCase);

    public Metric[] Read(ParseResult parsed) =>
        [.. (parsed.GetValue(metrics) ?? []).SelectMany(list => list.Split(',')).SelectMany(Parse)];

    private static IEnumerable<Metric> Parse(string name)
    {
        if (name == "all")
            return Spellings.Values;
        if (Spellings.TryGetValue(name, out Metric metric))
            return [metric];
        throw new SettingsException($"Unknown metric '{name}'. The metrics are: {string.Join(", ", Spellings.Keys)}.");
    }
}
