using System.Text.RegularExpressions;

namespace Fsc.Core;

/// <summary>Columns that a colorimeter wrote: X, Y and Z, or a luminance with x and y.</summary>
internal static partial class MeterColumns
{
    // A meter gives no chromaticity for black.
    private const double LeastY = 1e-6;

    private static readonly string[] Luminances = ["Y", "Lv", "L", "luminance", "Luminance"];

    /// <summary>Each row's XYZ, or null where the heads name none.</summary>
    public static Triple[]? Xyz(MeasuredTable table) =>
        Find(table) is var (x, y, z, isChromaticity)
            ?
            [
                .. table.AllRows.Select(row =>
                    isChromaticity
                        ? new Chromaticity(row[x], Math.Max(row[z], LeastY)).ToXyz().Times(row[y])
                        : new(row[x], row[y], row[z])
                ),
            ]
            : null;

    /// <summary>The table with only the luminance of such columns, which comes last.</summary>
    public static MeasuredTable LuminanceOnly(MeasuredTable table)
    {
        if (Find(table) is not var (x, y, z, _))
            return table;
        int[] kept = [.. Enumerable.Range(0, table.Columns).Except([x, y, z]), y];
        return new([.. table.AllRows.Select(row => kept.Select(column => row[column]).ToArray())]);
    }

    /// <returns>The places of X, Y and Z; or of x, Y and y.</returns>
    private static (int X, int Y, int Z, bool IsChromaticity)? Find(MeasuredTable table)
    {
        List<string> names = [.. table.Heads.Select(head => Decoration().Replace(head, "").Trim())];
        int luminance = names.FindIndex(Luminances.Contains);
        (int X, int Y, int Z, bool)[] readings =
        [
            (names.IndexOf("X"), names.IndexOf("Y"), names.IndexOf("Z"), false),
            (names.IndexOf("x"), luminance, names.IndexOf("y"), true),
            (names.IndexOf("x"), names.IndexOf("y"), names.IndexOf("z"), false),
        ];
        return readings
            .Where(one => one is { X: >= 0, Y: >= 0, Z: >= 0 })
            .Cast<(int, int, int, bool)?>()
            .FirstOrDefault();
    }

    // A unit, or a prefix as in XYZ_X and CIE x.
    [GeneratedRegex(
        @"[(\[].*|\S*/.*|^(XYZ|xyY|CIE ?(1931)?)[_ -]*",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Decoration();
}
