namespace Fsc.Benchmarks;

/// <summary>A table of a study's cells. Each entry sums up all the cells that fall in its row and column.</summary>
/// <param name="Rows">The settings that make the rows, in the study's own order.</param>
/// <param name="Figures">The columns; or with <see cref="Across"/>, what each entry lists.</param>
internal sealed record Pivot(Setting[] Rows, Figure[] Figures)
{
    /// <summary>The setting that makes the columns, if the figures do not.</summary>
    public Setting? Across { get; init; }

    /// <summary>The cells that count.</summary>
    public Func<Cell, bool> Where { get; init; } = _ => true;

    public void Write(Markdown page, Cell[] all)
    {
        Cell[] cells = [.. all.Where(Where)];
        (string Head, Func<Cell[], string> Entry)[] columns =
        [
            .. Across is Setting across
                ? cells.Select(across.Of).Distinct().Select(value => ColumnOf(across, value))
                : Figures.Select(figure => (figure.Head, (Func<Cell[], string>)figure.Text)),
        ];
        if (Across is not null)
            page.Paragraph($"Each entry gives {Markdown.Listed(Figures.Select(figure => figure.Head))}.");
        page.Table(
            [.. Rows.Select(setting => setting.Head), .. columns.Select(column => column.Head)],
            from row in Gather(cells, Rows)
            select (string[])
                [.. Rows.Select(setting => setting.Of(row[0])), .. columns.Select(column => column.Entry(row))],
            textColumns: Rows.Length
        );
    }

    /// <summary>The cells of each row. Rows that agree in their first settings stay together.</summary>
    private static IEnumerable<Cell[]> Gather(Cell[] cells, Setting[] settings) =>
        settings is [Setting first, .. Setting[] rest]
            ? cells.GroupBy(first.Of).SelectMany(group => Gather([.. group], rest))
            : [cells];

    private (string Head, Func<Cell[], string> Entry) ColumnOf(Setting across, string value)
    {
        return (value, row => Entry([.. row.Where(cell => across.Of(cell) == value)]));

        string Entry(Cell[] cells) =>
            cells.Length == 0 ? "" : string.Join(", ", Figures.Select(figure => figure.Text(cells)));
    }
}
