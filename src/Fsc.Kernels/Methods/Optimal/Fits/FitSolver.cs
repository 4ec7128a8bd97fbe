namespace Fsc.Kernels;

/// <summary>A fit as the solver for an instant panel.</summary>
internal struct FitSolver<TFit>(TFit fit) : IPlainSolver
    where TFit : struct, IFit
{
    [MethodImpl(AggressiveInlining)]
    public void Solve<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T> => fit.Show(ref pixel, pixel.Needed);
}
