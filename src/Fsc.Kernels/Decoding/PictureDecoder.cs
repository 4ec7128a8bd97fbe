namespace Fsc.Kernels;

/// <summary>
/// Turns frames into the target picture: linear light on the display's primaries, fitted inside its panel over black.
/// </summary>
internal sealed class PictureDecoder : IFramePictures
{
    // A vector reads a window of chroma as wide as itself, and the widest holds 16 floats.
    private const int LeastChromaWidthForVectors = 16;

    private readonly Workspace memory;
    private readonly FrameFormat format;
    private readonly DisplayModel display;

    // Where the decoding kernel writes: the target itself, or else the input of the tone mapper or the resizer.
    private readonly Picture decoded;
    private readonly DecodedArea area;
    private readonly DecodedArea fitted;
    private readonly Resizer? resizer;
    private readonly Icam06? toneMapper;
    private readonly Func<bool, LazyPicture?> makeOutline;
    private readonly LazyPicture source;
    private LazyPicture? outline;
    private LazyPicture? shadedOutline;

    // For frames of another format: a decoder into the same picture, with buffers that go when the format does.
    private (Workspace Memory, PictureDecoder Decoder)? guest;

    /// <param name="memory">Keeps the picture.</param>
    /// <param name="format">The format of the frames.</param>
    /// <param name="display">A display whose panel size is settled.</param>
    public PictureDecoder(Workspace memory, FrameFormat format, DisplayModel display)
        : this(memory, format, display, new(memory, display.Panel.Width!.Value, display.Panel.Height!.Value)) { }

    private PictureDecoder(Workspace memory, FrameFormat format, DisplayModel display, Picture picture)
    {
        this.memory = memory;
        this.display = display;
        this.format = format;
        FrameBytes = format.ByteCount();
        Picture = picture;

        decoded = Picture;
        fitted = area = DecodedArea.Fitting(format, Picture.Width, Picture.Height);
        if ((area.Width, area.Height) != (format.Width, format.Height))
        {
            Picture inside = Picture.Crop(area.Left, area.Top, area.Width, area.Height);
            decoded = new(memory, format.Width, format.Height);
            area = new(0, 0, format.Width, format.Height);
            resizer = new(memory, decoded, inside);
        }

        if (format.Colour.Curve is HdrCurve { ToneMapping: ToneMapping.Icam06 })
        {
            toneMapper = new(memory, decoded.Crop(area.Left, area.Top, area.Width, area.Height), display);
            decoded = toneMapper.Input;
            area = new(0, 0, format.Width, format.Height);
        }

        (source, makeOutline) = ISignalCurve.For(memory, format.Colour, display) switch
        {
            PlainPower plain => DecodersFor(plain),
            PowerAndMatrix curve => DecodersFor(curve),
            var hdr => DecodersFor((HdrSignal)hdr),
        };
        Full = IsDirect ? source : new DecodedPicture(Picture);
    }

    /// <summary>The target, once <see cref="Full"/> has been decoded.</summary>
    public Picture Picture { get; }

    public LazyPicture Full { get; }

    public int FrameBytes { get; }

    public (int Width, int Height) Size => (Picture.Width, Picture.Height);

    public (FrameFormat Format, DecodedArea Area) Placement => guest?.Decoder.Placement ?? (format, fitted);

    private bool IsDirect => resizer is null && toneMapper is null;

    public LazyPicture Whole(string reason) => Full;

    public LazyPicture Sample(PictureDetail detail) => Extremes(detail);

    /// <summary>
    /// The outline, at half the width and height, where the format lets that be had without losing a colour or a
    /// highlight. With shadows, some of its pixels are the darkest of their block, and not the brightest.
    /// </summary>
    public LazyPicture Extremes(PictureDetail detail) =>
        detail switch
        {
            PictureDetail.Highlights => outline ??= makeOutline(false),
            PictureDetail.HighlightsAndShadows => shadedOutline ??= makeOutline(true),
            _ => null,
        } ?? Full;

    /// <summary>
    /// A video's own luma serves where its pixels are the panel's. It then need not be decoded first.
    /// </summary>
    public LumaPlane? Luma() =>
        guest is null
        && IsDirect
        && source.FillsPicture
        && format.Pixels is { IsYuv: true, IsInterleaved: false, Alpha: false }
            ? new(Full.Frame[0], format.Pixels.Bits + format.Pixels.LowBits)
            : null;

    /// <summary>Takes a frame whose rows and planes lie end to end.</summary>
    public void Begin(View<byte> frame, FrameFormat? actual = null) =>
        Begin(FrameSamples.Packed(actual ?? format, frame), actual ?? format);

    /// <summary>Takes the next frame, which must stay in place until it has been decoded.</summary>
    public void Begin(in FrameSamples frame, FrameFormat actual)
    {
        Expect(actual);
        if (guest is (_, PictureDecoder other))
        {
            other.Begin(frame, actual);
            other.Full.Finish();
            source.TakePending();
            DeriveOutline(outline, withShadows: false);
            DeriveOutline(shadedOutline, withShadows: true);
            return;
        }

        source.Begin(frame);
        outline?.Begin(frame);
        shadedOutline?.Begin(frame);
        if (IsDirect)
            return;
        source.Finish();
        toneMapper?.Run();
        resizer?.Run();
    }

