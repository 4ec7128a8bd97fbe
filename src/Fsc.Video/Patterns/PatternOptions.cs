using System.Globalization;
using System.Numerics;

namespace Fsc.Video;

/// <summary>
/// The key=value pairs of a pattern. It remembers what was asked for, to refuse the rest and to list a pattern's
/// options.
/// </summary>
internal sealed class PatternOptions
{
    /// <summary>
    /// The shortest cycle from light to dark and back, in seconds. Two cycles a second stay clear of
    /// <see cref="Flashing.MostPerSecond"/>.
    /// </summary>
    public const double ShortestCycle = 0.5;

    // Our own limits: on a duration in seconds, a text in characters, and the height of letters in pixels.
    private const double LongestDuration = 1e6;
    private const int LongestText = 400;
    private const int SmallestLetters = 6;
    private const int LargestLetters = 256;

    private static readonly Dictionary<string, string> NamedColours = new(StringComparer.OrdinalIgnoreCase)
    {
        ["white"] = "ffffff",
        ["grey"] = "808080",
        ["gray"] = "808080",
        ["black"] = "000000",
        ["red"] = "ff0000",
        ["green"] = "00ff00",
        ["blue"] = "0000ff",
        ["cyan"] = "00ffff",
        ["magenta"] = "ff00ff",
        ["yellow"] = "ffff00",
    };

    private readonly string pattern;
    private readonly Dictionary<string, string> given = new(StringComparer.OrdinalIgnoreCase);

    public PatternOptions(string pattern, IEnumerable<string> pairs)
    {
        this.pattern = pattern;
        foreach (string pair in pairs)
        {
            (string key, string value) = OptionText.RequirePair(pair, $"Pattern '{pattern}' takes options");
            given[OptionText.Matches(key, "color") ? "colour" : key.Trim()] = value.Trim();
        }
    }

    /// <summary>Each option that was asked for, with its default.</summary>
    public OrderedDictionary<string, string> Known { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Linear light from sRGB as 0xRRGGBB.</summary>
    public static Vector3 Light(int srgb) =>
        new(
            (float)TransferCurve.Srgb.ToLinear((srgb >> 16) / 255.0),
            (float)TransferCurve.Srgb.ToLinear((srgb >> 8 & 255) / 255.0),
            (float)TransferCurve.Srgb.ToLinear((srgb & 255) / 255.0)
        );

    public double Number(string key, double usual, double least, double most)
    {
        string text = Text(key, usual.ToString(CultureInfo.InvariantCulture));
        return OptionText.Number(text, least, most) ?? throw Wrong(key, OptionText.NumberRange(least, most), text);
    }

    public int Whole(string key, int usual, int least, int most) =>
        Number(key, usual, least, most) is var value && double.IsInteger(value)
            ? (int)value
            : throw Wrong(key, "a whole number", given[key]);

    /// <summary>Frames a second.</summary>
    public double Rate() => Number("rate", 60, 0.01, 2000);

    /// <summary>A speed in pixels a frame, of either sign.</summary>
    public double Speed(string key, double usual) => Number(key, usual, -Limits.Side, Limits.Side);

    /// <summary>A time that is given in seconds, as a number of frames.</summary>
    public double Duration(string key, double usual, double least) =>
        Number(key, usual, least, LongestDuration) * Rate();

    public uint Seed() => (uint)Whole("seed", 1, 0, int.MaxValue);

    /// <summary>Letters of the height in pixels that the option gives.</summary>
    public Lettering Letters(int usual = 28) =>
        Lettering.OfSize(Whole("height", usual, SmallestLetters, LargestLetters));

    /// <summary>One or more pieces of text, joined by plus signs.</summary>
    public string[] Texts(string key, string usual)
    {
        string text = Text(key, usual);
        string[] pieces = text.Split('+', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (pieces.Length == 0 || text.Length > LongestText)
            throw Wrong(key, $"from 1 to {LongestText} letters", text);
        return pieces;
    }

    public (int Width, int Height) Size(string usual)
    {
        string text = Text("size", usual);
        return OptionText.Size(text) ?? throw Wrong("size", "a size such as 1920x1080", text);
    }

    /// <summary>One or more colours, joined by plus signs, as linear light.</summary>
    public Vector3[] Colours(string key, string usual) =>
        [.. Text(key, usual).Split('+').Select(name => ParseColour(key, name))];

    public Vector3 Colour(string key, string usual) => ParseColour(key, Text(key, usual));

    /// <summary>A colour, or null where the option is <paramref name="word"/>.</summary>
    public Vector3? ColourOr(string word, string key, string usual)
    {
        string text = Text(key, usual);
        return text.Equals(word, StringComparison.OrdinalIgnoreCase) ? null : ParseColour(key, text, $"{word}, or ");
    }

    /// <summary>One of several words. The first is the default.</summary>
    public string Choice(string key, params string[] choices)
    {
        string text = Text(key, choices[0]);
        return Array.Find(choices, choice => OptionText.Matches(text, choice))
            ?? throw Wrong(key, string.Join(" or ", choices), text);
    }

    /// <summary>Refuses any given key that the pattern has not asked for. Call it after all options are read.</summary>
    public void RefuseTheRest()
    {
        if (given.Keys.FirstOrDefault(key => !Known.ContainsKey(key)) is string unknown)
            throw OptionText.UnknownKey($"Pattern '{pattern}'", unknown, Known.Keys);
    }

    private Vector3 ParseColour(string key, string name, string otherChoices = "") =>
        NamedColours.GetValueOrDefault(name, name.TrimStart('#')) is { Length: 6 } digits
        && int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int srgb)
            ? Light(srgb)
            : throw Wrong(key, otherChoices + "a colour such as yellow or ff8000", name);

    private string Text(string key, string usual)
    {
        Known[key] = usual;
        return given.GetValueOrDefault(key, usual);
    }

    private SettingsException Wrong(string key, string expected, string text) =>
        OptionText.WrongValue($"pattern '{pattern}'", key, expected, text);
}
