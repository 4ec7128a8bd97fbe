namespace Fsc.Kernels;

/// <summary>The motion of each block of a panel's pixels, in steps a frame, and the confidence in it.</summary>
internal readonly struct BlockMotion(Workspace memory, int columns, int rows)
{
    /// <summary>A confidence of 1.</summary>
    public const int Sure = 256;

    /// <summary>The least confidence at which fields are moved.</summary>
    public const int Enough = Sure / 2;

    public readonly int Columns = columns;
    public readonly int Rows = rows;

    private readonly View<int> vectors = memory.Allocate<int>(2L * columns * rows);
    private readonly View<int> confidences = memory.Allocate<int>((long)columns * rows);

    public static BlockMotion Over(Workspace memory, (int Width, int Height) size) =>
        new(memory, FieldShifts.BlocksIn(size.Width), FieldShifts.BlocksIn(size.Height));

    /// <summary>The number of a block, or of the nearest one that exists.</summary>
    [MethodImpl(AggressiveInlining)]
    public int BlockAt(int column, int row) =>
        Math.Max(0, Math.Min(row, Rows - 1)) * Columns + Math.Max(0, Math.Min(column, Columns - 1));

    [MethodImpl(AggressiveInlining)]
    public Offset Vector<T>(int block)
        where T : struct, ILanes<T> => Offset.Read<T>(vectors, block);

    [MethodImpl(AggressiveInlining)]
    public int Confidence<T>(int block)
        where T : struct, ILanes<T> => T.Read(confidences, block);

    /// <summary>
    /// The block of the greatest confidence among one and its eight neighbours. In a tie it is that one.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public int SurestAround<T>(int column, int row)
        where T : struct, ILanes<T>
    {
        int surest = row * Columns + column;
        int greatest = Confidence<T>(surest);
        int left = Math.Max(column - 1, 0);
        int right = Math.Min(column + 1, Columns - 1);
        for (
            int start = Math.Max(row - 1, 0) * Columns;
            start <= Math.Min(row + 1, Rows - 1) * Columns;
            start += Columns
        )
        {
            for (int other = start + left; other <= start + right; other++)
            {
                if (Confidence<T>(other) <= greatest)
                    continue;
                greatest = Confidence<T>(other);
                surest = other;
            }
        }

        return surest;
    }

    [MethodImpl(AggressiveInlining)]
    public void Set<T>(int block, Offset vector, int confidence)
        where T : struct, ILanes<T>
    {
        vector.Write<T>(vectors, block);
        T.Write(confidences, block, confidence);
    }

    /// <summary>Writes block x as floats: pixels a frame, and a confidence from 0 to 1.</summary>
    internal readonly struct ExportKernel(BlockMotion motion, View<float> vectors, View<float> confidences) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            Offset vector = motion.Vector<T>(x);
            T.Store(vectors, 2 * x, vector.Right * (1f / FieldShifts.Steps));
            T.Store(vectors, 2 * x + 1, vector.Down * (1f / FieldShifts.Steps));
            T.Store(confidences, x, motion.Confidence<T>(x) * (1f / Sure));
        }
    }
}
