namespace Fsc.Kernels;

/// <summary>The map from codes to a signal of 0 to 1 (ITU-T H.273).</summary>
internal readonly struct SignalScale
{
    /// <summary>
    /// Limited range in 8-bit codes: luma runs from 16 to 235, and chroma from 16 to 240. Each further bit doubles
    /// these.
    /// </summary>
    private const int LimitedBlack = 16;
    private const int LimitedLumaSpan = 219;
    private const int LimitedChromaSpan = 224;

    /// <summary>The signal per code of luma or RGB.</summary>
    public readonly float Gain;

    /// <summary>The signal of code 0: the negative offset that puts limited-range black at 0.</summary>
    public readonly float Black;

    public SignalScale(FrameFormat format)
    {
        int bits = format.Pixels.Bits;
        bool isFloat = format.Pixels.IsFloat;
        bool limited = format.Colour.Range == SignalRange.Limited && !isFloat;
        int unit = 1 << format.Pixels.LowBits;
        double topCode = isFloat ? 1 : ((1 << bits) - 1) * unit;
        Gain = (float)(1 / (limited ? (LimitedLumaSpan << (bits - 8)) * unit : topCode));
        Black = limited ? -(LimitedBlack << (bits - 8)) * unit * Gain : 0;
        Chroma = (float)(1 / (limited ? (LimitedChromaSpan << (bits - 8)) * unit : topCode));
        Alpha = format.Pixels.Alpha && !isFloat ? (float)(1 / topCode) : 0;
    }

    /// <summary>The signal per code of chroma.</summary>
    public float Chroma { get; }

    /// <summary>The opacity per code, or 0 where the frame has no alpha or is premultiplied.</summary>
    public float Alpha
    {
        [MethodImpl(AggressiveInlining)]
        get;
    }

    [MethodImpl(AggressiveInlining)]
    public T Apply<T>(T code)
        where T : struct, ILanes<T> => T.MulAdd(code, Gain, Black);

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Apply<T>(in Rgb<T> codes)
        where T : struct, ILanes<T> => new(Apply(codes.R), Apply(codes.G), Apply(codes.B));
}
