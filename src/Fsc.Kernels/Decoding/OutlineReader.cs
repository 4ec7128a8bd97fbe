namespace Fsc.Kernels;

/// <summary>
/// Reads 4:2:0 at the size of its chroma: each block of 2×2 pixels, which share a colour, becomes its brightest.
/// </summary>
/// <remarks>
/// A block's darkest pixel is its most saturated. With shadows, every second row takes that one wherever the block
/// above is at least as bright, and so stands for the highlight already.
/// </remarks>
internal readonly struct OutlineReader<TSamples, TFrame>(
    SamplePlane<TSamples> lumas,
    TFrame samples,
    FrameFormat format,
    bool withShadows
) : ISignalReader
    where TSamples : struct, IWholeSamples, IStoredSamples<TSamples>
    where TFrame : struct, IYuvFrame
{
    private readonly YuvToRgb matrix = new(format);

    // A mask on the row number: 1 picks the odd rows, and 0 none.
    private readonly int shadowRowMask = withShadows ? 1 : 0;

    [MethodImpl(AggressiveInlining)]
    public void Read<T, TSink>(int left, int right, int y, TSink sink)
        where T : struct, ILanes<T>
        where TSink : struct, ISignalSink
    {
        int upper = lumas.IndexOf(0, 2 * y);
        int lower = upper + lumas.Stride;
        TSamples frame = lumas.Samples;
        TFrame chroma = samples;
        (int, int) chromaRow = chroma.ChromaRow(y);
        YuvToRgb.InLanes<T> toRgb = matrix.Spread<T>();
        for (int x = left; x < right; x += T.Count)
        {
            T luma = T.Max(frame.LoadGreaterOfPairs<T>(upper + 2 * x), frame.LoadGreaterOfPairs<T>(lower + 2 * x));
            if ((y & shadowRowMask) != 0)
                luma = DarkestUnlessHighlight(frame, upper + 2 * x, lower - upper, luma);
            T cb = chroma.Chroma(chromaRow, x, out T cr);
            sink.Take(x, y, toRgb.Apply(luma, cb - toRgb.Neutral, cr - toRgb.Neutral));
        }
    }

    /// <summary>
    /// The block's darkest luma, or its brightest where that is brighter than all of the block above.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static T DarkestUnlessHighlight<T>(in TSamples frame, int block, int rowLength, T brightest)
        where T : struct, ILanes<T>
    {
        T above = T.Max(
            frame.LoadGreaterOfPairs<T>(block - rowLength),
            frame.LoadGreaterOfPairs<T>(block - 2 * rowLength)
        );
        T darkest = T.Min(frame.LoadLesserOfPairs<T>(block), frame.LoadLesserOfPairs<T>(block + rowLength));
        return T.IfLess(above, brightest, brightest, darkest);
    }
}
