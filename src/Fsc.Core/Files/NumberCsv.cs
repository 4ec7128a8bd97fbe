using System.Text.RegularExpressions;
using Microsoft.VisualBasic.FileIO;
using static Fsc.Core.CsvCell;

namespace Fsc.Core;

/// <summary>
/// Reads a grid of numbers below any titles and heads, and beside any remarks, whichever way its cells and decimals are
/// marked.
/// </summary>
internal static partial class NumberCsv
{
    private const int LongestQuotedCell = 40;

    // The share by which rounding may make one step of an axis differ from the first.
    private const double AxisRounding = 0.05;

    // In order of preference. Where another of these separates the cells, a comma is a decimal mark.
    private static readonly string[] Separators = [";", "\t", "|", ","];

    /// <summary>Errors call the file <paramref name="origin"/>.</summary>
    public static MeasuredTable Parse(string text, string origin)
    {
        string[] lines = LineWithQuotedCells().Replace(text, OnOneLine).Split('\n');
        string separator = SeparatorOf(lines);
        Row[] all =
        [
            .. lines
                .Select((line, index) => new Row(index + 1, Split(line, separator)))
                .Where(row => row.Cells.Length > 0),
        ];
        all = WithoutAxes(all);
        int[] usual = UsualColumns(all);
        if (usual.Length == 0)
            throw new FscException($"{origin} holds no rows of numbers.");

        int first = Array.FindIndex(all, row =>
            !row.IsComment
            && (usual.All(column => IsNumber(row[column])) || row.Cells.All(cell => cell.Length == 0 || IsNumber(cell)))
        );
        ColumnHeads heads = HeadsAmong(all[..first], usual, origin);
        Row[] rows = [.. all[first..].Where(row => !row.IsComment)];
        int[] columns =
        [
            .. Enumerable.Range(0, rows.Max(row => row.Cells.Length)).Where(column => !IsPassedOver(column)),
        ];
        if (columns.Length == 0)
            throw new FscException($"{origin} holds only remarks.");
        Row[] data = [.. rows.Select(NumericPart)];
        RefuseAmbiguousCommas(data, origin);
        return heads.Arrange([
            .. columns.Select((column, place) => (column, data.Select(row => Number(row[place])!.Value).ToArray())),
        ]);

        // An empty column at the left is a spreadsheet's margin.
        bool IsPassedOver(int column)
        {
            string[] filled = [.. rows.Select(row => row[column]).Where(cell => cell.Length > 0)];
            return filled.Length == 0
                || heads.IsOfRemarks(column)
                || (!usual.Contains(column) && 2 * filled.Count(IsText) > filled.Length);
        }

        Row NumericPart(Row row)
        {
            int expected = columns.Count(column => column < rows[0].Cells.Length);
            int found = columns.Count(column => column < row.Cells.Length);
            if (found != expected)
                throw Fault(origin, row.Line, $"it has {found} cells where line {rows[0].Line} has {expected}.");
            string[] cells = [.. columns[..found].Select(column => row[column])];
            return Array.Find(cells, cell => !IsNumber(cell)) is string wrong
                ? throw NotANumber(origin, row, wrong)
                : row with
                {
                    Cells = cells,
                };
        }
    }

    /// <summary>
    /// A grid without the evenly spaced numbers along its top and its left, as pandas and spreadsheets label one. Its
    /// corner holds no number.
    /// </summary>
    private static Row[] WithoutAxes(Row[] rows)
    {
        bool hasAxes =
            rows is [Row top, _, _, ..]
            && !top.IsComment
            && !IsNumber(top[0])
            && !IsFailedNumber(top[0])
            && AreEvenlySpaced(top.Cells[1..])
            && AreEvenlySpaced([.. rows[1..].Select(row => row[0])]);
        return hasAxes
            ? [.. rows[1..].Select(row => row with { Cells = row.Cells.Length > 1 ? row.Cells[1..] : [""] })]
            : rows;

        static bool AreEvenlySpaced(string[] cells)
        {
            double?[] steps = [.. cells.Zip(cells.Skip(1), (one, next) => Number(next) - Number(one))];
            return cells is ["0"]
                || (steps.Length > 1 && steps.All(step => step / steps[0] is > 1 - AxisRounding and < 1 + AxisRounding))
                || cells is ["0", "1"];
        }
    }

    // A remark may hold line breaks. They move to the end of its line, so that the later lines keep their numbers.
    private static string OnOneLine(Match line) =>
        line.Value.Replace('\n', ' ') + new string('\n', line.ValueSpan.Count('\n'));

    /// <summary>
    /// The columns in which most rows have their numbers. In a tie, those that start leftmost and end soonest.
    /// </summary>
    private static int[] UsualColumns(Row[] rows) =>
        rows.Where(row => !row.IsComment)
            .Select(row => Enumerable.Range(0, row.Cells.Length).Where(column => IsNumber(row[column])).ToArray())
            .Where(columns => columns.Length > 0)
            .GroupBy(columns => string.Join(',', columns))
            .MaxBy(alike => (alike.Count(), -alike.First()[0], -alike.First().Length))
            ?.First()
        ?? [];

