namespace Fsc.Kernels;

/// <summary>Reads R′G′B′ or grey.</summary>
internal readonly struct RgbReader<TFrame>(TFrame samples, FrameFormat format) : ISignalReader
    where TFrame : struct, IRgbFrame
{
    private readonly SignalScale scale = new(format);
    private readonly int isBlueFirst = RgbCodes.IsBlueFirst(format.Pixels) ? 1 : 0;
    private readonly int isHalf = format.Pixels.IsHalf ? 1 : 0;

    [MethodImpl(AggressiveInlining)]
    public void Read<T, TSink>(int left, int right, int y, TSink sink)
        where T : struct, ILanes<T>
        where TSink : struct, ISignalSink
    {
        // A local copy, which the JIT can keep in registers.
        TFrame frame = samples;
        for (int x = left; x < right; x += T.Count)
        {
            Rgb<T> codes = frame.Load(x, y, out T alpha);
            if (isBlueFirst != 0)
                codes = new(codes.B, codes.G, codes.R);
            Rgb<T> signal = isHalf != 0 ? RgbCodes.OfHalves(codes) : scale.Apply(codes);
            if (scale.Alpha > 0)
                signal *= T.Min(alpha * scale.Alpha, 1f);
            sink.Take(x, y, signal);
        }
    }
}
