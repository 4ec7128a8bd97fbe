namespace Fsc.Kernels;

/// <summary>Algebra that the fits share.</summary>
internal static class FitMath
{
    /// <summary>
    /// A light far under one LED code. A dark field is given so much, which keeps the lights independent.
    /// </summary>
    public const float LeastLight = 1e-5f;

    /// <summary>Sums of products start from this, so that dark lights never give a denormal float.</summary>
    private const float DenormalGuard = 1e-34f;

    /// <summary>A tenth of the determinant of three dark fields, which is <see cref="LeastLight"/> cubed.</summary>
    public const float LeastDeterminant = 1e-16f;

    /// <summary>A light that is red (0), green (1) or blue (2) when it is dark.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> WithFloor<T>(in Rgb<T> light, int colour)
        where T : struct, ILanes<T> =>
        colour == 0 ? new(light.R + LeastLight, light.G, light.B)
        : colour == 1 ? new(light.R, light.G + LeastLight, light.B)
        : new(light.R, light.G, light.B + LeastLight);

    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> Cross<T>(in Rgb<T> a, in Rgb<T> b)
        where T : struct, ILanes<T>
    {
        T guard = DenormalGuard;
        return new(
            T.MulAdd(a.G, b.B, -T.MulAdd(a.B, b.G, guard)),
            T.MulAdd(a.B, b.R, -T.MulAdd(a.R, b.B, guard)),
            T.MulAdd(a.R, b.G, -T.MulAdd(a.G, b.R, guard))
        );
    }

    /// <summary>A dot product that is never denormal.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Dot<T>(in Rgb<T> a, in Rgb<T> b)
        where T : struct, ILanes<T> => T.MulAdd(a.R, b.R, T.MulAdd(a.G, b.G, T.MulAdd(a.B, b.B, DenormalGuard)));

    /// <summary>One over a determinant, which stays finite for a singular matrix.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Reciprocal<T>(T determinant)
        where T : struct, ILanes<T> =>
        (T)1f / T.IfLess(T.Abs(determinant), LeastDeterminant, LeastDeterminant, determinant);

    /// <summary>The gradient where a transmittance is strictly between 0 and 1, and 0 where it is clamped.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T IfFree<T>(T transmittance, T gradient)
        where T : struct, ILanes<T> => T.IfLess(T.Abs(transmittance - 0.5f), 0.5f, gradient, 0f);

    /// <summary>The gradient in the colours whose value is above 0, and 0 in the others.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> WherePositive<T>(in Rgb<T> value, in Rgb<T> gradient)
        where T : struct, ILanes<T> =>
        new(
            T.IfLess(0f, value.R, gradient.R, 0f),
            T.IfLess(0f, value.G, gradient.G, 0f),
            T.IfLess(0f, value.B, gradient.B, 0f)
        );
}
