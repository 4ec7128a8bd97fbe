namespace Fsc.Kernels;

/// <summary>
/// Reads drives between their zones, by the Catmull–Rom kernel (Keys 1981). It serves one zone at a time.
/// </summary>
internal static class CubicResampling
{
    private const int Taps = 4;

    /// <summary>
    /// The three colours at a place that is given in zones. Past an edge, the edge's own zone stands in.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> At<T>(
        in View<float> drives,
        int origin,
        int colourStep,
        ZoneGrid zones,
        float column,
        float row
    )
        where T : struct, ILanes<T>
    {
        int firstColumn = (int)T.First(T.Floor(column)) - 1;
        int firstRow = (int)T.First(T.Floor(row)) - 1;
        Rgb<T> sum = default;
        for (int j = firstRow; j < firstRow + Taps; j++)
        {
            int start = origin + Math.Max(0, Math.Min(j, zones.Rows - 1)) * zones.Columns;
            float rowWeight = Weight(j - row);
            for (int i = firstColumn; rowWeight != 0 && i < firstColumn + Taps; i++)
            {
                int at = start + Math.Max(0, Math.Min(i, zones.Columns - 1));
                sum = sum.Plus(Rgb<T>.Load(drives, at, colourStep), rowWeight * Weight(i - column));
            }
        }

        return sum;
    }

    [MethodImpl(AggressiveInlining)]
    private static float Weight(float distance)
    {
        float d = Math.Abs(distance);
        return d < 1 ? (1.5f * d - 2.5f) * d * d + 1 : ((2.5f - 0.5f * d) * d - 4) * d + 2;
    }
}
