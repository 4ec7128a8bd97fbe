using System.Globalization;
using System.Text.RegularExpressions;

namespace Fsc.Video;

/// <summary>How a file is read: what its tags mean, and every guess where it has none.</summary>
internal static partial class InputRules
{
    /// <summary>The format of the frames, and FFmpeg's name for it. YUV stays as it was decoded wherever the kernels can read it.</summary>
    public static (FrameFormat Format, string PixelFormatName) Decide(MediaProbe probe, InputOptions options)
    {
        FFMpegCore.VideoStream stream = probe.Stream;
        (PixelFormat pixels, string name) = Storage(stream.PixelFormat!);
        (int width, int height) = (stream.Width!.Value, stream.Height!.Value);
        bool fullByNature = !pixels.IsYuv || name.StartsWith("yuvj", StringComparison.Ordinal);
        var colour = new ColourEncoding(
            PrimariesOf(stream.ColorPrimaries) ?? Primaries.Bt709,
            HdrCurveOf(probe, pixels, options) ?? CurveOf(stream.ColorTransfer) ?? (probe.IsStill ? TransferCurve.Srgb : TransferCurve.Bt1886),
            stream.ColorRange == "pc" || (stream.ColorRange != "tv" && fullByNature) ? SignalRange.Full : SignalRange.Limited)
        {
            Matrix = MatrixOf(stream.ColorSpace) ?? (width >= 1280 || height > 576 ? YuvMatrix.Bt709 : YuvMatrix.Bt601),
            Siting = SitingOf(probe.ChromaLocation) ?? (probe.IsStill ? ChromaSiting.Centre : ChromaSiting.Left),
        };
        if (Math.Abs(stream.Rotation) % 180 == 90)
            (width, height) = (height, width);
        return (new FrameFormat(width, height, pixels, colour), name);
    }

    private static (PixelFormat, string) Storage(string name)
    {
        if (PlanarYuv().Match(name) is { Success: true } yuv)
        {
            int bits = yuv.Groups["bits"].Success ? int.Parse(yuv.Groups["bits"].Value, CultureInfo.InvariantCulture) : 8;
            PixelLayout layout = yuv.Groups["chroma"].Value switch { "420" => PixelLayout.Yuv420, "422" => PixelLayout.Yuv422, _ => PixelLayout.Yuv444 };
            string chroma = layout == PixelLayout.Yuv444 ? "444" : yuv.Groups["chroma"].Value;
            return (new(layout, bits, yuv.Groups["kind"].Value == "a"), $"yuv{yuv.Groups["kind"]}{chroma}p{(bits > 8 ? $"{bits}le" : "")}");
        }

        if (name.Contains("f32", StringComparison.Ordinal) || name.Contains("f16", StringComparison.Ordinal))
        {
            // FFmpeg's converter would clip floats to 1, so they stay in the decoder's own layout.
            return name.StartsWith("gray", StringComparison.Ordinal) ? (new(PixelLayout.Grey, 32), "grayf32le")
                : name.StartsWith("gbrap", StringComparison.Ordinal) ? (new(PixelLayout.PlanarGbr, 32, Alpha: true), "gbrapf32le")
                : (new(PixelLayout.PlanarGbr, 32), "gbrpf32le");
        }

        return name.EndsWith("le", StringComparison.Ordinal) || name.EndsWith("be", StringComparison.Ordinal)
            ? (new(PixelLayout.PlanarGbr, 16), "gbrp16le")
            : (new(PixelLayout.Rgbx, 8, Alpha: true), "rgba");
    }

    private static TransferCurve? HdrCurveOf(MediaProbe probe, PixelFormat pixels, InputOptions options) => probe.Stream.ColorTransfer switch
    {
        "smpte2084" => new PqCurve(ContentPeak(probe, options)) { ToneMapping = options.ToneMapping },
        "arib-std-b67" => new HlgCurve { ToneMapping = options.ToneMapping },
        _ => pixels.Bits == 32 ? options.SceneLinear : null,
    };

    private static double ContentPeak(MediaProbe probe, InputOptions options)
    {
        // MaxCLL is 0 where it is unknown.
        double[] stated = [.. new[] { probe.SideNumber("max_content"), probe.SideNumber("max_luminance") }.OfType<double>().Where(value => value != 0)];
        double peak = stated.FirstOrDefault(IsPlausible, new PqCurve().ContentPeak);
        if (!stated.All(IsPlausible))
            options.Warn?.Invoke($"The input's HDR metadata states a peak of {stated.First(value => !IsPlausible(value)):0.####} cd/m², which cannot be right. {peak:0} cd/m² is used.");
        return peak;

        static bool IsPlausible(double luminance) => luminance is >= 80 and <= 10_000;
    }

    private static Primaries? PrimariesOf(string? tag) => tag switch
    {
        "bt709" => Primaries.Bt709,
        "bt2020" => Primaries.Bt2020,
        "smpte432" => Primaries.DisplayP3,
        "smpte431" => Primaries.Standards["dci-p3"],
        "bt470bg" => Primaries.Standards["bt601-625"],
        "smpte170m" or "smpte240m" => Primaries.Standards["bt601-525"],
        "bt470m" => Primaries.Standards["ntsc"],
        _ => null,
    };

    // The camera curves of BT.601, BT.709 and BT.2020 are all meant to be shown through BT.1886.
    private static TransferCurve? CurveOf(string? tag) => tag switch
    {
        "bt709" or "smpte170m" or "smpte240m" or "bt2020-10" or "bt2020-12" or "iec61966-2-4" or "bt1361e" => TransferCurve.Bt1886,
        "iec61966-2-1" => TransferCurve.Srgb,
        "linear" => TransferCurve.Linear,
        "bt470m" => new GammaCurve(2.2),
        "bt470bg" => new GammaCurve(2.8),
        null or "" or "unknown" or "reserved" => null,
        _ => throw new FscException($"The transfer curve '{tag}' is not supported."),
    };

    private static YuvMatrix? MatrixOf(string? tag) => tag switch
    {
        "bt709" => YuvMatrix.Bt709,
        "bt470bg" or "smpte170m" => YuvMatrix.Bt601,
        "bt2020nc" => YuvMatrix.Bt2020,
        "smpte240m" => YuvMatrix.Smpte240,
        "fcc" => YuvMatrix.Fcc,
        null or "" or "unknown" or "reserved" or "gbr" => null,
        _ => throw new FscException($"The colour matrix '{tag}' is not supported."),
    };

    private static ChromaSiting? SitingOf(string? tag) => tag switch
    {
        "left" => ChromaSiting.Left,
        "center" => ChromaSiting.Centre,
        "topleft" => ChromaSiting.TopLeft,
        "top" => ChromaSiting.Top,
        "bottomleft" => ChromaSiting.BottomLeft,
        "bottom" => ChromaSiting.Bottom,
        _ => null,
    };

    [GeneratedRegex("^yuv(?<kind>[aj]?)(?<chroma>4[0-4][0-4])p((?<bits>[0-9]+)[lb]e)?$")]
    private static partial Regex PlanarYuv();
}
