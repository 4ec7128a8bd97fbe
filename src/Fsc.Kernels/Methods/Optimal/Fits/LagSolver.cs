namespace Fsc.Kernels;

/// <summary>A fit that works through a slow LC's lag, from the state in which the last frame left each pixel.</summary>
/// <remarks>
/// The pixel's lights are those of <see cref="LaggedDrives"/>. What the old state lets through is taken off the target.
/// </remarks>
internal readonly struct LagSolver<TFit>(LaggedDrives lag, int width, FieldShifts shifts) : IPixelSolver
    where TFit : struct, IFieldFit
{
    private readonly OldStates states = new(lag.State.Transmittance, width, shifts);
    private readonly View<float> shares = lag.StateShares;

    [MethodImpl(AggressiveInlining)]
    public void Solve<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T> => default(TFit).Show(ref pixel, Needed<T, TPixel>(ref pixel));

    [MethodImpl(AggressiveOptimization)]
    private Rgb<T> Needed<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        Rgb<T> needed = pixel.Needed;
        T state = states.At<T>(0, pixel.X, pixel.Y);
        for (int field = 0; field < shares.Length; field++)
            needed = needed.Plus(pixel.Light(field), state * -T.Read(shares, field));
        return needed.AtLeast(0f);
    }
}
