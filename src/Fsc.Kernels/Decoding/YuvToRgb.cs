namespace Fsc.Kernels;

/// <summary>Y′CbCr codes to an R′G′B′ signal (ITU-T H.273).</summary>
internal readonly struct YuvToRgb
{
    public readonly SignalScale Scale;

    private readonly float neutral;
    private readonly float redPerCr;
    private readonly float greenPerCb;
    private readonly float greenPerCr;
    private readonly float bluePerCb;

    public YuvToRgb(FrameFormat format)
    {
        Scale = new(format);
        neutral = 1 << (format.Pixels.Bits + format.Pixels.LowBits - 1);

        (double red, double blue) = format.Colour.LumaWeights;
        redPerCr = (float)(2 * (1 - red) * Scale.Chroma);
        bluePerCb = (float)(2 * (1 - blue) * Scale.Chroma);
        greenPerCr = (float)(-red * redPerCr / (1 - red - blue));
        greenPerCb = (float)(-blue * bluePerCb / (1 - red - blue));
    }

    [MethodImpl(AggressiveInlining)]
    public InLanes<T> Spread<T>()
        where T : struct, ILanes<T> => new(this);

    /// <summary>The constants in lanes, for a loop to keep in registers.</summary>
    [method: MethodImpl(AggressiveInlining)]
    internal readonly struct InLanes<T>(in YuvToRgb matrix)
        where T : struct, ILanes<T>
    {
        /// <summary>The chroma code of grey.</summary>
        public readonly T Neutral = matrix.neutral;

        private readonly T gain = matrix.Scale.Gain;
        private readonly T black = matrix.Scale.Black;
        private readonly T redPerCr = matrix.redPerCr;
        private readonly T greenPerCb = matrix.greenPerCb;
        private readonly T greenPerCr = matrix.greenPerCr;
        private readonly T bluePerCb = matrix.bluePerCb;

        /// <summary>
        /// Chroma comes with <see cref="Neutral"/> taken off, so that grey gives three equal values exactly.
        /// </summary>
        [MethodImpl(AggressiveInlining)]
        public Rgb<T> Apply(T y, T cb, T cr)
        {
            T luma = T.MulAdd(y, gain, black);
            return new(
                T.MulAdd(cr, redPerCr, luma),
                T.MulAdd(cb, greenPerCb, T.MulAdd(cr, greenPerCr, luma)),
                T.MulAdd(cb, bluePerCb, luma)
            );
        }
    }
}
