namespace Fsc.Video;

/// <summary>
/// LC fields as FFmpeg's pictures, whose samples are the codes themselves: grey, or a pixel's subpixels side by side.
/// Subpixels that make no pixel format are grey pictures, one below the other.
/// </summary>
internal sealed class FieldPictures(PlaneLayout layout)
{
    /// <summary>The format of backlight pictures, which have a pixel for each zone.</summary>
    public const string BacklightPixelFormat = "rgb48le";

    private readonly byte[] interleaved = new byte[layout.Subpixels is 3 or 4 ? layout.LcBytes : 0];

    public int Height => IsGrey ? layout.Subpixels * layout.Height : layout.Height;

    public string PixelFormat =>
        (IsGrey ? 1 : layout.Subpixels, layout.CodeBytes) switch
        {
            (1, 1) => "gray",
            (1, _) => "gray16le",
            (3, 1) => "rgb24",
            (3, _) => "rgb48le",
            (_, 1) => "rgba",
            _ => "rgba64le",
        };

    private bool IsGrey => interleaved.Length == 0;

    /// <summary>The arguments that make FFmpeg read the pictures from its standard input.</summary>
    public FFmpegArguments Input(double rate) =>
        FFmpegArguments.RawInput(PixelFormat, layout.Width, Height, rate, "pipe:0");

    public void Write(FieldPlanes planes, FFmpegProcess writer, string name)
    {
        planes.RequireLayout(layout);
        Shuffle(planes.Lc, toPlanes: false);
        writer.Send(IsGrey ? planes.Lc : interleaved, name);
    }

    public void Read(Stream pictures, Span<byte> lc)
    {
        pictures.ReadExactly(IsGrey ? lc : interleaved);
        Shuffle(lc, toPlanes: true);
    }

    /// <summary>Copies between the planes (field, subpixel, pixel) and the pictures (field, pixel, subpixel).</summary>
    private void Shuffle(Span<byte> lc, bool toPlanes)
    {
        int subpixels = layout.Subpixels;
        int codeBytes = layout.CodeBytes;
        int planeBytes = layout.Width * layout.Height * codeBytes;

        // A code has 1 or 2 bytes, so this mask picks the byte within it.
        int withinCode = codeBytes - 1;
        for (int plane = 0; plane * planeBytes < interleaved.Length; plane++)
        {
            (int field, int subpixel) = Math.DivRem(plane, subpixels);
            int start = field * subpixels * planeBytes + subpixel * codeBytes;
            for (int i = 0; i < planeBytes; i++)
            {
                int at = start + (i & ~withinCode) * subpixels + (i & withinCode);
                if (toPlanes)
                    lc[plane * planeBytes + i] = interleaved[at];
                else
                    interleaved[at] = lc[plane * planeBytes + i];
            }
        }
    }
}
