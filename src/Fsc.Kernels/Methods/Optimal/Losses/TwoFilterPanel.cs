namespace Fsc.Kernels;

/// <summary>A panel with two filters, whose transmittances <see cref="TwoFilterFit"/> sets.</summary>
internal readonly struct TwoFilterPanel(MethodContext context) : ISequentialPanel
{
    private readonly TwoFilterFit fit = new(context.Display.Panel, context.Fields);
    private readonly float leak = (float)context.Display.Panel.Leak;
    private readonly View<float> stateShares = context.LagToSolve?.StateShares ?? context.Memory.Allocate<float>(1);
    private readonly int isSlow = context.LagToSolve is null ? 0 : 1;

    [MethodImpl(AggressiveOptimization)]
    public void SetTransmittances<T>(in SampleGrid grid, int index, in Rgb<T> target)
        where T : struct, ILanes<T>
    {
        FourCells<T> cells = fit.Solve(
            Needed(grid, index, target),
            OtherLight<T>(grid, index),
            TwoFilterFit.LightOf<T>(grid, 1, index)
        );
        T.Store(grid.Transmittances, index, cells.OtherFirst);
        T.Store(grid.Transmittances, index + grid.Size, cells.OtherSecond);
        T.Store(grid.Transmittances, index + 2 * grid.Size, cells.DominantFirst);
        T.Store(grid.Transmittances, index + 3 * grid.Size, cells.DominantSecond);
    }

    [MethodImpl(AggressiveOptimization)]
    public Rgb<T> Shown<T>(in SampleGrid grid, int index)
        where T : struct, ILanes<T>
    {
        Rgb<T> shown = default;
        for (int field = 0; field < grid.Fields; field++)
            shown += Emitted<T>(grid, field, index, index);
        return shown;
    }

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Emitted<T>(in SampleGrid grid, int field, int index, int cells)
        where T : struct, ILanes<T> => grid.LightOf<T>(field, index) * Passed<T>(grid, field, cells);

    [MethodImpl(AggressiveOptimization)]
    public void AddGradient<T>(in SampleGrid grid, int index, in Rgb<T> gradient)
        where T : struct, ILanes<T>
    {
        for (int field = 0; field < grid.Fields; field++)
            grid.AddGradient(field, index, gradient * Passed<T>(grid, field, index));
    }

    /// <summary>All of it, as without filters.</summary>
    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Uncompensated<T>(in SampleGrid grid, int index, in Rgb<T> gradient)
        where T : struct, ILanes<T> => gradient;

    [MethodImpl(AggressiveOptimization)]
    public void Backpropagate<T>(in SampleGrid grid, in FieldGradients gradients)
        where T : struct, ILanes<T>
    {
        int index = gradients.Index;
        fit.Backpropagate(
            grid,
            gradients,
            grid.Target<T>(index),
            OtherLight<T>(grid, index),
            TwoFilterFit.LightOf<T>(grid, 1, index)
        );
    }

    [MethodImpl(AggressiveInlining)]
    public void BackpropagateState<T>(in SampleGrid grid, int index)
        where T : struct, ILanes<T>
    {
        if (isSlow != 0)
            grid.AddGradient(0, index, Rgb<T>.Load(grid.StillGradient, index, grid.Size) * Closed<T>(grid, 0, index));
    }

    [MethodImpl(AggressiveInlining)]
    private static Rgb<T> OtherLight<T>(in SampleGrid grid, int index)
        where T : struct, ILanes<T>
    {
        Rgb<T> light = TwoFilterFit.LightOf<T>(grid, 0, index);
        for (int field = 2; field < grid.Fields; field++)
            light += TwoFilterFit.LightOf<T>(grid, field, index);
        return light;
    }

    [MethodImpl(AggressiveInlining)]
    private Rgb<T> Passed<T>(in SampleGrid grid, int field, int index)
        where T : struct, ILanes<T> =>
        Closed<T>(grid, field, index).Plus(fit.PassedIn<T>(grid, field, index), 1 - leak);

    [MethodImpl(AggressiveInlining)]
    private Rgb<T> Needed<T>(in SampleGrid grid, int index, in Rgb<T> target)
        where T : struct, ILanes<T>
    {
        Rgb<T> needed = target;
        for (int field = 0; leak + isSlow > 0 && field < grid.Fields; field++)
            needed -= grid.LightOf<T>(field, index) * Closed<T>(grid, field, index);
        return needed.AtLeast(0f) * (1 / (1 - leak));
    }

    /// <summary>What passes in a field when the fit gives 0: the leak, and a slow LC's old state.</summary>
    [MethodImpl(AggressiveInlining)]
    private Rgb<T> Closed<T>(in SampleGrid grid, int field, int index)
        where T : struct, ILanes<T>
    {
        var passed = Rgb<T>.Grey(leak);
        if (isSlow != 0)
        {
            SurveyedPixels.Split(T.Load(grid.States, index), out T first, out T second);
            passed = passed.Plus(fit.Passed(first, second), T.Read(stateShares, field) * (1 - leak));
        }

        return passed;
    }
}
