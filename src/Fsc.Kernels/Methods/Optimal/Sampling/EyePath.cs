namespace Fsc.Kernels;

/// <summary>The cells in which an eye sees each of up to four fields. It looks at the second.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct EyePath(int first, int second, int third, int fourth)
{
    [MethodImpl(AggressiveInlining)]
    public static EyePath Still(int index) => new(index, index, index, index);

    /// <summary>Once round a square of four cells. A zone is tiled with such rings.</summary>
    [MethodImpl(AggressiveInlining)]
    public static EyePath Ring(in CellGrid grid, int zone, int cell)
    {
        int corner = grid.IndexOf(zone, cell);
        return new(
            corner,
            corner + grid.StepTo(cell, 1, 0),
            corner + grid.StepTo(cell, 1, 1),
            corner + grid.StepTo(cell, 0, 1)
        );
    }

    [MethodImpl(AggressiveInlining)]
    public int At(int field) => field < 2 ? (field == 0 ? first : second) : (field == 2 ? third : fourth);

    /// <summary>The same ring, begun at another corner.</summary>
    [MethodImpl(AggressiveInlining)]
    public EyePath From(int corner) =>
        new(At(corner), At((corner + 1) % 4), At((corner + 2) % 4), At((corner + 3) % 4));
}
