namespace Fsc.Kernels;

/// <summary>Decodes 4:2:0 at the size of its chroma: each block of 2×2 pixels, which share a colour, becomes its brightest.</summary>
internal readonly struct OutlineKernel<TSamples, TCurve>(TSamples samples, TCurve curve, FrameFormat format, Picture outline) : IKernel
    where TSamples : struct, IWholeSamples
    where TCurve : struct, ISignalCurve
{
    private readonly YuvToRgb matrix = new(format);

    [MethodImpl(AggressiveInlining)]
    public void Run<T>(int x, int y)
        where T : struct, ILanes<T>
    {
        int block = y * outline.Width + x, blocks = outline.Width * outline.Height, corner = 4 * block - 2 * x;
        T luma = T.Max(samples.LoadGreaterOfPairs<T>(corner), samples.LoadGreaterOfPairs<T>(corner + 2 * outline.Width));
        Rgb<T> signal = matrix.Apply(luma, samples.Load<T>(4 * blocks + block) - matrix.Neutral, samples.Load<T>(5 * blocks + block) - matrix.Neutral);
        outline.StoreCodes(x, y, curve.ToCodes(signal, curve.Power<T>()));
    }
}
