namespace Fsc.Kernels;

/// <summary>A formula for the difference between two colours, both in linear light unless it says otherwise.</summary>
/// <remarks>It is part of a kernel, so the rules of <see cref="IKernel"/> hold for it.</remarks>
public interface IDifference
{
    /// <summary>The difference from the reference, which is the first, to what is seen.</summary>
    T Between<T>(in Rgb<T> first, in Rgb<T> second)
        where T : struct, ILanes<T>;
}

/// <summary>Writes the difference at each pixel of two pictures, each held as three planes of floats.</summary>
/// <remarks>
/// The formulas clamp their values, which would make a NaN look like no difference at all. So a pixel that is not light
/// gets an infinite difference, which survives into the map's mean.
/// </remarks>
internal readonly struct DifferenceKernel<TDifference>(
    TDifference difference,
    View<float> first,
    View<float> second,
    View<float> map,
    int pixels
) : IKernel
    where TDifference : struct, IDifference
{
    private readonly float infinity = float.PositiveInfinity;

    [MethodImpl(AggressiveInlining)]
    public void Run<T>(int x, int y)
        where T : struct, ILanes<T>
    {
        Rgb<T> one = Rgb<T>.Load(first, x, pixels);
        Rgb<T> other = Rgb<T>.Load(second, x, pixels);
        T.Store(map, x, ValidLight.Checked(difference.Between(one, other), one.Sum() + other.Sum(), infinity));
    }
}
