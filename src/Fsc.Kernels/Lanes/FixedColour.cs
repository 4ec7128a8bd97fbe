namespace Fsc.Kernels;

/// <summary>A <see cref="Triple"/> in the single precision that kernels use.</summary>
internal readonly struct FixedColour(Triple colour)
{
    private readonly float red = (float)colour.X;
    private readonly float green = (float)colour.Y;
    private readonly float blue = (float)colour.Z;

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> In<T>()
        where T : struct, ILanes<T> => new(red, green, blue);
}
