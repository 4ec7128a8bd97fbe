using System.Globalization;
using System.Text.RegularExpressions;

namespace Fsc.Video;

/// <summary>
/// The size, layout and rate of frames that have no header: from the options, or else from the file's name.
/// </summary>
internal sealed partial record RawFormat(int Width, int Height, string PixelFormat, double Rate)
{
    private const double UsualRate = 25;

    /// <summary>The facts that stand in for the size, the pixels and the rate that a header would state.</summary>
    public IReadOnlyList<InputFact> Facts { get; private init; } = [];

    /// <summary>Null where neither the options nor the ending say that the input is raw.</summary>
    /// <exception cref="SettingsException">It is raw, and its size is not known.</exception>
    public static RawFormat? Of(string path, InputOptions options)
    {
        bool isGiven = options.RawSize is not null || options.RawPixelFormat is not null;
        if (!isGiven && !path.EndsWith(".yuv", StringComparison.OrdinalIgnoreCase))
            return null;
        string name = Path.GetFileNameWithoutExtension(path).ToLowerInvariant();
        (int width, int height) = options.RawSize
            ?? SizeIn(name)
            ?? throw new SettingsException(
                $"'{path}' holds raw frames, which do not state their size. Give it with InputOptions.RawSize, "
                    + "and any layout but yuv420p with InputOptions.RawPixelFormat; "
                    + "or put both in its name, as in clip_1920x1080_420_10bit.yuv."
            );
        Limits.RequireSize("A raw frame", width, height);
        string? layout = LayoutIn(name);
        double? rate = RateIn().Match(name) is { Success: true } found
            ? MediaTags.Ratio(found.Groups["rate"].Value)
            : null;
        var raw = new RawFormat(
            width,
            height,
            options.RawPixelFormat ?? layout ?? "yuv420p",
            options.SequenceRate ?? rate ?? UsualRate
        );
        return raw with
        {
            Facts =
            [
                Fact("size", $"{width}×{height}", options.RawSize is not null, inName: true),
                Fact("pixels", raw.PixelFormat, options.RawPixelFormat is not null, layout is not null),
                Fact(
                    "rate",
                    raw.Rate.ToString(CultureInfo.InvariantCulture),
                    options.SequenceRate is not null,
                    rate is not null
                ),
            ],
        };

        static InputFact Fact(string fact, string value, bool given, bool inName) =>
            given ? new(fact, value, FactOrigin.Overridden)
            : inName ? new(fact, value, FactOrigin.Tagged) { Source = "file name" }
            : new(fact, value, FactOrigin.Guessed);
    }

    /// <summary>Its own facts, and then the others.</summary>
    public IReadOnlyList<InputFact> With(IEnumerable<InputFact> others) =>
        [.. Facts.UnionBy(others, fact => fact.Name)];

    private static (int, int)? SizeIn(string name)
    {
        if (Size().Match(name) is { Success: true } size)
            return OptionText.Size(size.Value);
        string[] words = name.Split('_', '-', '.', ' ');
        return words.Contains("qcif") ? (176, 144)
            : words.Contains("cif") ? (352, 288)
            : words.Contains("4cif") ? (704, 576)
            : null;
    }

    /// <summary>From words such as "420", "yuv422p10le", "nv12" and "10bit".</summary>
    private static string? LayoutIn(string name)
    {
        string rest = Size().Replace(name, "_");
        if (Packed().Match(rest) is { Success: true } packed)
            return packed.Value;
        Match chroma = Chroma().Match(rest);
        Match depth = Depth().Match(rest);
        if (!chroma.Success && !depth.Success)
            return null;
        string planes = chroma.Value == "400" ? "gray" : $"yuv{(chroma.Success ? chroma.Value : "420")}p";
        return depth.Success ? $"{planes}{depth.Groups["bits"].Value}le" : planes;
    }

    [GeneratedRegex("(?<![0-9])([0-9]{1,5})x([0-9]{1,5})(?![0-9])")]
    private static partial Regex Size();

    [GeneratedRegex(
        @"(?<rate>[0-9]{1,3}(\.[0-9]{1,3})?)(fps|hz)|x[0-9]+[_p](?<rate>[1-9][0-9]|1[0-9][0-9])(?![0-9a-z])"
    )]
    private static partial Regex RateIn();

    [GeneratedRegex("nv12|nv21|uyvy422|yuyv422|p010le")]
    private static partial Regex Packed();

    [GeneratedRegex("(?<![0-9])4(00|20|22|44)(?![0-9])")]
    private static partial Regex Chroma();

    [GeneratedRegex("(?<![0-9])(?<bits>10|12|16)(-?bits?|b(?![a-z]))|4[024][024]p(?<bits>10|12|16)")]
    private static partial Regex Depth();
}
