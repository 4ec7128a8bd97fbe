namespace Fsc.Core;

/// <summary>The order of a frame's samples in memory.</summary>
public enum PixelLayout
{
    /// <summary>A plane of Y, then planes of Cb and Cr at half the width and height, rounded up.</summary>
    Yuv420,

    /// <summary>A plane of Y, then planes of Cb and Cr at half the width, rounded up.</summary>
    Yuv422,

    /// <summary>Whole planes of Y, Cb and Cr.</summary>
    Yuv444,

    /// <summary>One plane.</summary>
    Grey,

    /// <summary>Planes of R, G and B.</summary>
    PlanarRgb,

    /// <summary>Planes of G, B and R, as FFmpeg keeps them.</summary>
    PlanarGbr,

    /// <summary>R, G, B for each pixel.</summary>
    Rgb,

    /// <summary>B, G, R for each pixel.</summary>
    Bgr,

    /// <summary>R, G, B and a fourth sample for each pixel.</summary>
    Rgbx,

    /// <summary>B, G, R and a fourth sample for each pixel.</summary>
    Bgrx,

    /// <summary>
    /// A plane of Y, then one of Cb and Cr by turns, at half the width and height. Above 8 bits, each code is in the
    /// high bits of its word: 10 bits give P010.
    /// </summary>
    Nv12,

    /// <summary>Bytes Y, Cb, Y, Cr for each two pixels.</summary>
    Yuy2,

    /// <summary>Bytes Cb, Y, Cr, Y for each two pixels.</summary>
    Uyvy,
}

/// <summary>How a frame's samples are stored.</summary>
/// <param name="Layout">Their order.</param>
/// <param name="Bits">
/// 8 for bytes; 9 to 16 for little-endian 16-bit words; 32 for floats. Of pixels whose samples lie side by side, those
/// of three take 8 or 32, and those of four also 16 or 10. With 10, such a pixel is a little-endian 32-bit word, whose
/// lowest bits are its first sample and whose highest two are its fourth.
/// </param>
/// <param name="Alpha">
/// Whether a last plane, or the fourth sample, holds opacity. The picture is shown over black; floats are taken to be
/// multiplied by it already.
/// </param>
public readonly record struct PixelFormat(PixelLayout Layout, int Bits = 8, bool Alpha = false)
{
    /// <summary>Whether samples of 16 bits are half-precision floats.</summary>
    public bool IsHalf { get; init; }

    /// <summary>Bytes in one sample.</summary>
    public int SampleBytes =>
        Bits <= 8 ? 1
        : Bits <= 16 ? 2
        : 4;

    /// <summary>Whether the samples are Y′CbCr.</summary>
    public bool IsYuv => Layout is <= PixelLayout.Yuv444 or >= PixelLayout.Nv12;

    /// <summary>Whether a pixel's samples lie next to each other.</summary>
    public bool IsInterleaved => Layout is >= PixelLayout.Rgb and not PixelLayout.Nv12;

    /// <summary>The number of planes.</summary>
    public int Planes =>
        IsInterleaved ? 1
        : Layout == PixelLayout.Nv12 ? 2
        : (Layout == PixelLayout.Grey ? 1 : 3) + (Alpha ? 1 : 0);

    internal bool IsFloat => IsHalf || Bits == 32;

    /// <summary>Whether a pixel is two words, which hold three samples of 10 bits and one of 2.</summary>
    internal bool IsTenBitPacked => IsInterleaved && Bits == 10;

    /// <summary>The unused bits below each code.</summary>
    internal int LowBits => Layout == PixelLayout.Nv12 ? 8 * SampleBytes - Bits : 0;

    /// <summary>The pixels across that share their chroma.</summary>
    internal int ChromaColumns => IsYuv && Layout != PixelLayout.Yuv444 ? 2 : 1;

    /// <summary>The pixels down that share their chroma.</summary>
    internal int ChromaRows => Layout is PixelLayout.Yuv420 or PixelLayout.Nv12 ? 2 : 1;

    /// <summary>Where a channel's samples are: 0 to 2 are Y, Cb, Cr or R, G, B, and 3 is opacity.</summary>
    internal SamplePlace PlaceOf(int channel) =>
        Layout switch
        {
            _ when IsTenBitPacked => new(0, 0, 2),
            PixelLayout.Grey => new(channel / 3, 0, 1),
            PixelLayout.PlanarGbr => new(channel == 3 ? 3 : (channel + 2) % 3, 0, 1),
            PixelLayout.Rgb => new(0, channel, 3),
            PixelLayout.Bgr => new(0, 2 - channel, 3),
            PixelLayout.Rgbx => new(0, channel, 4),
            PixelLayout.Bgrx => new(0, channel == 3 ? 3 : 2 - channel, 4),
            PixelLayout.Nv12 => channel == 0 ? new(0, 0, 1) : new(1, channel - 1, 2),
            PixelLayout.Yuy2 => channel == 0 ? new(0, 0, 2) : new(0, 2 * channel - 1, 4),
            PixelLayout.Uyvy => channel == 0 ? new(0, 1, 2) : new(0, 2 * channel - 2, 4),
            _ => new(channel, 0, 1),
        };

    /// <summary>The bytes of a plane's row that so many pixels take.</summary>
    internal int BytesAcross(int plane, int pixels)
    {
        bool holdsChroma = IsYuv && (IsInterleaved || plane is 1 or 2);
        int places = holdsChroma ? (pixels + ChromaColumns - 1) / ChromaColumns : pixels;
        return places * PlaceOf(holdsChroma ? 1 : 0).Step * SampleBytes;
    }

    /// <summary>The rows of a plane that so many rows of pixels take.</summary>
    internal int RowsDown(int plane, int pixels) => plane is 1 or 2 ? (pixels + ChromaRows - 1) / ChromaRows : pixels;

    internal void Validate()
    {
        bool depthFits = Layout switch
        {
            PixelLayout.Yuy2 or PixelLayout.Uyvy => Bits == 8,
            PixelLayout.Rgb or PixelLayout.Bgr => Bits is 8 or 32,
            PixelLayout.Rgbx or PixelLayout.Bgrx => Bits is 8 or 10 or 16 or 32,
            _ => Bits is >= 8 and <= 16 || (Bits == 32 && !IsYuv),
        };
        if (!Enum.IsDefined(Layout) || !depthFits)
            throw new SettingsException($"Frames in the {Layout} layout cannot have {Bits} bits.");
        if (IsHalf && (Bits != 16 || IsYuv))
            throw new SettingsException("Only RGB or grey samples of 16 bits can be half-precision floats.");
        if (Alpha && Layout is PixelLayout.Rgb or PixelLayout.Bgr or >= PixelLayout.Nv12)
            throw new SettingsException($"The {Layout} layout has no room for alpha.");
    }
}

/// <summary>
/// Where one channel lies in the rows of a plane: its first sample, and the samples from each to the next.
/// </summary>
internal readonly record struct SamplePlace(int Plane, int First, int Step);
