namespace Fsc.Kernels;

/// <summary>
/// The bounded two-field solve (Hammer 2014, Eq. 5.5): least squares, here weighted by <see cref="ErrorWeights"/>.
/// </summary>
internal static class TwoFields
{
    /// <summary>
    /// Scales the diagonal of the normal equations, so that two fields of one colour share the light.
    /// </summary>
    public const float Ridge = 1.0005f;

    /// <summary>Keeps the diagonal above zero under a dark field. Its square is still a normal float.</summary>
    public const float LeastDiagonal = 1e-16f;

    /// <summary>
    /// Gives the transmittances, from 0 to <paramref name="limit"/>, of two fields whose lights are a and b.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static void Transmittances<T>(in Rgb<T> wanted, in Rgb<T> a, in Rgb<T> b, T limit, out T first, out T second)
        where T : struct, ILanes<T> =>
        Transmittances(wanted, ErrorWeights.Of(wanted), a, b, limit, out first, out second);

    /// <summary>The same with given weights for the colours.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Transmittances<T>(
        in Rgb<T> wanted,
        in Rgb<T> weight,
        in Rgb<T> a,
        in Rgb<T> b,
        T limit,
        out T first,
        out T second
    )
        where T : struct, ILanes<T>
    {
        // The terms of the normal equations: weighted dot products of the two lights and the wanted colour.
        Rgb<T> weightedA = a * weight;
        Rgb<T> weightedB = b * weight;
        T aa = T.MulAdd(weightedA.R, a.R, T.MulAdd(weightedA.G, a.G, T.MulAdd(weightedA.B, a.B, LeastDiagonal)));
        T bb = T.MulAdd(weightedB.R, b.R, T.MulAdd(weightedB.G, b.G, T.MulAdd(weightedB.B, b.B, LeastDiagonal)));
        T minusAb = -weightedA.Dot(b);
        T aWanted = weightedA.Dot(wanted);
        T bWanted = weightedB.Dot(wanted);

        // Solve for the first field by Cramer's rule. Then fit each field again, with the other held in range.
        // The reciprocals come first, so that the three divisions need not wait for each other.
        T perAa = 1f / aa;
        T perBb = 1f / bb;
        T ridgedBb = bb * Ridge;
        first = T.MulAdd(aWanted, ridgedBb, bWanted * minusAb) / T.MulAdd(aa * Ridge, ridgedBb, -minusAb * minusAb);
        first = T.AtMost(T.AtLeast(first, 0f), limit);
        second = T.AtMost(T.AtLeast(T.MulAdd(minusAb, first, bWanted) * perBb, 0f), limit);
        first = T.AtMost(T.AtLeast(T.MulAdd(minusAb, second, aWanted) * perAa, 0f), limit);
    }
}
