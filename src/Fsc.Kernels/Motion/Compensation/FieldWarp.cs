namespace Fsc.Kernels;

/// <summary>Moves the LC codes of each block of each field by its shift.</summary>
/// <remarks>
/// A pixel keeps its own code where its source lies off the panel, or in a block that moves quite otherwise. So neither
/// the edge of the picture nor a subtitle is dragged into what moves beside it.
/// </remarks>
internal readonly struct FieldWarp<TCodes>(
    TCodes solved,
    View<byte> solvedBytes,
    LcCodes result,
    FieldShifts shifts,
    FieldOrder order,
    int subpixels,
    int topCode
) : IKernel
    where TCodes : struct, IWholeSamples
{
    private const int CacheLine = 64;
    private const int Block = FieldShifts.Block;

    /// <summary>Moves the pixels at x in one row of blocks. Row y is (plane, row of blocks).</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Run<T>(int x, int y)
        where T : struct, ILanes<T>
    {
        int plane = y / shifts.Rows;
        int field = subpixels == 1 ? plane : plane / subpixels;
        int top = (y - plane * shifts.Rows) * Block;
        int start = (order.SlotOf(field) * subpixels + plane - field * subpixels) * shifts.Height * shifts.Width;
        Offset shift = shifts.At<T>(field, x, top);
        if (x % CacheLine == 0)
            Prefetch<T>(start + top * shifts.Width + x + 2 * CacheLine, shift.InPixels().Down);
        if (shift.Size == 0)
        {
            Copy<T>(start + x, top);
            return;
        }

        // The sources lie in up to two rows of blocks.
        Offset whole = shift.InPixels();
        int sourceTop = top - whole.Down;
        int nextBlock = (sourceTop | (Block - 1)) + 1;
        T mayTakeFirst = MayTake<T>(field, x - whole.Right, sourceTop, shift);
        T mayTakeSecond = MayTake<T>(field, x - whole.Right, nextBlock, shift);
        Move(start, x, top, shift, mayTakeFirst, mayTakeSecond);
    }

    /// <summary>A CPU does not foresee so many rows that are each read a little at a time.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Prefetch<T>(int index, int down)
        where T : struct, ILanes<T>
    {
        for (int row = 0; row < Block; row++, index += shifts.Width)
        {
            T.Prefetch(solvedBytes, (index - down * shifts.Width) * result.CodeBytes);
            T.Prefetch(result.Bytes, index * result.CodeBytes);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Copy<T>(int start, int top)
        where T : struct, ILanes<T>
    {
        int end = start + Math.Min(top + Block, shifts.Height) * shifts.Width;
        for (int index = start + top * shifts.Width; index < end; index += shifts.Width)
            result.StoreCode(index, solved.Load<T>(index));
    }

    /// <summary>
    /// It filters the squares of the codes, which stand for their light: first along rows, and then down.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Move<T>(int start, int x, int top, Offset shift, T mayTakeFirst, T mayTakeSecond)
        where T : struct, ILanes<T>
    {
        TCodes codes = solved;
        LcCodes moved = result;
        int width = shifts.Width;
        int height = shifts.Height;

        // The source lies a fraction past this whole offset, and is filtered from one pixel before it to two after.
        int right = -shift.Right >> FieldShifts.StepBits;
        int down = -shift.Down >> FieldShifts.StepBits;
        var across = new WarpTaps<T>(-shift.Right - right * FieldShifts.Steps);
        var along = new WarpTaps<T>(-shift.Down - down * FieldShifts.Steps);
        bool isInside = x + right >= 1 && x + right + T.Count + 2 <= width;
        int wholeDown = shift.InPixels().Down;
        int secondFrom = ((top - wholeDown) | (Block - 1)) + 1 + wholeDown;
        int bottom = Math.Min(top + Block, height);
        T greatest = topCode;
        T above = 0f;
        T upper = 0f;
        T lower = 0f;
        for (int row = top - 3; row < bottom; row++)
        {
            int source = start + Math.Max(0, Math.Min(row + down + 2, height - 1)) * width;
            T below;
            if (isInside)
            {
                T before = codes.Load<T>(source + x + right - 1);
                T first = codes.Load<T>(source + x + right);
                T second = codes.Load<T>(source + x + right + 1);
                T after = codes.Load<T>(source + x + right + 2);
                below = across.Apply(before * before, first * first, second * second, after * after);
            }
            else
            {
                below = FilteredAtEdge<T>(source, x + right, -shift.Right - right * FieldShifts.Steps);
            }

            if (row >= top)
            {
                T code = WarpTaps<T>.ToCode(along.Apply(above, upper, lower, below), greatest);
                T mayTake =
                    row - wholeDown >= height ? 0f
                    : row < secondFrom ? mayTakeFirst
                    : mayTakeSecond;
                int index = start + row * width + x;
                moved.StoreCode(index, T.IfLess(0f, mayTake, code, codes.Load<T>(index)));
            }

            above = upper;
            upper = lower;
            lower = below;
        }
    }

    /// <summary>1 in the lanes whose source, from column x on, may be taken; else 0.</summary>
    [MethodImpl(AggressiveInlining)]
    private T MayTake<T>(int field, int x, int y, Offset shift)
        where T : struct, ILanes<T>
    {
        if (y < 0 || y >= shifts.Height)
            return 0f;
        T column = T.Index + x;
        int border = (x | (Block - 1)) + 1;
        T agrees = T.IfLess(column, border, Agrees<T>(field, x, y, shift), Agrees<T>(field, border, y, shift));
        return T.IfLess(column, shifts.Width, agrees, 0f);
    }

    [MethodImpl(AggressiveInlining)]
    private float Agrees<T>(int field, int x, int y, Offset shift)
        where T : struct, ILanes<T> =>
        x >= 0
        && x < shifts.Width
        && (shifts.At<T>(field, x, y) - shift).Size <= WarpTaps<T>.MostSlip * FieldShifts.Steps + shift.Size / 2
            ? 1f
            : 0f;

    [MethodImpl(AggressiveOptimization)]
    private T FilteredAtEdge<T>(int row, int x, int steps)
        where T : struct, ILanes<T> =>
        new WarpTaps<T>(steps).Apply(
            SquareAt<T>(row, x - 1),
            SquareAt<T>(row, x),
            SquareAt<T>(row, x + 1),
            SquareAt<T>(row, x + 2)
        );

    [MethodImpl(AggressiveInlining)]
    private T SquareAt<T>(int row, int x)
        where T : struct, ILanes<T>
    {
        int window = Math.Max(0, Math.Min(x, shifts.Width - T.Count));
        T code = solved.LoadNear(row + window, T.AtMost(T.AtLeast(T.Index + x, 0f), shifts.Width - 1) - window);
        return code * code;
    }
}
