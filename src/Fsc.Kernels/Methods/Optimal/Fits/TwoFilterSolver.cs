namespace Fsc.Kernels;

/// <summary>The fit behind two filters, as the solver for an instant panel.</summary>
internal readonly struct TwoFilterSolver(TwoFilterFit fit) : IPlainSolver
{
    [MethodImpl(AggressiveInlining)]
    public static void Show<T, TPixel>(in TwoFilterFit fit, ref TPixel pixel, in Rgb<T> needed)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        Rgb<T> other = pixel.Light(0);
        for (int field = 2; field < fit.Fields; field++)
            other += pixel.Light(field);
        FourCells<T> cells = fit.Solve(
            needed,
            other.AtLeast(FitMath.LeastLight),
            pixel.Light(1).AtLeast(FitMath.LeastLight)
        );
        pixel.Show(0, cells.OtherFirst);
        pixel.Show(1, cells.OtherSecond);
        pixel.Show(2, cells.DominantFirst);
        pixel.Show(3, cells.DominantSecond);
        for (int field = 2; field < fit.Fields; field++)
        {
            pixel.Show(2 * field, cells.OtherFirst);
            pixel.Show(2 * field + 1, cells.OtherSecond);
        }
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
        Rgb<T> light = default;
        for (int field = 0; field < fit.Fields; field++)
            light = light.Plus(pixel.Light(field), T.Read(shares, field));
        TwoFilterSolver.Show(fit, ref pixel, (pixel.Needed - light * passed).AtLeast(0f));
    }
}
