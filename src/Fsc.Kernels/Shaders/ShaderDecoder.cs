using Lane = Fsc.Kernels.TracedLane;

namespace Fsc.Kernels;

/// <summary>Draws frames of one format as the target picture, fitted inside the panel over black.</summary>
/// <remarks>
/// The matrices and curves are those of <see cref="PictureDecoder"/>. Only the addressing is its own.
/// </remarks>
internal sealed class ShaderDecoder
{
    private readonly ShaderWorkspace shaders;
    private readonly TexturePlanes picture;
    private readonly ISignalCurve curve;
    private readonly TracedPass pass;
    private readonly ShaderResizer? resizer;

    /// <summary>For the one tone mapper that needs the whole picture.</summary>
    private readonly PictureDecoder? onHost;
    private ShaderTable? samples;

    public ShaderDecoder(Workspace memory, FrameFormat format, DisplayModel display, TexturePlanes picture)
    {
        shaders = new(memory);
        Format = format;
        this.picture = picture;
        Area = DecodedArea.Fitting(format, picture.Width, picture.Height);
        curve = ISignalCurve.For(memory, format.Colour, display);
        pass = shaders.NewPass("decode");
        if (format.Colour.Curve is HdrCurve { ToneMapping: ToneMapping.Icam06 })
        {
            onHost = new(memory, format, display);
        }
        else if (
            (format.Width, format.Height) != (picture.Width, picture.Height)
            || Area != new DecodedArea(0, 0, format.Width, format.Height)
        )
        {
            resizer = new(shaders, (format.Width, format.Height), Area, picture);
        }
    }

    public FrameFormat Format { get; }

    public DecodedArea Area { get; }

    public void Draw(FrameState frame)
    {
        if (onHost is not null)
        {
            DecodeOnHost(frame, onHost);
            return;
        }

        Trace trace = pass.Begin();
        Rgb<Lane> signal =
            frame.Texture is ShaderImage texture ? SignalOf(texture, trace)
            : Format.Pixels.IsYuv ? YuvSignal(Upload(frame.Samples), trace.Column, trace.Row)
            : RgbSignal(Upload(frame.Samples), trace.Column, trace.Row);
        trace.Set(0, curve.ToCodes(signal, curve.Power<Lane>()));
        (resizer?.Source ?? picture).Draw(pass);
        resizer?.Draw();
    }

    private static Rgb<Lane> SignalOf(ShaderImage texture, Trace trace)
    {
        Lane row = texture.IsBottomUp ? texture.Height - 1 - trace.Row : trace.Row;
        return new(Channel(0), Channel(1), Channel(2));

        Lane Channel(int channel) => FloatSamples.Sane(trace.Texel(texture, channel, trace.Column, row));
    }

    private void DecodeOnHost(FrameState frame, PictureDecoder decoder)
    {
        shaders.Session.FallBack("The tone mapper icam06 has no shader, so the CPU decodes each frame.");
        decoder.Begin(frame.Samples);
        decoder.Full.Finish();
        picture.Write(decoder.Picture.Codes.Cast<byte>(), decoder.Picture.Stride);
    }

    private ShaderImage Upload(View<byte> frame)
    {
        int size = Format.Pixels.SampleBytes;
        samples ??= shaders.Memory.Keep(
            new ShaderTable(shaders.Session, "samples", frame.Length / size, ShaderTable.FormatOf(size))
        );
        samples.Write(frame);
        return samples.Image;
    }

    private Rgb<Lane> RgbSignal(ShaderImage frame, Lane column, Lane row)
    {
        var scale = new SignalScale(Format);
        int step = RgbSamples.StepOf(Format);
        (int red, int green, int blue, int alpha) = RgbSamples.StartsOf(Format);
        Rgb<Lane> signal = scale.Apply(new Rgb<Lane>(Sample(red), Sample(green), Sample(blue)));
        return scale.Alpha > 0 ? signal * Lane.Min(Sample(alpha) * scale.Alpha, 1f) : signal;

        Lane Sample(int start) =>
            FloatSamples.Sane(Trace.Current.Entry(frame, start, row, step * Format.Width, column * step));
    }

    private Rgb<Lane> YuvSignal(ShaderImage frame, Lane column, Lane row)
    {
        var planes = new YuvPlanes(Format);
        var matrix = new YuvToRgb(Format);
        YuvToRgb.InLanes<Lane> toRgb = matrix.Spread<Lane>();
        Lane across = Lane.Max(Lane.MulAdd(column, planes.ChromaPerColumn, planes.FirstColumn), 0f);
        Lane near = Lane.Floor(across);
        Lane far = Lane.Min(near + 1f, planes.ChromaWidth - 1);
        Lane pair = Lane.DivRem(row + 1f, 2, out Lane rowInPair);
        Lane upper = Lane.Max(pair * planes.ChromaRowsPerPair - 1f, 0f);
        Lane lower = Lane.Min(pair * planes.ChromaRowsPerPair, planes.ChromaHeight - 1);
        Lane down = Lane.MulAdd(rowInPair, planes.WeightStep, planes.UpperWeight);
        Rgb<Lane> signal = toRgb.Apply(Whole(0), Chroma(planes.Cb), Chroma(planes.Cr));
        return planes.Alpha == 0 ? signal : signal.AtMost(1f) * (Whole(planes.Alpha) * matrix.Scale.Alpha);

        Lane Whole(int plane) => Trace.Current.Entry(frame, plane, row, Format.Width, column);

        Lane Chroma(int plane)
        {
            Lane above = Along(plane, upper);
            return Lane.MulAdd(Along(plane, lower) - above, down, above - toRgb.Neutral);
        }

        Lane Along(int plane, Lane chromaRow)
        {
            Lane first = Trace.Current.Entry(frame, plane, chromaRow, planes.ChromaWidth, near);
            return Lane.MulAdd(
                Trace.Current.Entry(frame, plane, chromaRow, planes.ChromaWidth, far) - first,
                across - near,
                first
            );
        }
    }
}
