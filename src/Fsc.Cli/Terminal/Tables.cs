using System.Globalization;
using Spectre.Console;

namespace Fsc.Cli;

/// <summary>Results for people, on standard output. The first columns are text and the rest are numbers.</summary>
internal static class Tables
{
    // So wide that no table is wrapped on its way to a file or a pipe.
    private const int RedirectedWidth = 400;

    public static void Print(string[] headings, IEnumerable<string[]> rows, int textColumns = 1)
    {
        Table table = new Table().Border(TableBorder.None);
        foreach ((int index, string heading) in headings.Index())
        {
            table.AddColumn(
                new TableColumn(new Text(heading, new Style(decoration: Decoration.Bold)))
                    .Alignment(index < textColumns ? Justify.Left : Justify.Right)
                    .PadRight(2)
                    .NoWrap()
            );
        }
        foreach (string[] row in rows)
            table.AddRow(row.Select(cell => new Text(Messages.OneLine(cell))));
        if (Console.IsOutputRedirected)
            AnsiConsole.Profile.Width = RedirectedWidth;
        AnsiConsole.Write(table);
    }

    /// <summary>A figure with more decimals the smaller it is.</summary>
    public static string Number(double value)
    {
        string format = Math.Abs(value) switch
        {
            > 0 and < 0.01 => "F5",
            < 1000 => "F3",
            _ => "F0",
        };
        return value.ToString(format, CultureInfo.InvariantCulture);
    }
}
