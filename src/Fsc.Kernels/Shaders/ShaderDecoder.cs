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

    /// <summary>For a frame whose rows must first be put end to end.</summary>
    private View<byte> packed;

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

    public void Draw(EyeState eye)
    {
        if (onHost is not null)
        {
            DecodeOnHost(eye, onHost);
            return;
        }

        Trace trace = pass.Begin();
        Rgb<Lane> signal =
            eye.Texture is ShaderImage texture ? SignalOf(texture, trace)
            : Format.Pixels.IsYuv ? YuvSignal(Upload(eye.Samples), trace.Column, trace.Row)
            : RgbSignal(Upload(eye.Samples), trace.Column, trace.Row);
        trace.Set(0, curve.ToCodes(signal));
        (resizer?.Source ?? picture).Draw(pass);
        resizer?.Draw();
    }

    private static Rgb<Lane> SignalOf(ShaderImage texture, Trace trace)
    {
        Lane row = texture.IsBottomUp ? texture.Height - 1 - trace.Row : trace.Row;
        return new(Channel(0), Channel(1), Channel(2));

        Lane Channel(int channel) => FloatSamples.Sane(trace.Texel(texture, channel, trace.Column, row));
    }

    private void DecodeOnHost(EyeState eye, PictureDecoder decoder)
    {
        shaders.Session.FallBack("The tone mapper icam06 has no shader, so the CPU decodes each frame.");
        decoder.Begin(eye.Samples, eye.Format);
        decoder.Full.Finish();
        picture.Write(decoder.Picture.Codes.Cast<byte>(), decoder.Picture.Stride);
    }

    private ShaderImage Upload(in FrameSamples frame)
    {
        int size = Format.Pixels.SampleBytes;
        samples ??= shaders.Memory.Keep(
            new ShaderTable(shaders.Session, "samples", Format.ByteCount() / size, ShaderTable.FormatOf(size))
        );
        samples.Write(EndToEnd(frame));
        return samples.Image;
    }

    /// <summary>With one arrangement in the table, a new stride needs no new shader.</summary>
    private unsafe View<byte> EndToEnd(in FrameSamples frame)
    {
        byte* start = frame[0].Bytes.Host;
        bool isPacked = true;
        for (int plane = 0; plane < Format.Pixels.Planes; plane++)
        {
            isPacked &= frame[plane].Stride == Format.RowBytes(plane);
            isPacked &= frame[plane].Bytes.Host == start + Format.StartOf(plane);
        }

        if (isPacked)
            return new(start, Format.ByteCount());
        if (packed.Length == 0)
            packed = shaders.Memory.Allocate<byte>(Format.ByteCount());
        FrameSamples copy = FrameSamples.Packed(Format, packed);
        for (int plane = 0; plane < Format.Pixels.Planes; plane++)
            frame[plane].CopyTo(copy[plane], Format.RowBytes(plane), Format.Rows(plane), shaders.Memory.Engine);
        return packed;
    }

    /// <summary>A channel's code at a column and row of its own, or a word so many after it.</summary>
    private Lane Code(ShaderImage frame, int channel, Lane column, Lane row, int after = 0)
    {
        (int plane, _, int step) = Format.Pixels.PlaceOf(channel);
        int pitch = Format.RowBytes(plane) / Format.Pixels.SampleBytes;
        return Trace.Current.Entry(frame, Format.FirstSampleOf(channel) + after, row, pitch, column * step);
    }

    private Rgb<Lane> RgbSignal(ShaderImage frame, Lane column, Lane row)
    {
        var scale = new SignalScale(Format);
        Lane alpha = scale.Alpha > 0 ? Sample(3) : default;
        Rgb<Lane> codes = new(Sample(0), Sample(1), Sample(2));
        if (Format.Pixels.IsTenBitPacked)
        {
            codes = RgbCodes.OfTenBits(Code(frame, 0, column, row), Code(frame, 0, column, row, after: 1), out alpha);
            codes = RgbCodes.IsBlueFirst(Format.Pixels) ? new(codes.B, codes.G, codes.R) : codes;
        }

        Rgb<Lane> signal = Format.Pixels.IsHalf ? RgbCodes.OfHalves(codes) : scale.Apply(codes);
        return scale.Alpha > 0 ? signal * Lane.Min(alpha * scale.Alpha, 1f) : signal;

        Lane Sample(int channel) => FloatSamples.Sane(Code(frame, channel, column, row));
    }

    private Rgb<Lane> YuvSignal(ShaderImage frame, Lane column, Lane row)
    {
        var grid = new ChromaGrid(Format);
        var matrix = new YuvToRgb(Format);
        YuvToRgb.InLanes<Lane> toRgb = matrix.Spread<Lane>();
        Lane across = ChromaGrid.Locate(grid.PlaceOfColumn(column), grid.ChromaWidth - 1, out Lane near, out Lane far);
        Lane down = ChromaGrid.Locate(grid.PlaceOfRow(row), grid.ChromaHeight - 1, out Lane upper, out Lane lower);
        Rgb<Lane> signal = toRgb.Apply(Code(frame, 0, column, row), Chroma(1), Chroma(2));
        return Format.Pixels.Alpha ? signal.AtMost(1f) * (Code(frame, 3, column, row) * matrix.Scale.Alpha) : signal;

        Lane Chroma(int channel)
        {
            Lane above = Along(channel, upper);
            return Lane.MulAdd(Along(channel, lower) - above, down, above - toRgb.Neutral);
        }

        Lane Along(int channel, Lane chromaRow)
        {
            Lane first = Code(frame, channel, near, chromaRow);
            return Lane.MulAdd(Code(frame, channel, far, chromaRow) - first, across, first);
        }
    }
}
