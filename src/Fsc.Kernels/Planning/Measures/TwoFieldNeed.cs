namespace Fsc.Kernels;

/// <summary>Maxima 0 and 1: the transmittance that each of two fields would need under its present light.</summary>
internal readonly struct TwoFieldNeed : IZoneMeasure
{
    // Our own cap on the factor by which a pixel may ask for a field to be raised.
    private const float GreatestNeed = 16f;

    public StatisticCounts Counts => new(Maxima: 2);

    [MethodImpl(AggressiveInlining)]
    public void Measure<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IZonePixel<T>
    {
        Rgb<T> needs = Of(pixel.Target, pixel.Light(0), pixel.Light(1));
        pixel.Max(0, needs.R);
        pixel.Max(1, needs.G);
    }

    /// <summary>The two transmittances, held in R and G.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> Of<T>(in Rgb<T> target, in Rgb<T> a, in Rgb<T> b)
        where T : struct, ILanes<T>
    {
        TwoFields.Transmittances<T>(target, a, b, GreatestNeed, out T first, out T second);
        return new(first, second, 0f);
    }
}
