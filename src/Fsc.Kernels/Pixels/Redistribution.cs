namespace Fsc.Kernels;

/// <summary>Gamma redistribution: moves as much of a pixel's light as fits into one dominant field.</summary>
public static class Redistribution
{
    /// <summary>The widest opening at which the light exceeds the target in no colour.</summary>
    /// <param name="target">The light that is wanted, not negative.</param>
    /// <param name="light">The dominant field's backlight, above zero.</param>
    [MethodImpl(AggressiveInlining)]
    public static T Dominant<T>(in Rgb<T> target, in Rgb<T> light)
        where T : struct, ILanes<T>
    {
        // A colour that is neither wanted nor lit must set no limit, yet black must stay closed.
        // A trace of the pixel's own light, far below one code, does both.
        Rgb<T> fit = target.Plus(Rgb<T>.Grey(target.Sum()), 1e-10f) / light;
        return T.AtMost(fit.R, T.AtMost(fit.G, T.AtMost(fit.B, 1f)));
    }

    /// <summary>The light that is still wanted after a field has been shown. Where none is, it comes out a hair below zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> Residual<T>(in Rgb<T> target, in Rgb<T> light, T openness)
        where T : struct, ILanes<T>
    {
        // The margin takes rounding noise below zero. Over a dark residual backlight, that noise would open cells at random.
        return target.Plus(light, openness * -1.000001f);
    }
}
