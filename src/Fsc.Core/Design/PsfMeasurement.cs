using MathNet.Numerics.Statistics;

namespace Fsc.Core;

/// <summary>
/// The light near a lit zone, with the brightest sample at 1. X and Y are pitches to the right and down from the first
/// guess at the centre, and the area that it stands for is in any unit.
/// </summary>
internal readonly record struct PsfSample(double X, double Y, double Light, double Area);

/// <summary>
/// One lit zone as a picture, as rows of x, y and light, or as a profile; reduced to a few thousand samples.
/// </summary>
internal sealed class PsfMeasurement
{
    // Our own tests that there is something to fit: enough samples, of which one is at most this share of the peak.
    private const int LeastSamples = 12;
    private const double MostFloorOverPeak = 0.8;

    // A picture is thinned to this many samples in the width of its core. So many steps from the centre, the step
    // doubles, again and again. That keeps both a narrow core and a wide halo.
    private const int SamplesInWidth = 8;
    private const int StepsInRing = 14;
    private const int MostPoints = 4000;

    // A profile has both sides of its peak if both its ends are under this share of that.
    private const double MostAtEnds = 0.9;

    // So many samples at the very top are taken to be clipped.
    private const int LeastClipped = 3;

    // Of normal noise: the median magnitude of a second difference, in standard deviations. It is 0.6745 √6.
    private const double MedianSecondDifference = 1.652;

    /// <summary>Takes the arguments of <see cref="PsfFit.All"/>.</summary>
    public PsfMeasurement(MeasuredTable table, double samplesPerPitch)
    {
        table = table.WithoutColumnNumbers();
        if (table.Columns > 3)
            table = MeterColumns.LuminanceOnly(table);
        IsProfile = table.Columns <= 2 || table.Rows == 1;
        bool isPicture = !IsProfile && table.Columns > 3;
        (int count, Func<int, (double X, double Y, double Light)> at) =
            isPicture ? Pixels(table)
            : IsProfile ? Profile(table)
            : Points(table);
        double[] lights = [.. Enumerable.Range(0, count).Select(i => at(i).Light)];
        (double peak, double floor) = (lights.Max(), lights.Min());
        if (count < LeastSamples || peak <= 0 || floor > MostFloorOverPeak * peak)
            throw new SettingsException("A PSF is fitted to a dozen samples or more, which must fall off from a peak.");
        MayBeClipped = lights.Count(light => light == peak) >= LeastClipped;
        Noise = NoiseOf(lights) / peak;
        HasFreeCentre = !IsProfile || Math.Max(lights[0], lights[^1]) - floor < MostAtEnds * (peak - floor);

        // The first guesses come from the samples above 1/e of the peak. Where those reach a radius w, their mean
        // squared radius is w²/3 along a line, and w²/2 over a disc.
        (double X, double Y, double Light)[] bright =
        [
            .. Enumerable.Range(0, count).Where(i => lights[i] - floor > (peak - floor) / Math.E).Select(at),
        ];
        double x = HasFreeCentre ? bright.Average(sample => sample.X) : CentreOfOneSide(at(0), at(count - 1));
        double y = bright.Average(sample => sample.Y);
        double width = Math.Sqrt(
            (IsProfile ? 3 : 2) * bright.Average(sample => Math.Pow(sample.X - x, 2) + Math.Pow(sample.Y - y, 2))
        );
        Width = PsfFamily.ClampWidth(width / samplesPerPitch);

        // Among points in no known order, a fraction that wraps round picks evenly and follows no grid.
        double goldenRatio = (1 + Math.Sqrt(5)) / 2;
        List<PsfSample> samples = [];
        for (int i = 0; i < count; i++)
        {
            (double right, double down, double light) = at(i);
            int step = isPicture ? StepAt(Math.Max(Math.Abs(right - x), Math.Abs(down - y)), width) : 1;
            bool isKept = isPicture
                ? (right - Math.Round(x)) % step == 0 && (down - Math.Round(y)) % step == 0
                : i * goldenRatio % 1 < (double)MostPoints / count;

            // A profile's sample stands for a ring.
            double area = IsProfile ? Math.Abs(right - x) + width / SamplesInWidth : step * step;
            if (isKept)
                samples.Add(new((right - x) / samplesPerPitch, (down - y) / samplesPerPitch, light / peak, area));
        }

        Samples = [.. samples];
    }

    public PsfSample[] Samples { get; }

    public bool IsProfile { get; }

    /// <summary>False for a profile of one side, whose distances count from the centre.</summary>
    public bool HasFreeCentre { get; }

    /// <summary>Whether the samples at 1 say only that the light is at least that.</summary>
    public bool MayBeClipped { get; }

    /// <summary>A first guess at the 1/e radius, in pitches.</summary>
    public double Width { get; }

    /// <summary>The standard deviation of a sample, by noise or by rounding.</summary>
    public double Noise { get; }

    private static (int, Func<int, (double, double, double)>) Pixels(MeasuredTable picture) =>
        (picture.Rows * picture.Columns, i =>
            (i % picture.Columns, i / picture.Columns, picture[i / picture.Columns, i % picture.Columns])
        );

    private static (int, Func<int, (double, double, double)>) Profile(MeasuredTable table)
    {
        if (table.Rows == 1 || table.Columns == 1)
            return (table.Rows * table.Columns, i => (i, 0, table[i / table.Columns, i % table.Columns]));
        double[][] rows = [.. table.AllRows.OrderBy(row => row[0])];
        return (rows.Length, i => (rows[i][0], 0, rows[i][1]));
    }

    /// <summary>The light is the last column, unless the other two plainly are a grid's x and y.</summary>
    private static (int, Func<int, (double, double, double)>) Points(MeasuredTable table)
    {
        int[] distinct = [.. Enumerable.Range(0, 3).Select(column => table.Column(column).Distinct().Count())];
        bool isLightFirst =
            (long)distinct[1] * distinct[2] == table.Rows && (long)distinct[0] * distinct[1] != table.Rows;
        (int x, int y, int light) = isLightFirst ? (1, 2, 0) : (0, 1, 2);
        return (table.Rows, i => (table[i, x], table[i, y], table[i, light]));
    }

    /// <summary>0 if the profile's bright end is near that; else that end.</summary>
    private static double CentreOfOneSide((double X, double, double Light) first, (double X, double, double Light) last)
    {
        (double brightEnd, double darkEnd) = first.Light > last.Light ? (first.X, last.X) : (last.X, first.X);
        return Math.Abs(brightEnd) * SamplesInWidth <= Math.Abs(darkEnd - brightEnd) ? 0 : brightEnd;
    }

    private static int StepAt(double distance, double width)
    {
        int step = Math.Max(1, (int)(width / SamplesInWidth));
        while (distance > StepsInRing * step)
            step *= 2;
        return step;
    }

    private static double NoiseOf(double[] lights)
    {
        int stride = 1 + lights.Length / MostPoints;
        int[] places = [.. Enumerable.Range(0, (lights.Length - 2) / stride).Select(i => 1 + i * stride)];
        double noise =
            places.Select(i => Math.Abs(lights[i - 1] - 2 * lights[i] + lights[i + 1])).Median()
            / MedianSecondDifference;
        double[] levels =
        [
            .. places.Select(i => lights[i]).Append(lights.Max()).Append(lights.Min()).Distinct().Order(),
        ];
        double leastStep = levels.Zip(levels.Skip(1), (one, next) => next - one).Min();

        // A few levels far apart are a shape with hard edges, and not coarse rounding.
        return Math.Max(noise, levels.Length < LeastSamples ? 0 : leastStep / Math.Sqrt(12));
    }
}
