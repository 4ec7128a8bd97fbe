namespace Fsc.Core;

/// <summary>Makes a <see cref="Panel.Curve"/> of readings as meters and people leave them.</summary>
internal static class CurveReadings
{
    // A fall is taken for noise up to the sum of these shares of white and of the reading. Both are our own.
    private const double NoiseOfWhite = 0.002;
    private const double NoiseOfReading = 0.02;

    // A percentage is saved with too few digits to give a whole code back exactly.
    private const int CodeDecimals = 2;

    public static MeasuredTable? Tidy(MeasuredTable? readings, int topCode)
    {
        if (readings is null)
            return null;
        bool isInPercent = readings.Heads is [Cgats.Percent, _];
        readings = MeterColumns.LuminanceOnly(readings);
        double[][] rows = [.. readings.AllRows];
        if (isInPercent)
            Array.ForEach(rows, row => row[0] = Math.Round(row[0] * topCode / 100, CodeDecimals));
        if (readings.Columns == 2 && rows[^1][0] != topCode && rows[0][1] == 0 && rows[^1][1] == topCode)
            Array.ForEach(rows, Array.Reverse);
        if (readings.Columns > 1)
            rows = [.. rows.OrderBy(row => row[0])];
        for (int column = Math.Min(1, readings.Columns - 1); column < readings.Columns; column++)
            LevelDips(rows, column);
        return new(rows);
    }

    /// <summary>
    /// Lifts a reading that noise has put under an earlier one, or under 0. A deeper fall stays, to be refused.
    /// </summary>
    private static void LevelDips(double[][] rows, int column)
    {
        double white = rows.Max(row => row[column]);
        double highest = 0;
        foreach (double[] row in rows)
        {
            if (highest - row[column] <= NoiseOfWhite * white + NoiseOfReading * highest)
                row[column] = highest = Math.Max(highest, row[column]);
        }
    }
}
