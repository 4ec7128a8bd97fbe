namespace Fsc.Kernels;

/// <summary>
/// A method that sets the whole backlight to a fixed drive, and spreads the picture's levels over what the panel has
/// left.
/// </summary>
public abstract record ToneScaling : FilterMethod
{
    // Our own limit on how much brighter a pixel gets. A curve from the histogram would make a nearly black frame
    // white.
    private const double MostGain = 8;

    private protected ToneScaling() { }

    /// <summary>The backlight's drive.</summary>
    [Option("The backlight's drive.", Least = 0.01, Most = 1)]
    public double Drive { get; init; } = 0.5;

    /// <inheritdoc/>
    protected internal override ZoneGrid PlanGrid(DisplayModel display) => ZoneGrid.Whole;

    /// <summary>Returns the work for one frame: count the levels, build a tone curve from them, and apply it.</summary>
    /// <remarks>
    /// From the cumulative histogram and a curve from level to light, <c>fill</c> writes each level's transmittance.
    /// </remarks>
    private protected Action StartWithToneCurve(
        MethodContext context,
        Action<View<float>, PowerCurve, View<float>> fill
    )
    {
        var histogram = new LevelHistogram(context, ZoneGrid.Whole);
        var toLight = new PowerCurve(context.Memory, LevelHistogram.Gamma);
        View<float> table = context.Memory.Allocate<float>(LevelHistogram.Bins + 1);
        var toLevel = new PowerCurve(context.Memory, 1 / LevelHistogram.Gamma, LevelHistogram.TopLevel);
        var solver = new Solver(table, toLevel, context.Filters, (float)(MostGain / Drive));
        EvenDrives.Set(context, (float)Drive);
        return () =>
        {
            fill(histogram.Count(), toLight, table);
            context.Solve(solver);
        };
    }

    internal readonly struct Solver(View<float> table, PowerCurve toLevel, FilterSubpixels filters, float mostGain)
        : IPixelSolver
    {
        [MethodImpl(AggressiveInlining)]
        public void Solve<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IPanelPixel<T>
        {
            // The curve goes on the greatest colour, and the others keep their share of it.
            Rgb<T> target = pixel.Target;
            T greatest = target.Largest();
            T level = T.Min(toLevel.Apply(greatest), LevelHistogram.TopLevel);
            T gain = LaneMath.Interpolate(table, 0, level) / (greatest + Floors.Product);
            filters.Show(ref pixel, target * T.Min(gain, mostGain));
        }
    }
}
