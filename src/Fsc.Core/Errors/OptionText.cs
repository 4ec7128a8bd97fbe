using System.Globalization;
using static System.FormattableString;

namespace Fsc.Core;

/// <summary>Reads settings from text, and words their errors, alike for methods, patterns and flags.</summary>
/// <remarks>A number parser returns null for text that does not fit, so that its caller can name the option.</remarks>
internal static class OptionText
{
    /// <summary>
    /// Splits <c>key=value</c> at its first equals sign. Nothing is trimmed. Text without one is refused, in a sentence
    /// that starts with the complaint.
    /// </summary>
    public static (string Key, string Value) RequirePair(string setting, string complaint = "An option is set") =>
        setting.Split('=', 2) is [string key, string value]
            ? (key, value)
            : throw new SettingsException($"{complaint} as key=value, not '{setting}'.");

    /// <summary>
    /// Whether a typed key or choice means <paramref name="name"/>. Case and outer spaces are ignored.
    /// </summary>
    public static bool Matches(string typed, string name) =>
        name.Equals(typed.Trim(), StringComparison.OrdinalIgnoreCase);

    /// <summary>The value of an enumeration that is spelt so in files and flags.</summary>
    public static T? Choice<T>(string typed)
        where T : struct, Enum =>
        Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => Matches(typed, Names.Spell(value!.Value)));

    public static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    public static double? Number(string text, double least, double most) =>
        Number(text) is double value && value >= least && value <= most ? value : null;

    public static double? Finite(string text) => Number(text, double.MinValue, double.MaxValue);

    public static int? Whole(string text, int least = int.MinValue, int most = int.MaxValue)
    {
        bool parsed = int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value);
        return parsed && value >= least && value <= most ? value : null;
    }

    /// <summary>Each of the numbers between separators, which is null where it does not fit.</summary>
    public static int?[] Wholes(string text, int least, params char[] separators) =>
        [.. text.Split(separators).Select(part => Whole(part, least))];

    /// <summary>Two numbers as in 1920x1080.</summary>
    public static (int Width, int Height)? Size(string text, int least = int.MinValue) =>
        Wholes(text, least, 'x', 'X', '×') is [int width, int height] ? (width, height) : null;

    public static string NumberRange(double least, double most) => Invariant($"a number from {least} to {most}");

    public static string WholeRange(double least, double most) => Invariant($"a whole number from {least} to {most}");

    /// <summary>The sentence for a value that does not fit: "--frames takes a whole number, not 'x'."</summary>
    public static string Takes(string subject, string expected, string text) =>
        $"{subject} takes {expected}, not '{text}'.";

    /// <summary>The error for a value that does not fit. The owner is written as "method 'stencil'".</summary>
    public static SettingsException WrongValue(string owner, string key, string expected, string text) =>
        new(Takes($"Option '{key}' of {owner}", expected, text));

    /// <summary>The error for an unknown key. The owner starts the sentence, as in "Method 'stencil'".</summary>
    public static SettingsException UnknownKey(string owner, string key, IEnumerable<string> known) =>
        new($"{owner} has no option '{key}'. Its options are: {string.Join(", ", known)}.");
}
