namespace Fsc.Kernels;

/// <summary>
/// A product of dense matrices that may lie anywhere in their buffers: result[x] = Σₖ left[k] × right[k][x].
/// </summary>
/// <remarks>
/// The result has so many rows in each plane. <c>rightRows</c> tells for each k where the right matrix's row lies from
/// its start. <c>startsOf</c> tells for a plane and a row where the left row, the right matrix and the result's start.
/// </remarks>
internal sealed class MatrixProduct(
    Workspace memory,
    int width,
    int planes,
    int rows,
    IEnumerable<int> rightRows,
    Func<int, int, (int Left, int Right, int Result)> startsOf
)
{
    private const int StartsPerRow = 3;

    private readonly View<int> starts = memory.Upload<int>([
        .. Enumerable
            .Range(0, planes * rows)
            .Select(i => startsOf(i / rows, i % rows))
            .SelectMany(row => (int[])[row.Left, row.Right, row.Result]),
    ]);
    private readonly View<int> rightRows = memory.Upload<int>([.. rightRows]);

    public void Run(View<float> left, View<float> right, View<float> result, int planes) =>
        memory.Engine.Sweep(new Kernel(starts, rightRows, left, right, result), width, planes * rows, rightRows.Length);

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
