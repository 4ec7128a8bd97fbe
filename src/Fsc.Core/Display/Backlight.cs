namespace Fsc.Core;

/// <summary>What each zone of the backlight holds.</summary>
public enum LedKind
{
    /// <summary>Red, green and blue LEDs, each with its own drive.</summary>
    Rgb,

    /// <summary>White LEDs with one drive.</summary>
    White,
}

/// <summary>The grid of LED zones behind the panel. A zone's drive is headroom × code / top code.</summary>
public sealed record Backlight
{
    /// <summary>The kind of LED.</summary>
    public LedKind Leds { get; init; }

    /// <summary>Zones across.</summary>
    public int Columns { get; init; } = 1;

    /// <summary>Zones down.</summary>
    public int Rows { get; init; } = 1;

    /// <summary>The depth of an LED code, from 1 to 16.</summary>
    public int Bits { get; init; } = 12;

    /// <summary>The drive that the top code stands for. Drive 1 in one field gives a colour's full share of white.</summary>
    public double Headroom { get; init; } = 1;

    /// <summary>How one zone's light spreads over the panel.</summary>
    public PointSpread Psf { get; init; } = new GaussianSpread(1);

    /// <summary>The number of zones.</summary>
    public int Zones => Columns * Rows;

    /// <summary>The code of a fully driven LED.</summary>
    public int TopCode => (1 << Bits) - 1;

    internal void Validate()
    {
        Limits.Require("backlight.columns", Columns, 1, Limits.Side);
        Limits.Require("backlight.rows", Rows, 1, Limits.Side);
        Limits.Require("backlight.columns × rows", Zones, 1, Limits.Zones);
        Limits.Require("backlight.bits", Bits, 1, 16);
        Limits.Require("backlight.headroom", Headroom, 1, 16);
        Psf.Validate(this);
    }
}
