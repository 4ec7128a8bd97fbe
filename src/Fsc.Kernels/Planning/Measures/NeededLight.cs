namespace Fsc.Kernels;

/// <summary>Mean 0: the backlight that a pixel needs behind colour filters.</summary>
internal readonly struct NeededLight(FilterSubpixels filters) : IZoneMeasure
{
    public StatisticCounts Counts => new(Means: 1);

    [MethodImpl(AggressiveInlining)]
    public void Measure<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IZonePixel<T> => pixel.Mean(0, filters.Need(pixel.Target));
}