    private void Expect(FrameFormat next)
    {
        if (next == (guest?.Decoder.format ?? format))
            return;

        // The last format's picture may have covered more of the panel. Its buffers must not go while kernels use them.
        memory.Engine.Launch(new ClearKernel(Picture.Codes), Picture.Codes.Length);
        memory.Engine.Synchronize();
        if (guest is (Workspace old, _))
            memory.Release(old);
        guest = null;
        if (next == format)
            return;
        Workspace own = memory.Keep(new Workspace(memory.Engine));
        guest = (own, new(own, next, display, Picture));
    }

    private void DeriveOutline(LazyPicture? half, bool withShadows)
    {
        if (half is null)
            return;
        half.TakePending();
        memory.Engine.Launch(
            new HalveKernel(Picture, half.Picture, withShadows),
            half.Picture.Width,
            half.Picture.Height
        );
    }

    /// <summary>Picks the reader for the pixel format.</summary>
    private Decoders DecodersFor<TCurve>(TCurve curve)
        where TCurve : struct, ISignalCurve
    {
        PixelFormat pixels = format.Pixels;
        return pixels switch
        {
            { IsYuv: true, IsInterleaved: true } => new(Yuv(curve, frame => new InterleavedYuv(frame, pixels)), _ =>
                null
            ),
            { IsYuv: true, Bits: 8 } => YuvPlanes<ByteSamples, TCurve>(curve),
            { IsYuv: true } => YuvPlanes<WordSamples, TCurve>(curve),
            { IsInterleaved: false, Bits: 8 } => Rgb(curve, frame => new PlanarRgb<ByteSamples>(frame, pixels)),
            { IsInterleaved: false, Bits: 32 } => Rgb(curve, frame => new PlanarRgb<FloatSamples>(frame, pixels)),
            { IsInterleaved: false } => Rgb(curve, frame => new PlanarRgb<WordSamples>(frame, pixels)),
            { Bits: 8 } => Rgb(curve, frame => new BytePixels(frame, pixels)),
            { Bits: 10 } => Rgb(curve, frame => new TenBitPixels(frame)),
            { Bits: 16 } => Rgb(curve, frame => new WidePixels<WordSamples>(frame)),
            { Layout: PixelLayout.Rgb or PixelLayout.Bgr } => Rgb(curve, frame => new FloatTriples(frame)),
            _ => Rgb(curve, frame => new WidePixels<FloatSamples>(frame)),
        };
    }

    private Decoders Rgb<TFrame, TCurve>(TCurve curve, Func<FrameSamples, TFrame> reader)
        where TFrame : struct, IRgbFrame
        where TCurve : struct, ISignalCurve
    {
        var full = new LazyPicture<RgbReader<TFrame>, TCurve>(memory.Engine, decoded, area, curve, frame =>
            new(reader(frame), format)
        );
        return new(full, MakeOutline: _ => null);
    }

    private LazyPicture<YuvReader<TFrame>, TCurve> Yuv<TFrame, TCurve>(TCurve curve, Func<FrameSamples, TFrame> reader)
        where TFrame : struct, IYuvFrame
        where TCurve : struct, ISignalCurve
    {
        DecodedArea rows = area with { Narrow = format.ChromaWidth < LeastChromaWidthForVectors };
        return new(memory.Engine, decoded, rows, curve, frame => new(reader(frame), format));
    }

    private Decoders YuvPlanes<TSamples, TCurve>(TCurve curve)
        where TSamples : struct, IWholeSamples, IStoredSamples<TSamples>
        where TCurve : struct, ISignalCurve
    {
        return format.Pixels.Layout == PixelLayout.Nv12
            ? With(frame => new SemiPlanarYuv<TSamples>(frame))
            : With(frame => new PlanarYuv<TSamples>(frame));

        Decoders With<TFrame>(Func<FrameSamples, TFrame> reader)
            where TFrame : struct, IYuvFrame =>
            new(Yuv(curve, reader), withShadows => HasOutline() ? Outline(reader, withShadows) : null);

        LazyPicture Outline<TFrame>(Func<FrameSamples, TFrame> reader, bool withShadows)
            where TFrame : struct, IYuvFrame
        {
            var half = new Picture(memory, format.ChromaWidth, format.ChromaHeight);
            return new LazyPicture<OutlineReader<TSamples, TFrame>, TCurve>(
                memory.Engine,
                half,
                new(0, 0, half.Width, half.Height),
                curve,
                frame => new(new(frame[0]), reader(frame), format, withShadows)
            );
        }
    }

    /// <summary>Whether each chroma sample stands for exactly 2×2 opaque pixels of the panel.</summary>
    private bool HasOutline()
    {
        bool isOpaque420 = format.Pixels is { ChromaRows: 2, Alpha: false };
        bool hasEvenSides = format.Width % 2 == 0 && format.Height % 2 == 0;
        bool fillsPanel = (format.Width, format.Height) == (Picture.Width, Picture.Height);
        return IsDirect && isOpaque420 && hasEvenSides && fillsPanel;
    }

    internal readonly struct ClearKernel(View<ushort> codes) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> => T.Store(codes, x, 0f);
    }

    /// <summary>
    /// The decoder of whole frames, and the way to make one of outlines, which gives null if it cannot.
    /// </summary>
    private readonly record struct Decoders(LazyPicture Source, Func<bool, LazyPicture?> MakeOutline);
}
