namespace Fsc.Kernels;

/// <summary>Finds the mean, maximum and minimum of a plane in each zone.</summary>
public sealed class ZoneMeter : IDisposable
{
    private readonly Workspace memory;
    private readonly ZoneReducer reducer;
    private readonly int width, height, zones;

    /// <summary>Prepares for planes of one size. The grid need not divide it.</summary>
    public ZoneMeter(Engine engine, int width, int height, ZoneGrid grid)
    {
        Limits.RequireSize("The plane", width, height);
        (memory, this.width, this.height, zones) = (new(engine), width, height, grid.Count);
        reducer = memory.Build(() => new ZoneReducer(memory, width, height, grid, new(1, 1, 1)));
    }

    /// <summary>Measures a plane.</summary>
    /// <param name="plane">Finite values as (row, column).</param>
    /// <param name="statistics">Receives every zone's mean, then every zone's maximum, then every zone's minimum.</param>
    public unsafe void Measure(ReadOnlyOperand<float> plane, Operand<float> statistics)
    {
        memory.ThrowIfDisposed();
        fixed (float* planePin = plane, statisticsPin = statistics)
        {
            using Loan<float> values = plane.Lend(memory.Engine, planePin, width * height, nameof(plane));
            using Loan<float> result = statistics.Lend(memory.Engine, statisticsPin, 3 * zones, nameof(statistics));
            memory.Engine.Launch(new ColumnKernel(values.View, width, reducer.Totals), width, reducer.Totals.Strips);
            reducer.Reduce(result.View);
        }
    }

    /// <summary>Frees the buffers.</summary>
    public void Dispose() => memory.Dispose();

    internal readonly struct ColumnKernel(View<float> plane, int width, ColumnTotals totals) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int top = totals.Top<T>(y), bottom = totals.Bottom<T>(y);
            T sum = T.Load(plane, top * width + x), most = sum, least = sum;
            for (int row = top + 1; row < bottom; row++)
            {
                T value = T.Load(plane, row * width + x);
                (sum, most, least) = (sum + value, T.Max(most, value), T.Min(least, value));
            }

            new Rgb<T>(sum, most, least).Store(totals.Values, totals.IndexOf(0, y, x), totals.IndexOf(1, 0, 0));
        }
    }
}
