namespace Fsc.Kernels;

/// <summary>The inverse of the matrix whose columns are three lights, by Cramer's rule.</summary>
/// <remarks>
/// A mix is how much of each light there is. It is held in an <see cref="Rgb{T}"/>, whose R, G and B stand for the
/// first, second and third light.
/// </remarks>
internal readonly struct Inverse<T>
    where T : struct, ILanes<T>
{
    // The rows of the adjugate.
    private readonly Rgb<T> first;
    private readonly Rgb<T> second;
    private readonly Rgb<T> third;
    private readonly T perDeterminant;

    [MethodImpl(AggressiveInlining)]
    public Inverse(in Rgb<T> a, in Rgb<T> b, in Rgb<T> c)
    {
        first = FitMath.Cross(b, c);
        second = FitMath.Cross(c, a);
        third = FitMath.Cross(a, b);
        perDeterminant = FitMath.Reciprocal(FitMath.Dot(third, c));
    }

    /// <summary>The mix of the lights that gives a colour exactly.</summary>
    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Mix(in Rgb<T> colour) =>
        new Rgb<T>(FitMath.Dot(first, colour), FitMath.Dot(second, colour), FitMath.Dot(third, colour))
        * perDeterminant;

    /// <summary>
    /// Applies the transposed inverse, which takes a gradient with respect to a mix back to the mix's colour.
    /// </summary>
    /// <remarks>
    /// From M x = c follows dx = M⁻¹ (dc − dM x).
    /// So the gradient with respect to light f is this result times −xf.
    /// </remarks>
    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Transposed(in Rgb<T> gradient) =>
        (first * gradient.R).Plus(second, gradient.G).Plus(third, gradient.B) * perDeterminant;
}
