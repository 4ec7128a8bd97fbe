namespace Fsc.Kernels;

/// <summary>
/// Maximum 0: the backlight that a pixel needs behind colour filters. On a fine grid it is half the work of
/// <see cref="NeededLight"/>.
/// </summary>
internal readonly struct PeakNeed(FilterSubpixels filters) : IZoneMeasure
{
    public StatisticCounts Counts
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Maxima: 1);
    }

    [MethodImpl(AggressiveInlining)]
    public void Measure<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IZonePixel<T> => pixel.Max(0, filters.Need(pixel.Target));
}
