namespace Fsc.Kernels;

/// <summary>Algebra that the solvers share.</summary>
internal static class FitMath
{
    /// <summary>Added to every light in the optimiser, which keeps a dark field's gradient finite.</summary>
    public const float Glow = 1e-5f;

    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> Lit<T>(in SampleGrid grid, int field, int index)
        where T : struct, ILanes<T> => grid.LightOf<T>(field, index).AtLeast(Glow);

    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> Cross<T>(in Rgb<T> a, in Rgb<T> b)
        where T : struct, ILanes<T> => new(Minor(a.G, b.B, a.B, b.G), Minor(a.B, b.R, a.R, b.B), Minor(a.R, b.G, a.G, b.R));

    /// <summary>ab − cd.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Minor<T>(T a, T b, T c, T d)
        where T : struct, ILanes<T> => T.MulAdd(a, b, 1e-34f) - T.MulAdd(c, d, 1e-34f);

    [MethodImpl(AggressiveInlining)]
    public static T Reciprocal<T>(T determinant)
        where T : struct, ILanes<T> => (T)1f / T.IfLess(T.Abs(determinant), 1e-16f, 1e-16f, determinant);

    [MethodImpl(AggressiveInlining)]
    public static T Clamp<T>(T open)
        where T : struct, ILanes<T> => T.AtMost(T.AtLeast(open, 0f), 1f);

    /// <summary>A gradient, where an opening is not against either stop.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T IfFree<T>(T open, T slope)
        where T : struct, ILanes<T> => T.IfLess(T.Abs(open - 0.5f), 0.5f, slope, 0f);

    /// <summary>Weights in proportion to 1 / (wanted + floor), with no division: an error shows most in the darkest colour. Blue counts for less.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> Weights<T>(in Rgb<T> wanted)
        where T : struct, ILanes<T>
    {
        Rgb<T> level = wanted + Rgb<T>.Grey(0.01f);
        return new(level.G * level.B, level.R * level.B * 2f, level.R * level.G * 0.5f);
    }
}
