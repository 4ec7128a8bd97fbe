namespace Fsc.Kernels;

/// <summary>Gamma redistribution: moves as much of a pixel's light as fits into one dominant field.</summary>
public static class Redistribution
{
    /// <summary>The widest opening at which the light exceeds the target in no colour.</summary>
    /// <param name="target">The light that is wanted.</param>
    /// <param name="light">The dominant field's backlight, above zero.</param>
    [MethodImpl(AggressiveInlining)]
    public static T Dominant<T>(in Rgb<T> target, in Rgb<T> light)
        where T : struct, ILanes<T>
    {
        // A colour that is neither wanted nor lit must set no limit, yet black must stay closed.
        // A trace of the pixel's own light, far below one code, does both.
        T trace = target.Sum() * 1e-10f;
        T fit = T.Min(T.Min((target.R + trace) / light.R, (target.G + trace) / light.G), (target.B + trace) / light.B);
        return T.Min(fit, 1f);
    }

    /// <summary>The light that is still wanted after a field has been shown.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> Residual<T>(in Rgb<T> target, in Rgb<T> light, T openness)
        where T : struct, ILanes<T>
    {
        // The margin takes rounding noise to zero. Over a dark residual backlight, that noise would open cells at random.
        return (target * 0.999999f).Plus(light, -openness).AtLeast(0f);
    }
}
