namespace Fsc.Kernels;

/// <summary>Where the chroma of Y′CbCr is sited.</summary>
/// <remarks>
/// Places are in quarters of a sample, so interpolation is exact, and gives the same bits whichever axis comes first.
/// </remarks>
internal readonly struct ChromaGrid
{
    /// <summary>Half a luma sample, in halved chroma's own.</summary>
    private const float HalfLuma = 0.25f;

    public readonly int ChromaWidth;
    public readonly int ChromaHeight;
    public readonly int ColumnShift;

    // Column x of luma lies at x × perColumn + firstColumn among the columns of chroma, and rows likewise.
    private readonly float perColumn;
    private readonly float firstColumn;
    private readonly float perRow;
    private readonly float firstRow;

    public ChromaGrid(FrameFormat format)
    {
        ChromaWidth = format.ChromaWidth;
        ChromaHeight = format.ChromaHeight;
        ColumnShift = format.Pixels.ChromaColumns / 2;
        perColumn = 1f / format.Pixels.ChromaColumns;
        perRow = 1f / format.Pixels.ChromaRows;

        ChromaSiting siting = format.Colour.Siting;
        bool betweenColumns = siting is ChromaSiting.Centre or ChromaSiting.Top or ChromaSiting.Bottom;
        firstColumn = ColumnShift == 1 && betweenColumns ? -HalfLuma : 0;
        firstRow = siting switch
        {
            _ when format.Pixels.ChromaRows == 1 => 0,
            ChromaSiting.Top or ChromaSiting.TopLeft => 0,
            ChromaSiting.Bottom or ChromaSiting.BottomLeft => -2 * HalfLuma,
            _ => -HalfLuma,
        };
    }

    /// <summary>The fraction of the way at which a place lies from the sample before it to the next, if any.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Locate<T>(T place, int last, out T before, out T next)
        where T : struct, ILanes<T>
    {
        before = T.Floor(place);
        next = T.Min(before + 1f, last);
        return place - before;
    }

    [MethodImpl(AggressiveInlining)]
    public T PlaceOfColumn<T>(T column)
        where T : struct, ILanes<T> => T.Max(T.MulAdd(column, perColumn, firstColumn), 0f);

    [MethodImpl(AggressiveInlining)]
    public T PlaceOfRow<T>(T row)
        where T : struct, ILanes<T> => T.Max(T.MulAdd(row, perRow, firstRow), 0f);
}
