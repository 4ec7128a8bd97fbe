namespace Fsc.Kernels;

/// <summary>Functions built from lane operations, so that they give the same bits on every back end.</summary>
internal static class LaneMath
{
    /// <summary>The top of the range to which <see cref="Log2"/> reduces a mantissa.</summary>
    private const float Sqrt2 = 1.41421356f;

    /// <summary>
    /// Where <see cref="Exp2"/> stops falling: well short of the denormal floats, which are slow on a CPU.
    /// </summary>
    private const float LeastExponent = -100f;

    /// <summary>What <see cref="Pow"/> takes in place of 0, which has no logarithm. It is about 2⁻¹⁰⁰.</summary>
    private const float LeastBase = 1e-30f;

    /// <summary>The base-2 logarithm of a positive, normal value, to about 10⁻⁷.</summary>
    /// <remarks>
    /// <para>
    /// Write x = m × 2^e with m from 1/√2 to √2, and let s = (m − 1) / (m + 1), so that |s| ≤ 3 − 2√2 ≈
    /// 0.1716. Then log2 x = e + (2 / ln 2) × atanh s, whose series has only odd powers of s.
    /// </para>
    /// <para>
    /// Cn is the coefficient of sⁿ in the minimax fit of s, s³, s⁵ and s⁷ to (2 / ln 2) × atanh s over that
    /// range, in absolute error. The Remez algorithm, or a linear program on a fine grid, gives them again. As written
    /// they are off by under 5 × 10⁻⁹, so the rounding of floats sets the accuracy.
    /// </para>
    /// </remarks>
    [MethodImpl(AggressiveInlining)]
    public static T Log2<T>(T x)
        where T : struct, ILanes<T>
    {
        const float C1 = 2.8853901f;
        const float C3 = 0.9618008f;
        const float C5 = 0.5765845f;
        const float C7 = 0.4342559f;

        T exponent = T.Exponent(x * Sqrt2);
        T m = x * T.PowerOfTwo(-exponent);
        T s = (m - 1f) / (m + 1f);
        T z = s * s;
        return T.MulAdd(s, T.MulAdd(T.MulAdd(T.MulAdd(C7, z, C5), z, C3), z, C1), exponent);
    }

    /// <summary>2^x, to about two parts in 10⁷. Below x = −100 it stays at 2⁻¹⁰⁰.</summary>
    /// <remarks>
    /// <para>
    /// Write x = n + f with n whole and |f| ≤ ½. Then 2ⁿ is exact, and 2^f is a polynomial of degree 6.
    /// </para>
    /// <para>
    /// Cn is the Taylor coefficient (ln 2)ⁿ / n!, except that C3 and C5 also absorb the term in f⁷. Chebyshev
    /// economisation over |f| ≤ ½ gives f⁷ ≈ (7/16) f⁵ − (7/128) f³ + (7/4096) f, which reproduces both to
    /// four digits. The polynomial's relative error is under 10⁻⁸; the plain series would have 1.6 × 10⁻⁷.
    /// </para>
    /// </remarks>
    [MethodImpl(AggressiveInlining)]
    public static T Exp2<T>(T x)
        where T : struct, ILanes<T>
    {
        const float C1 = 0.6931472f;
        const float C2 = 0.2402265f;
        const float C3 = 5.550331e-2f;
        const float C4 = 9.618129e-3f;
        const float C5 = 1.3399e-3f;
        const float C6 = 1.540353e-4f;

        x = T.Max(x, LeastExponent);
        T whole = T.Floor(x + 0.5f);
        T f = x - whole;
        T highTerms = T.MulAdd(T.MulAdd(T.MulAdd(C6, f, C5), f, C4), f, C3);
        return T.MulAdd(T.MulAdd(T.MulAdd(highTerms, f, C2), f, C1), f, 1f) * T.PowerOfTwo(whole);
    }

    /// <summary>x to a power. An x of 0 or less counts as <see cref="LeastBase"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Pow<T>(T x, T exponent)
        where T : struct, ILanes<T> => Exp2(Log2(T.AtLeast(x, LeastBase)) * exponent);

    /// <summary>Clamps to the range from 0 to 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Clamp<T>(T value)
        where T : struct, ILanes<T> => T.AtMost(T.AtLeast(value, 0f), 1f);

    /// <summary>The Euclidean length of a vector of two components.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Length<T>(T x, T y)
        where T : struct, ILanes<T> => T.Sqrt(T.MulAdd(x, x, y * y));

    /// <summary>The Euclidean length of a vector of three components.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Length<T>(in Rgb<T> vector)
        where T : struct, ILanes<T> => T.Sqrt(vector.Dot(vector));

    /// <summary>
    /// Reads the table that begins at <paramref name="start"/> at a position from 0 to its last index, by linear
    /// interpolation. The table must have one spare entry at its end.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static T Interpolate<T>(in View<float> table, int start, T position)
        where T : struct, ILanes<T>
    {
        T whole = T.Floor(position);
        return Interpolate(table, start, whole, position - whole);
    }

    /// <summary>Reads such a table a fraction of the way from one entry to the next.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Interpolate<T>(in View<float> table, int start, T entry, T fraction)
        where T : struct, ILanes<T>
    {
        T low = T.Gather(table, start, entry);
        return T.MulAdd(T.Gather(table, start + 1, entry) - low, fraction, low);
    }
}
