namespace Fsc.Core;

/// <summary>The luma weights that turn Y′CbCr into R′G′B′.</summary>
public enum YuvMatrix
{
    /// <summary>ITU-R BT.709.</summary>
    Bt709,

    /// <summary>ITU-R BT.601, which JPEG shares.</summary>
    Bt601,

    /// <summary>ITU-R BT.2020, non-constant luminance.</summary>
    Bt2020,

    /// <summary>SMPTE 240M.</summary>
    Smpte240,

    /// <summary>United States FCC, 1953.</summary>
    Fcc,
}

/// <summary>Which codes stand for black and white.</summary>
public enum SignalRange
{
    /// <summary>Zero and the top code.</summary>
    Full,

    /// <summary>16 and 235 at 8 bits, with chroma from 16 to 240.</summary>
    Limited,
}

/// <summary>Where a subsampled chroma sample sits among its 2×2 luma samples.</summary>
public enum ChromaSiting
{
    /// <summary>Between the two on the left, as in MPEG-2, H.264 and HEVC.</summary>
    Left,

    /// <summary>Amid all four, as in JPEG.</summary>
    Centre,

    /// <summary>On the upper left one, as in BT.2020.</summary>
    TopLeft,

    /// <summary>Between the upper two.</summary>
    Top,

    /// <summary>On the lower left one.</summary>
    BottomLeft,

    /// <summary>Between the lower two.</summary>
    Bottom,
}

/// <summary>What a frame's codes mean as light.</summary>
/// <param name="Primaries">The colours of R, G, B and white.</param>
/// <param name="Curve">The curve from signal to light.</param>
/// <param name="Range">The codes of black and white.</param>
public sealed record ColourEncoding(Primaries Primaries, TransferCurve Curve, SignalRange Range)
{
    /// <summary>The colours of R, G, B and white.</summary>
    public Primaries Primaries
    {
        get;
        init => field = Given.NotNull(value, nameof(Primaries));
    } = Given.NotNull(Primaries);

    /// <summary>The curve from signal to light.</summary>
    public TransferCurve Curve
    {
        get;
        init => field = Given.NotNull(value, nameof(Curve));
    } = Given.NotNull(Curve);

    /// <summary>Ordinary stills and screen content.</summary>
    public static ColourEncoding Srgb { get; } = new(Primaries.Bt709, TransferCurve.Srgb, SignalRange.Full);

    /// <summary>Ordinary HD video: BT.709, limited range and the BT.1886 curve.</summary>
    public static ColourEncoding Bt709 { get; } = new(Primaries.Bt709, TransferCurve.Bt1886, SignalRange.Limited);

    /// <summary>Linear light on the BT.709 primaries.</summary>
    public static ColourEncoding Linear { get; } = new(Primaries.Bt709, TransferCurve.Linear, SignalRange.Full);

    /// <summary>The luma weights. Only YUV frames use them.</summary>
    public YuvMatrix Matrix { get; init; }

    /// <summary>The place of chroma samples. Only subsampled YUV frames use it.</summary>
    public ChromaSiting Siting { get; init; }

    /// <summary>The weights K_R and K_B of its <see cref="Matrix"/>. The default is BT.709.</summary>
    internal (double Red, double Blue) LumaWeights =>
        Matrix switch
        {
            YuvMatrix.Bt601 => (0.299, 0.114),
            YuvMatrix.Bt2020 => (0.2627, 0.0593),
            YuvMatrix.Smpte240 => (0.212, 0.087),
            YuvMatrix.Fcc => (0.30, 0.11),
            _ => (0.2126, 0.0722),
        };
}
