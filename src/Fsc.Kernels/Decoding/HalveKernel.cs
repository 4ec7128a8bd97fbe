namespace Fsc.Kernels;

/// <summary>
/// Makes an outline as <see cref="OutlineReader{TSamples, TFrame}"/> does, but from the whole picture. Each
/// channel of a block of 2×2 pixels becomes its greatest, or for a shadow its least.
/// </summary>
internal readonly struct HalveKernel(Picture picture, Picture outline, bool withShadows) : IKernel
{
    private readonly int shadowRowMask = withShadows ? 1 : 0;

    [MethodImpl(AggressiveInlining)]
    public void Run<T>(int x, int y)
        where T : struct, ILanes<T>
    {
        Rgb<T> brightest = Extreme<T>(x, y, greatest: true);
        if ((y & shadowRowMask) == 0)
        {
            outline.StoreCodes(x, y, brightest);
            return;
        }

        Rgb<T> darkest = Extreme<T>(x, y, greatest: false);
        T above = Extreme<T>(x, y - 1, greatest: true).Sum();
        T isHighlight = T.IfLess(above, brightest.Sum(), 1f, 0f);
        outline.StoreCodes(x, y, darkest.Plus(brightest - darkest, isHighlight));
    }

    [MethodImpl(AggressiveOptimization)]
    private Rgb<T> Extreme<T>(int x, int y, bool greatest)
        where T : struct, ILanes<T>
    {
        int index = 2 * (y * picture.Stride + x);
        return new(
            Of<T>(index, greatest),
            Of<T>(index + picture.PlaneSize, greatest),
            Of<T>(index + 2 * picture.PlaneSize, greatest)
        );
    }

    [MethodImpl(AggressiveInlining)]
    private T Of<T>(int index, bool greatest)
        where T : struct, ILanes<T> =>
        greatest
            ? T.Max(
                T.LoadGreaterOfPairs(picture.Codes, index),
                T.LoadGreaterOfPairs(picture.Codes, index + picture.Stride)
            )
            : T.Min(
                T.LoadLesserOfPairs(picture.Codes, index),
                T.LoadLesserOfPairs(picture.Codes, index + picture.Stride)
            );
}
