using System.Globalization;

namespace Fsc.Video;

/// <summary>The cells of one variant, one for each input, in the study's order of inputs.</summary>
internal sealed record VariantResults(Variant Variant, (string Input, CellResult Result)[] Cells)
{
    /// <summary>
    /// A figure of every input; null if a cell lacks it, since a part could not be compared with the rest.
    /// </summary>
    public double[]? Values(string column) =>
        Cells.All(cell => cell.Result.Figures.ContainsKey(column))
            ? [.. Cells.Select(cell => cell.Result.Figures[column])]
            : null;

    public double? Mean(string column) => Values(column)?.Average();
}

/// <summary>A study's finished cells, gathered by variant, and the words by which a report tells those apart.</summary>
internal sealed class StudyResults
{
    private static readonly (string Name, Func<Variant, string> Of)[] UsualSettings =
    [
        ("method", variant => variant.MethodName),
        ("display", variant => variant.Display.Name),
        ("zones", variant => variant.Grid),
        ("psf", variant => variant.PsfName),
        ("speed", variant => variant.Eye.SpeedName),
    ];

    private readonly Dictionary<string, VariantResults> baselines;

    public StudyResults(Study study, List<(StudyCell Cell, CellResult Result)> cells)
    {
        Study = study;
        Cells = cells;
        Columns = [.. cells.SelectMany(one => one.Result.Figures.Keys).Distinct()];
        VariantResults[] all =
        [
            .. cells.GroupBy(
                one => one.Cell.Variant,
                one => (one.Cell.Input, one.Result),
                (variant, own) => new VariantResults(variant, [.. own])
            ),
        ];

        // Without a search for the best order, each of these groups has one member.
        VariantResults[][] orders = [.. all.GroupBy(one => ApartFromOrder(one.Variant), (_, group) => group.ToArray())];
        AsListed = [.. orders.Select(group => group[0])];
        Variants = [.. orders.Select(group => group.MinBy(one => one.Mean("breakup"))!)];
        Ranking = [.. Variants.OrderBy(variant => variant.Mean("breakup"))];
        Settings = UsualSettings;
        if (study.DegreesPerSecond.Count > 0)
            Settings = [.. Settings, ("degreesPerSecond", variant => variant.Eye.AngleName)];
        foreach ((int index, VariedKey varied) in study.Vary.Index())
            Settings = [.. Settings, (varied.Key, variant => VariedKey.LabelOf(variant.Varied[index]))];
        if (study.Directions.Count > 0)
            Settings = [.. Settings, ("direction", variant => variant.Eye.DirectionName)];
        if (study.ShownOn.Count > 0)
            Settings = [.. Settings, ("shownOn", variant => variant.ShownOn!.Name)];

        Swept = [Settings[0], .. Settings[1..].Where(Differs)];
        string? chosen = study.Baseline is null ? null : Variant.NameOf(study.Baseline);
        baselines = Variants
            .Where(one => chosen is null || one.Variant.ListedName == chosen)
            .DistinctBy(one => Setting(one.Variant))
            .ToDictionary(one => Setting(one.Variant));
    }

    public Study Study { get; }

    public List<(StudyCell Cell, CellResult Result)> Cells { get; }

    /// <summary>Every figure that any cell has.</summary>
    public string[] Columns { get; }

    /// <summary>In the study's own order. Each has its fields in their best order, where that was sought.</summary>
    public VariantResults[] Variants { get; }

    /// <summary>Each of <see cref="Variants"/> with its fields in the order that the study lists.</summary>
    public VariantResults[] AsListed { get; }

    /// <summary>With the least breakup first.</summary>
    public VariantResults[] Ranking { get; }

    public (string Name, Func<Variant, string> Of)[] Settings { get; }

    /// <summary>The method, and each other setting that differs among the variants.</summary>
    public (string Name, Func<Variant, string> Of)[] Swept { get; }

