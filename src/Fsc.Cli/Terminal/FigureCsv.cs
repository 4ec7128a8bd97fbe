using System.Globalization;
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
        foreach ((string name, double value, _) in NamedFigure.Standard(figures))
            row[name].Format((float)value);
        foreach ((string name, double? value, _) in NamedFigure.Dimming(figures.Dimming))
            row[name].Set(TextOf(value));

        // CIEDE2000 is among the standard figures already.
        foreach ((Metric metric, MetricFigures both) in figures.Metrics.Where(metric => metric.Key != Metric.Ciede2000))
        {
            foreach ((string eye, DifferenceFigures differences) in NamedFigure.Eyes(both))
                row[CellResult.ColumnOf(metric, eye)].Format((float)differences.Score);
        }

        foreach ((string name, double value, _) in NamedFigure.WorstPlaces(figures))
            row[name].Format((float)value);

        NamedFigure led = NamedFigure.LedMax(figures);
        row[led.Name].Format((float)led.Value);
        foreach ((string name, double? value, _) in NamedFigure.Flicker(flicker))
            row[name].Set(TextOf(value));

        // The line starts with the product's name, so a spreadsheet never takes a user's text in it for a formula.
        row["conditions"].Set(Messages.OneLine(conditions()));
    }

    public void Dispose() => writer.Dispose();

    private static string TextOf(double? value) => ((float?)value)?.ToString(CultureInfo.InvariantCulture) ?? "";
}
