namespace Fsc.Kernels;

/// <summary>Mean 0 and maximum 0: the backlight that a pixel needs behind colour filters.</summary>
internal readonly struct NeededLight(FilterSubpixels filters) : IZoneMeasure
{
    public StatisticCounts Counts
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Means: 1, Maxima: 1);
    }

    [MethodImpl(AggressiveInlining)]
    public void Measure<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IZonePixel<T>
    {
        T need = filters.Need(pixel.Target);
        pixel.Mean(0, need);
        pixel.Max(0, need);
    }
}
