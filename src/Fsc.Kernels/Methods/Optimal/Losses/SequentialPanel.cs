namespace Fsc.Kernels;

/// <summary>A panel without filters, whose transmittances a fit sets.</summary>
internal readonly struct SequentialPanel<TFit>(MethodContext context) : ISequentialPanel
    where TFit : struct, IFieldFit
{
    private readonly float leak = (float)context.Display.Panel.Leak;

    private readonly View<float> stateShares = context.LagToSolve?.StateShares ?? context.Memory.Allocate<float>(1);
    private readonly int isSlow = context.LagToSolve is null ? 0 : 1;

    [MethodImpl(AggressiveOptimization)]
    public void SetTransmittances<T>(in SampleGrid grid, int index, in Rgb<T> target)
        where T : struct, ILanes<T> => default(TFit).SetTransmittances(grid, index, Needed(grid, index, target));

    [MethodImpl(AggressiveOptimization)]
    public Rgb<T> Shown<T>(in SampleGrid grid, int index)
        where T : struct, ILanes<T>
    {
        Rgb<T> shown = default;
        for (int field = 0; field < grid.Fields; field++)
            shown = shown.Plus(grid.LightOf<T>(field, index), Transmittance<T>(grid, field, index));
        return shown;
    }

    [MethodImpl(AggressiveOptimization)]
    public void AddGradient<T>(in SampleGrid grid, int index, in Rgb<T> gradient)
        where T : struct, ILanes<T>
    {
        for (int field = 0; field < grid.Fields; field++)
            grid.AddGradient(field, index, gradient * Transmittance<T>(grid, field, index));
    }

    /// <summary>
    /// All of it: the error that a fit leaves is nearly orthogonal to the lights whose transmittances are free.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Uncompensated<T>(in SampleGrid grid, int index, in Rgb<T> gradient)
        where T : struct, ILanes<T> => gradient;

    /// <summary>
    /// What really passes in a field: the fit's transmittance, with the leak and a slow LC's old state.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private T Transmittance<T>(in SampleGrid grid, int field, int index)
        where T : struct, ILanes<T> =>
        T.MulAdd(
            T.Load(grid.Transmittances, index + field * grid.Size),
            1 - leak,
            ClosedTransmittance<T>(grid, field, index)
        );

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Emitted<T>(in SampleGrid grid, int field, int index, int cells)
        where T : struct, ILanes<T> => grid.LightOf<T>(field, index) * Transmittance<T>(grid, field, cells);

    [MethodImpl(AggressiveInlining)]
    public void Backpropagate<T>(in SampleGrid grid, in FieldGradients gradients)
        where T : struct, ILanes<T> =>
        default(TFit).Backpropagate(grid, gradients, Needed(grid, gradients.Index, grid.Target<T>(gradients.Index)));

    [MethodImpl(AggressiveInlining)]
    public void BackpropagateState<T>(in SampleGrid grid, int index)
        where T : struct, ILanes<T>
    {
        // Nearly all of it is in the first field.
        if (isSlow != 0)
        {
            grid.AddGradient(
                0,
                index,
                Rgb<T>.Load(grid.StillGradient, index, grid.Size) * ClosedTransmittance<T>(grid, 0, index)
            );
        }
    }

    /// <summary>
    /// What the fit must supply: the target less what passes a closed panel, scaled to the LC's range.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private Rgb<T> Needed<T>(in SampleGrid grid, int index, in Rgb<T> target)
        where T : struct, ILanes<T>
    {
        Rgb<T> needed = target;
        for (int field = 0; leak + isSlow > 0 && field < grid.Fields; field++)
            needed = needed.Plus(grid.LightOf<T>(field, index), -ClosedTransmittance<T>(grid, field, index));
        return needed.AtLeast(0f) * (1 / (1 - leak));
    }

    /// <summary>What passes in a field when the fit gives 0.</summary>
    [MethodImpl(AggressiveInlining)]
    private T ClosedTransmittance<T>(in SampleGrid grid, int field, int index)
        where T : struct, ILanes<T>
    {
        T transmittance = leak;
        if (isSlow != 0)
            transmittance = T.MulAdd(T.Load(grid.States, index), T.Read(stateShares, field) * (1 - leak), leak);
        return transmittance;
    }
}
