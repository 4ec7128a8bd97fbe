namespace Fsc.Kernels;

/// <summary>Decodes 4:2:0 at the size of its chroma: each block of 2×2 pixels, which share a colour, becomes its brightest.</summary>
internal readonly struct OutlineKernel<TSamples, TCurve>(TSamples samples, TCurve curve, FrameFormat format, Picture outline) : IRowKernel
    where TSamples : struct, IWholeSamples
    where TCurve : struct, ISignalCurve
{
    private readonly YuvToRgb matrix = new(format);

    [MethodImpl(AggressiveInlining)]
    public void Run<T>(int left, int right, int y)
        where T : struct, ILanes<T>
    {
        int upper = 4 * y * outline.Width, lower = upper + 2 * outline.Width;
        int cb = (4 * outline.Height + y) * outline.Width, cr = cb + outline.Width * outline.Height;
        (TSamples frame, Picture result) = (samples, outline);
        PowerCurve.InLanes<T> power = curve.Power<T>();
        YuvToRgb.InLanes<T> toRgb = matrix.Spread<T>();
        for (int x = left; x < right; x += T.Count)
        {
            T luma = T.Max(frame.LoadGreaterOfPairs<T>(upper + 2 * x), frame.LoadGreaterOfPairs<T>(lower + 2 * x));
            result.StoreCodes(x, y, curve.ToCodes(toRgb.Apply(luma, frame.Load<T>(cb + x) - toRgb.Neutral, frame.Load<T>(cr + x) - toRgb.Neutral), power));
        }
    }
}
