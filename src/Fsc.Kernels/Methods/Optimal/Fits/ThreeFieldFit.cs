namespace Fsc.Kernels;

/// <summary>
/// Three fields: the outer two by the 3×3 inverse, clamped, and the dominant one fitted to what they leave.
/// </summary>
/// <remarks>
/// In the symbols of <see cref="IFieldFit"/>, with the matrix M = (L0 L1 L2) and the colours' weights W:
/// <code>
/// x = M⁻¹ w, t0 = clamp(x0), t2 = clamp(x2)
/// t1 = L1 · W (w − t0 L0 − t2 L2) / (L1 · W L1)
/// </code>
/// So t1 is what the dominant field would take alone, less its overlap with each outer field.
/// </remarks>
internal readonly struct ThreeFieldFit : IFieldFit
{
    // The floor in a colour's weight is this share of the sum of all three, plus this light. Both values are our own.
    private const float MaskingShare = 0.2f;
    private const float DarkestWeighed = 0.003f;

    // How much an error in green and in blue counts against one in red, as in ErrorWeights.
    private const float GreenWeight = 2;
    private const float BlueWeight = 0.5f;

    /// <summary>No outer field may pass more than this many times the whole light that a pixel needs.</summary>
    /// <remarks>
    /// Where the three lights nearly lie in one plane, the inverse may pass a bright field at a dark pixel. The
    /// optimiser is left to see that, so that it moves away from such lights.
    /// </remarks>
    private const float MostOvershoot = 2;

    [MethodImpl(AggressiveInlining)]
    public void Show<T, TPixel>(ref TPixel pixel, in Rgb<T> needed)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        // This repeats Solve on purpose. Here each light is reduced to a few numbers before the next is fetched,
        // because AVX2 has only sixteen registers.
        Rgb<T> light1 = FitMath.WithGreenFloor(pixel.Light(1));
        Rgb<T> weighted = light1 * Weights(needed);
        T greenAndBlue = T.MulAdd(weighted.G, light1.G, T.MulAdd(weighted.B, light1.B, Floors.Product));
        weighted *= (T)1f / T.MulAdd(weighted.R, light1.R, greenAndBlue);
        T dominantAlone = Dot(needed, weighted);
        T mostLight = needed.Sum() * MostOvershoot;
        Rgb<T> neededCrossDominant = FitMath.Cross(needed, light1);

        Rgb<T> light2 = FitMath.WithBlueFloor(pixel.Light(2));
        T overlap2 = Dot(light2, weighted);
        T mostLast = mostLight / light2.Sum();
        T firstVolume = Dot(neededCrossDominant, light2);
        Rgb<T> normal = FitMath.Cross(light1, light2);

        Rgb<T> light0 = FitMath.WithRedFloor(pixel.Light(0));
        T overlap0 = Dot(light0, weighted);
        T perDeterminant = FitMath.Reciprocal(Dot(normal, light0));
        T first = T.AtMost(LaneMath.Clamp(firstVolume * perDeterminant), mostLight / light0.Sum());
        T last = T.AtMost(LaneMath.Clamp(-Dot(neededCrossDominant, light0) * perDeterminant), mostLast);
        PrimarySolver.ShowTransmittances(
            ref pixel,
            0,
            new Rgb<T>(first, dominantAlone - first * overlap0 - last * overlap2, last)
        );
    }

    [MethodImpl(AggressiveOptimization)]
    public void SetTransmittances<T>(in SampleGrid grid, int index, in Rgb<T> wanted)
        where T : struct, ILanes<T>
    {
        Rgb<T> light0 = FitMath.FlooredLight<T>(grid, 0, index);
        Rgb<T> light1 = FitMath.FlooredLight<T>(grid, 1, index);
        Rgb<T> light2 = FitMath.FlooredLight<T>(grid, 2, index);
        Solve(wanted, light0, light1, light2).AtLeast(0f).AtMost(1f).Store(grid.Transmittances, index, grid.Size);
    }

    /// <summary>Differentiates the formulas above: first t1, and then the inverse.</summary>
    /// <remarks>
    /// <code>
    /// λ = u1 / (L1 · W L1)
    /// g′f = gf − λ W L1, for the outer fields
    /// v = M⁻ᵀ (g′0 · L0, 0, g′2 · L2), with 0 for a field that is clamped
    /// ∂loss/∂Lf = tf g′f − xf v, for the outer fields
    /// ∂loss/∂L1 = t1 g1 + λ W (w − t0 L0 − t2 L2 − 2 t1 L1) − x1 v
    /// </code>
    /// </remarks>
    [MethodImpl(AggressiveOptimization)]
    public void Backpropagate<T>(in SampleGrid grid, in FieldGradients gradients, in Rgb<T> wanted)
        where T : struct, ILanes<T>
    {
        int index = gradients.Index;
        Rgb<T> light0 = FitMath.FlooredLight<T>(grid, 0, index);
        Rgb<T> light1 = FitMath.FlooredLight<T>(grid, 1, index);
        Rgb<T> light2 = FitMath.FlooredLight<T>(grid, 2, index);
        T first = T.Load(grid.Transmittances, index);
        T dominant = T.Load(grid.Transmittances, index + grid.Size);
        T last = T.Load(grid.Transmittances, index + 2 * grid.Size);
        Rgb<T> weight = Weights(wanted);
        Rgb<T> gradient1 = gradients.Of<T>(grid, 1);
        Rgb<T> weighted = light1 * weight;
        T lambda = FitMath.IfFree(dominant, gradient1.Dot(light1) / (weighted.Dot(light1) + Floors.Product));
        Rgb<T> gradient0 = gradients.Of<T>(grid, 0).Plus(weighted, -lambda);
        Rgb<T> gradient2 = gradients.Of<T>(grid, 2).Plus(weighted, -lambda);
        Rgb<T> throughFit = wanted.Plus(light0, -first).Plus(light2, -last).Plus(light1, dominant * -2f) * weight;
        Rgb<T> byLight1 = (gradient1 * dominant).Plus(throughFit, lambda);
        Rgb<T> byMix = new(
            FitMath.IfFree(first, gradient0.Dot(light0)),
            0f,
            FitMath.IfFree(last, gradient2.Dot(light2))
        );
        AddThroughInverse(
            grid,
            index,
            gradient0 * first,
            byLight1,
            gradient2 * last,
            Inverse<T>.Of(light0, light1, light2),
            wanted,
            byMix
        );
    }

    /// <summary>Adds −xf v to each light's gradient so far, and adds the results to the grid's.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void AddThroughInverse<T>(
        in SampleGrid grid,
        int index,
        in Rgb<T> byLight0,
        in Rgb<T> byLight1,
        in Rgb<T> byLight2,
        in Inverse<T> inverse,
        in Rgb<T> wanted,
        in Rgb<T> byMix
    )
        where T : struct, ILanes<T>
    {
        Rgb<T> mix = inverse.Mix(wanted);
        Rgb<T> byTarget = inverse.Transposed(byMix);
        grid.AddGradient(0, index, byLight0.Plus(byTarget, -mix.R));
        grid.AddGradient(1, index, byLight1.Plus(byTarget, -mix.G));
        grid.AddGradient(2, index, byLight2.Plus(byTarget, -mix.B));
    }

    /// <summary>The three transmittances in the fields' order. The dominant one is not yet clamped.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Rgb<T> Solve<T>(in Rgb<T> wanted, in Rgb<T> light0, in Rgb<T> light1, in Rgb<T> light2)
        where T : struct, ILanes<T>
    {
        // A CPU is held up by the longest chain of dependent steps here, so each division stands apart from the others.
        Rgb<T> weighted = light1 * Weights(wanted);
        T greenAndBlue = T.MulAdd(weighted.G, light1.G, T.MulAdd(weighted.B, light1.B, Floors.Product));
        T perNorm = (T)1f / T.MulAdd(weighted.R, light1.R, greenAndBlue);
        T dominantAlone = Dot(wanted, weighted) * perNorm;
        T overlap0 = Dot(light0, weighted) * perNorm;
        T overlap2 = Dot(light2, weighted) * perNorm;

        // Cramer's rule, with the cross products taken at right angles to the dominant light.
        Rgb<T> normal0 = FitMath.Cross(light1, light2);
        Rgb<T> normal2 = FitMath.Cross(light0, light1);
        T perDeterminant = FitMath.Reciprocal(Dot(normal0, light0));
        T first = LaneMath.Clamp(Dot(normal0, wanted) * perDeterminant);
        T last = LaneMath.Clamp(Dot(normal2, wanted) * perDeterminant);
        return new(first, dominantAlone - first * overlap0 - last * overlap2, last);
    }

    /// <summary>
    /// Weights in proportion to 1 / (wanted + floor), as in <see cref="ErrorWeights"/>. Here the floor grows with the
    /// pixel's light: a bright colour masks a trace of the others, and so need not be dimmed to avoid it.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static Rgb<T> Weights<T>(in Rgb<T> wanted)
        where T : struct, ILanes<T>
    {
        T floor = T.MulAdd(wanted.R + wanted.G + wanted.B, MaskingShare, DarkestWeighed);
        T red = wanted.R + floor;
        T green = wanted.G + floor;
        T blue = wanted.B + floor;
        return new(green * blue, red * blue * GreenWeight, red * green * BlueWeight);
    }

    /// <summary>A dot product that is never denormal.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Dot<T>(in Rgb<T> a, in Rgb<T> b)
        where T : struct, ILanes<T> =>
        T.MulAdd(a.R, b.R, T.MulAdd(a.G, b.G, T.MulAdd(a.B, b.B, FitMath.DenormalGuard)));
}
