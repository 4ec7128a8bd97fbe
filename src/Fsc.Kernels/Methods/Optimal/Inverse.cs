namespace Fsc.Kernels;

/// <summary>The mix of three lights that gives a colour exactly, by Cramer's rule.</summary>
internal static class Inverse<T>
    where T : struct, ILanes<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> Mix(in Rgb<T> wanted, in Rgb<T> a, in Rgb<T> b, in Rgb<T> c)
    {
        Rgb<T> normal = FitMath.Cross(a, b), across = FitMath.Cross(c, wanted);
        return new Rgb<T>(across.Dot(b), -across.Dot(a), normal.Dot(wanted)) * FitMath.Reciprocal(normal.Dot(c));
    }

    /// <summary>Gives the mix, and takes a gradient with respect to it back to the wanted colour. For a light, it is that times minus its share.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Pull(in Rgb<T> wanted, in Rgb<T> a, in Rgb<T> b, in Rgb<T> c, in Rgb<T> slope, out Rgb<T> mix, out Rgb<T> given)
    {
        Rgb<T> first = FitMath.Cross(b, c), second = FitMath.Cross(c, a), third = FitMath.Cross(a, b);
        T per = FitMath.Reciprocal(third.Dot(c));
        mix = new Rgb<T>(first.Dot(wanted), second.Dot(wanted), third.Dot(wanted)) * per;
        given = (first * slope.R).Plus(second, slope.G).Plus(third, slope.B) * per;
    }
}
