using static Fsc.Kernels.ErrorWeights;

namespace Fsc.Kernels;

/// <summary>Four fields whose outer lights are far from pure, as the lag of a slow LC mixes them.</summary>
/// <remarks>
/// The need and the dominant light are both written as mixes of the outer lights, M = (L0 L2 L3). The dominant share d
/// rises until an outer one reaches 0. Then comes <see cref="DominantRest"/>. It is slower than
/// <see cref="FourFieldFit"/>.
/// <code>
/// y = M⁻¹ w, s = M⁻¹ L1
/// d = clamp(the least yk / sk, of the outer fields k with sk above 0)
/// (t0, t2, t3) = clamp(y − d s)
/// </code>
/// </remarks>
internal readonly struct MixedFourFieldFit : IFit
{
    [MethodImpl(AggressiveInlining)]
    public void Show<T, TPixel>(ref TPixel pixel, in Rgb<T> needed)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        Rgb<T> outer = Solve(needed, pixel.Light(0), pixel.Light(1), pixel.Light(2), pixel.Light(3), out T dominant);
        pixel.Show(0, outer.R);
        pixel.Show(1, dominant);
        pixel.Show(2, outer.G);
        pixel.Show(3, outer.B);
    }

    [MethodImpl(AggressiveOptimization)]
    private static Rgb<T> Solve<T>(
        in Rgb<T> needed,
        Rgb<T> light0,
        in Rgb<T> light1,
        Rgb<T> light2,
        Rgb<T> light3,
        out T dominant
    )
        where T : struct, ILanes<T>
    {
        light0 = FitMath.WithFloor(light0, 0);
        light2 = FitMath.WithFloor(light2, 1);
        light3 = FitMath.WithFloor(light3, 2);
        var inverse = new Inverse<T>(light0, light2, light3);
        Rgb<T> shares = inverse.Mix(light1);
        T share = LaneMath.Clamp(Limits(inverse.Mix(Lenient(needed)), shares).Smallest());
        Rgb<T> outer = inverse.Mix(needed).Plus(shares, -share).AtLeast(0f).AtMost(1f);
        Rgb<T> brightness = new(Brightness(light0), Brightness(light2), Brightness(light3));
        dominant = (Brightness(needed) - FitMath.Dot(outer, brightness)) / Brightness(light1);
        return outer;
    }

    [MethodImpl(AggressiveOptimization)]
    public Rgb<T> Backpropagate<T>(in Samples samples, int index, in Rgb<T> needed)
        where T : struct, ILanes<T>
    {
        Inverse<T> inverse = FourFieldFit.OuterInverse(samples, index, out Rgb<T> byOuter, out T byBrightness);
        Rgb<T> shares = inverse.Mix(samples.LightOf<T>(index, 1));
        Rgb<T> lenient = inverse.Mix(Lenient(needed));
        Rgb<T> limits = Limits(lenient, shares);
        T least = limits.Smallest();
        T dominant = LaneMath.Clamp(least);

        // The field that sets the limit takes the gradient by d. In a tie, the first does.
        T byDominant = FitMath.IfFree(dominant, -byOuter.Dot(shares));
        T first = T.IfLess(least, limits.R, 0f, byDominant);
        T second = T.IfLess(least, limits.G, 0f, byDominant - first);
        Rgb<T> byLimit = inverse.Transposed(
            new Rgb<T>(first, second, byDominant - first - second) / shares.AtLeast(Floors.Divisor)
        );
        Rgb<T> byMix = inverse.Transposed(byOuter);
        Rgb<T> outer = inverse.Mix(needed).Plus(shares, -dominant);
        lenient = lenient.Plus(shares, -dominant);
        DominantRest.AddByLight(samples, index, 0, byBrightness, (byMix * outer.R).Plus(byLimit, lenient.R));
        DominantRest.AddByLight(samples, index, 1, byBrightness, (byMix + byLimit) * dominant);
        DominantRest.AddByLight(samples, index, 2, byBrightness, (byMix * outer.G).Plus(byLimit, lenient.G));
        DominantRest.AddByLight(samples, index, 3, byBrightness, (byMix * outer.B).Plus(byLimit, lenient.B));
        return DominantRest.ByColour(byBrightness) + byMix + byLimit;
    }

    /// <summary>
    /// A pure colour may take a trace of the others. Otherwise the least stray light from a neighbouring zone would
    /// shut the dominant field.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static Rgb<T> Lenient<T>(in Rgb<T> needed)
        where T : struct, ILanes<T> => needed.AtLeast(needed.Sum() * FourFieldFit.Leniency);

    /// <summary>The greatest dominant share that each outer field allows.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Rgb<T> Limits<T>(in Rgb<T> mix, in Rgb<T> shares)
        where T : struct, ILanes<T> =>
        new(
            T.IfLess(Floors.Divisor, shares.R, mix.R / shares.R, 1f),
            T.IfLess(Floors.Divisor, shares.G, mix.G / shares.G, 1f),
            T.IfLess(Floors.Divisor, shares.B, mix.B / shares.B, 1f)
        );
}
