using static Fsc.Kernels.ErrorWeights;

namespace Fsc.Kernels;

/// <summary>Three fields: the outer two by the 3×3 inverse, clamped, and then <see cref="DominantRest"/>.</summary>
/// <remarks>
/// With M = (L0 L1 L2) and x = M⁻¹ w, an outer field takes tf = clamp(min(xf, n · w / n · Lf)). The second bound says
/// that no field is brighter than the whole pixel. It holds back the inverse where the lights nearly lie in one plane.
/// </remarks>
internal readonly struct ThreeFieldFit : IFit
{
    [MethodImpl(AggressiveInlining)]
    public void Show<T, TPixel>(ref TPixel pixel, in Rgb<T> needed)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        // Cramer's rule. Each light is reduced to a few numbers before the next is fetched, because AVX2 has only
        // sixteen registers.
        Rgb<T> light1 = FitMath.WithFloor(pixel.Light(1), 1);
        T perDominant = (T)1f / Brightness(light1);
        T rest = Brightness(needed);
        Rgb<T> neededCrossDominant = FitMath.Cross(needed, light1);

        Rgb<T> light2 = FitMath.WithFloor(pixel.Light(2), 2);
        T brightness2 = Brightness(light2);
        T firstVolume = FitMath.Dot(neededCrossDominant, light2);
        Rgb<T> normal = FitMath.Cross(light1, light2);

        Rgb<T> light0 = FitMath.WithFloor(pixel.Light(0), 0);
        T perDeterminant = FitMath.Reciprocal(FitMath.Dot(normal, light0));
        T brightness0 = Brightness(light0);
        T first = LaneMath.Clamp(T.AtMost(firstVolume * perDeterminant, rest / brightness0));
        T last = LaneMath.Clamp(
            T.AtMost(-FitMath.Dot(neededCrossDominant, light0) * perDeterminant, rest / brightness2)
        );
        rest = T.MulAdd(first, -brightness0, T.MulAdd(last, -brightness2, rest));
        pixel.Show(0, first);
        pixel.Show(1, rest * perDominant);
        pixel.Show(2, last);
    }

    [MethodImpl(AggressiveOptimization)]
    public Rgb<T> Backpropagate<T>(in Samples samples, int index, in Rgb<T> needed)
        where T : struct, ILanes<T>
    {
        Rgb<T> light0 = FitMath.WithFloor(samples.LightOf<T>(index, 0), 0);
        Rgb<T> light1 = FitMath.WithFloor(samples.LightOf<T>(index, 1), 1);
        Rgb<T> light2 = FitMath.WithFloor(samples.LightOf<T>(index, 2), 2);
        T byBrightness = DominantRest.ByBrightness(samples, index, light1);
        T byFirst = DominantRest.ByOuter(samples, index, 0, light0, byBrightness);
        T byLast = DominantRest.ByOuter(samples, index, 2, light2, byBrightness);

        var inverse = new Inverse<T>(light0, light1, light2);
        Rgb<T> mix = inverse.Mix(needed);
        T byFirstBound = ByBound(needed, light0, mix.R, ref byFirst);
        T byLastBound = ByBound(needed, light2, mix.B, ref byLast);
        Rgb<T> throughMix = inverse.Transposed(new(byFirst, 0f, byLast));
        DominantRest.AddByLight(samples, index, 0, byBrightness + byFirstBound, throughMix * mix.R);
        DominantRest.AddByLight(samples, index, 1, byBrightness, throughMix * mix.G);
        DominantRest.AddByLight(samples, index, 2, byBrightness + byLastBound, throughMix * mix.B);
        return throughMix + DominantRest.ByColour(byBrightness + byFirstBound + byLastBound);
    }

    /// <summary>Where the bound on brightness holds, it takes the gradient away from the mix.</summary>
    /// <returns>The gradient by the brightness that is needed.</returns>
    [MethodImpl(AggressiveInlining)]
    private static T ByBound<T>(in Rgb<T> needed, in Rgb<T> light, T mix, ref T byMix)
        where T : struct, ILanes<T>
    {
        T brightness = Brightness(light);
        T byBound = T.IfLess(Brightness(needed), mix * brightness, byMix, 0f);
        byMix -= byBound;
        return byBound / brightness;
    }
}
