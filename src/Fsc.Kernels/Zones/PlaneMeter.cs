namespace Fsc.Kernels;

/// <summary>The mean, maximum and minimum of a plane of floats in each zone.</summary>
internal sealed class PlaneMeter(Workspace memory, int width, int height, ZoneGrid grid)
{
    /// <summary>The floats that it writes for each zone.</summary>
    public const int Statistics = 3;

    private readonly FigureMeter meter = new(memory, width, height, grid, MeanAndExtremes.Counts);

    /// <summary>Room for one result.</summary>
    public View<float> NewResult() => memory.Allocate<float>(Statistics * grid.Count);

    public View<float> MaximaIn(View<float> result) => result.Slice(grid.Count, grid.Count);

    /// <summary>
    /// Writes all means, then all maxima, then all minima, of a plane whose rows are <paramref name="pitch"/> apart.
    /// </summary>
    public void Measure(View<float> plane, int pitch, View<float> result) =>
        meter.Measure(new MeanAndExtremes(new(plane, pitch, planePitch: 0)), result);
}

/// <summary>The mean, maximum and minimum of one plane.</summary>
internal readonly struct MeanAndExtremes(FloatPlanes plane) : IRowFigures
{
    public static StatisticCounts Counts => new(Means: 1, Maxima: 1, Minima: 1);

    [MethodImpl(AggressiveOptimization)]
    public void Add<T>(StripTotals totals, int left, int right, int y)
        where T : struct, ILanes<T>
    {
        View<float> values = plane.Values;
        int row = plane.RowStart(0, y);
        for (int x = left; x < right; x += T.Count)
        {
            T value = T.Load(values, row + x);
            totals.Mean(0, x, value);
            totals.Max(1, x, value);
            totals.Min(2, x, value);
        }
    }
}

/// <summary>The mean of each of several planes.</summary>
internal readonly struct PlaneMeans(FloatPlanes planes, int count) : IRowFigures
{
    [MethodImpl(AggressiveOptimization)]
    public void Add<T>(StripTotals totals, int left, int right, int y)
        where T : struct, ILanes<T>
    {
        View<float> values = planes.Values;
        for (int plane = 0; plane < count; plane++)
        {
            int row = planes.RowStart(plane, y);
            for (int x = left; x < right; x += T.Count)
                totals.Mean(plane, x, T.Load(values, row + x));
        }
    }
}
