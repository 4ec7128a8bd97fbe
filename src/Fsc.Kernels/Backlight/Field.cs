namespace Fsc.Kernels;

/// <summary>One of the fields that a method shows in a frame.</summary>
/// <param name="Letter">Its name in a field order, such as D for a dominant field.</param>
/// <param name="Leds">The LEDs that it may light. The others stay dark and cost no time.</param>
public readonly record struct Field(char Letter, Leds Leds)
{
    /// <summary>
    /// Fields from their letters. R, G, B, C and Y light those colours, K is dark, and any other letter may light all.
    /// </summary>
    public static IReadOnlyList<Field> FromLetters(string letters) =>
        [.. Given.NotNull(letters).Select(letter => new Field(letter, LedsOf(letter)))];

    private static Leds LedsOf(char letter) =>
        letter switch
        {
            'R' => Leds.Red,
            'G' => Leds.Green,
            'B' => Leds.Blue,
            'C' => Leds.Cyan,
            'Y' => Leds.Yellow,
            'K' => Leds.None,
            _ => Leds.White,
        };
}
