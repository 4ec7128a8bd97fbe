namespace Fsc.Kernels;

/// <summary>A fit that works through a slow LC's lag, from the state in which the last frame left each pixel.</summary>
/// <remarks>
/// The pixel's lights are those of <see cref="LaggedDrives"/>. What the old state lets through is taken off the need.
/// </remarks>
internal struct LagSolver<TFit>(
    TFit fit,
    FilterTable filters,
    LaggedDrives lag,
    Panel panel,
    View<float> states,
    FieldShifts shifts
) : IPixelSolver
    where TFit : struct, IPixelFit
{
    private readonly View<float> shares = lag.StateShares;
    private readonly int width = panel.Width!.Value;
    private readonly int pixels = panel.Width!.Value * panel.Height!.Value;

    [MethodImpl(AggressiveInlining)]
    public void Solve<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T> => fit.Show(ref pixel, Needed<T, TPixel>(ref pixel));

    [MethodImpl(AggressiveOptimization)]
    private readonly Rgb<T> Needed<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        Rgb<T> passed = default;
        for (int subpixel = 0; subpixel < filters.Subpixels; subpixel++)
            passed = passed.Plus(filters.Of<T>(subpixel), State(subpixel * pixels, pixel.Column, pixel.Row));
        Rgb<T> light = default;
        for (int field = 0; field < shares.Length; field++)
            light = light.Plus(pixel.Light(field), T.Read(shares, field));
        return (pixel.Needed - light * passed).AtLeast(0f);
    }

    /// <summary>
    /// The old state shows in the first flash, so it counts at the place to which that field is moved.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private readonly T State<T>(int start, T column, T row)
        where T : struct, ILanes<T>
    {
        if (!shifts.Exist)
            return T.LoadAt(states, start, row, width, column);
        shifts.ShownAt(0, column, row, out T shownColumn, out T shownRow);
        return T.GatherAt(states, start, shownRow, width, shownColumn);
    }

    /// <summary>Makes the solver for each eye, from that eye's own state.</summary>
    internal sealed class Call(TFit fit, FilterTable filters, LaggedDrives lag, Panel panel) : ISolverCall
    {
        public void Run(PanelPasses passes, EyeState eye, in FieldShifts shifts) =>
            passes.Solve(new LagSolver<TFit>(fit, filters, lag, panel, eye.Lag!.Transmittance, shifts), eye, shifts);
    }
}
