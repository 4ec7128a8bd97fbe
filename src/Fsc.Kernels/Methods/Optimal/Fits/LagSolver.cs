namespace Fsc.Kernels;

/// <summary>A fit that works through a slow LC's lag, from the state in which the last frame left each pixel.</summary>
/// <remarks>
/// The pixel's lights are those of <see cref="LaggedDrives"/>. What the old state lets through is taken off the need.
/// </remarks>
internal struct LagSolver<TFit>(TFit fit, FilterTable filters, LaggedDrives lag, Panel panel, FieldShifts shifts)
    : IPixelSolver
    where TFit : struct, IFit
{
    private readonly View<float> states = lag.State.Transmittance;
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
            passed = passed.Plus(filters.Of<T>(subpixel), State<T>(subpixel * pixels, pixel.X, pixel.Y));
        Rgb<T> light = default;
        for (int field = 0; field < shares.Length; field++)
            light = light.Plus(pixel.Light(field), T.Read(shares, field));
        return (pixel.Needed - light * passed).AtLeast(0f);
    }

    /// <summary>
    /// The old state shows in the first flash, so it counts at the place to which that field is moved.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private readonly T State<T>(int start, int x, int y)
        where T : struct, ILanes<T>
    {
        if (!shifts.Exist)
            return T.Load(states, start + y * width + x);
        Offset shift = shifts.At<T>(0, x, y).InPixels();
        T column = T.AtMost(T.AtLeast(T.Index + (x + shift.Right), 0f), width - 1);
        return T.Gather(states, start + shifts.RowOf(y, shift) * width, column);
    }
}
