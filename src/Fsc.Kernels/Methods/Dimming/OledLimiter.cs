namespace Fsc.Kernels;

/// <summary>A method that holds an emissive panel's heat down by darkening the picture (Hammer 2014, §7.4).</summary>
/// <remarks>
/// A full-on backlight behind a panel that does not leak stands for the emitters, so the LC planes are the OLED's own
/// signal.
/// </remarks>
public abstract record OledLimiter : FilterMethod
{
    private protected OledLimiter() { }

    /// <summary>The mean light, with full white at 1, that the panel can keep up.</summary>
    [Option("The mean light, with full white at 1, that the panel can keep up.", Least = 0.01, Most = 1)]
    public double Limit { get; init; } = 0.35;

    /// <inheritdoc/>
    protected internal override ZoneGrid PlanGrid(DisplayModel display) => ZoneGrid.Whole;

    /// <summary>
    /// Mean 0: the mean of the subpixels, which stands for power. Mean 1: its square root, for how bright the cell
    /// looks.
    /// </summary>
    internal readonly struct Load : IZoneMeasure
    {
        public StatisticCounts Counts => new(Means: 2);

        [MethodImpl(AggressiveInlining)]
        public void Measure<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IZonePixel<T>
        {
            T load = pixel.Target.Sum() * (1f / 3);
            pixel.Mean(0, load);
            pixel.Mean(1, T.Sqrt(load));
        }
    }
}
