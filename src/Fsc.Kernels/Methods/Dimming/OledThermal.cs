namespace Fsc.Kernels;

/// <summary>
/// Type (C) of Hammer (2014, §7.4): only the parts that would overheat are darkened, by a blurred estimate of heat that
/// a joint bilateral filter lines up with the picture.
/// </summary>
public sealed record OledThermal : OledLimiter
{
    /// <inheritdoc/>
    public override string Name => "oled-thermal";

    /// <inheritdoc/>
    public override string Summary =>
        "For OLED panels: darkens only the parts that would overheat (Hammer 2014, type C).";

    /// <summary>How far heat spreads, as a share of the height.</summary>
    [Option("How far heat spreads, as a share of the height.", Least = 0.01, Most = 1)]
    public double Spread { get; init; } = 0.12;

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context)
    {
        var map = new HeatMap(context, Spread);
        View<float> heat = context.Memory.Allocate<float>(map.Grid.Count);
        JointBilateral aligned = map.Aligned(heat);
        EvenDrives.Set(context, 1);
        return () =>
        {
            map.Settle(map.Measure(), heat);
            context.Solve(new Solver(aligned, (float)Limit, context.Filters));
        };
    }

    internal readonly struct Solver(JointBilateral heat, float limit, FilterSubpixels filters) : IPixelSolver
    {
        [MethodImpl(AggressiveInlining)]
        public void Solve<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IPanelPixel<T>
        {
            // A detail too small to fill a cell is too small to heat it.
            Rgb<T> needed = pixel.Needed;
            JointBilateral filter = heat;
            T localHeat = filter.At(pixel.Column, pixel.Row, T.Sqrt(needed.Sum() * (1f / 3)), 0f);
            filters.Show(ref pixel, needed * (limit / T.Max(localHeat, limit)));
        }
    }
}
