namespace Fsc.Core;

/// <summary>
/// Colour filters as rows of the red, green and blue that each subpixel passes. The named kinds are such rows too.
/// </summary>
internal static class FilterSet
{
    public const int MostSubpixels = 8;

    // A filter, and a colour, must pass at least this much.
    private const double LeastTransmittance = 1e-3;

    private static readonly Dictionary<ColourFilters, MeasuredTable> Named = new()
    {
        [ColourFilters.None] = new([
            [1, 1, 1],
        ]),
        [ColourFilters.Rgb] = new([
            [1, 0, 0],
            [0, 1, 0],
            [0, 0, 1],
        ]),
        [ColourFilters.Rgbw] = new([
            [1, 0, 0],
            [0, 1, 0],
            [0, 0, 1],
            [1, 1, 1],
        ]),
    };

    public static MeasuredTable RowsOf(ColourFilters kind) =>
        Named.GetValueOrDefault(kind)
        ?? throw new SettingsException("panel.filters must be none, rgb, rgbw, or a list of transmittances.");

    /// <summary>The named kind that gives the same light, if there is one.</summary>
    public static ColourFilters KindOf(MeasuredTable rows) =>
        rows.Columns != 3
            ? ColourFilters.Listed
            : Named.Keys.FirstOrDefault(
                kind => SharesOf(Named[kind]).SequenceEqual(SharesOf(rows)),
                ColourFilters.Listed
            );

    /// <summary>Each row divided by the sum of all, so that the open panel passes white.</summary>
    public static Triple[] SharesOf(MeasuredTable rows)
    {
        double[] sums = [.. Enumerable.Range(0, 3).Select(colour => rows.Column(colour).Sum())];
        return [.. rows.AllRows.Select(row => new Triple(row[0] / sums[0], row[1] / sums[1], row[2] / sums[2]))];
    }

    public static void Validate(MeasuredTable rows)
    {
        if (rows is not { Columns: 3, Rows: <= MostSubpixels } || rows.Values.Any(value => value is < 0 or > 1))
        {
            throw new SettingsException(
                $"panel.filters must list up to {MostSubpixels} subpixels, each as [R, G, B] from 0 to 1."
            );
        }
        IEnumerable<double[]> colours = Enumerable.Range(0, 3).Select(rows.Column);
        if (rows.AllRows.Concat(colours).Any(values => values.Max() < LeastTransmittance))
        {
            throw new SettingsException(
                "In panel.filters, every subpixel must pass some light, and every colour some subpixel."
            );
        }
    }

    /// <summary>The kind's name, or the list.</summary>
    public static string Describe(Panel panel) =>
        panel.FilterList is null ? Names.Spell(panel.Filters) : JsonSection.Rows(panel.FilterList).ToJsonString();
}
