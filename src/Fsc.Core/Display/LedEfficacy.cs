namespace Fsc.Core;

/// <summary>The lumens that each kind of LED gives for a watt.</summary>
/// <param name="Red">The red LED's.</param>
/// <param name="Green">The green LED's.</param>
/// <param name="Blue">The blue LED's.</param>
/// <param name="White">The white LED's, where there is one beside those.</param>
public sealed record LedEfficacy(double Red, double Green, double Blue, double? White = null)
{
    // Chen (2009, §6.2) gives 40 lm/W for white that is mixed from three LEDs, and 100 for a white LED.
    private const double UsualWhiteShare = 40.0 / 100;

    private const double Most = 1000;

    /// <summary>What each LED draws at drive 1, as a share of what red, green and blue draw together.</summary>
    internal static (Triple Colours, double White) WattShares(DisplayModel display)
    {
        if (display.Backlight.Efficacy is not LedEfficacy efficacy)
            return (new(1.0 / 3, 1.0 / 3, 1.0 / 3), UsualWhiteShare);
        Triple lumens = display.Primaries.ToXyz().Row2;
        var watts = new Triple(lumens.X / efficacy.Red, lumens.Y / efficacy.Green, lumens.Z / efficacy.Blue);
        double mixed = watts.Dot(new(1, 1, 1));
        return (watts.Times(1 / mixed), 1 / efficacy.White / mixed ?? UsualWhiteShare);
    }

    internal void Validate(LedKind leds)
    {
        if (leds == LedKind.White || White.HasValue != (leds == LedKind.Rgbw))
        {
            throw new SettingsException(
                "backlight.efficacy takes red, green and blue for rgb LEDs, and white as well for rgbw."
            );
        }
        foreach (double value in (double[])[Red, Green, Blue, White ?? 1])
            Limits.Require("Each of backlight.efficacy", value, 0.1, Most);
    }
}
