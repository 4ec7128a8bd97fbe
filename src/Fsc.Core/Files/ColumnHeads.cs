using System.Text.RegularExpressions;

namespace Fsc.Core;

/// <summary>What the heads of a table's columns, if it has any, say of their meaning and order.</summary>
internal sealed partial class ColumnHeads(string[] heads)
{
    private static readonly string[][] Colours =
    [
        ["red", "r", "rot", "rouge"],
        ["green", "g", "grün", "vert"],
        ["blue", "b", "blau", "bleu"],
        ["white", "w", "weiß", "blanc"],
    ];

    // The quantities against which the others are measured, which tables have first.
    private static readonly string[] Keys = ["code", "level", "distance", "radius", "position", "width"];
    private static readonly string[] Remarks =
    [
        "note",
        "notes",
        "remark",
        "remarks",
        "comment",
        "comments",
        "name",
        "label",
        "date",
        "time",
    ];
    private static readonly string[] Counters = ["", "index", "id", "no", "nr", "row"];

    /// <summary>Whether any head is one of the words known here.</summary>
    public bool AreKnown =>
        Enumerable.Range(0, heads.Length).Any(column => IsKey(column) || ColourOf(column) >= 0 || NumbersZones(column));

    public bool IsOfRemarks(int column) => WordsOf(column) is [string word] && Remarks.Contains(word);

    /// <summary>Puts the columns of numbers in the library's order, without any that only counts the rows.</summary>
    /// <param name="columns">Each column's place in the file, and its numbers.</param>
    public MeasuredTable Arrange(List<(int Place, double[] Values)> columns)
    {
        int[] rows = [.. Enumerable.Range(0, columns[0].Values.Length)];
        int counter = heads.Length > 0 && columns.Count > 1 ? columns.FindIndex(CountsRows) : -1;
        if (counter >= 0)
        {
            rows = [.. rows.OrderBy(row => columns[counter].Values[row])];
            columns.RemoveAt(counter);
        }

        // Each set of colours, such as those of one zone among a row of zones, keeps its place among the sets.
        Queue<(int Place, double[] Values)> coloured = new(
            columns
                .Where(column => ColourOf(column.Place) >= 0)
                .GroupBy(column => ColourOf(column.Place))
                .SelectMany(same => same.Index())
                .OrderBy(one => (one.Index, ColourOf(one.Item.Place)))
                .Select(one => one.Item)
        );
        (int Place, double[] Values)[] ordered =
        [
            .. columns.Select(column => ColourOf(column.Place) >= 0 ? coloured.Dequeue() : column),
        ];
        if (ordered.Count(column => IsKey(column.Place)) == 1)
            ordered = [.. ordered.OrderBy(column => !IsKey(column.Place))];
        return new([.. rows.Select(row => ordered.Select(column => column.Values[row]).ToArray())])
        {
            IsBareCsv = heads.Length == 0,
            Heads =
                heads.Length == 0 ? [] : [.. ordered.Select(column => heads.ElementAtOrDefault(column.Place) ?? "")],
        };

        // Beside one other column, or as far as the top code, an unnamed count may be the codes or levels themselves.
        bool CountsRows((int Place, double[] Values) column)
        {
            double[] sorted = [.. column.Values.Order()];
            bool counts = sorted[0] is 0 or 1 && sorted.Index().All(one => one.Item == sorted[0] + one.Index);
            bool mayBeKey =
                !columns.Exists(other => IsKey(other.Place))
                && (columns.Count == 2 || (sorted[0] == 0 && sorted[^1] is 255 or 1023));
            return counts
                && (
                    NumbersZones(column.Place)
                    || (column == columns[0] && !mayBeKey && Counters.Contains(string.Concat(WordsOf(column.Place))))
                );
        }
    }

    private bool NumbersZones(int column) =>
        WordsOf(column) is ["zone" or "led", .. var rest]
        && rest.All(word => word == "number" || Counters.Contains(word))
        && !heads[column].Any(char.IsAsciiDigit);

    private bool IsKey(int column) =>
        ColourOf(column) < 0 && WordsOf(column).Any(Keys.Contains) && !WordsOf(column).Contains("light");

    private int ColourOf(int column) => Array.FindIndex(Colours, names => WordsOf(column).Any(names.Contains));

    // Units, such as the W of "light (W)", are not the head's own words.
    private string[] WordsOf(int column) =>
        [
            .. Word()
                .Matches(Unit().Replace(heads.ElementAtOrDefault(column) ?? "", ""))
                .Select(word => word.Value.ToLowerInvariant()),
        ];

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+")]
    private static partial Regex Word();

    [GeneratedRegex(@"[(\[].*|\S*/.*")]
    private static partial Regex Unit();
}
