using nietras.SeparatedValues;

namespace Fsc.Cli;

/// <summary>A CSV file with a row of figures for each frame.</summary>
internal sealed class FigureCsv(string path, Func<string> conditions) : IDisposable
{
    private readonly SepWriter writer = Sep.New(',').Writer(options => options with { Escape = true }).ToFile(path);

    public void Add(long index, double time, Figures figures, FlickerFigures flicker)
    {
        using SepWriter.Row row = writer.NewRow();
        row["frame"].Format(index);
        row["time"].Format(time);
        NamedFigure[] all =
        [
            .. NamedFigure.Standard(figures),
            .. NamedFigure.Dimming(figures.Dimming),
            // CIEDE2000 is among the standard figures already.
            .. figures.Metrics.Where(metric => metric.Key != Metric.Ciede2000).SelectMany(NamedFigure.Scores),
            .. NamedFigure.WorstPlaces(figures),
            NamedFigure.LedMax(figures),
            .. NamedFigure.Flicker(flicker),
        ];
        foreach (NamedFigure figure in all)
            row[figure.Name].Set(NamedFigure.Cell(figure.Value));

        // The line starts with the product's name, so a spreadsheet never takes a user's text in it for a formula.
        row["conditions"].Set(Messages.OneLine(conditions()));
    }

    public void Dispose() => writer.Dispose();
}