    /// <summary>
    /// Finds the heads among the rows above the numbers, and refuses any of those that is data with a fault.
    /// </summary>
    private static ColumnHeads HeadsAmong(Row[] above, int[] usual, string origin)
    {
        var heads = new ColumnHeads([]);
        bool isBelowHeads = false;
        foreach (Row row in above)
        {
            string[] cells = [.. usual.Select(column => row[column])];
            int numbers = cells.Count(IsNumber);
            bool hasFailed =
                cells.Any(IsFailedNumber)
                && cells.All(cell => !IsText(cell))
                && (numbers > 0 || cells.Any(cell => cell.Any(char.IsLetterOrDigit)));
            bool startsAsData = char.IsAsciiDigit(cells[0].FirstOrDefault()) && !IsText(cells[0]);
            if (!row.IsComment && (hasFailed || (2 * numbers >= cells.Length && (isBelowHeads || startsAsData))))
                throw NotANumber(origin, row, cells.First(cell => !IsNumber(cell)));

            // NumPy writes its heads as a comment.
            string[] names = row.IsComment
                ?
                [
                    .. row
                        .Cells.Select(cell => cell.TrimStart('#', ' '))
                        .SkipWhile((cell, place) => place == 0 && cell.Length == 0 && row.Cells.Length > usual[^1] + 1),
                ]
                : row.Cells;
            if (numbers > 0 || names.Length <= usual[^1])
                continue;
            var candidate = new ColumnHeads(names);
            if (candidate.AreKnown || !heads.AreKnown)
                heads = candidate;
            isBelowHeads = heads.AreKnown && !row.IsComment;
        }

        return heads;
    }

    // The rows of numbers alone decide, since a title may hold anything. With remarks, there may be no such rows.
    private static string SeparatorOf(string[] lines)
    {
        string[] numeric = [.. lines.Where(line => NumbersOnly().IsMatch(line)).Select(line => line.Trim())];
        return Array.Find(Separators, IsUsed) ?? Separators.Append(" ").MaxBy(NumbersFound)!;

        bool IsUsed(string separator) => numeric.Any(line => line.Contains(separator, StringComparison.Ordinal));

        int NumbersFound(string separator) =>
            lines.Count(line => Split(line, separator).Any(cell => IsNumber(cell) && !cell.EndsWith(',')));
    }

    private static FscException NotANumber(string origin, Row row, string cell) =>
        Fault(origin, row.Line, $"'{cell[..Math.Min(LongestQuotedCell, cell.Length)]}' is not a number.");

    private static void RefuseAmbiguousCommas(Row[] rows, string origin)
    {
        (int Line, string Text)[] cells = [.. rows.SelectMany(row => row.Cells.Select(cell => (row.Line, cell)))];
        (int Line, string Text)[] commas = [.. cells.Where(cell => cell.Text.Contains(',', StringComparison.Ordinal))];
        if (commas.Length == 0)
            return;
        bool hasPointsToo = cells.Any(cell => cell.Text.Contains('.', StringComparison.Ordinal));
        if (hasPointsToo || commas.All(cell => GroupedInThousands().IsMatch(cell.Text)))
        {
            throw Fault(
                origin,
                commas[0].Line,
                $"the comma in '{commas[0].Text}' could mark decimals or thousands. "
                    + "Save the numbers with a decimal point and no grouping."
            );
        }
    }

    private static FscException Fault(string origin, int line, string what) => new($"{origin}, line {line}: {what}");

    /// <summary>The trimmed cells of a line, without the empty ones at its end.</summary>
    private static string[] Split(string line, string separator)
    {
        string[] cells = line.Split(
            separator,
            separator == " " ? StringSplitOptions.RemoveEmptyEntries : StringSplitOptions.None
        );
        if (line.Contains('"', StringComparison.Ordinal))
        {
            using var parser = new TextFieldParser(new StringReader(line)) { Delimiters = [separator] };
            try
            {
                cells = parser.ReadFields() ?? [];
            }
            catch (MalformedLineException)
            {
                // A stray quote: the plain cells stand, and are judged as numbers or not.
            }
        }

        return [.. cells.Select(cell => cell.Trim()).Reverse().SkipWhile(cell => cell.Length == 0).Reverse()];
    }

    [GeneratedRegex("""^[\s",;|.+−-]*[0-9][\s0-9",;|.eE+−-]*$""")]
    private static partial Regex NumbersOnly();

    [GeneratedRegex(
        """^([^"\n]*[,;|\t] *)?"([^"]|"")*"([,;|\t]([^"\n]*[,;|\t])? *"([^"]|"")*")*([,;|\t][^"\n]*)?\r?$""",
        RegexOptions.Multiline | RegexOptions.NonBacktracking
    )]
    private static partial Regex LineWithQuotedCells();

    [GeneratedRegex("^-?[1-9][0-9]{0,2}(,[0-9]{3})+$")]
    private static partial Regex GroupedInThousands();

    /// <summary>The cells of one line, and its number from 1.</summary>
    private sealed record Row(int Line, string[] Cells)
    {
        // A spreadsheet's error, and the hashes of a column that is too narrow, start as a comment does.
        public bool IsComment =>
            Cells[0].StartsWith('#')
            && !IsFormulaError(Cells[0])
            && !(IsFailedNumber(Cells[0]) && Cells[0].Length > 2 && IsNumber(this[1]));

        public string this[int column] => column < Cells.Length ? Cells[column] : "";
    }
}
