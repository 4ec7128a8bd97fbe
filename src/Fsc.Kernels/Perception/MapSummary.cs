namespace Fsc.Kernels;

/// <summary>Reduces a map, less its margins, to a few floats on the device.</summary>
internal sealed unsafe class MapSummary
{
    /// <summary>Mean, maximum and minimum, the two values around each percentile, and the mean square.</summary>
    public const int Floats = MeanSquareAt + 1;

    private const int MeanAt = 0;
    private const int MaxAt = 1;
    private const int MinAt = 2;
    private const int RanksAt = 3;
    private const int PercentileCount = 5;
    private const int MeanSquareAt = RanksAt + 2 * PercentileCount;

    // Pictures that are alike have no finite PSNR, which neither a mean nor JSON could hold.
    private const double MostDecibels = 100;

    // ΔE*ab between black and white.
    private const double LabPeakSignal = 100;

    private static readonly double[] Percentiles = [0.5, 0.95, 0.99, 0.995, 0.999];

    private readonly FigureMeter meter;
    private readonly Lazy<FigureMeter> squares;
    private readonly RankFinder ranks;
    private readonly int pitch;
    private readonly int marginX;
    private readonly int marginY;
    private readonly int pixels;

    public MapSummary(Workspace memory, int width, int height, int marginX = 0, int marginY = 0)
    {
        pitch = width;
        this.marginX = marginX;
        this.marginY = marginY;
        width -= 2 * marginX;
        height -= 2 * marginY;
        pixels = width * height;
        meter = new(memory, width, height, ZoneGrid.Whole, MeanAndExtremes.Counts);
        squares = new(() => new(memory, width, height, ZoneGrid.Whole, new(Means: 1)));
        ranks = new(memory, width, height, [.. Percentiles.SelectMany(RanksAround)], meter.Totals.Strips);
    }

    /// <summary>Writes <see cref="Floats"/> floats, which stay on the device.</summary>
    public void Reduce(View<float> map, View<float> result, Metric metric, bool withPercentiles = true)
    {
        FloatPlanes inside = new FloatPlanes(map, pitch, planePitch: 0).From(marginX, marginY);
        meter.Measure(new MeanAndExtremes(inside), result);
        if (PeakSignal(metric) is not null)
            squares.Value.Measure(new MeanSquare(inside), result.Slice(MeanSquareAt));
        if (withPercentiles)
            ranks.Find(inside.Values, pitch, result.Slice(RanksAt));
    }

    /// <summary>Adds a row of a map that has no margin at its top, on the calling thread.</summary>
    public void AddRow<T>(View<float> row, int strip, int y)
        where T : struct, ILanes<T>
    {
        var inside = new FloatPlanes(row.Slice(marginX), rowPitch: 0, planePitch: 0);
        meter.AddRow<T, MeanAndExtremes>(new(inside), strip, y);
        ranks.CountRow(inside.Values.Host, strip);
    }

    /// <summary>As <see cref="Reduce"/>, once every row has been added.</summary>
    public void ReduceRows(View<float> result)
    {
        meter.Reduce(result);
        ranks.FindCounted(result.Slice(RanksAt));
    }

    /// <summary>Turns what <see cref="Reduce"/> wrote into figures.</summary>
    public DifferenceFigures Read(ReadOnlySpan<float> result, Metric metric)
    {
        Span<double> values = stackalloc double[PercentileCount];
        for (int i = 0; i < values.Length; i++)
        {
            double fraction = RankOf(Percentiles[i]) % 1;
            double value = double.Lerp(result[RanksAt + 2 * i], result[RanksAt + 2 * i + 1], fraction);

            // Ranks come from a histogram, whose bins can reach past the true extremes.
            values[i] = Math.Max(result[MinAt], Math.Min(value, result[MaxAt]));
        }

        double mean = result[MeanAt];
        return new(mean, result[MaxAt], P50: values[0], P95: values[1], P99: values[2], P995: values[3], mean * pixels)
        {
            P999 = values[4],
            Psnr = PeakSignal(metric) is double peak
                ? Math.Min(MostDecibels, 10 * Math.Log10(peak * peak / result[MeanSquareAt]))
                : null,
        };
    }

    private static double? PeakSignal(Metric metric) =>
        metric switch
        {
            Metric.Pu21Psnr => Pu21.PeakSignal,
            Metric.LabPsnr => LabPeakSignal,
            _ => null,
        };

    private double RankOf(double share) => share * (pixels - 1);

    private IEnumerable<int> RanksAround(double share) => [(int)RankOf(share), (int)Math.Ceiling(RankOf(share))];
}
