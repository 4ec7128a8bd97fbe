using System.Text.RegularExpressions;

namespace Fsc.Cli;

/// <summary>The library's messages name its own options. This puts the tool's flags in their place.</summary>
internal static class FlagNames
{
    public const string AllowFlashing = "--allow-flashing";

    private static readonly Dictionary<string, string> Flags = new()
    {
        [Flashing.Consent] = AllowFlashing,
        ["overwrite: true"] = "--overwrite",
        ["FrameLimit"] = "--frames",
        ["frameLimit"] = "--frames",
        ["InputOptions.Curve"] = "--curve",
        ["InputOptions.Curve to PqCurve or HlgCurve"] = "--curve pq or --curve hlg",
        ["InputOptions.IgnoreDamage"] = "--ignore-damage",
        ["InputOptions.Interlaced to false"] = "--scan progressive",
        ["InputOptions.Matrix"] = "--matrix",
        ["InputOptions.Primaries"] = "--primaries",
        ["InputOptions.RawPixelFormat"] = "--pixel-format",
        ["InputOptions.RawSize"] = "--size",
        ["InputOptions.Rotation"] = "--rotate",
        ["InputOptions.Start"] = "--start",
        ["InputOptions.Subtitles"] = "--subtitles",
        ["PanelWindow.AssumedRefresh"] = "--refresh",
    };

    private static readonly Lazy<Regex> Mention = new(() =>
    {
        string options = string.Join('|', Flags.Keys.OrderByDescending(key => key.Length).Select(Regex.Escape));

        // Text in quotes is the user's own. It is matched first, so that it stays as it is.
        return new($@"(?<!\w)'[^']*'|(?<= )(?<set>set )?(?<option>{options})(?<to> to)?\b");
    });

    /// <summary>"set InputOptions.Curve to 2.2" becomes "give --curve 2.2".</summary>
    public static string InToolsWords(string message) =>
        Mention.Value.Replace(message, match =>
            match.Groups["option"] is { Success: true } option
                ? (match.Groups["set"].Success ? "give " : "") + Flags[option.Value]
                : match.Value
        );
}
