using static Fsc.Benchmarks.Markdown;

namespace Fsc.Benchmarks;

/// <summary>The built-in displays.</summary>
internal static class DisplayReference
{
    public static void Write(Markdown page)
    {
        page.Heading(2, "Displays");
        page.Paragraph(
            "`--display` takes one of these names, or a file. `fsc-gpu displays NAME > mine.json` gives a file to "
                + "edit, with every value filled in."
        );
        page.Table(
            ["Display", "Panel", "Backlight", "Source"],
            from display in DisplayModel.BuiltInNames.Select(DisplayModel.Load)
            select (string[])[Code(display.Name), PanelOf(display), BacklightOf(display), Plain(display.Source ?? "")]
        );
    }

    private static string PanelOf(DisplayModel display)
    {
        Panel panel = display.Panel;
        return Parts(
            panel.Width is null ? "The input's size" : $"{panel.Width}×{panel.Height}",
            $"filters {Code(FilterSet.Describe(panel))}",
            $"{panel.Bits} bits",
            panel.Contrast is double contrast ? $"{contrast}:1" : "no leak",
            display.Timing is { Response: > 0 } timing ? $"an LC of {timing.Response} ms" : null
        );
    }

    private static string BacklightOf(DisplayModel display)
    {
        Backlight backlight = display.Backlight;
        return Parts(
            $"{backlight.Columns}×{backlight.Rows} {Code(Names.Spell(backlight.Leds))} zones",
            $"{display.PeakLuminance} cd/m²",
            backlight.Headroom > 1 ? $"drives up to {backlight.Headroom}" : null
        );
    }

    private static string Parts(params string?[] parts) => string.Join(", ", parts.OfType<string>());
}
