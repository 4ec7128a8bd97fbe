namespace Fsc.Kernels;

/// <summary>The way from an R′G′B′ signal to the codes of a <see cref="Picture"/> on the display's primaries.</summary>
internal interface ISignalCurve
{
    Rgb<T> ToCodes<T>(in Rgb<T> signal)
        where T : struct, ILanes<T>;
}

/// <summary>A plain power on the display's own primaries, as most video is. The picture's square root folds into the exponent.</summary>
internal readonly struct PlainPower(Workspace memory, double gamma) : ISignalCurve
{
    private readonly PowerCurve curve = new(memory, gamma / 2, Picture.TopCode);

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> ToCodes<T>(in Rgb<T> signal)
        where T : struct, ILanes<T> => new(curve.Apply<T>(signal.R, 0.5f), curve.Apply<T>(signal.G, 0.5f), curve.Apply<T>(signal.B, 0.5f));
}

/// <summary>A power with a toe, then a change of primaries. Colours outside the display's gamut are clipped.</summary>
internal readonly struct PowerAndMatrix(Workspace memory, GammaCurve curve, Matrix3 toDisplay) : ISignalCurve
{
    private readonly PowerCurve power = new(memory, curve.Gamma);
    private readonly ColourMatrix matrix = new(toDisplay);
    private readonly float gain = (float)(1 / (1 + curve.Offset)), offset = (float)(curve.Offset / (1 + curve.Offset));
    private readonly float toeEnd = (float)curve.ToeEnd, toeSlope = (float)curve.ToeSlope;

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> ToCodes<T>(in Rgb<T> signal)
        where T : struct, ILanes<T>
    {
        Rgb<T> light = matrix.Apply(new Rgb<T>(ToLinear(signal.R), ToLinear(signal.G), ToLinear(signal.B)));
        return new(Picture.ToCode(light.R), Picture.ToCode(light.G), Picture.ToCode(light.B));
    }

    [MethodImpl(AggressiveInlining)]
    private T ToLinear<T>(T signal)
        where T : struct, ILanes<T> => T.IfLess(signal, toeEnd, T.Max(signal, 0f) * toeSlope, power.Apply(T.MulAdd(signal, gain, offset)));
}
