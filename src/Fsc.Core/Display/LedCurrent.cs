namespace Fsc.Core;

/// <summary>What the LEDs draw, and what their supply can give, in amps.</summary>
public sealed record LedCurrent
{
    private const double MostAmps = 10_000;

    /// <summary>
    /// One LED at its top code: a single value for all its colours together, which draw alike; or one for each of
    /// <see cref="Backlight.LedsPerZone"/>. A zone has as many such LEDs as its wiring says.
    /// </summary>
    public required MeasuredTable Led
    {
        get;
        init => field = Given.NotNull(value, nameof(Led));
    }

    /// <summary>One LED that is dark.</summary>
    public double Idle { get; init; }

    /// <summary>The most that all may draw at any moment, or null for no limit.</summary>
    public double? Limit { get; init; }

    /// <summary>What a backlight draws while one field is lit.</summary>
    /// <param name="backlight">The backlight.</param>
    /// <param name="codes">The field's codes, as in <see cref="FieldPlanes.BlPlane"/>.</param>
    /// <param name="duty">The share of the time for which a blinking backlight is on.</param>
    public double Of(Backlight backlight, ReadOnlySpan<ushort> codes, double duty = 1)
    {
        ArgumentNullException.ThrowIfNull(backlight);
        ArgumentOutOfRangeException.ThrowIfNotEqual(codes.Length, 3 * backlight.Zones, nameof(codes));
        double amps = 0;
        for (int zone = 0; zone < backlight.Zones; zone++)
        {
            for (int led = 0; led < backlight.LedsPerZone; led++)
                amps += backlight.CodeOf(codes[(3 * zone)..], led) * OfCode(backlight, led);
        }

        return WhenDark(backlight) + amps / duty;
    }

    internal double WhenDark(Backlight backlight) =>
        Idle * (backlight.Wiring?.Length(backlight.Columns, backlight.Rows) ?? backlight.Zones);

    /// <summary>
    /// A zone draws the colours' weights times its three codes, plus the grey's weight times the least of them.
    /// </summary>
    internal (Triple Colours, double Grey) Weights(Backlight backlight)
    {
        if (backlight.Leds == LedKind.White)
            return (default, OfCode(backlight, 0));
        var colours = new Triple(OfCode(backlight, 0), OfCode(backlight, 1), OfCode(backlight, 2));
        return (colours, backlight.Leds == LedKind.Rgbw ? OfCode(backlight, 3) - colours.Dot(new(1, 1, 1)) : 0);
    }

    internal void Validate(Backlight backlight)
    {
        if (Led.Columns != 1 || (Led.Rows != 1 && Led.Rows != backlight.LedsPerZone))
        {
            throw new SettingsException(
                $"backlight.current.led must be one number, or one for each of an LED's {backlight.LedsPerZone} colours."
            );
        }
        foreach (double amps in Led.Column(0))
            Limits.Require("backlight.current.led, in amps,", amps, 1e-6, MostAmps);
        Limits.Require("backlight.current.idle, in amps,", Idle, 0, MostAmps);
        Limits.Require("backlight.current.limit, in amps,", Limit ?? 1, 1e-6, MostAmps);
        if (Limit <= WhenDark(backlight))
        {
            throw new SettingsException(
                FormattableString.Invariant(
                    $"backlight.current.limit is {Limit} A, and the dark LEDs alone draw {WhenDark(backlight):0.###} A."
                )
            );
        }
    }

    /// <summary>The amps for each step of one code of a zone.</summary>
    private double OfCode(Backlight backlight, int led) =>
        (Led.Rows == 1 ? Led[0, 0] / backlight.LedsPerZone : Led[led, 0])
        * (backlight.Wiring?.LedsAcross * backlight.Wiring?.LedsDown ?? 1)
        / backlight.TopCode;
}
