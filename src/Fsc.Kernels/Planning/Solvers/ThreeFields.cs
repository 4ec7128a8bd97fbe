using static Fsc.Kernels.ErrorWeights;

namespace Fsc.Kernels;

/// <summary>
/// The bounded 3×3 solve: the transmittances with which three fields of any colours add up to a pixel.
/// </summary>
internal static class ThreeFields
{
    // The ridge (Tikhonov regularisation), as a share of the fields' total brightness squared.
    private const float RelativeRidge = 1e-6f;

    // The mix scales with the determinant, which in the dark is the square of the least ridge: 10⁻²⁴. Its floor lies
    // below that, and the floor of its brightness lower again, yet within the normal floats.
    private const float LeastMix = 1e-26f;
    private const float LeastMixBrightness = 1e-34f;

    /// <summary>
    /// The transmittances of fields 0, 1 and 2, held in R, G and B. None is negative; some may be above 1.
    /// </summary>
    /// <remarks>A colour outside the fields' triangle gets a nearby one on its edge, at the right brightness.</remarks>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> Transmittances<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IPixel<T> =>
        Transmittances(pixel.Needed, pixel.Light(0), pixel.Light(1), pixel.Light(2));

    /// <summary>The same, for a wanted colour and the lights of the three fields.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> Transmittances<T>(in Rgb<T> wanted, in Rgb<T> a, in Rgb<T> b, in Rgb<T> c)
        where T : struct, ILanes<T>
    {
        // Until the end, each Rgb holds one value for each field. First find how much redder and bluer each field is
        // than the wanted colour at the same brightness. A mix has the right chromaticity where both sum to zero.
        Rgb<T> levels = new(Brightness(a), Brightness(b), Brightness(c));
        T level = Brightness(wanted);
        T perLevel = (T)(-1f) / (level + Floors.Product);
        Rgb<T> red = new Rgb<T>(a.R, b.R, c.R).Plus(levels, wanted.R * perLevel);
        Rgb<T> blue = new Rgb<T>(a.B, b.B, c.B).Plus(levels, wanted.B * perLevel);

        // Project (1, 1, 1) onto the mixes that do, by the 2×2 normal equations. With the ridge, fields of one colour
        // share the light evenly. The result is left multiplied by the determinant, which saves a division.
        T total = levels.Sum();
        T ridge = T.MulAdd(total * total, RelativeRidge, Floors.Divisor);
        T rr = T.MulAdd(red.R, red.R, T.MulAdd(red.G, red.G, T.MulAdd(red.B, red.B, ridge)));
        T bb = T.MulAdd(blue.R, blue.R, T.MulAdd(blue.G, blue.G, T.MulAdd(blue.B, blue.B, ridge)));
        T rb = red.Dot(blue);
        T redSum = red.Sum();
        T blueSum = blue.Sum();
        T determinant = rr * bb - rb * rb;
        Rgb<T> mix = Rgb<T>
            .Grey(determinant)
            .Plus(red, rb * blueSum - bb * redSum)
            .Plus(blue, rb * redSum - rr * blueSum)
            .AtLeast(LeastMix);

        // Scale the mix to the wanted brightness.
        return mix
            * (
                level
                / T.MulAdd(mix.R, levels.R, T.MulAdd(mix.G, levels.G, T.MulAdd(mix.B, levels.B, LeastMixBrightness)))
            );
    }
}
