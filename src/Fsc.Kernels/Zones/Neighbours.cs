namespace Fsc.Kernels;

/// <summary>The zones around consecutive zones of a grid. Past an edge, the edge's own zone stands in.</summary>
internal readonly struct Neighbours<T>
    where T : struct, ILanes<T>
{
    /// <summary>A block is a zone and its eight neighbours.</summary>
    private const int BlockSide = 3;
    public const int BlockZones = BlockSide * BlockSide;

    private readonly ZoneGrid grid;

    [MethodImpl(AggressiveInlining)]
    public Neighbours(ZoneGrid grid, int firstZone)
    {
        T zone = T.Index + firstZone;
        this.grid = grid;

        // Lanes have no integer division. The half keeps the rounded quotient clear of a whole number.
        Row = T.Floor((zone + 0.5f) / grid.Columns);
        Column = zone - Row * grid.Columns;
    }

    public T Column
    {
        [MethodImpl(AggressiveInlining)]
        get;
    }

    public T Row
    {
        [MethodImpl(AggressiveInlining)]
        get;
    }

    /// <summary>
    /// The number of the zone that lies <paramref name="right"/> columns and <paramref name="down"/> rows away.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public T At(int right, int down) =>
        T.MulAdd(
            T.Min(T.Max(Row + down, 0f), grid.Rows - 1),
            grid.Columns,
            T.Min(T.Max(Column + right, 0f), grid.Columns - 1)
        );

    /// <summary>One of the nine zones in a 3×3 block, numbered row by row.</summary>
    [MethodImpl(AggressiveInlining)]
    public T InBlock(int number) => At(number % BlockSide - 1, number / BlockSide - 1);
}
