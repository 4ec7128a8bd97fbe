using System.Globalization;

namespace Fsc.Benchmarks;

/// <summary>One number that sums up some cells, and how it is headed and written.</summary>
internal sealed record Figure(string Head, Func<Cell[], double> Of, string Format)
{
    public static Figure Mean(string column, string format = "F2") =>
        new(column, cells => cells.Average(cell => cell.Number(column)), format);

    public static Figure Most(string column, string format = "F2") =>
        new($"greatest {column}", cells => cells.Max(cell => cell.Number(column)), format);

    /// <summary>The ratio of the means, against the study's first method.</summary>
    public static Figure Share(string column, string head) =>
        new(
            head,
            cells => cells.Sum(cell => cell.Number(column)) / cells.Sum(cell => cell.Baseline.Number(column)),
            "F2"
        );

    public string Text(Cell[] cells) => Of(cells).ToString(Format, CultureInfo.InvariantCulture);
}
