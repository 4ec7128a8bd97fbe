using System.Globalization;
using nietras.SeparatedValues;

namespace Fsc.Benchmarks;

/// <summary>A row of a study's results.csv: one input under one setting.</summary>
internal sealed class Cell
{
    // The columns before this one are the input and the settings.
    private const string FirstFigure = "frames";

    private readonly Dictionary<string, string> columns;

    private Cell(Dictionary<string, string> columns, Cell? baseline)
    {
        this.columns = columns;
        Baseline = baseline ?? this;
    }

    /// <summary>The cell of the study's first method that agrees with this one in all else.</summary>
    public Cell Baseline { get; }

    /// <summary>Empty where the study has no such column.</summary>
    public string this[string column] => columns.GetValueOrDefault(column, "");

    public static Cell[] Read(string path)
    {
        using SepReader reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromFile(path);
        string[] heads = [.. reader.Header.ColNames];
        string[] conditions = [.. heads.TakeWhile(head => head != FirstFigure).Where(head => head != "method")];
        Dictionary<string, Cell> baselines = [];
        List<Cell> cells = [];
        foreach (SepReader.Row row in reader)
        {
            Dictionary<string, string> columns = [];
            foreach (string head in heads)
                columns[head] = row[head].ToString();
            string key = string.Join('\n', conditions.Select(head => columns[head]));
            cells.Add(new(columns, baselines.GetValueOrDefault(key)));
            baselines.TryAdd(key, cells[^1]);
        }

        return [.. cells];
    }

    /// <exception cref="InvalidDataException">The cell lacks that figure.</exception>
    public double Number(string column) =>
        double.TryParse(this[column], CultureInfo.InvariantCulture, out double value)
            ? value
            : throw new InvalidDataException($"{this["method"]} on {this["input"]} has no figure '{column}'.");
}
