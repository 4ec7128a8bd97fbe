namespace Fsc.Kernels;

/// <summary>Reduces a map, less its margins, to a few floats on the device.</summary>
internal sealed unsafe class MapSummary
{
    /// <summary>
    /// Mean, maximum and minimum, the two values around each percentile, and what the score needs besides.
    /// </summary>
    public const int Floats = ScoreAt + 1;

    private const int MeanAt = 0;
    private const int MaxAt = 1;
    private const int MinAt = 2;
    private const int RanksAt = 3;
    private const int PercentileCount = 5;
    private const int ScoreAt = RanksAt + 2 * PercentileCount;

    // Pictures that are alike have no finite PSNR, which neither a mean nor JSON could hold.
    private const double MostDecibels = 100;

    private static readonly double[] Percentiles = [0.5, 0.95, 0.99, 0.995, 0.999];

    private readonly FigureMeter meter;
    private readonly Lazy<FigureMeter> scores;
    private readonly Func<int, MapSummary> withBorder;
    private readonly Dictionary<int, MapSummary> bordered = [];
    private readonly RankFinder ranks;
    private readonly int pitch;
    private readonly int marginX;
    private readonly int marginY;
    private readonly int pixels;

    public MapSummary(Workspace memory, int width, int height, int marginX = 0, int marginY = 0)
    {
        withBorder = border =>
            2 * border >= Math.Min(width, height)
                ? this
                : new(memory, width, height, Math.Max(marginX, border), Math.Max(marginY, border));
        pitch = width;
        this.marginX = marginX;
        this.marginY = marginY;
        int across = width - 2 * marginX;
        int down = height - 2 * marginY;
        pixels = across * down;
        meter = new(memory, across, down, ZoneGrid.Whole, MeanAndExtremes.Counts);
        scores = new(() => new(memory, across, down, ZoneGrid.Whole, new(Means: 1)));
        ranks = new(memory, across, down, [.. Percentiles.SelectMany(RanksAround)], meter.Totals.Strips);
    }

    /// <summary>Writes <see cref="Floats"/> floats, which stay on the device.</summary>
    public void Reduce(View<float> map, View<float> result, Metric metric, bool withPercentiles = true)
    {
        MetricDefinition definition = MetricList.Of(metric);
        Within(definition.Border).ReduceInside(map, result, definition.Score, withPercentiles);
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
        MetricDefinition definition = MetricList.Of(metric);
        return Within(definition.Border).ReadInside(result, definition);
    }

    private MapSummary Within(int border)
    {
        if (border == 0)
            return this;
        if (!bordered.TryGetValue(border, out MapSummary? smaller))
            bordered[border] = smaller = withBorder(border);
        return smaller;
    }

    private void ReduceInside(View<float> map, View<float> result, MetricScore score, bool withPercentiles)
    {
        FloatPlanes inside = new FloatPlanes(map, pitch, planePitch: 0).From(marginX, marginY);
        meter.Measure(new MeanAndExtremes(inside), result);
        if (score is MetricScore.Decibels or MetricScore.ShareOverOne)
            scores.Value.Measure(new ScoreMean(inside, score), result.Slice(ScoreAt));
        if (withPercentiles)
            ranks.Find(inside.Values, pitch, result.Slice(RanksAt));
    }

    private DifferenceFigures ReadInside(ReadOnlySpan<float> result, MetricDefinition metric)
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
            Psnr =
                metric.Score == MetricScore.Decibels
                    ? Math.Min(MostDecibels, 10 * Math.Log10(metric.PeakSignal * metric.PeakSignal / result[ScoreAt]))
                    : null,
            OtherScore = metric.Score switch
            {
                MetricScore.Similarity => 1 - mean,
                MetricScore.ShareOverOne => result[ScoreAt],
                _ => null,
            },
        };
    }

    private double RankOf(double share) => share * (pixels - 1);

    private IEnumerable<int> RanksAround(double share) => [(int)RankOf(share), (int)Math.Ceiling(RankOf(share))];
}
