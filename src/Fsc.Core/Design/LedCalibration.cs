using MathNet.Numerics;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.Statistics;

namespace Fsc.Core;

/// <summary>Dot correction from measured LEDs (Hammer 2014, §2.3).</summary>
public static class LedCalibration
{
    private const int TopLevel = Backlight.TopCurrentLevel;

    // Finer than any meter measures.
    private const int GainDecimals = 5;

    // Keeps a level that gives no light from a division by zero.
    private const double LeastLight = 1e-12;

    /// <summary>
    /// Finds the currents that make each colour's LEDs equally bright. The aim is their median, or the most that the
    /// dimmest can give where that is less. An LED that cannot give half the median does not lower the aim.
    /// </summary>
    /// <param name="backlight">The zones.</param>
    /// <param name="intensities">
    /// A row for each zone, with a value for each of its LEDs. White zones may be laid out as they are on the panel.
    /// </param>
    /// <param name="level">
    /// The current at which they were measured, or null for the backlight's own dot correction.
    /// </param>
    /// <param name="curve">
    /// Rows of a level and its light, both rising; or null where light is in proportion to current.
    /// </param>
    /// <returns>
    /// The backlight with its new <see cref="Backlight.DotCorrection"/> and the <see cref="Backlight.Gains"/> that
    /// remain, and the worst LED's remaining departure from its colour's aim, as a share.
    /// </returns>
    /// <exception cref="SettingsException">A table does not fit.</exception>
    public static (Backlight Backlight, double WorstError) Correct(
        Backlight backlight,
        MeasuredTable intensities,
        int? level = null,
        MeasuredTable? curve = null
    )
    {
        ArgumentNullException.ThrowIfNull(backlight);
        ArgumentNullException.ThrowIfNull(intensities);
        if (MeterColumns.Xyz(intensities) is not null)
        {
            throw new SettingsException(
                "The intensities are XYZ readings, which LedCalibration.LightOfLeds must convert first."
            );
        }
        intensities = intensities.WithoutColumnNumbers();
        int leds = backlight.LedsPerZone;
        double[] measured = [.. intensities.Values];
        RequireOneForEachLed(backlight, intensities, measured);
        Limits.Require("The level of the measurement", level ?? TopLevel, 1, TopLevel);
        double[] lightAtLevel = LightAtEachLevel(curve);

        // An LED's light is its own gain times the light of its level. LEDs are numbered zone by zone.
        double[] gains = [.. measured.Select((intensity, led) => intensity / lightAtLevel[MeasuredLevel(led)])];
        double[] aims = [.. Enumerable.Range(0, leds).Select(AimOf)];
        int[] levels = [.. Enumerable.Range(0, measured.Length).Select(BestLevel)];

        var correction = new MeasuredTable([.. levels.Select(best => (double)best).Chunk(leds)]);
        double worstError = levels.Select((best, led) => ErrorAt(led, best)).Max();
        IEnumerable<double> remaining = levels.Select(
            (best, led) =>
                Math.Clamp(Math.Round(ShareOfAim(led, best), GainDecimals), Backlight.LeastGain, Backlight.MostGain)
        );
        return (backlight with { DotCorrection = correction, Gains = new([.. remaining.Chunk(leds)]) }, worstError);

        int MeasuredLevel(int led) => level ?? (int?)backlight.DotCorrection?[led / leds, led % leds] ?? TopLevel;

        double AimOf(int colour)
        {
            double median = measured.Where((_, led) => led % leds == colour).Median();
            return gains
                .Where((_, led) => led % leds == colour)
                .Select(gain => gain * lightAtLevel[TopLevel])
                .Where(fullLight => fullLight >= median / 2)
                .Append(median)
                .Min();
        }

        int BestLevel(int led) => Enumerable.Range(0, TopLevel + 1).MinBy(candidate => ErrorAt(led, candidate));

        double ErrorAt(int led, int candidate) => Math.Abs(ShareOfAim(led, candidate) - 1);

        double ShareOfAim(int led, int candidate) => gains[led] * lightAtLevel[candidate] / aims[led % leds];
    }

    /// <summary>
    /// Each LED's light, from a table that may be headed X, Y and Z, or Y, x and y. Such a row is a zone with all its
    /// LEDs lit, and is split by the display's primaries. Any other table comes back as it is.
    /// </summary>
    /// <exception cref="SettingsException">Three readings cannot tell four LEDs apart.</exception>
    public static MeasuredTable LightOfLeds(DisplayModel display, MeasuredTable readings)
    {
        ArgumentNullException.ThrowIfNull(display);
        ArgumentNullException.ThrowIfNull(readings);
        if (MeterColumns.Xyz(readings) is not Triple[] colours)
            return readings;
        Matrix3 toRgb = display.Primaries.ToXyz().Inverse();
        return display.Backlight.Leds switch
        {
            LedKind.White => new([.. colours.Select(xyz => (double[])[xyz.Y])]),
            LedKind.Rgb => new([.. colours.Select(xyz => toRgb * xyz).Select(rgb => (double[])[rgb.X, rgb.Y, rgb.Z])]),
            _ => throw new SettingsException(
                "XYZ readings cannot tell a zone's four LEDs apart. Measure the luminance of each."
            ),
        };
    }

    private static void RequireOneForEachLed(Backlight backlight, MeasuredTable intensities, double[] measured)
    {
        int leds = backlight.LedsPerZone;
        bool rowsFit = intensities.Columns == leds || intensities.Columns == backlight.Columns * leds;
        if (measured.Length != backlight.Zones * leds || !rowsFit)
        {
            throw new SettingsException(
                $"The intensities must have {backlight.Zones} rows, one for each zone, of {leds} values; "
                    + $"not {intensities.Rows} rows of {intensities.Columns}."
            );
        }

        int dead = Array.FindIndex(measured, intensity => intensity <= 0);
        if (dead >= 0)
            throw new SettingsException($"An LED of zone {dead / leds} (counted from 0) has no light.");
    }

    /// <summary>The relative light at each level from 0 to the top, interpolated linearly in the curve.</summary>
    private static double[] LightAtEachLevel(MeasuredTable? curve)
    {
        if (curve is not null && !IsRisingCurve(curve))
            throw new SettingsException("The current curve needs rows of a level and its light, both rising.");
        IInterpolation response = Interpolate.Linear(curve?.Column(0) ?? [0, 1], curve?.Column(1) ?? [0, 1]);
        return
        [
            .. Enumerable.Range(0, TopLevel + 1).Select(level => Math.Max(LeastLight, response.Interpolate(level))),
        ];
    }

    private static bool IsRisingCurve(MeasuredTable curve)
    {
        return curve is { Columns: 2, Rows: > 1 } && !Enumerable.Range(1, curve.Rows - 1).Any(FailsToRise);

        bool FailsToRise(int row) => curve[row, 0] <= curve[row - 1, 0] || curve[row, 1] <= curve[row - 1, 1];
    }
}
