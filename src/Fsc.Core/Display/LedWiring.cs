namespace Fsc.Core;

/// <summary>A corner of the screen, as the viewer sees it.</summary>
public enum Corner
{
    /// <summary>At the top, on the left.</summary>
    TopLeft,

    /// <summary>At the top, on the right.</summary>
    TopRight,

    /// <summary>At the bottom, on the left.</summary>
    BottomLeft,

    /// <summary>At the bottom, on the right.</summary>
    BottomRight,
}

/// <summary>The lines along which a chain of LEDs runs.</summary>
public enum WiringLines
{
    /// <summary>Across the screen.</summary>
    Rows,

    /// <summary>Up or down it.</summary>
    Columns,
}

/// <summary>
/// How one chain of addressable LEDs runs through the zones. The default is row by row from the top left.
/// </summary>
public sealed record LedWiring
{
    /// <summary>The bounds of <see cref="Delay"/>.</summary>
    internal const double LeastDelay = -100;
    internal const double MostDelay = 1000;

    private const int MostLeds = 1 << 20;

    /// <summary>Where the first LED is.</summary>
    public Corner Start { get; init; }

    /// <summary>The lines along which the chain runs.</summary>
    public WiringLines Along { get; init; }

    /// <summary>Whether every other line runs backwards.</summary>
    public bool Serpentine { get; init; }

    /// <summary>The order of an LED's three bytes, such as "grb".</summary>
    public string Order
    {
        get;
        init => field = Given.NotNull(value, nameof(Order));
    } = "rgb";

    /// <summary>The LEDs across one zone.</summary>
    public int LedsAcross { get; init; } = 1;

    /// <summary>The LEDs down one zone.</summary>
    public int LedsDown { get; init; } = 1;

    /// <summary>LEDs that stay dark before the first line.</summary>
    public int Skip { get; init; }

    /// <summary>LEDs that stay dark between one line and the next.</summary>
    public int Gap { get; init; }

    /// <summary>
    /// The milliseconds by which the LEDs are changed after the panel is given its frame; or, if negative, before.
    /// </summary>
    public double Delay { get; init; }

    /// <summary>The most updates a second that the LEDs' controller shows, or null where that is not known.</summary>
    public double? Rate { get; init; }

    /// <summary>The LEDs in the chain, with those that stay dark.</summary>
    internal int Length(int columns, int rows) =>
        Skip
        + columns * LedsAcross * rows * LedsDown
        + Gap * ((Along == WiringLines.Rows ? rows * LedsDown : columns * LedsAcross) - 1);

    /// <summary>The zone of each LED of the chain, or −1 for one that stays dark.</summary>
    internal int[] ZonesOfLeds(int columns, int rows)
    {
        (int across, int down) = (columns * LedsAcross, rows * LedsDown);
        (int lines, int length) = Along == WiringLines.Rows ? (down, across) : (across, down);
        int[] zones = new int[Length(columns, rows)];
        Array.Fill(zones, -1);
        for (int led = 0; led < lines * length; led++)
        {
            (int line, int step) = Math.DivRem(led, length);
            int place = Serpentine && line % 2 == 1 ? length - 1 - step : step;
            (int x, int y) = Along == WiringLines.Rows ? (place, line) : (line, place);
            x = Start is Corner.TopRight or Corner.BottomRight ? across - 1 - x : x;
            y = Start is Corner.BottomLeft or Corner.BottomRight ? down - 1 - y : y;
            zones[Skip + line * (length + Gap) + step] = y / LedsDown * columns + x / LedsAcross;
        }

        return zones;
    }

    internal void Validate(int columns, int rows)
    {
        if (!Order.ToLowerInvariant().Order().SequenceEqual("bgr"))
        {
            throw new SettingsException(
                $"backlight.wiring.order must have each of the letters r, g and b once, not '{Order}'."
            );
        }
        Limits.Require("backlight.wiring.ledsAcross", LedsAcross, 1, MostLeds);
        Limits.Require("backlight.wiring.ledsDown", LedsDown, 1, MostLeds);
        Limits.Require("backlight.wiring.skip", Skip, 0, MostLeds);
        Limits.Require("backlight.wiring.gap", Gap, 0, MostLeds);
        Limits.Require("backlight.wiring.delay", Delay, LeastDelay, MostDelay);
        Limits.Require("backlight.wiring.rate", Rate ?? 1, 1, 1e6);
        (double across, double down) = ((double)columns * LedsAcross, (double)rows * LedsDown);
        Limits.Require(
            "The number of LEDs in backlight.wiring",
            across * down + Gap * (Along == WiringLines.Rows ? down : across),
            1,
            MostLeds
        );
    }
}
