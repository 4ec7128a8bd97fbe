namespace Fsc.Core;

/// <summary>What each zone of the backlight holds.</summary>
public enum LedKind
{
    /// <summary>Red, green and blue LEDs, each with its own drive.</summary>
    Rgb,

    /// <summary>White LEDs with one drive.</summary>
    White,

    /// <summary>
    /// Red, green and blue LEDs, and one of the display's white that takes over the grey part of each drive (Chen 2009,
    /// §6.2). Planes still hold the three colours of the light.
    /// </summary>
    Rgbw,
}

/// <summary>The grid of LED zones behind the panel. A zone's drive is headroom × code / top code.</summary>
public sealed record Backlight
{
    /// <summary>The greatest level of dot correction, which has six bits.</summary>
    internal const int TopCurrentLevel = 63;

    internal const double LeastGain = 0.01;
    internal const double MostGain = 100;

    private const int TopChannel = (1 << 18) - 1;

    /// <summary>The kind of LED.</summary>
    public LedKind Leds { get; init; }

    /// <summary>Zones across.</summary>
    public int Columns { get; init; } = 1;

    /// <summary>Zones down.</summary>
    public int Rows { get; init; } = 1;

    /// <summary>The depth of an LED code, from 1 to 16.</summary>
    public int Bits { get; init; } = 12;

    /// <summary>
    /// The drive that the top code stands for. Drive 1 in one field gives a colour's full share of white.
    /// </summary>
    public double Headroom { get; init; } = 1;

    /// <summary>How one zone's light spreads over the panel.</summary>
    public PointSpread Psf
    {
        get;
        init => field = Given.NotNull(value, nameof(Psf));
    } = new GaussianSpread(1);

    /// <summary>
    /// For each zone, row by row, the driver channel of each of its LEDs. Null where they are wired in that order.
    /// </summary>
    public MeasuredTable? Channels { get; init; }

    /// <summary>
    /// For each zone, each LED's current from 0 to 63, which evens out their light. Null for 63 throughout.
    /// </summary>
    public MeasuredTable? DotCorrection { get; init; }

    /// <summary>For each zone, the light of each of its LEDs at drive 1. Null for 1 throughout.</summary>
    public MeasuredTable? Gains { get; init; }

    /// <summary>
    /// How a chain of addressable LEDs runs through the zones. Null for row by row from the top left.
    /// </summary>
    public LedWiring? Wiring { get; init; }

    /// <summary>What the LEDs draw and may draw, or null where that is not known.</summary>
    public LedCurrent? Current { get; init; }

    /// <summary>The LEDs in a zone that have a drive of their own: 3, 1 or 4.</summary>
    public int LedsPerZone =>
        Leds switch
        {
            LedKind.White => 1,
            LedKind.Rgbw => 4,
            _ => 3,
        };

    /// <summary>
    /// Each LED's lumens a watt. Without them, red, green and blue draw alike, and a white LED 0.4 of the three
    /// together.
    /// </summary>
    public LedEfficacy? Efficacy { get; init; }

    /// <summary>The number of zones.</summary>
    public int Zones => Columns * Rows;

    /// <summary>The code of a fully driven LED.</summary>
    public int TopCode => (1 << Bits) - 1;

    /// <summary>The code of one LED of a zone: red, green, blue, and then any white one beside them.</summary>
    /// <param name="zone">The zone's three codes, as in the BL planes.</param>
    /// <param name="led">From 0 to one less than <see cref="LedsPerZone"/>.</param>
    public int CodeOf(ReadOnlySpan<ushort> zone, int led)
    {
        int grey = Leds == LedKind.Rgbw ? Math.Min(zone[0], Math.Min(zone[1], zone[2])) : 0;
        return Leds == LedKind.Rgbw && led == 3 ? grey : zone[led] - grey;
    }

    internal void Validate()
    {
        Limits.Require("backlight.columns", Columns, 1, Limits.Side);
        Limits.Require("backlight.rows", Rows, 1, Limits.Side);
        Limits.Require("backlight.columns × rows", Zones, 1, Limits.Zones);
        Limits.Require("backlight.bits", Bits, 1, 16);
        Limits.Require("backlight.headroom", Headroom, 1, 16);
        Psf.Validate(this);
        Efficacy?.Validate(Leds);
        Wiring?.Validate(Columns, Rows);
        Current?.Validate(this);
        if (DotCorrection is not null)
            RequireOnePerLed("dotCorrection", DotCorrection, (0, TopCurrentLevel), areWhole: true);
        if (Gains is not null)
            RequireOnePerLed("gains", Gains, (LeastGain, MostGain), areWhole: false);
        if (Channels is null)
            return;
        RequireOnePerLed("channels", Channels, (0, TopChannel), areWhole: true);
        foreach ((double channel, int uses) in Channels.Values.CountBy(channel => channel))
        {
            if (uses > 1)
                throw new SettingsException($"backlight.channels names channel {channel} more than once.");
        }
    }

    private void RequireOnePerLed(string key, MeasuredTable table, (double Least, double Most) range, bool areWhole)
    {
        bool hasShape = (table.Rows, table.Columns) == (Zones, LedsPerZone);
        if (!hasShape || !table.Values.All(Fits))
        {
            throw new SettingsException(
                $"backlight.{key} must have {Zones} rows, one for each zone, "
                    + FormattableString.Invariant(
                        $"of {LedsPerZone} {(areWhole ? "whole " : "")}numbers from {range.Least} to {range.Most}."
                    )
            );
        }

        bool Fits(double value) =>
            (!areWhole || double.IsInteger(value)) && value >= range.Least && value <= range.Most;
    }
}
