using System.Runtime.InteropServices;

namespace Fsc.Core;

/// <summary>Steady planes for setting up a rig. They keep to the supply's limit.</summary>
internal static class BenchPlanes
{
    // Shares of the full drive. They are low, so that a small power supply will do.
    private const double LineLevel = 0.25;
    private const double ChequerLevel = 0.03;

    // Limited range has its black at code 16 and its white at 235, so four such steps from either end lie outside it.
    private const double SquareStep = 4 / 255.0;
    private const int Bars = 8;

    // Dark lines far apart, since raising black to code 16 then changes their mean the most.
    private const double LinedLevel = 40 / 255.0;
    private const int RowsPerLine = 4;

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

    /// <summary>
    /// Three bands that show whether LC codes arrive unchanged, before an even light. At the top are squares near black
    /// on black and near white on white, which vanish if the ends are clipped. Then comes a ramp of every code. At the
    /// bottom, plain bars alternate with lined ones of the same light, and differ from them if the range is squeezed.
    /// </summary>
    public static FieldPlanes Levels(DisplayModel display)
    {
        FieldPlanes planes = Lit(display, (_, _) => new(LineLevel, LineLevel, LineLevel));
        Panel panel = display.Panel;
        (int width, int height) = (planes.Layout.Width, planes.Layout.Height);
        int lineCode = (int)Math.Round(LinedLevel * panel.TopCode);
        double linedLight = panel.Leak + (panel.Transmittance(lineCode) - panel.Leak) / RowsPerLine;
        int plainCode = Enumerable
            .Range(0, lineCode + 1)
            .MinBy(code => Math.Abs(panel.Transmittance(code) - linedLight));
        for (int i = 0; i < width * height * planes.Layout.Subpixels; i++)
        {
            int code = CodeAt(i % width, i / width % height);
            if (planes.Layout.CodeBytes == 1)
                planes.Lc[i] = (byte)code;
            else
                MemoryMarshal.Cast<byte, ushort>(planes.Lc)[i] = (ushort)code;
        }

        return planes;

        int CodeAt(int x, int y)
        {
            (int bar, double across) = (Bars * x / width, (double)Bars * x / width % 1);
            (int band, double down) = (3 * y / height, 3.0 * y / height % 1);
            bool isInSquare = Math.Max(Math.Abs(across - 0.5), Math.Abs(down - 0.5)) < 0.3;
            int step = isInSquare ? (int)Math.Round((bar % (Bars / 2) + 1) * SquareStep * panel.TopCode) : 0;
            return band switch
            {
                0 => bar < Bars / 2 ? step : panel.TopCode - step,
                1 => (int)((long)x * (panel.TopCode + 1) / width),
                _ => bar % 2 == 0 ? plainCode
                : y % RowsPerLine == 0 ? lineCode
                : 0,
            };
        }
    }

    private static FieldPlanes Lit(DisplayModel display, Func<int, int, Triple> share)
    {
        var planes = new FieldPlanes(new(display, fields: 1));
        if (planes.Layout.CodeBytes == 1)
            planes.Lc.Fill((byte)display.Panel.TopCode);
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

        if (backlight.Current is { Limit: double limit } current)
        {
            double dark = current.WhenDark(backlight);
            while (current.Of(backlight, planes.Bl) is double amps && amps > limit)
            {
                foreach (ref ushort code in planes.Bl)
                    code = (ushort)(code * (limit - dark) / (amps - dark));
            }
        }

        return planes;
    }
}
