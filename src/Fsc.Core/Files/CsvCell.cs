using System.Text.RegularExpressions;

namespace Fsc.Core;

/// <summary>Tells numbers, numbers that went wrong, and words apart.</summary>
internal static partial class CsvCell
{
    public static bool IsNumber(string cell) => Number(cell) is not null;

    public static double? Number(string cell) => OptionText.Finite(cell.Replace(',', '.').Replace('−', '-'));

    /// <summary>What a spreadsheet writes for a formula that failed, such as #DIV/0!, in any language.</summary>
    public static bool IsFormulaError(string cell) => FormulaError().IsMatch(cell);

    /// <summary>
    /// Whether it stands where a number was meant: an error, a word for no reading, or a typing slip.
    /// </summary>
    public static bool IsFailedNumber(string cell) =>
        !IsNumber(cell) && (IsFormulaError(cell) || NoReading().IsMatch(cell) || Slip().IsMatch(cell));

    /// <summary>A name, a remark, a date or a time; not a number with a unit.</summary>
    public static bool IsText(string cell) =>
        cell.Length > 0 && !IsFailedNumber(cell) && (DateOrTime().IsMatch(cell) || !StartsAsNumber().IsMatch(cell));

    [GeneratedRegex(@"^(#[\p{Lu}¡¿/0]+[!?]|#N/[AD]|#NV|Err:[0-9]+)$")]
    private static partial Regex FormulaError();

    [GeneratedRegex(
        @"^([+-]?(nan|inf|infinity|∞)|n/?a|null|none|missing|err(or)?"
            + @"|over(flow|load|range)?|under(flow|range)?|[#?*–—-]+)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NoReading();

    // A number with one wrong character among or after its digits, with a letter O for a zero, or as a bound.
    [GeneratedRegex(@"^[+−-]?([0-9]+([.,][0-9]*)?[^\s0-9:][0-9]*|[0-9]*[oOl<>~][0-9]*[.,][0-9]+|[oO]|[<>~][0-9]+)$")]
    private static partial Regex Slip();

    [GeneratedRegex("^[+−-]?[.,]?[0-9]")]
    private static partial Regex StartsAsNumber();

    [GeneratedRegex("^([0-9]{1,4}([-/.])[0-9]{1,2}\\2[0-9]{1,4}|[0-9]{1,2}:[0-9]{2})")]
    private static partial Regex DateOrTime();
}