    public int Inputs => Variants[0].Cells.Length;

    /// <summary>The columns of the metrics that were asked for.</summary>
    public string[] MetricColumns => [.. Columns.Where(column => column.Contains('.', StringComparison.Ordinal))];

    /// <summary>
    /// The figures that methods are compared by. With one field throughout, breakup says nothing of its own.
    /// </summary>
    public string[] Compared =>
        [
            .. ((string[])["breakup", "error", "power", .. MetricColumns]).Where(column =>
                HasBreakup || !column.EndsWith("breakup", StringComparison.Ordinal)
            ),
        ];

    /// <summary>The figure that a report leads with.</summary>
    public string Leading => HasBreakup ? "breakup" : "error";

    public bool HasBreakup =>
        Variants.Any(one =>
            one.Variant.Method.BelongsToInput
                ? one.Variant.Display.Panel.Subpixels < 3
                : one.Variant.Method.Fields.Count > 1
        );

    /// <summary>Whether more of a figure is better, as with decibels.</summary>
    public static bool Rises(string column) => MetricOf(column)?.Rises ?? false;

    public static string Number(double? value, string format = "F3") =>
        value?.ToString(format, CultureInfo.InvariantCulture) ?? "";

    /// <summary>A figure with as many decimals as its column needs.</summary>
    public static string Figure(double? value, string column) =>
        Number(
            value,
            column is "shareOverUv" or "visibleHalo" or "unsteadiness" ? "F4" : $"F{MetricOf(column)?.Decimals ?? 3}"
        );

    /// <summary>
    /// All of a variant but its method. Only variants that agree in this are compared with each other.
    /// </summary>
    public string Setting(Variant variant) => Label(variant, without: "method");

    public string Label(Variant variant, params string[] without) =>
        string.Join(
            ", ",
            Swept
                .Where(setting => !without.Contains(setting.Name) && setting.Of(variant).Length > 0)
                .Select(setting => WithUnit(setting.Name, setting.Of(variant), variant))
        );

    /// <summary>
    /// What a variant is compared with: the study's baseline, or else the first, in the same setting.
    /// </summary>
    public VariantResults? BaselineOf(VariantResults one) => baselines.GetValueOrDefault(Setting(one.Variant));

    /// <summary>A table whose rows start with the settings of their variant.</summary>
    public ReportTable Table(
        string name,
        string[] heads,
        IEnumerable<(VariantResults Of, string[] Cells)> rows,
        int textColumns = 0
    ) =>
        new(
            name,
            [.. Swept.Select(setting => setting.Name), .. heads],
            [.. rows.Select(row => (string[])[.. Swept.Select(setting => setting.Of(row.Of.Variant)), .. row.Cells])],
            Swept.Length + textColumns
        );

    private static object ApartFromOrder(Variant variant) =>
        (variant.ListedName, variant.Display, variant.Eye, variant.ShownOn, variant.Varied);

    private static MetricDefinition? MetricOf(string column) =>
        MetricList
            .All.Select(MetricList.Of)
            .FirstOrDefault(metric => column.StartsWith(metric.Name + '.', StringComparison.Ordinal));

    // A grid or a PSF that comes with its display, or with a varied key, needs no column of its own.
    private bool Differs((string Name, Func<Variant, string> Of) setting) =>
        Variants
            .GroupBy(one => setting.Name is "zones" or "psf" ? (one.Variant.Display.Name, one.Variant.Varied) : default)
            .Any(group => group.DistinctBy(one => setting.Of(one.Variant)).Count() > 1);

    private string WithUnit(string setting, string value, Variant variant) =>
        setting switch
        {
            "speed" when variant.Eye.Speed is not null => value + " px/frame",
            "degreesPerSecond" => value + "°/s",
            "direction" => value + "°",
            _ => Study.Vary.Any(varied => varied.Key == setting) ? $"{setting} {value}" : value,
        };
}
