namespace Fsc.Kernels;

/// <summary>How far each field of each block of pixels is shown from its place in the frame.</summary>
/// <param name="shifts">As (field, block, right and down), in steps. After the last field comes one of zeros.</param>
/// <param name="width">The panel's pixels across.</param>
/// <param name="height">Its pixels down.</param>
internal readonly struct FieldShifts(View<int> shifts, int width, int height)
{
    /// <summary>The side of a block in pixels. No vector is wider, so none straddles two blocks.</summary>
    public const int Block = 1 << BlockBits;

    /// <summary>The steps in a pixel, in which motion and shifts are counted.</summary>
    public const int Steps = 1 << StepBits;

    public const int BlockBits = 4;
    public const int StepBits = 6;

    public readonly int Width = width;
    public readonly int Height = height;
    public readonly int Columns = BlocksIn(width);
    public readonly int Rows = BlocksIn(height);

    /// <summary>False for the default, under which no field is moved.</summary>
    public bool Exist
    {
        [MethodImpl(AggressiveInlining)]
        get => Width != 0;
    }

    public View<int> Values => shifts;

    public static int BlocksIn(int pixels) => (pixels + Block - 1) >> BlockBits;

    /// <summary>The shift of a field of the block that holds a pixel.</summary>
    [MethodImpl(AggressiveInlining)]
    public Offset At<T>(int field, int x, int y)
        where T : struct, ILanes<T> =>
        Offset.Read<T>(shifts, (field * Rows + (y >> BlockBits)) * Columns + (x >> BlockBits));

    /// <summary>The same for pixels of one block whose place is in lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    public void At<T>(T field, T column, T row, out T right, out T down)
        where T : struct, ILanes<T>
    {
        T blockRow = T.MulAdd(field, Rows, T.Floor(row * (1f / Block)));
        T entry = T.MulAdd(blockRow, Columns, T.Floor(column * (1f / Block))) * 2f;
        right = T.ReadAt(shifts, 0, entry);
        down = T.ReadAt(shifts, 1, entry);
    }

    /// <summary>The place at which a field of those pixels is shown, kept on the panel.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void ShownAt<T>(int field, T column, T row, out T shownColumn, out T shownRow)
        where T : struct, ILanes<T>
    {
        At<T>(field, column, row, out T right, out T down);
        shownColumn = T.Min(T.Max(column + InPixels(right), 0f), Width - 1);
        shownRow = T.Min(T.Max(row + InPixels(down), 0f), Height - 1);
    }

    /// <summary>From steps to the nearest whole pixels.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T InPixels<T>(T steps)
        where T : struct, ILanes<T> => T.Floor(T.MulAdd(steps, 1f / Steps, 0.5f));

    [MethodImpl(AggressiveInlining)]
    public void Set<T>(int field, int block, Offset shift)
        where T : struct, ILanes<T> => shift.Write<T>(shifts, field * Rows * Columns + block);

    /// <summary>The row at which a field of a pixel is shown, kept on the panel.</summary>
    [MethodImpl(AggressiveInlining)]
    public int RowOf(int y, Offset wholeShift) => Math.Max(0, Math.Min(y + wholeShift.Down, Height - 1));

    [MethodImpl(AggressiveInlining)]
    public int ColumnOf(int x, Offset wholeShift) => Math.Max(0, Math.Min(x + wholeShift.Right, Width - 1));
}
