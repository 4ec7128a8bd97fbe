namespace Fsc.Kernels;

/// <summary>The fit behind two filters, as the solver for an instant panel.</summary>
internal readonly struct TwoFilterSolver(TwoFilterFit fit) : IPlainSolver
{
    [MethodImpl(AggressiveInlining)]
    public static void Show<T, TPixel>(in TwoFilterFit fit, ref TPixel pixel, in Rgb<T> needed)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        FourCells<T> cells = fit.Solve(
            needed,
            pixel.Light(0).AtLeast(FitMath.LeastLight),
            pixel.Light(1).AtLeast(FitMath.LeastLight)
        );
        pixel.Show(0, cells.OtherFirst);
        pixel.Show(1, cells.OtherSecond);
        pixel.Show(2, cells.DominantFirst);
        pixel.Show(3, cells.DominantSecond);
    }

    [MethodImpl(AggressiveInlining)]
    public void Solve<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T> => Show(fit, ref pixel, pixel.Needed);
}

/// <summary>The same through a slow LC's lag, as in <see cref="LagSolver{TFit}"/>.</summary>
internal readonly struct TwoFilterLagSolver(TwoFilterFit fit, LaggedDrives lag, int width, FieldShifts shifts)
    : IPixelSolver
{
    private readonly OldStates states = new(lag.State.Transmittance, width, shifts);
    private readonly View<float> shares = lag.StateShares;
    private readonly int pixels = lag.State.Transmittance.Length / 2;

    [MethodImpl(AggressiveInlining)]
    public void Solve<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        Rgb<T> passed = fit.Passed(states.At<T>(0, pixel.X, pixel.Y), states.At<T>(pixels, pixel.X, pixel.Y));
        Rgb<T> light = (pixel.Light(0) * T.Read(shares, 0)).Plus(pixel.Light(1), T.Read(shares, 1));
        TwoFilterSolver.Show(fit, ref pixel, (pixel.Needed - light * passed).AtLeast(0f));
    }
}
