namespace Fsc.Kernels;

/// <summary>
/// Upsamples a coarse grid with a joint bilateral filter (after Tomasi and Manduchi 1998). Each pixel blends the values
/// of the 5×5 cells around it, weighted by their distance and by how near their guides are to its own.
/// </summary>
internal readonly struct JointBilateral(
    ZoneGrid grid,
    int width,
    int height,
    View<float> guides,
    View<float> values,
    double rangeSigma
)
{
    /// <summary>The window reaches this many cells each way from the one that holds the pixel.</summary>
    private const int Radius = 2;

    /// <summary>Scales a distance in cells so that the window's edge is at 1.</summary>
    private const float PerHalfWindow = 1 / (Radius + 0.5f);

    /// <summary>
    /// The weight of the fallback value, where a cell's is at most 1. It counts only if no cell is like the pixel. The
    /// value is our own.
    /// </summary>
    private const float FallbackWeight = 1e-3f;

    // The range weight exp(−x) is taken as (1 − u + u²/2)^64, with u = x / 64. That is within 0.2% up to x = 3, and 2%
    // where the fallback takes over. Capping u keeps the weight and its products clear of the slow denormal floats.
    private const int Squarings = 6;
    private const float GreatestU = 0.45f;

    private readonly float cellsPerColumn = (float)grid.Columns / width;
    private readonly float cellsPerRow = (float)grid.Rows / height;

    // x = difference² / 2σ², so u is the square of the difference times this.
    private readonly float rangeScale = (float)(1 / (rangeSigma * Math.Sqrt(2 << Squarings)));

    /// <summary>The filtered value at consecutive pixels.</summary>
    /// <param name="x">The pixels' columns, which are consecutive.</param>
    /// <param name="y">The row.</param>
    /// <param name="guide">The pixel's own guide value.</param>
    /// <param name="fallback">The result for a pixel whose guide is far from every cell's.</param>
    [MethodImpl(AggressiveOptimization)]
    public T At<T>(T x, T y, T guide, T fallback)
        where T : struct, ILanes<T>
    {
        T gridX = (x + 0.5f) * cellsPerColumn;
        T column = T.Floor(gridX);
        T totalWeight = FallbackWeight;
        T sum = fallback * totalWeight;
        T gridY = (y + 0.5f) * cellsPerRow;
        T scaledGuide = guide * rangeScale;

        // The window's rows are the same for every column, so they are worked out once and stay in registers.
        Row<T> twoAbove = RowAt(gridY, -2);
        Row<T> above = RowAt(gridY, -1);
        Row<T> own = RowAt(gridY, 0);
        Row<T> below = RowAt(gridY, 1);
        Row<T> twoBelow = RowAt(gridY, 2);

        // All lanes go through every column of cells that any of them reaches, so that no lane needs a load of its own.
        // Outside a lane's own window, the weight is 0.
        T firstColumn = T.Floor((x - T.Index + 0.5f) * cellsPerColumn);
        T lastColumn = T.Floor((x - T.Index + (T.Count - 0.5f)) * cellsPerColumn);
        int cells = 2 * Radius + 1 + (T.Count > 1 ? T.FirstWhole(lastColumn - firstColumn) : 0);
        for (T cell = firstColumn - Radius; cells > 0; cells--, cell += 1f)
        {
            T across = T.IfLess(T.Abs(column - cell), Radius + 0.5f, Biweight(cell + 0.5f - gridX), 0f);
            T inside = T.Max(0f, T.Min(cell, grid.Columns - 1));
            T columnWeight = 0f;
            T columnSum = 0f;
            Add(twoAbove, inside, scaledGuide, ref columnWeight, ref columnSum);
            Add(above, inside, scaledGuide, ref columnWeight, ref columnSum);
            Add(own, inside, scaledGuide, ref columnWeight, ref columnSum);
            Add(below, inside, scaledGuide, ref columnWeight, ref columnSum);
            Add(twoBelow, inside, scaledGuide, ref columnWeight, ref columnSum);
            totalWeight = T.MulAdd(columnWeight, across, totalWeight);
            sum = T.MulAdd(columnSum, across, sum);
        }

        return sum / totalWeight;
    }

    /// <summary>
    /// The spatial weight along one axis, (1 − d²)². It reaches 0 at the edge of the window, so no cell enters with a
    /// jump.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static T Biweight<T>(T cells)
        where T : struct, ILanes<T>
    {
        T root = T.MulAdd(cells * cells, -PerHalfWindow * PerHalfWindow, 1f);
        return root * root;
    }

    [MethodImpl(AggressiveInlining)]
    private static T RangeWeight<T>(T scaledDifference)
        where T : struct, ILanes<T>
    {
        T u = T.AtMost(scaledDifference * scaledDifference, GreatestU);
        T root = T.MulAdd(T.MulAdd(u, 0.5f, -1f), u, 1f);
        T fourth = root * root * (root * root);
        T sixteenth = fourth * fourth * (fourth * fourth);
        return sixteenth * sixteenth * (sixteenth * sixteenth);
    }

    [MethodImpl(AggressiveInlining)]
    private Row<T> RowAt<T>(T gridY, int offset)
        where T : struct, ILanes<T>
    {
        T row = T.Floor(gridY) + offset;
        return new(T.Max(0f, T.Min(row, grid.Rows - 1)) * grid.Columns, Biweight(row + 0.5f - gridY));
    }

    [MethodImpl(AggressiveInlining)]
    private void Add<T>(in Row<T> row, T column, T scaledGuide, ref T totalWeight, ref T sum)
        where T : struct, ILanes<T>
    {
        T at = row.FirstCell + column;
        T weight = RangeWeight(T.MulAdd(T.ReadAt(guides, 0, at), -rangeScale, scaledGuide)) * row.Weight;
        totalWeight += weight;
        sum = T.MulAdd(T.ReadAt(values, 0, at), weight, sum);
    }

    /// <summary>A row of the window, and its spatial weight.</summary>
    private readonly record struct Row<T>(T FirstCell, T Weight);
}
