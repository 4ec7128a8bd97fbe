using System.Text.RegularExpressions;

namespace Fsc.Video;

/// <summary>
/// The nearest layout to a decoder's own that the kernels read. FFmpeg then only moves samples, and converts no
/// colours.
/// </summary>
internal static partial class PixelStorage
{
    // The depths for which FFmpeg has planar layouts in every version, with and without alpha.
    private static readonly int[] Depths = [8, 9, 10, 12, 14, 16];
    private static readonly int[] DepthsWithAlpha = [8, 10, 16];

    /// <returns>The layout, and the name under which FFmpeg is asked for it.</returns>
    public static (PixelFormat Pixels, string Name) Of(string decoded)
    {
        // Floats stay in the decoder's own layout, since FFmpeg's converter would clip them to 1.
        if (FloatLayout.Of(decoded) is FloatLayout floats)
            return (floats.Pixels, decoded);
        PixelFormat pixels = PlanarOf(decoded) ?? OtherOf(decoded);
        return (pixels, NameOf(pixels));
    }

    /// <summary>FFmpeg's name for a layout of whole numbers.</summary>
    public static string NameOf(PixelFormat pixels)
    {
        string alpha = pixels.Alpha ? "a" : "";
        string depth = pixels.Bits > 8 ? $"{pixels.Bits}le" : "";
        return pixels.Layout switch
        {
            PixelLayout.Yuv420 => $"yuv{alpha}420p{depth}",
            PixelLayout.Yuv422 => $"yuv{alpha}422p{depth}",
            PixelLayout.Yuv444 => $"yuv{alpha}444p{depth}",
            PixelLayout.Grey => $"gray{depth}",
            PixelLayout.Rgb => "rgb24",
            PixelLayout.Bgr => "bgr24",
            PixelLayout.Rgbx => pixels.Alpha ? "rgba" : "rgb0",
            PixelLayout.Bgrx => pixels.Alpha ? "bgra" : "bgr0",
            _ => $"gbr{alpha}p{depth}",
        };
    }

    /// <summary>The first layout, if it can hold all that the second does; or else one that holds both.</summary>
    public static PixelFormat Holding(PixelFormat first, PixelFormat second)
    {
        if (first.Bits == 32 || second.Bits == 32)
            return first;
        bool alpha = first.Alpha || second.Alpha;
        int bits = Math.Max(first.Bits, second.Bits);
        if (Rank(first) >= Rank(second) && (first.Alpha, first.Bits) == (alpha, bits))
            return first;
        PixelLayout layout = Rank(first) >= Rank(second) ? first.Layout : second.Layout;
        return Planar(layout <= PixelLayout.Grey ? layout : PixelLayout.PlanarGbr, bits, alpha);

        static int Rank(PixelFormat pixels) =>
            pixels.Layout == PixelLayout.Grey ? -1
            : pixels.IsYuv ? (int)pixels.Layout
            : (int)PixelLayout.PlanarGbr;
    }

    private static PixelFormat Planar(PixelLayout layout, int bits, bool alpha) =>
        new(layout, Array.Find(alpha ? DepthsWithAlpha : Depths, depth => depth >= Math.Min(bits, 16)), alpha);

    private static PixelFormat? PlanarOf(string name)
    {
        if (PlanarName().Match(name) is not { Success: true } planar)
            return null;
        string kind = planar.Groups["kind"].Value;
        int bits = OptionText.Whole(planar.Groups["bits"].Value) ?? 8;
        PixelLayout layout = (kind, planar.Groups["chroma"].Value) switch
        {
            ("gray", _) => PixelLayout.Grey,
            (_, "") => PixelLayout.PlanarGbr,
            (_, "420") => PixelLayout.Yuv420,
            (_, "422") => PixelLayout.Yuv422,
            _ => PixelLayout.Yuv444,
        };
        bool alpha = kind is "yuva" or "gbra";

        // A name that FFmpeg gave exists, and so does its little-endian twin.
        return bits <= 16 ? new(layout, bits, alpha) : Planar(layout, bits, alpha);
    }

    private static PixelFormat OtherOf(string name) =>
        (
            name.EndsWith("le", StringComparison.Ordinal) || name.EndsWith("be", StringComparison.Ordinal)
                ? name[..^2]
                : name
        ) switch
        {
            "nv12" or "nv21" => new(PixelLayout.Yuv420),
            "p010" => new(PixelLayout.Yuv420, 10),
            "p012" => new(PixelLayout.Yuv420, 12),
            "p016" => new(PixelLayout.Yuv420, 16),
            "yuyv422" or "uyvy422" or "yvyu422" or "nv16" => new(PixelLayout.Yuv422),
            "y210" or "p210" or "nv20" => new(PixelLayout.Yuv422, 10),
            "y212" or "p212" => new(PixelLayout.Yuv422, 12),
            "y216" or "p216" => new(PixelLayout.Yuv422, 16),
            "nv24" or "nv42" or "uyyvyy411" or "vuyx" or "vyu444" => new(PixelLayout.Yuv444),
            "p410" or "xv30" or "v30x" => new(PixelLayout.Yuv444, 10),
            "p412" or "xv36" => new(PixelLayout.Yuv444, 12),
            "p416" or "xv48" => new(PixelLayout.Yuv444, 16),
            "vuya" or "ayuv" or "uyva" => new(PixelLayout.Yuv444, 8, Alpha: true),
            "ayuv64" => new(PixelLayout.Yuv444, 16, Alpha: true),
            "x2rgb10" or "x2bgr10" => new(PixelLayout.PlanarGbr, 10),
            "rgb48" or "bgr48" or "xyz12" => new(PixelLayout.PlanarGbr, 16),
            "rgba64" or "bgra64" or "ya16" => new(PixelLayout.PlanarGbr, 16, Alpha: true),
            "rgb24" => new(PixelLayout.Rgb),
            "bgr24" => new(PixelLayout.Bgr),
            "rgb0" or "0rgb" or "0bgr" => new(PixelLayout.Rgbx),
            "bgr0" => new(PixelLayout.Bgrx),
            "bgra" => new(PixelLayout.Bgrx, 8, Alpha: true),
            _ => new(PixelLayout.Rgbx, 8, Alpha: true),
        };

    [GeneratedRegex(
        "^((?<kind>yuv[aj]?)(?<chroma>4[0-4][0-4])p|(?<kind>gbra?)p|(?<kind>gray))((?<bits>[0-9]{1,2})(msb)?[lb]e)?$"
    )]
    private static partial Regex PlanarName();
}
