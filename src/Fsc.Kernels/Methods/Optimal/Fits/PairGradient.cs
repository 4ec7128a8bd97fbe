namespace Fsc.Kernels;

/// <summary>The gradients of a least-squares fit of two lights, a and b, with the colours' weights W.</summary>
/// <remarks>
/// With the residual r = w − ta a − tb b, a free transmittance satisfies a · W r = 0. Differentiating that gives
/// <code>
/// H λ = (by ta, by tb), where H is the matrix of the normal equations
/// by w = W (λa a + λb b)
/// by a = λa W r − ta (by w)
/// by W = (λa a + λb b) r
/// </code>
/// </remarks>
internal readonly struct PairGradient<T>
    where T : struct, ILanes<T>
{
    public readonly Rgb<T> ByFirst;
    public readonly Rgb<T> BySecond;
    public readonly Rgb<T> ByWanted;

    /// <summary>The gradient by the pixel's whole need, as far as that sets the weights.</summary>
    public readonly Rgb<T> ThroughWeights;

    /// <summary>The pair's transmittances are those of a sample, in <paramref name="plane"/> and the next.</summary>
    [MethodImpl(AggressiveOptimization)]
    public PairGradient(
        in Samples samples,
        int index,
        int plane,
        in Rgb<T> wanted,
        in Rgb<T> needed,
        in Rgb<T> a,
        in Rgb<T> b
    )
    {
        Rgb<T> weight = ErrorWeights.Of(needed);
        T first = samples.Lc<T>(index, plane);
        T second = samples.Lc<T>(index, plane + 1);
        T byFirst = FitMath.IfFree(first, samples.ByLc<T>(index, plane));
        T bySecond = FitMath.IfFree(second, samples.ByLc<T>(index, plane + 1));
        T aa = T.MulAdd((a * weight).Dot(a), TwoFields.Ridge, TwoFields.LeastDiagonal);
        T bb = T.MulAdd((b * weight).Dot(b), TwoFields.Ridge, TwoFields.LeastDiagonal);
        T ab = FitMath.IfFree(first, FitMath.IfFree(second, (a * weight).Dot(b)));
        T perDeterminant = (T)1f / (aa * bb - ab * ab);
        T lambdaA = (byFirst * bb - bySecond * ab) * perDeterminant;
        T lambdaB = (bySecond * aa - byFirst * ab) * perDeterminant;
        Rgb<T> mix = (a * lambdaA).Plus(b, lambdaB);
        Rgb<T> residual = wanted.Plus(a, -first).Plus(b, -second);
        ByWanted = mix * weight;
        ByFirst = (residual * weight * lambdaA).Plus(ByWanted, -first);
        BySecond = (residual * weight * lambdaB).Plus(ByWanted, -second);
        ThroughWeights = ErrorWeights.Backpropagate(needed, mix * residual);
    }
}
