namespace Fsc.Kernels;

/// <summary>A fit as the solver for an instant panel.</summary>
internal struct FitSolver<TFit>(TFit fit) : IPlainSolver
    where TFit : struct, IPixelFit
{
    [MethodImpl(AggressiveInlining)]
    public void Solve<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T> => fit.Show(ref pixel, pixel.Needed);
}

/// <summary>Chooses the solver that goes with a fit.</summary>
internal static class FitSolver
{
    /// <summary>What ends a frame by solving every pixel, through the LC's lag if it has any.</summary>
    public static Action For<TFit>(MethodContext context, TFit fit, FilterTable filters)
        where TFit : struct, IPixelFit
    {
        if (context.LagToSolve is not LaggedDrives lag)
            return () => context.Solve(new FitSolver<TFit>(fit));
        var call = new LagSolver<TFit>.Call(fit, filters, lag, context.Display.Panel);
        return () => context.SolveBy(call);
    }
}
