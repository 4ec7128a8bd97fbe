namespace Fsc.Kernels;

// This struct is flat and has fields, like Rgb<T>: ILGPU moves nested structs of floats to local memory, and each
// property would use up some of the JIT's inlining budget.

/// <summary>CIE 1976 L*a*b* in each lane. L* is 0 at black and 100 at white.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lab<T>(T l, T a, T b)
    where T : struct, ILanes<T>
{
    public readonly T L = l;
    public readonly T A = a;
    public readonly T B = b;

    [MethodImpl(AggressiveInlining)]
    public static Lab<T> operator -(in Lab<T> to, in Lab<T> from) => new(to.L - from.L, to.A - from.A, to.B - from.B);

    /// <summary>The Euclidean length. Of a difference, it is ΔE*ab.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Length() => T.Sqrt(T.MulAdd(L, L, T.MulAdd(A, A, B * B)));
}
