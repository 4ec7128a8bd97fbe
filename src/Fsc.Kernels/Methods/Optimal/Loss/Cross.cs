namespace Fsc.Kernels;

/// <summary>A weighted sum over a cell and its four neighbours, from five planes of weights.</summary>
internal readonly struct Cross<T>
    where T : struct, ILanes<T>
{
    private readonly int toLeft;
    private readonly int toRight;
    private readonly int toAbove;
    private readonly int toBelow;
    private readonly T own;
    private readonly T left;
    private readonly T right;
    private readonly T above;
    private readonly T below;

    /// <summary>Transposed, a neighbour has the weight that it gives this cell.</summary>
    [MethodImpl(AggressiveInlining)]
    public Cross(in CellGrid grid, int cell, in View<float> weights, int at, bool transposed)
    {
        toLeft = grid.StepTo(cell, -1, 0);
        toRight = grid.StepTo(cell, 1, 0);
        toAbove = grid.StepTo(cell, 0, -1);
        toBelow = grid.StepTo(cell, 0, 1);
        own = T.Load(weights, at);
        left = T.Load(weights, transposed ? at + toLeft + 2 * grid.Size : at + grid.Size);
        right = T.Load(weights, transposed ? at + toRight + grid.Size : at + 2 * grid.Size);
        above = T.Load(weights, transposed ? at + toAbove + 4 * grid.Size : at + 3 * grid.Size);
        below = T.Load(weights, transposed ? at + toBelow + 3 * grid.Size : at + 4 * grid.Size);
    }

    [MethodImpl(AggressiveInlining)]
    public T Sum(in View<float> values, int at)
    {
        T across = T.MulAdd(T.Load(values, at + toLeft), left, T.Load(values, at + toRight) * right);
        T down = T.MulAdd(T.Load(values, at + toAbove), above, T.Load(values, at + toBelow) * below);
        return T.MulAdd(T.Load(values, at), own, across + down);
    }
}
