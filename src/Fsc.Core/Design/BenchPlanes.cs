using System.Runtime.InteropServices;

namespace Fsc.Core;

/// <summary>Steady planes for setting up a backlight. The panel is fully open in all of them.</summary>
internal static class BenchPlanes
{
    // Shares of the full drive. They are low, so that a small power supply will do.
    private const double LineLevel = 0.25;
    private const double ChequerLevel = 0.03;

    /// <summary>
    /// The top left zone is red, the rest of the top row green, and the rest of the left column blue. The others form a
    /// dim chequerboard. White LEDs show the same shapes, with the left column dimmer than the top row.
    /// </summary>
    public static FieldPlanes Wiring(DisplayModel display) => Lit(display, (column, row) => (column, row) switch
            {
                (0, 0) => new(1, 0, 0),
                (_, 0) => new(0, LineLevel, 0),
                (0, _) => new(0, 0, display.Backlight.Leds == LedKind.White ? LineLevel / 2 : LineLevel),
                _ => (column + row) % 2 == 0 ? new(ChequerLevel, ChequerLevel, ChequerLevel) : default,
            });

    /// <summary>One zone at full white.</summary>
    public static FieldPlanes Zone(DisplayModel display, int litColumn, int litRow)
    {
        Limits.Require("The zone's column", litColumn, 0, display.Backlight.Columns - 1);
        Limits.Require("The zone's row", litRow, 0, display.Backlight.Rows - 1);
        return Lit(display, (column, row) => (column, row) == (litColumn, litRow) ? new(1, 1, 1) : default);
    }

    private static FieldPlanes Lit(DisplayModel display, Func<int, int, Triple> share)
    {
        var planes = new FieldPlanes(new(display, fields: 1));
        if (planes.Layout.CodeBytes == 1)
            planes.Lc.Fill(byte.MaxValue);
        else
            MemoryMarshal.Cast<byte, ushort>(planes.Lc).Fill((ushort)display.Panel.TopCode);
        Backlight backlight = display.Backlight;
        for (int zone = 0; zone < backlight.Zones; zone++)
        {
            Triple colour = share(zone % backlight.Columns, zone / backlight.Columns);
            double[] shares = [colour.X, colour.Y, colour.Z];
            for (int led = 0; led < 3; led++)
            {
                planes.Bl[3 * zone + led] = (ushort)
                    Math.Ceiling(backlight.TopCode * (backlight.Leds == LedKind.White ? shares.Max() : shares[led]));
            }
        }

        return planes;
    }
}
