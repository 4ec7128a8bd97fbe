namespace Fsc.Kernels;

/// <summary>CIE 1976 ΔE*ab: the Euclidean distance in L*a*b*.</summary>
internal readonly struct Cielab(LabSpace space) : IDifference
{
    [MethodImpl(AggressiveInlining)]
    public T Between<T>(in Rgb<T> first, in Rgb<T> second)
        where T : struct, ILanes<T> => (space.ToLab(second) - space.ToLab(first)).Length();
}

/// <summary>ΔE94 (CIE 116:1995). It is not symmetric: the first colour is the reference.</summary>
internal readonly struct Cie94(LabSpace space) : IDifference
{
    // The weights for graphic arts: S_C = 1 + 0.045 C* and S_H = 1 + 0.015 C*, with the reference's chroma.
    private const float ChromaWeight = 0.045f;
    private const float HueWeight = 0.015f;

    [MethodImpl(AggressiveInlining)]
    public T Between<T>(in Rgb<T> first, in Rgb<T> second)
        where T : struct, ILanes<T>
    {
        Lab<T> reference = space.ToLab(first);
        Lab<T> sample = space.ToLab(second);
        Lab<T> difference = sample - reference;
        T chroma = LaneMath.Length(reference.A, reference.B);
        T chromaDifference = LaneMath.Length(sample.A, sample.B) - chroma;

        // ΔH is what ΔC leaves of the distance in a* and b*. Rounding can take its square below zero.
        T squaredDistance = T.MulAdd(difference.A, difference.A, difference.B * difference.B);
        T hueDifference = T.Sqrt(T.AtLeast(squaredDistance - chromaDifference * chromaDifference, 0f));
        var weighted = new Rgb<T>(
            difference.L,
            chromaDifference / T.MulAdd(chroma, ChromaWeight, 1f),
            hueDifference / T.MulAdd(chroma, HueWeight, 1f)
        );
        return LaneMath.Length(weighted);
    }
}
