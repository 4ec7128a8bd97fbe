using System.Text.RegularExpressions;

namespace Fsc.Kernels;

/// <summary>The definition of every metric: those that <see cref="Metric"/> names, and an application's own.</summary>
public static partial class MetricList
{
    // An application's metrics are numbered from here, which leaves room for later built-in ones.
    private const int FirstRegistered = 1000;

    // ΔE*ab between black and white.
    private const double LabPeakSignal = 100;

    private const int MostDecimals = 9;

    private static readonly Lock Gate = new();

    // It is replaced and never changed, so that it can be read without the lock.
    private static volatile OrderedDictionary<Metric, MetricDefinition> definitions = new()
    {
        [Metric.Ciede2000] = new("ciede2000", Ciede2000Of) { Symbol = "ΔE00" },
        [Metric.Cielab] = new("cielab", CielabOf) { Symbol = "ΔE*ab" },
        [Metric.Cieluv] = new("cieluv", Luv(Metric.Cieluv)) { Symbol = "ΔE*uv" },
        [Metric.ChenLuv] = new("chen-luv", Luv(Metric.ChenLuv)) { Symbol = "ΔLu′v′" },
        [Metric.Cie94] = new("cie94", on => on.Pixelwise(new Cie94(on.NewLab()))) { Symbol = "ΔE94" },
        [Metric.Uv] = new("uv", Luv(Metric.Uv))
        {
            Symbol = "Δu′v′",
            Unit = 0.005,
            Decimals = 4,
        },
        [Metric.Itp] = new("itp", on => on.Pixelwise(new Itp(on.Display))) { Symbol = "ΔE ITP", Unit = 5 },
        [Metric.SCielab] = new("s-cielab", SCielabOf) { Symbol = "S-CIELAB" },
        [Metric.Rcs] = new("rcs", RcsOf) { Symbol = "RCS", Unit = 0.05 },
        [Metric.RcsChroma] = new("rcs-chroma", on => on.AtSecondLuminance(RcsOf(on))) { Symbol = "RCS" },
        [Metric.Flip] = new("flip", on => new Flip(on).Map)
        {
            Symbol = "FLIP",
            Unit = 0.025,
            Decimals = 4,
        },
        [Metric.Pu21Psnr] = new("pu21-psnr", on => on.Pixelwise(new Pu21(on.Display)))
        {
            Symbol = "ΔPU21",
            Unit = 5,
            Score = MetricScore.Decibels,
            PeakSignal = Pu21.PeakSignal,
        },
        [Metric.LabPsnr] = new("lab-psnr", CielabOf)
        {
            Symbol = "ΔE*ab",
            Score = MetricScore.Decibels,
            PeakSignal = LabPeakSignal,
        },
        [Metric.Psnr] = new("psnr", on => on.Pixelwise(new SrgbDifference()))
        {
            Symbol = "ΔsRGB",
            Unit = 0.01,
            Score = MetricScore.Decibels,
        },
        [Metric.Ssim] = new("ssim", on => new Ssim(on).Map)
        {
            Symbol = "1 − SSIM",
            Unit = 0.025,
            Score = MetricScore.Similarity,
            Border = Ssim.Reach,
            Decimals = 4,
        },
        [Metric.VisibleHalo] = new("visible-halo", on => new VisibleHalo(on).Map)
        {
            Symbol = "× visible",
            Score = MetricScore.ShareOverOne,
            Decimals = 4,
        },
    };

    /// <summary>Every metric, with the built-in ones first.</summary>
    public static IReadOnlyList<Metric> All => [.. definitions.Keys];

    /// <summary>The names of <see cref="All"/>.</summary>
    public static IReadOnlyList<string> Spellings => [.. definitions.Values.Select(definition => definition.Name)];

    /// <summary>A metric's definition.</summary>
    /// <exception cref="SettingsException">There is no such metric.</exception>
    public static MetricDefinition Of(Metric metric) =>
        definitions.TryGetValue(metric, out MetricDefinition? known)
            ? known
            : throw new SettingsException($"Unknown metric {metric}.");

    /// <summary>The metric of a name, in any case.</summary>
    /// <exception cref="SettingsException">There is none.</exception>
    public static Metric Find(string name) =>
        TryFind(Given.NotNull(name))
        ?? throw new SettingsException($"Unknown metric '{name}'. The metrics are: {string.Join(", ", Spellings)}.");

    /// <summary>Adds a metric for the rest of the process.</summary>
    /// <returns>The value that stands for it, wherever a <see cref="Metric"/> is asked for.</returns>
    /// <exception cref="SettingsException">Another definition has that name, or a value is impossible.</exception>
    public static Metric Register(MetricDefinition definition)
    {
        ArgumentNullException.ThrowIfNull(definition);
        if (!PlainName().IsMatch(definition.Name) || definition.Name == "all")
            throw new SettingsException("A metric needs a name of small letters, digits and hyphens other than 'all'.");
        Limits.Require("A metric's unit", definition.Unit, 1e-6, 1e4);
        Limits.Require("A metric's peak signal", definition.PeakSignal, 1e-6, 1e12);
        Limits.Require("A metric's border", definition.Border, 0, Limits.Side);
        Limits.Require("A metric's decimals", definition.Decimals, 0, MostDecimals);
        lock (Gate)
        {
            if (TryFind(definition.Name) is Metric taken)
            {
                return Of(taken) == definition
                    ? taken
                    : throw new SettingsException($"There is a metric called '{definition.Name}' already.");
            }
            var metric = (Metric)(FirstRegistered + definitions.Count);
            definitions = new(definitions) { [metric] = definition };
            return metric;
        }
    }

    private static Metric? TryFind(string name) =>
        definitions
            .Where(known => known.Value.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            .Select(known => (Metric?)known.Key)
            .FirstOrDefault();

    private static MetricMap Ciede2000Of(MetricContext on)
    {
        LabSpace space = on.NewLab();
        if (on.Memory.Engine.IsGpu)
            return on.Pixelwise(new Ciede2000(space));
        return (first, second, map) =>
            on.Memory.Engine.Sweep(
                new Ciede2000Rows(space, OneRow(first), OneRow(second), pictures: 1, OneRow(map)),
                on.Pixels,
                1
            );

        FloatPlanes OneRow(View<float> planes) => FloatPlanes.Whole(planes, on.Pixels, 1);
    }

    private static MetricMap CielabOf(MetricContext on) => on.Pixelwise(new Cielab(on.NewLab()));

    private static MetricMap SCielabOf(MetricContext on) =>
        on.Filtered(
            on.Pixelwise(
                new Cielab(new(on.Memory, SpatialFilter.ToOpponent.Inverse(), on.Display.Primaries.White.ToXyz()))
            )
        );

    private static MetricMap RcsOf(MetricContext on) => on.Filtered(on.Pixelwise(new Rcs()));

    private static Func<MetricContext, MetricMap> Luv(Metric weights) =>
        on => on.Pixelwise(new LuvDifference(on.Memory, on.Display.Primaries, weights));

    [GeneratedRegex(@"\A[a-z][a-z0-9-]*\z")]
    private static partial Regex PlainName();
}
