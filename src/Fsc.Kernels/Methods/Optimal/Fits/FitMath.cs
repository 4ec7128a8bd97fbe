namespace Fsc.Kernels;

/// <summary>Algebra that the solvers share.</summary>
internal static class FitMath
{
    /// <summary>
    /// A light far under one LED code. It keeps a dark field's gradient finite, and the matrix of the fields' lights
    /// invertible.
    /// </summary>
    public const float LeastLight = 1e-5f;

    /// <summary>
    /// Sums of products start from this, so that dark lights never give a denormal float, which is slow on a CPU.
    /// </summary>
    public const float DenormalGuard = 1e-34f;

    /// <summary>
    /// In the optimiser, the floor on all colours of a field that has a colour of its own. It keeps their products from
    /// being denormal.
    /// </summary>
    private const float LeastStrayLight = 1e-7f;

    /// <summary>A tenth of the determinant of three dark fields, which is <see cref="LeastLight"/> cubed.</summary>
    private const float LeastDeterminant = 1e-16f;

    /// <summary>
    /// With four fields, a pure colour may take this share of its sum in the other colours. Otherwise the least stray
    /// light from a neighbouring zone would shut the dominant field. The value is our own.
    /// </summary>
    private const float Leniency = 0.006f;

    /// <summary>
    /// A field's light at a sample, with the floors that the fits need. The first field falls back on red. Of three or
    /// four, the last two fall back on green and blue. Of two or four, the dominant one falls back on white.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> FlooredLight<T>(in SampleGrid grid, int field, int index)
        where T : struct, ILanes<T>
    {
        Rgb<T> light = grid.LightOf<T>(field, index)
            .AtLeast(field == SampleGrid.DominantField && grid.Fields != 3 ? LeastLight : LeastStrayLight);
        T red = field == 0 ? LeastLight : 0;
        T green = field > 0 && field == grid.Fields - 2 ? LeastLight : 0;
        T blue = field > 1 && field == grid.Fields - 1 ? LeastLight : 0;
        return light + new Rgb<T>(red, green, blue);
    }

    /// <summary>For the first field: a light that is red when it is dark.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> WithRedFloor<T>(in Rgb<T> light)
        where T : struct, ILanes<T> => new(light.R + LeastLight, light.G, light.B);

    /// <summary>For the last field but one: a light that is green when it is dark.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> WithGreenFloor<T>(in Rgb<T> light)
        where T : struct, ILanes<T> => new(light.R, light.G + LeastLight, light.B);

    /// <summary>For the last field: a light that is blue when it is dark.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> WithBlueFloor<T>(in Rgb<T> light)
        where T : struct, ILanes<T> => new(light.R, light.G, light.B + LeastLight);

    /// <summary>The cross product.</summary>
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

    /// <summary>One over a determinant, which stays finite for a singular matrix.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Reciprocal<T>(T determinant)
        where T : struct, ILanes<T> =>
        (T)1f / T.IfLess(T.Abs(determinant), LeastDeterminant, LeastDeterminant, determinant);

    /// <summary>The gradient where a transmittance is strictly between 0 and 1, and 0 where it is clamped.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T IfFree<T>(T transmittance, T gradient)
        where T : struct, ILanes<T> => T.IfLess(T.Abs(transmittance - 0.5f), 0.5f, gradient, 0f);

    /// <summary>The target that limits the dominant one of four fields. See <see cref="Leniency"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> Lenient<T>(in Rgb<T> wanted)
        where T : struct, ILanes<T> => wanted.AtLeast(wanted.Sum() * Leniency);
}
