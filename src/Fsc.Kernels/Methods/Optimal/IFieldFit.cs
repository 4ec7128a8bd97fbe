namespace Fsc.Kernels;

/// <summary>What the optimiser needs of a pixel solver for several fields. Field 1 is the dominant one.</summary>
internal interface IFieldFit : IPixelSolver
{
    /// <summary>Stores each field's openness, from 0 to 1, in the grid's <see cref="SampleGrid.Passes"/>.</summary>
    void Open<T>(in SampleGrid grid, int index, in Rgb<T> wanted)
        where T : struct, ILanes<T>;

    /// <summary>Takes the gradient with respect to each field's emitted light back through the solver, to its backlight.</summary>
    void Pull<T>(in SampleGrid grid, in FieldSlopes slopes, in Rgb<T> wanted)
        where T : struct, ILanes<T>;
}

/// <summary>Where a sample's fields land on the moving eye's retina, and so the loss's gradient with respect to each one's light.</summary>
internal readonly struct FieldSlopes(int index, int before, int after, int last)
{
    public readonly int Index = index;

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Of<T>(in SampleGrid grid, int field)
        where T : struct, ILanes<T>
    {
        int seenAt = field == 0 ? before : field == 1 ? Index : field == 2 ? after : last;
        return Rgb<T>.Load(grid.Still, Index, grid.Size) + Rgb<T>.Load(grid.Moving, seenAt, grid.Size);
    }
}
