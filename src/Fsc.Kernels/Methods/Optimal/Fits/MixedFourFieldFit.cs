namespace Fsc.Kernels;

/// <summary>Four fields under a slow LC, which mixes some of each light into the one before.</summary>
/// <remarks>
/// The target and the dominant light are both written as mixes of the three outer lights. The dominant transmittance
/// rises until an outer one reaches 0. So, unlike <see cref="FourFieldFit"/>, it does not need outer lights of pure
/// colours. In the symbols of <see cref="IFieldFit"/>, with M = (L0 L2 L3) and the lenient target w′:
/// <code>
/// s = M⁻¹ L1, the dominant light's shares
/// t1 = clamp(the least (M⁻¹ w′)k / sk of the outer fields k with sk above 0)
/// x = M⁻¹ w − t1 s, (t0, t2, t3) = clamp(x)
/// </code>
/// </remarks>
internal readonly struct MixedFourFieldFit : IFieldFit
{
    /// <summary>An outer field of which the dominant light holds no more than this sets no limit.</summary>
    private const float NoShare = Floors.Divisor;

    [MethodImpl(AggressiveInlining)]
    public void Show<T, TPixel>(ref TPixel pixel, in Rgb<T> needed)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        Rgb<T> outer = Refitted(
            needed,
            FitMath.WithRedFloor(pixel.Light(0)),
            pixel.Light(1),
            FitMath.WithGreenFloor(pixel.Light(2)),
            FitMath.WithBlueFloor(pixel.Light(3)),
            out T dominant
        );
        pixel.Show(0, outer.R);
        pixel.Show(1, dominant);
        pixel.Show(2, outer.G);
        pixel.Show(3, outer.B);
    }

    [MethodImpl(AggressiveOptimization)]
    public void SetTransmittances<T>(in SampleGrid grid, int index, in Rgb<T> wanted)
        where T : struct, ILanes<T>
    {
        Rgb<T> outer = Solve(
            wanted,
            FitMath.FlooredLight<T>(grid, 0, index),
            FitMath.FlooredLight<T>(grid, 1, index),
            FitMath.FlooredLight<T>(grid, 2, index),
            FitMath.FlooredLight<T>(grid, 3, index),
            out T dominant
        );
        outer = outer.AtLeast(0f).AtMost(1f);
        new Rgb<T>(outer.R, dominant, outer.G).Store(grid.Transmittances, index, grid.Size);
        T.Store(grid.Transmittances, index + 3 * grid.Size, outer.B);
    }

    /// <summary>Differentiates the formulas above, neglecting the small difference between w′ and w.</summary>
    /// <remarks>
    /// With u = (u0, u2, u3), the unit vector e of the field k that limits t1, and x1 = t1:
    /// <code>
    /// v = M⁻ᵀ (u + e (u1 − u · s) / sk), or M⁻ᵀ u where t1 is clamped
    /// ∂loss/∂Lf = tf gf − xf v
    /// </code>
    /// </remarks>
    [MethodImpl(AggressiveOptimization)]
    public void Backpropagate<T>(in SampleGrid grid, in FieldGradients gradients, in Rgb<T> wanted)
        where T : struct, ILanes<T>
    {
        int index = gradients.Index;
        Inverse<T> inverse = Inverse<T>.Of(
            FitMath.FlooredLight<T>(grid, 0, index),
            FitMath.FlooredLight<T>(grid, 2, index),
            FitMath.FlooredLight<T>(grid, 3, index)
        );
        Rgb<T> shares = inverse.Mix(FitMath.FlooredLight<T>(grid, 1, index));
        T dominant = T.Load(grid.Transmittances, index + grid.Size);
        Rgb<T> mix = inverse.Mix(wanted).Plus(shares, -dominant);
        Rgb<T> byOuter = new(
            ByTransmittance<T>(grid, gradients, 0),
            ByTransmittance<T>(grid, gradients, 2),
            ByTransmittance<T>(grid, gradients, 3)
        );

        // The limiting field stays at 0: what would move it moves t1 instead, and the other fields with it.
        T byDominant = ByTransmittance<T>(grid, gradients, 1) - FitMath.IfFree(dominant, byOuter.Dot(shares));
        Rgb<T> throughLimit = ToLimiting(byDominant, inverse.Mix(FitMath.Lenient(wanted)), shares);
        Rgb<T> byTarget = inverse.Transposed(byOuter + throughLimit);
        AddToField(grid, gradients, 0, byTarget, mix.R);
        AddToField(grid, gradients, 1, byTarget, dominant);
        AddToField(grid, gradients, 2, byTarget, mix.G);
        AddToField(grid, gradients, 3, byTarget, mix.B);
    }

    /// <summary>The greatest dominant transmittance that each outer field allows.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Rgb<T> Limits<T>(in Rgb<T> mix, in Rgb<T> shares)
        where T : struct, ILanes<T>
    {
        Rgb<T> limits = mix / shares.AtLeast(NoShare);
        return new(
            T.IfLess(NoShare, shares.R, limits.R, 1f),
            T.IfLess(NoShare, shares.G, limits.G, 1f),
            T.IfLess(NoShare, shares.B, limits.B, 1f)
        );
    }

    /// <summary>
    /// Passes a gradient with respect to t1 on to the outer field that limits it, or the first of several.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static Rgb<T> ToLimiting<T>(T gradient, in Rgb<T> mix, in Rgb<T> shares)
        where T : struct, ILanes<T>
    {
        Rgb<T> limits = Limits(mix, shares);
        T least = limits.Smallest();
        T first = T.IfLess(least, limits.R, 0f, gradient);
        T second = T.IfLess(least, limits.G, 0f, gradient - first);
        return new Rgb<T>(first, second, gradient - first - second) / shares.AtLeast(NoShare);
    }

    /// <summary>The gradient uf with respect to a field's transmittance.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static T ByTransmittance<T>(in SampleGrid grid, in FieldGradients gradients, int field)
        where T : struct, ILanes<T> =>
        FitMath.IfFree(
            T.Load(grid.Transmittances, gradients.Index + field * grid.Size),
            gradients.Of<T>(grid, field).Dot(FitMath.FlooredLight<T>(grid, field, gradients.Index))
        );

    /// <summary>Adds tf gf − xf v to a field's gradient.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void AddToField<T>(
        in SampleGrid grid,
        in FieldGradients gradients,
        int field,
        in Rgb<T> byTarget,
        T unclamped
    )
        where T : struct, ILanes<T>
    {
        Rgb<T> direct = gradients.Of<T>(grid, field) * T.Load(grid.Transmittances, gradients.Index + field * grid.Size);
        grid.AddGradient(field, gradients.Index, direct.Plus(byTarget, -unclamped));
    }

    /// <summary>
    /// Solves, and then sets the dominant transmittance to make up the sum of the colours. Outside the gamut, only the
    /// hue is then off.
    /// </summary>
    /// <remarks>Only real pixels get this. The optimiser's samples do not, so it does not count on it.</remarks>
    [MethodImpl(AggressiveOptimization)]
    private static Rgb<T> Refitted<T>(
        in Rgb<T> wanted,
        in Rgb<T> light0,
        in Rgb<T> light1,
        in Rgb<T> light2,
        in Rgb<T> light3,
        out T dominant
    )
        where T : struct, ILanes<T>
    {
        Rgb<T> outer = Solve(wanted, light0, light1, light2, light3, out _).AtLeast(0f).AtMost(1f);
        dominant = (wanted.Sum() - outer.Dot(new(light0.Sum(), light2.Sum(), light3.Sum()))) / light1.Sum();
        return outer;
    }

    /// <summary>Gives the dominant transmittance, and returns the outer ones, x, which are not yet clamped.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static Rgb<T> Solve<T>(
        in Rgb<T> wanted,
        in Rgb<T> light0,
        in Rgb<T> light1,
        in Rgb<T> light2,
        in Rgb<T> light3,
        out T dominant
    )
        where T : struct, ILanes<T>
    {
        var inverse = new Inverse<T>(light0, light2, light3);
        Rgb<T> shares = inverse.Mix(light1);
        dominant = LaneMath.Clamp(Limits(inverse.Mix(FitMath.Lenient(wanted)), shares).Smallest());
        return inverse.Mix(wanted).Plus(shares, -dominant);
    }
}
