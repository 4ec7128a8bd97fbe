namespace Fsc.Kernels;

/// <summary>The mean that a score rests on: of one plane's squares, or of whether its values are over 1.</summary>
internal readonly struct ScoreMean(FloatPlanes plane, MetricScore score) : IRowFigures
{
    [MethodImpl(AggressiveInlining)]
    public void Add<T>(StripTotals totals, int left, int right, int y)
        where T : struct, ILanes<T>
    {
        View<float> values = plane.Values;
        int row = plane.RowStart(0, y);
        for (int x = left; x < right; x += T.Count)
        {
            T value = T.Load(values, row + x);
            totals.Mean(0, x, score == MetricScore.Decibels ? value * value : T.IfLess(1f, value, 1f, 0f));
        }
    }
}
