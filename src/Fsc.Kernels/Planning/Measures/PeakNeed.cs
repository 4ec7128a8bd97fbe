namespace Fsc.Kernels;

/// <summary>Maximum 0: the backlight that a pixel needs behind colour filters.</summary>
internal readonly struct PeakNeed(FilterSubpixels filters) : IZoneMeasure
{
    public StatisticCounts Counts => new(Maxima: 1);

    [MethodImpl(AggressiveInlining)]
    public void Measure<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IZonePixel<T> => pixel.Max(0, filters.Need(pixel.Target));
}
