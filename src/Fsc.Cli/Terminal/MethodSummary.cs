using System.Text.RegularExpressions;

namespace Fsc.Cli;

/// <summary>A method's summary, taken apart into what it does and whom it credits, if anyone.</summary>
internal sealed partial record MethodSummary(string Description, string? Credit)
{
    private const string Ellipsis = " …";

    public static MethodSummary Of(Method method)
    {
        string summary = FlagNames.InToolsWords(method.Summary);
        Match credit = CreditPattern().Match(summary);
        return credit.Success
            ? new(summary.Remove(credit.Index, credit.Length), credit.Groups["credit"].Value)
            : new(summary, null);
    }

    /// <summary>The description if it fits, or else its first sentence, or else as many words as fit.</summary>
    public string Shortened(int width)
    {
        if (Description.Length <= width)
            return Description;
        int fullStop = Description.IndexOf(". ", StringComparison.Ordinal);
        if (fullStop >= 0 && fullStop < width)
            return Description[..(fullStop + 1)];
        return Description[..Description.LastIndexOf(' ', width - Ellipsis.Length)] + Ellipsis;
    }

    // A summary gives its credit in brackets at the end of a sentence: "... of each pixel (Chen 2009)."
    [GeneratedRegex(@" \((?<credit>[^()]+)\)(?=\.)")]
    private static partial Regex CreditPattern();
}
