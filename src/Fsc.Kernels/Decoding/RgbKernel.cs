namespace Fsc.Kernels;

/// <summary>Decodes R′G′B′ or grey.</summary>
internal readonly struct RgbKernel<TFrame, TCurve>(TFrame samples, TCurve curve, FrameFormat format, Picture picture)
    : IRowKernel
    where TFrame : struct, IRgbFrame
    where TCurve : struct, ISignalCurve
{
    private readonly SignalScale scale = new(format);
    private readonly int isBlueFirst = RgbCodes.IsBlueFirst(format.Pixels) ? 1 : 0;
    private readonly int isHalf = format.Pixels.IsHalf ? 1 : 0;

    [MethodImpl(AggressiveInlining)]
    public void Run<T>(int left, int right, int y)
        where T : struct, ILanes<T>
    {
        // Local copies, which the JIT can keep in registers.
        PowerCurve.InLanes<T> power = curve.Power<T>();
        TFrame frame = samples;
        Picture result = picture;
        for (int x = left; x < right; x += T.Count)
        {
            Rgb<T> codes = frame.Load(x, y, out T alpha);
            if (isBlueFirst != 0)
                codes = new(codes.B, codes.G, codes.R);
            Rgb<T> signal = isHalf != 0 ? RgbCodes.OfHalves(codes) : scale.Apply(codes);
            if (scale.Alpha > 0)
                signal *= T.Min(alpha * scale.Alpha, 1f);
            result.StoreCodes(x, y, curve.ToCodes(signal, power));
        }
    }
}
