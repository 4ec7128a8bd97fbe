namespace Fsc.Core;

/// <summary>The rule on flashing light: what counts as flashing, and how the user is warned of it.</summary>
/// <remarks>
/// Finished pictures are measured against the rate. Raw fields, LED drivers and a blinking backlight flash by design,
/// so they need the user's consent at any rate.
/// </remarks>
internal static class Flashing
{
    /// <summary>More flashes than this in any one second count as flashing (WCAG 2, success criterion 2.3.1).</summary>
    public const int MostPerSecond = 3;

    /// <summary>The property by which a caller consents, on each type that can flash.</summary>
    public const string Consent = "AllowFlashing";

    /// <summary>The words that every warning shares.</summary>
    public const string Risk = "can cause photosensitive seizures";

    /// <summary>Refuses something, from a clause that says what flashes and a sentence on how to consent.</summary>
    public static string Refusal(string cause, string remedy) => $"{cause}, which {Risk}. {remedy}";
}
