using static Fsc.Kernels.ErrorWeights;

namespace Fsc.Kernels;

/// <summary>The last step of a fit by three or four fields: the dominant one makes up the pixel's brightness.</summary>
/// <remarks>
/// With the brightness n · colour, t1 = n · (w − Σ tf Lf) / n · L1, summed over the outer fields. A colour that the
/// lights cannot mix is then wrong in hue alone.
/// </remarks>
internal static class DominantRest
{
    /// <summary>The gradient by the brightness that is needed.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T ByBrightness<T>(in Samples samples, int index, in Rgb<T> dominant)
        where T : struct, ILanes<T> =>
        FitMath.IfFree(samples.Lc<T>(index, 1), samples.ByLc<T>(index, 1) / Brightness(dominant));

    /// <summary>The gradient by an outer transmittance, with what the dominant field makes up for taken off.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T ByOuter<T>(in Samples samples, int index, int field, in Rgb<T> light, T byBrightness)
        where T : struct, ILanes<T> =>
        FitMath.IfFree(
            samples.Lc<T>(index, field),
            T.MulAdd(Brightness(light), -byBrightness, samples.ByLc<T>(index, field))
        );

    /// <summary>From a gradient by a colour's brightness to that by the colour.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> ByColour<T>(T byBrightness)
        where T : struct, ILanes<T> => new(byBrightness, byBrightness * GreenWeight, byBrightness * BlueWeight);

    /// <summary>
    /// Adds a field's gradient: what a brighter light takes from the rest, and from the inverse's mix.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddByLight<T>(in Samples samples, int index, int field, T byBrightness, in Rgb<T> throughMix)
        where T : struct, ILanes<T> =>
        samples.AddByLight(index, field, ByColour(byBrightness * -samples.Lc<T>(index, field)) - throughMix);
}
