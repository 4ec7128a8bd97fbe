namespace Fsc.Core;

/// <summary>
/// Readings of a display in the text format of CGATS.17, which ArgyllCMS and DisplayCAL save as .ti3.
/// </summary>
internal static class Cgats
{
    /// <summary>The head of the column of signals, which run from 0 to 100.</summary>
    public const string Percent = "percent of the top code";

    private static readonly string[] Wanted = ["RGB_R", "RGB_G", "RGB_B", "XYZ_Y"];

    public static bool Is(string text) => text.Contains("BEGIN_DATA_FORMAT", StringComparison.Ordinal);

    /// <summary>The first table's grey patches, as rising signals and their mean luminance.</summary>
    public static MeasuredTable Greys(string text, string origin)
    {
        (int Line, string[] Words)[] lines =
        [
            .. text.Split('\n')
                .Select((line, index) => (index + 1, WordsOf(line)))
                .Where(line => line.Item2.Length > 0),
        ];
        string[] fields = [.. Between("DATA_FORMAT").SelectMany(line => line.Words)];
        int[] columns = [.. Wanted.Select(field => Array.IndexOf(fields, field))];
        if (columns.Contains(-1))
        {
            throw new FscException(
                $"{origin} is an ArgyllCMS or CGATS file without the fields {string.Join(", ", Wanted)}."
            );
        }
        double[][] greys =
        [
            .. Between("DATA")
                .Select(line => columns.Select(column => Number(line, column)).ToArray())
                .Where(patch => patch[0] == patch[1] && patch[1] == patch[2])
                .GroupBy(patch => patch[0], (signal, same) => (double[])[signal, same.Average(patch => patch[3])])
                .OrderBy(grey => grey[0]),
        ];
        if (greys is not [[0, _], .., [100, _]])
            throw new FscException($"{origin} is an ArgyllCMS or CGATS file whose greys do not run from 0 to 100.");
        return new(greys) { Heads = [Percent, "luminance"] };

        IEnumerable<(int Line, string[] Words)> Between(string part) =>
            lines
                .SkipWhile(line => line.Words[0] != "BEGIN_" + part)
                .Skip(1)
                .TakeWhile(line => line.Words[0] != "END_" + part);

        double Number((int Line, string[] Words) line, int column) =>
            (line.Words.Length == fields.Length ? CsvCell.Number(line.Words[column]) : null)
                is > -1e30
                    and < 1e30
                    and double value
                ? value
                : throw new FscException(
                    $"{origin}, line {line.Line}: it must have {fields.Length} fields, with a number for {fields[column]}."
                );
    }

    /// <summary>Text in quotes, such as a patch's name, is one word. A comment is none.</summary>
    private static string[] WordsOf(string line) =>
        line.TrimStart().StartsWith('#')
            ? []
            :
            [
                .. line.Split('"')
                    .SelectMany(
                        (part, index) =>
                            index % 2 == 1 ? [part] : part.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                    ),
            ];
}
