namespace Fsc.Kernels;

/// <summary>
/// The veil that scatter in the eye lays over a picture (Hammer 2014, ch. 6), worked out on a coarse grid.
/// </summary>
public sealed class GlareVeil
{
    // Along the grid's longer side. Every cell lights every other, so the cost grows with the fourth power of this.
    private const int MostCells = 96;

    private readonly Engine engine;
    private readonly int width;
    private readonly int height;
    private readonly ZoneGrid grid;
    private readonly PlaneMeter meter;
    private readonly View<float> cells;
    private readonly View<float> weights;
    private readonly View<float> coarse;
    private readonly TapList nearAcross;
    private readonly TapList nearDown;
    private readonly View<float> halfBlurred;

    internal GlareVeil(Workspace memory, int width, int height, double degreesPerPixel)
    {
        engine = memory.Engine;
        this.width = width;
        this.height = height;
        int side = 1 + (Math.Max(width, height) - 1) / MostCells;
        grid = new(1 + (width - 1) / side, 1 + (height - 1) / side);
        meter = new(memory, width, height, grid);
        cells = meter.NewResult();
        coarse = memory.Allocate<float>(grid.Count);

        double across = (double)width / grid.Columns;
        double down = (double)height / grid.Rows;
        weights = memory.Upload<float>([
            .. from row in Enumerable.Range(0, grid.Rows)
            from column in Enumerable.Range(1 - grid.Columns, 2 * grid.Columns - 1)
            select (float)(
                row == 0 && column == 0
                    ? 0
                    : across * down * Vision.VeilOfPixel(double.Hypot(column * across, row * down), degreesPerPixel)
            ),
        ]);

        // In place of a cell's light on itself, each pixel gets that of a box of the same size around it.
        int[] offsets = [.. Enumerable.Range(-side / 2, side)];
        double withinBox = (
            from y in offsets
            from x in offsets
            where (x, y) != (0, 0)
            select Vision.VeilOfPixel(double.Hypot(x, y), degreesPerPixel)
        ).Sum();
        nearAcross = new(memory, width, height, [offsets.Select(x => new Tap(0, x, 0, 1.0 / side))]);
        nearDown = new(memory, width, height, [offsets.Select(y => new Tap(0, 0, y, withinBox / side))]);
        halfBlurred = memory.Allocate<float>((long)width * height);
    }

    /// <summary>The veil's luminance at each pixel, in the picture's own unit.</summary>
    /// <param name="engine">The engine to compute on.</param>
    /// <param name="luminance">The picture, row by row.</param>
    /// <param name="width">Its pixels across.</param>
    /// <param name="degreesPerPixel">The angle that a pixel takes up.</param>
    public static float[] Of(Engine engine, ReadOnlySpan<float> luminance, int width, double degreesPerPixel)
    {
        using var memory = new Workspace(engine);
        if (width < 1 || luminance.IsEmpty || luminance.Length % width != 0)
            throw new ArgumentException("The picture must be whole rows of that width.", nameof(luminance));
        Limits.Require("The degrees of a pixel", degreesPerPixel, 1e-9, 360);
        View<float> plane = memory.Upload(luminance);
        new GlareVeil(memory, width, luminance.Length / width, degreesPerPixel).Apply(plane, plane);
        float[] veil = new float[luminance.Length];
        engine.Read<float>(plane, veil);
        return veil;
    }

    /// <summary>
    /// Writes the veil's luminance at each pixel, in the picture's own unit. The two may be one plane.
    /// </summary>
    internal void Apply(View<float> luminance, View<float> veil)
    {
        meter.Measure(luminance, width, cells);
        engine.Launch(new ScatterKernel(cells, weights, coarse, grid.Columns, grid.Rows), grid.Columns, grid.Rows);
        nearAcross.Apply(luminance, halfBlurred);
        engine.Launch(new EnlargeKernel(this, veil), width, height);
        nearDown.Apply(halfBlurred, veil, keep: 1);
    }

    internal readonly struct ScatterKernel(
        View<float> cells,
        View<float> weights,
        View<float> coarse,
        int columns,
        int rows
    ) : IKernel
    {
        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T sum = 0f;
            for (int row = 0; row < rows; row++)
            {
                int overFirstColumn = Math.Max(row - y, y - row) * (2 * columns - 1) + columns - 1 + x;
                for (int column = 0; column < columns; column++)
                {
                    T weight = T.Load(weights, overFirstColumn - column);
                    sum = T.MulAdd(weight, T.Read(cells, row * columns + column), sum);
                }
            }

            T.Store(coarse, y * columns + x, sum);
        }
    }

    /// <summary>Interpolates between the cells' centres.</summary>
    internal readonly struct EnlargeKernel(GlareVeil veil, View<float> result) : IKernel
    {
        private readonly View<float> coarse = veil.coarse;
        private readonly int columns = veil.grid.Columns;
        private readonly int rows = veil.grid.Rows;
        private readonly int width = veil.width;
        private readonly float cellsAcross = (float)veil.grid.Columns / veil.width;
        private readonly float cellsDown = (float)veil.grid.Rows / veil.height;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T column = Place(T.Index + x, cellsAcross, columns);
            T row = Place<T>(y, cellsDown, rows);
            int top = T.FirstWhole(row);
            T upper = InRow(top, column);
            T lower = InRow(Math.Min(top + 1, rows - 1), column);
            T.Store(result, y * width + x, T.MulAdd(lower - upper, row - top, upper));
        }

        [MethodImpl(AggressiveInlining)]
        private static T Place<T>(T pixel, float cellsPerPixel, int cells)
            where T : struct, ILanes<T> =>
            T.AtMost(T.AtLeast(T.MulAdd(pixel + 0.5f, cellsPerPixel, -0.5f), 0f), cells - 1);

        [MethodImpl(AggressiveInlining)]
        private T InRow<T>(int row, T column)
            where T : struct, ILanes<T>
        {
            T left = T.Floor(column);
            T first = T.Gather(coarse, row * columns, left);
            T second = T.Gather(coarse, row * columns, T.AtMost(left + 1f, columns - 1));
            return T.MulAdd(second - first, column - left, first);
        }
    }
}
