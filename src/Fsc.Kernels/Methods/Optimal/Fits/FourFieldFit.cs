using static Fsc.Kernels.ErrorWeights;

namespace Fsc.Kernels;

/// <summary>Four fields: as much as fits in the dominant one, and the 3×3 inverse for what it leaves.</summary>
/// <remarks>
/// With the outer lights' matrix M = (L0 L2 L3), and then <see cref="DominantRest"/>:
/// <code>
/// d = clamp(the least wc / L1c of the colours c)
/// (t0, t2, t3) = clamp(M⁻¹ (w − d L1))
/// </code>
/// </remarks>
internal readonly struct FourFieldFit : IFit
{
    /// <summary>The share of its sum that a pixel may be given in a colour that it lacks.</summary>
    public const float Leniency = 0.006f;

    [MethodImpl(AggressiveInlining)]
    public void Show<T, TPixel>(ref TPixel pixel, in Rgb<T> needed)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        // Cramer's rule, in an order that needs few registers, as in ThreeFieldFit.
        Rgb<T> light1 = pixel.Light(1);
        Rgb<T> left = needed.Plus(light1, -T.AtMost(Limits(needed, light1).Smallest(), 1f));
        T perDominant = (T)1f / Brightness(light1);
        T rest = Brightness(needed);
        Rgb<T> green = FitMath.WithFloor(pixel.Light(2), 1);
        Rgb<T> blue = FitMath.WithFloor(pixel.Light(3), 2);
        Rgb<T> red = FitMath.WithFloor(pixel.Light(0), 0);
        Rgb<T> normal = FitMath.Cross(green, blue);
        T perDeterminant = FitMath.Reciprocal(FitMath.Dot(normal, red));
        T first = LaneMath.Clamp(FitMath.Dot(normal, left) * perDeterminant);
        Rgb<T> across = FitMath.Cross(left, red);
        T third = LaneMath.Clamp(-FitMath.Dot(across, blue) * perDeterminant);
        T last = LaneMath.Clamp(FitMath.Dot(across, green) * perDeterminant);
        rest = T.MulAdd(first, -Brightness(red), rest);
        rest = T.MulAdd(third, -Brightness(green), rest);
        pixel.Show(0, first);
        pixel.Show(1, T.MulAdd(last, -Brightness(blue), rest) * perDominant);
        pixel.Show(2, third);
        pixel.Show(3, last);
    }

    [MethodImpl(AggressiveOptimization)]
    public Rgb<T> Backpropagate<T>(in Samples samples, int index, in Rgb<T> needed)
        where T : struct, ILanes<T>
    {
        Inverse<T> inverse = OuterInverse(samples, index, out Rgb<T> byOuter, out T byBrightness);
        Rgb<T> light1 = samples.LightOf<T>(index, 1);
        Rgb<T> limits = Limits(needed, light1);
        T least = limits.Smallest();
        T dominant = T.AtMost(least, 1f);
        Rgb<T> mix = inverse.Mix(needed.Plus(light1, -dominant));
        Rgb<T> byLeft = inverse.Transposed(byOuter);

        // The colour that sets the limit takes the gradient by d. In a tie, the first does.
        T byDominant = FitMath.IfFree(dominant, -byLeft.Dot(light1));
        T red = T.IfLess(least, limits.R, 0f, byDominant);
        T green = T.IfLess(least, limits.G, 0f, byDominant - red);
        Rgb<T> byLimit = new Rgb<T>(red, green, byDominant - red - green) / light1;
        DominantRest.AddByLight(samples, index, 0, byBrightness, byLeft * mix.R);
        DominantRest.AddByLight(samples, index, 1, byBrightness, (byLeft + byLimit) * dominant);
        DominantRest.AddByLight(samples, index, 2, byBrightness, byLeft * mix.G);
        DominantRest.AddByLight(samples, index, 3, byBrightness, byLeft * mix.B);
        Rgb<T> byOwn = FitMath.WherePositive(needed - Rgb<T>.Grey(needed.Sum() * Leniency), byLimit);
        return byLeft + byOwn + Rgb<T>.Grey((byLimit - byOwn).Sum() * Leniency) + DominantRest.ByColour(byBrightness);
    }

    /// <summary>M⁻¹, with the gradients by the outer transmittances and by the brightness that is needed.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static Inverse<T> OuterInverse<T>(in Samples samples, int index, out Rgb<T> byOuter, out T byBrightness)
        where T : struct, ILanes<T>
    {
        Rgb<T> light0 = FitMath.WithFloor(samples.LightOf<T>(index, 0), 0);
        Rgb<T> light1 = samples.LightOf<T>(index, 1);
        Rgb<T> light2 = FitMath.WithFloor(samples.LightOf<T>(index, 2), 1);
        Rgb<T> light3 = FitMath.WithFloor(samples.LightOf<T>(index, 3), 2);
        byBrightness = DominantRest.ByBrightness(samples, index, light1);
        byOuter = new(
            DominantRest.ByOuter(samples, index, 0, light0, byBrightness),
            DominantRest.ByOuter(samples, index, 2, light2, byBrightness),
            DominantRest.ByOuter(samples, index, 3, light3, byBrightness)
        );
        return new(light0, light2, light3);
    }

    /// <summary>How far each colour lets the dominant field open.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Rgb<T> Limits<T>(in Rgb<T> needed, in Rgb<T> dominant)
        where T : struct, ILanes<T> => needed.AtLeast(needed.Sum() * Leniency) / dominant;
}
