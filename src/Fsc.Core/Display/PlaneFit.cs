namespace Fsc.Core;

/// <summary>Whether the planes that were made for one display can be shown on another.</summary>
internal static class PlaneFit
{
    /// <summary>Each reason why <paramref name="display"/> cannot show the planes, as a clause of a message.</summary>
    public static IEnumerable<string> Misfits(DisplayModel display, DisplayModel madeFor, int fields)
    {
        Panel panel = display.Panel;
        Backlight backlight = display.Backlight;
        if (madeFor.Panel.Width is not null && SizeOf(panel) != SizeOf(madeFor.Panel))
            yield return $"its panel is {SizeOf(panel)}, not {SizeOf(madeFor.Panel)}";

        // A list may stand for filters as they were measured, so it need only have as many subpixels.
        if (panel.Subpixels != madeFor.Panel.Subpixels)
            yield return $"its panel.filters is {FilterSet.Describe(panel)}, not {FilterSet.Describe(madeFor.Panel)}";
        if (panel.Bits != madeFor.Panel.Bits)
            yield return $"its panel.bits is {panel.Bits}, not {madeFor.Panel.Bits}";
        if (GridOf(backlight) != GridOf(madeFor.Backlight))
            yield return $"its zones are {GridOf(backlight)}, not {GridOf(madeFor.Backlight)}";
        if (backlight.Bits != madeFor.Backlight.Bits)
            yield return $"its backlight.bits is {backlight.Bits}, not {madeFor.Backlight.Bits}";

        // The other way round does fit: the planes of white LEDs repeat one code three times.
        if (backlight.Leds == LedKind.White && madeFor.Backlight.Leds != LedKind.White)
            yield return "its backlight.leds is white, not rgb";
        if (FieldSchedule.Objection(display, fields) is string reason)
            yield return reason;
    }

    private static string SizeOf(Panel panel) => $"{panel.Width}×{panel.Height}";

    private static string GridOf(Backlight backlight) => $"{backlight.Columns}×{backlight.Rows}";
}
