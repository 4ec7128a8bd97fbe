namespace Fsc.Kernels;

/// <summary>
/// A product of dense matrices that may lie anywhere in their buffers: result[x] = Σₖ left[k] × right[k][x].
/// </summary>
internal sealed class MatrixProduct
{
    private const int StartsPerRow = 3;

    private readonly Engine engine;
    private readonly int width;
    private readonly int rowsPerPlane;
    private readonly View<int> starts;
    private readonly View<int> rightRows;

    /// <param name="memory">Keeps the tables.</param>
    /// <param name="width">The length of the result's rows.</param>
    /// <param name="planes">The most planes that it is run on.</param>
    /// <param name="rows">The result's rows in each plane.</param>
    /// <param name="rightRows">For each k, where the right matrix's row lies from its start.</param>
    /// <param name="startsOf">
    /// For a plane and a row: where the left row, the right matrix and the result's row start.
    /// </param>
    public MatrixProduct(
        Workspace memory,
        int width,
        int planes,
        int rows,
        IEnumerable<int> rightRows,
        Func<int, int, (int Left, int Right, int Result)> startsOf
    )
    {
        engine = memory.Engine;
        this.width = width;
        rowsPerPlane = rows;
        this.rightRows = memory.Upload<int>([.. rightRows]);
        starts = memory.Upload<int>([
            .. Enumerable
                .Range(0, planes * rows)
                .Select(i => startsOf(i / rows, i % rows))
                .SelectMany(row => (int[])[row.Left, row.Right, row.Result]),
        ]);
    }

    public void Run(View<float> left, View<float> right, View<float> result, int planes) =>
        engine.Sweep(
            new Kernel(starts, rightRows, left, right, result),
            width,
            planes * rowsPerPlane,
            rightRows.Length
        );

    internal readonly struct Kernel(
        View<int> starts,
        View<int> rightRows,
        View<float> left,
        View<float> right,
        View<float> result
    ) : IRowKernel
    {
        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int first, int end, int y)
            where T : struct, ILanes<T>
        {
            int leftRow = T.Read(starts, StartsPerRow * y);
            int rightStart = T.Read(starts, StartsPerRow * y + 1);
            int resultRow = T.Read(starts, StartsPerRow * y + 2);

            // Local copies let the JIT keep the views in registers, and two sums at once hide a multiply's latency.
            View<float> factors = left;
            View<float> values = right;
            View<int> rows = rightRows;
            for (int x = first; x < end; x += 2 * T.Count)
            {
                int next = x + T.Count < end ? x + T.Count : x;
                T sum = 0f;
                T nextSum = 0f;
                for (int k = 0; k < rows.Length; k++)
                {
                    T factor = T.Read(factors, leftRow + k);
                    int row = rightStart + T.Read(rows, k);
                    sum = T.MulAdd(T.Load(values, row + x), factor, sum);
                    nextSum = T.MulAdd(T.Load(values, row + next), factor, nextSum);
                }

                T.Store(result, resultRow + x, sum);
                T.Store(result, resultRow + next, nextSum);
            }
        }
    }
}
