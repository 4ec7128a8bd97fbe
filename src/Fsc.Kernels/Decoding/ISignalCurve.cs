namespace Fsc.Kernels;

/// <summary>Converts an R′G′B′ signal to the codes of a <see cref="Picture"/> on the display's primaries.</summary>
internal interface ISignalCurve
{
    static ISignalCurve For(Workspace memory, ColourEncoding colour, DisplayModel display) =>
        colour.Curve switch
        {
            GammaCurve { Offset: 0, ToeEnd: 0 } plain when colour.Primaries == display.Primaries => new PlainPower(
                memory,
                plain.Gamma
            ),
            GammaCurve curve => new PowerAndMatrix(memory, curve, colour.Primaries.To(display.Primaries)),
            _ => new HdrSignal(memory, (HdrCurve)colour.Curve, colour.Primaries, display),
        };

    /// <summary>The codes for a signal from 0 to 1, each plus a half so that storing it rounds.</summary>
    Rgb<T> ToCodes<T>(in Rgb<T> signal)
        where T : struct, ILanes<T>;
}

/// <summary>
/// A plain power on the display's own primaries, as most video is. The picture's square root folds into the exponent.
/// </summary>
internal readonly struct PlainPower(Workspace memory, double gamma) : ISignalCurve
{
    private readonly PowerCurve curve = new(memory, gamma / 2, Picture.TopCode);

    [MethodImpl(AggressiveInlining)]
    public PowerCurve.InLanes<T> Rounding<T>()
        where T : struct, ILanes<T> => curve.Spread<T>(0.5f);

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> ToCodes<T>(in Rgb<T> signal)
        where T : struct, ILanes<T>
    {
        PowerCurve.InLanes<T> power = Rounding<T>();
        return new(power.Apply(signal.R), power.Apply(signal.G), power.Apply(signal.B));
    }
}

/// <summary>A power with a toe, then a change of primaries. Colours outside the display's gamut are clipped.</summary>
internal readonly struct PowerAndMatrix(Workspace memory, GammaCurve shape, Matrix3 toDisplay) : ISignalCurve
{
    private readonly PowerCurve curve = new(memory, shape.Gamma);
    private readonly ColourMatrix matrix = new(toDisplay);
    private readonly float gain = (float)(1 / (1 + shape.Offset));
    private readonly float offset = (float)(shape.Offset / (1 + shape.Offset));
    private readonly float toeEnd = (float)shape.ToeEnd;
    private readonly float toeSlope = (float)shape.ToeSlope;

    // A stage of its own: with a reader around it, it is more than the JIT will inline.
    [MethodImpl(AggressiveOptimization)]
    public Rgb<T> ToCodes<T>(in Rgb<T> signal)
        where T : struct, ILanes<T> =>
        Picture.ToCodes(matrix.Apply(new Rgb<T>(ToLinear(signal.R), ToLinear(signal.G), ToLinear(signal.B))));

    [MethodImpl(AggressiveInlining)]
    private T ToLinear<T>(T signal)
        where T : struct, ILanes<T> =>
        T.IfLess(signal, toeEnd, T.AtLeast(signal, 0f) * toeSlope, curve.Apply(T.MulAdd(signal, gain, offset)));
}
