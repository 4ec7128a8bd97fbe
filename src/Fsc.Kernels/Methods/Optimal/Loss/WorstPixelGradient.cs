namespace Fsc.Kernels;

/// <summary>The gradient by the worst pixels' light, with the weights by which that light was interpolated.</summary>
internal readonly struct WorstPixelGradient(CellGrid grid, View<float> byPixelLight, View<float> weights)
{
    /// <summary>
    /// Adds a cell's share of the gradients of the pixels around, and multiplies the sum by its gain.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddTo<T>(View<float> byLight, View<float> gains, int index)
        where T : struct, ILanes<T>
    {
        var cross = new Cross<T>(grid, grid.CellOf(index), weights, index, transposed: true);
        T gain = T.Load(gains, index);
        for (int plane = 0, at = index; plane < grid.Planes; plane++, at += grid.Size)
            T.Store(byLight, at, (T.Load(byLight, at) + cross.Sum(byPixelLight, at)) * gain);
    }
}
