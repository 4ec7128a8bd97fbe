namespace Fsc.Kernels;

/// <summary>
/// How far each edge of the display's gamut can move in before it meets a pixel of the zone. Minima 0 to 2 are the
/// shares of red, green and blue (see <see cref="UvPlane"/>), which limit a parallel move. Minima 3 to 5 are R/G, G/B
/// and B/R, which limit a rotation about a corner, and 6 to 8 are their inverses, for a rotation the other way.
/// </summary>
/// <remarks>
/// The tolerance is added to each channel, so that dark pixels, whose colour is mostly noise, set no limit.
/// </remarks>
internal readonly struct GamutLimits(UvPlane plane, float tolerance) : IZoneMeasure
{
    // The first of each three minima.
    public const int Shares = 0;
    public const int Ratios = 3;
    public const int InverseRatios = 6;

    public StatisticCounts Counts => new(Minima: 9);

    [MethodImpl(AggressiveInlining)]
    public void Measure<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IZonePixel<T>
    {
        Rgb<T> target = pixel.Target;
        Rgb<T> light = plane.Weigh(target).AtLeast(Floors.NoLight);
        Rgb<T> lenient = plane.Weigh(target + Rgb<T>.Grey(tolerance));
        Rgb<T> shares = lenient * ((T)1f / light.Sum());
        Rgb<T> reciprocal = Rgb<T>.Grey(1f) / light;
        pixel.Min(Shares, shares.R);
        pixel.Min(Shares + 1, shares.G);
        pixel.Min(Shares + 2, shares.B);
        pixel.Min(Ratios, lenient.R * reciprocal.G);
        pixel.Min(Ratios + 1, lenient.G * reciprocal.B);
        pixel.Min(Ratios + 2, lenient.B * reciprocal.R);
        pixel.Min(InverseRatios, lenient.G * reciprocal.R);
        pixel.Min(InverseRatios + 1, lenient.B * reciprocal.G);
        pixel.Min(InverseRatios + 2, lenient.R * reciprocal.B);
    }
}
