namespace Fsc.Kernels;

/// <summary>Turns frames into the target picture: linear light on the display's primaries, fitted inside its panel over black.</summary>
internal sealed class PictureDecoder
{
    private readonly Engine engine;
    private readonly FrameFormat format;
    private readonly Picture decoded;
    private readonly Resizer? resizer;
    private readonly Action<View<byte>> decode;

    /// <param name="memory">Keeps the picture.</param>
    /// <param name="format">The format of the frames.</param>
    /// <param name="display">A display whose panel size is settled.</param>
    public PictureDecoder(Workspace memory, FrameFormat format, DisplayModel display)
    {
        (engine, this.format, FrameBytes) = (memory.Engine, format, format.ByteCount());
        Picture = new(memory, display.Panel.Width!.Value, display.Panel.Height!.Value);

        (int squareWidth, int squareHeight) = format.SquareSize();
        double scale = Math.Min((double)Picture.Width / squareWidth, (double)Picture.Height / squareHeight);
        int width = Math.Max(1, (int)Math.Round(squareWidth * scale)), height = Math.Max(1, (int)Math.Round(squareHeight * scale));
        decoded = Picture.Crop((Picture.Width - width) / 2, (Picture.Height - height) / 2, width, height);
        if ((width, height) != (format.Width, format.Height))
        {
            Picture fitted = decoded;
            decoded = new(memory, format.Width, format.Height);
            resizer = new(memory, decoded, fitted);
        }

        var curve = (GammaCurve)format.Colour.Curve;
        decode = format.Colour.Primaries == display.Primaries && curve is { Offset: 0, ToeEnd: 0 }
            ? Through(new PlainPower(memory, curve.Gamma))
            : Through(new PowerAndMatrix(memory, curve, format.Colour.Primaries.To(display.Primaries)));
    }

    public Picture Picture { get; }

    public int FrameBytes { get; }

    public void Decode(View<byte> frame)
    {
        decode(frame);
        resizer?.Run();
    }

    private Action<View<byte>> Through<TCurve>(TCurve curve)
        where TCurve : struct, ISignalCurve => format.Pixels switch
        {
            { IsYuv: true, Bits: 8 } => frame => new YuvKernel<ByteSamples, TCurve>(new(frame), curve, format, decoded).Launch(engine),
            { IsYuv: true } => frame => new YuvKernel<WordSamples, TCurve>(new(frame.Cast<ushort>()), curve, format, decoded).Launch(engine),
            { IsInterleaved: true } => frame => Launch(new InterleavedKernel<TCurve>(frame, curve, format, decoded)),
            { Bits: 8 } => frame => Launch(new PlanarKernel<ByteSamples, TCurve>(new(frame), curve, format, decoded)),
            { Bits: 32 } => frame => Launch(new PlanarKernel<FloatSamples, TCurve>(new(frame.Cast<float>()), curve, format, decoded)),
            _ => frame => Launch(new PlanarKernel<WordSamples, TCurve>(new(frame.Cast<ushort>()), curve, format, decoded)),
        };

    private void Launch<TKernel>(in TKernel kernel)
        where TKernel : struct, IKernel => engine.Launch(kernel, format.Width, format.Height);
}
