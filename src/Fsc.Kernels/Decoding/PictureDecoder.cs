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
            toneMapper = new(memory, decoded.Crop(area.Left, area.Top, area.Width, area.Height), display.Primaries);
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

    /// <summary>The format of the frames where their pixels are the panel's own; otherwise null.</summary>
    public FrameFormat? PixelForPixel => IsDirect && source.FillsPicture ? format : null;

    /// <summary>Whether the current frame has the format that this was made for.</summary>
    public bool HasOwnFormat => guest is null;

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
        HasOwnFormat && PixelForPixel is { Pixels: { IsYuv: true, Alpha: false } }
            ? new(Full.Frame, format.Width, format.Pixels.Bits)
            : null;

    /// <summary>Takes the next frame, which must stay in place until it has been decoded.</summary>
    public void Begin(View<byte> frame, FrameFormat? actual = null)
    {
        Expect(actual ?? format);
        if (guest is (_, PictureDecoder other))
        {
            other.Begin(frame);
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

    /// <summary>Picks the kernel for the pixel format.</summary>
    private Decoders DecodersFor<TCurve>(TCurve curve)
        where TCurve : struct, ISignalCurve =>
        format.Pixels switch
        {
            { IsYuv: true, Bits: 8 } => Yuv(curve, frame => new ByteSamples(frame)),
            { IsYuv: true } => Yuv(curve, frame => new WordSamples(frame.Cast<ushort>())),
            { IsInterleaved: true } => Rgb((frame, to) => new InterleavedKernel<TCurve>(frame, curve, format, to)),
            { Bits: 8 } => Rgb((frame, to) => new PlanarKernel<ByteSamples, TCurve>(new(frame), curve, format, to)),
            { Bits: 32 } => Rgb(
                (frame, to) => new PlanarKernel<FloatSamples, TCurve>(new(frame.Cast<float>()), curve, format, to)
            ),
            _ => Rgb(
                (frame, to) => new PlanarKernel<WordSamples, TCurve>(new(frame.Cast<ushort>()), curve, format, to)
            ),
        };

    private Decoders Rgb<TKernel>(Func<View<byte>, Picture, TKernel> kernel)
        where TKernel : struct, IKernel
    {
        var full = new LazyPicture<AlongRow<TKernel>>(memory.Engine, decoded, area, (frame, to) =>
            new(kernel(frame, to))
        );
        return new(full, MakeOutline: _ => null);
    }

    private Decoders Yuv<TSamples, TCurve>(TCurve curve, Func<View<byte>, TSamples> samples)
        where TSamples : struct, IWholeSamples
        where TCurve : struct, ISignalCurve
    {
        DecodedArea pairs = area with { InPairs = true, Narrow = format.ChromaWidth < LeastChromaWidthForVectors };
        var full = new LazyPicture<YuvKernel<TSamples, TCurve>>(memory.Engine, decoded, pairs, (frame, to) =>
            new(samples(frame), curve, format, to)
        );
        return new(full, MakeOutline);

        LazyPicture? MakeOutline(bool withShadows)
        {
            if (!HasOutline())
                return null;
            var half = new Picture(memory, format.ChromaWidth, format.ChromaHeight);
            return new LazyPicture<OutlineKernel<TSamples, TCurve>>(
                memory.Engine,
                half,
                new(0, 0, half.Width, half.Height),
                (frame, to) => new(samples(frame), curve, format, to, withShadows)
            );
        }
    }

    /// <summary>Whether each chroma sample stands for exactly 2×2 opaque pixels of the panel.</summary>
    private bool HasOutline()
    {
        bool isOpaque420 = format.Pixels is { Layout: PixelLayout.Yuv420, Alpha: false };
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
