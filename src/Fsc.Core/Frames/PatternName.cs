namespace Fsc.Core;

/// <summary>How a test pattern is named where a file could stand.</summary>
internal static class PatternName
{
    public const string Prefix = "pattern:";

    /// <summary>A file of that very name comes first.</summary>
    public static bool Is(string input) =>
        input.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) && !File.Exists(input);
}
