namespace Fsc.Kernels;

/// <summary>
/// Type (A) of Hammer (2014, §7.4): the whole picture is darkened until its mean is within the limit.
/// </summary>
public sealed record OledHistogram : OledLimiter
{
    /// <inheritdoc/>
    public override string Name => "oled-histogram";

    /// <inheritdoc/>
    public override string Summary =>
        "For OLED panels: darkens the whole picture to a mean power (Hammer 2014, type A).";

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context)
    {
        EvenDrives.Set(context, 1);
        ZoneStatistics<Load> load = context.CreateStatistics(new Load());
        return () => context.Solve(new Solver(load.Measure().Values, (float)Limit, context.Filters));
    }

    internal readonly struct Solver(View<float> load, float limit, FilterSubpixels filters) : IPixelSolver
    {
        [MethodImpl(AggressiveInlining)]
        public void Solve<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IPanelPixel<T>
        {
            filters.Show(ref pixel, pixel.Needed * (limit / T.Max(T.ReadAt(load, 0, 0f), limit)));
        }
    }
}
