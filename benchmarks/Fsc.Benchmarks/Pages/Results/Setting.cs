using static Fsc.Benchmarks.Markdown;

namespace Fsc.Benchmarks;

/// <summary>What tells the rows or the columns of a table apart.</summary>
internal sealed record Setting(string Head, Func<Cell, string> Of)
{
    public static readonly Setting Method = new("Method", cell => Code(cell["method"]));
    public static readonly Setting Display = new("Display", cell => Code(cell["display"]));
    public static readonly Setting ShownOn = new("Shown on", cell => cell["shownOn"]);
    public static readonly Setting Zones = new("Zones", cell => cell["zones"].Replace('x', '×'));
    public static readonly Setting FieldRate = new("Field rate", cell => $"{cell["fieldRate"]} Hz");

    /// <summary>A pattern's name without its options, or a file's without its folder and ending.</summary>
    public static readonly Setting Input = new("Input", cell => Code(ShortName(cell["input"])));

    public static readonly Setting Eye = new("Eye", cell => cell["speed"] switch
        {
            "" => $"{cell["degreesPerSecond"]}°/s",
            "saccade" => "a saccade",
            "following" => "following the picture",
            string pixels => $"{pixels} px/frame",
        });

    private static string ShortName(string input) =>
        PatternName.Is(input)
            ? input[PatternName.Prefix.Length..].Split(',')[0]
            : Path.GetFileNameWithoutExtension(input);
}
