namespace Fsc.Kernels;

/// <summary>
/// The symmetric 3×3 matrix Σ a aᵀ / |a|² over some lights a, with a ridge: the normal equations of a fit by any number
/// of them.
/// </summary>
/// <param name="diagonal">Its entries RR, GG and BB.</param>
/// <param name="off">Its entries GB, RB and RG.</param>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct LightSpan<T>(Rgb<T> diagonal, Rgb<T> off)
    where T : struct, ILanes<T>
{
    // With fewer than three independent lights, the sum alone is singular.
    private const float Ridge = 1e-3f;

    public static LightSpan<T> Empty
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Rgb<T>.Grey(Ridge), default);
    }

    /// <summary>With one more light. Its weight is one over its square, or 0 to leave it out.</summary>
    [MethodImpl(AggressiveInlining)]
    public LightSpan<T> With(in Rgb<T> light, T weight)
    {
        Rgb<T> weighted = light * weight;
        return new(
            diagonal + weighted * light,
            off + new Rgb<T>(weighted.G * light.B, weighted.R * light.B, weighted.R * light.G)
        );
    }

    /// <summary>The inverse times a vector, by Cramer's rule.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Rgb<T> Solve(in Rgb<T> right)
    {
        T rr = diagonal.G * diagonal.B - off.R * off.R;
        T gg = diagonal.R * diagonal.B - off.G * off.G;
        T bb = diagonal.R * diagonal.G - off.B * off.B;
        T gb = off.G * off.B - diagonal.R * off.R;
        T rb = off.R * off.B - diagonal.G * off.G;
        T rg = off.R * off.G - diagonal.B * off.B;
        T determinant = T.AtLeast(diagonal.R * rr + off.B * rg + off.G * rb, Floors.Divisor);
        return new Rgb<T>(right.Dot(new(rr, rg, rb)), right.Dot(new(rg, gg, gb)), right.Dot(new(rb, gb, bb)))
            * (1f / determinant);
    }
}
