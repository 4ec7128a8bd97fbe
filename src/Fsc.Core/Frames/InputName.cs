namespace Fsc.Core;

/// <summary>What an input is called where it needs a folder of its own.</summary>
internal static class InputName
{
    // No file name may hold these on Windows.
    private const string Reserved = "<>:\"/\\|?*";

    /// <summary>Its file's name without the ending, or what follows <c>pattern:</c>.</summary>
    public static string StemOf(string input) =>
        PatternName.Is(input)
            ? string.Concat(
                input[PatternName.Prefix.Length..].Select(letter => Reserved.Contains(letter) ? '_' : letter)
            )
        : Path.GetFileNameWithoutExtension(input) is { } stem && stem.Trim('.').Length > 0 ? stem
        : "_";
}
