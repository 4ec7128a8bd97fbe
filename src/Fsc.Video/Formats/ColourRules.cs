using static System.FormattableString;

namespace Fsc.Video;

/// <summary>What a file's colour tags mean, and every guess where it has none.</summary>
internal sealed class ColourRules(MediaTags tags, PixelFormat pixels, InputOptions options, FactList facts)
{
    // Untagged video is taken as high definition, and so as BT.709, from this width on or above this height.
    private const int LeastHdWidth = 1280;
    private const int MostSdHeight = 576;

    // In cd/m²: sRGB's reference white, and the top of the PQ curve.
    private const double LeastPlausiblePeak = 80;
    private const double MostPlausiblePeak = 10_000;

    /// <summary>Decides the encoding, with the siting that it has before any rotation.</summary>
    public ColourEncoding Decide()
    {
        TransferCurve curve = facts.Decide(
            "curve",
            options.Curve is HdrCurve hdr ? hdr with { ToneMapping = options.ToneMapping } : options.Curve,
            StatedCurve,
            tags.IsStill ? TransferCurve.Srgb : TransferCurve.Bt1886,
            Spell
        );
        Primaries primaries = facts.Decide(
            "primaries",
            options.Primaries,
            () => First(part => part.OwnPrimaries ?? PrimariesOf(part.Primaries)),
            curve is PqCurve or HlgCurve ? Primaries.Bt2020 : Primaries.Bt709,
            found => found.StandardName() ?? "its own"
        );
        SignalRange range = Choose(
            "range",
            options.Range,
            RangeOf,
            pixels.IsYuv ? SignalRange.Limited : SignalRange.Full
        );
        var colour = new ColourEncoding(primaries, curve, range);
        if (!pixels.IsYuv)
            return colour;

        YuvMatrix usual =
            curve is HdrCurve ? YuvMatrix.Bt2020
            : !tags.IsStill && !tags.IsCamera && (tags.Width >= LeastHdWidth || tags.Height > MostSdHeight)
                ? YuvMatrix.Bt709
            : YuvMatrix.Bt601;
        YuvMatrix matrix = Choose("matrix", options.Matrix, part => MatrixOf(part.Matrix), usual);
        if (matrix == YuvMatrix.Bt2020 && options.Matrix is null && facts.IsGuessed("curve"))
        {
            options.GiveWarning(
                "The input has the BT.2020 matrix but names no curve, so it is read as ordinary video. "
                    + "If it is HDR, set InputOptions.Curve to PqCurve or HlgCurve."
            );
        }

        ChromaSiting usualSiting = tags.IsStill ? ChromaSiting.Centre : ChromaSiting.Left;
        return colour with
        {
            Matrix = matrix,
            Siting = Choose("siting", options.Siting, part => SitingOf(part.Siting), usualSiting),
        };
    }

    private T Choose<T>(string name, T? given, Func<ColourTags, T?> read, T guess)
        where T : struct, Enum =>
        facts.Decide(name, given, () => First(read), guess, value => Names.Spell(value!.Value))!.Value;

    /// <summary>The value of the first part of the file that states one.</summary>
    private Stated<T>? First<T>(Func<ColourTags, T?> read)
    {
        foreach (ColourTags part in tags.Colours)
        {
            if (read(part) is T value)
                return new(value, part.Source);
        }

        return null;
    }

    private Stated<TransferCurve>? StatedCurve()
    {
        // Floats are light without limit, unless they are said to be an HDR signal.
        if (
            pixels.Bits != 32
            || tags.HoldsSignals
            || tags.Colours.Any(part => part.Transfer is "smpte2084" or "arib-std-b67")
        )
        {
            return First(part => part.OwnCurve ?? CurveOf(part.Transfer));
        }
        bool isUsual = options.LinearWhite == new SceneLinearCurve().White;
        double white = isUsual && tags.LinearWhite is double own ? own : options.LinearWhite;
        return new(new SceneLinearCurve(white) { ToneMapping = options.ToneMapping }, "sample format");
    }

    private SignalRange? RangeOf(ColourTags part)
    {
        // Some containers call everything limited. A tag is about RGB only if it has no YUV matrix beside it.
        bool isRgb = !pixels.IsYuv && pixels.Layout != PixelLayout.Grey;
        return part.Range switch
        {
            "pc" => SignalRange.Full,
            "tv" when !isRgb || part.Matrix == "gbr" => SignalRange.Limited,
            _ => null,
        };
    }

    private static string Spell(TransferCurve curve) =>
        curve switch
        {
            PqCurve pq => Invariant($"pq, up to {pq.ContentPeak:0} cd/m²"),
            HlgCurve => "hlg",
            SceneLinearCurve linear => Invariant($"linear, with 1 at {linear.White} cd/m²"),
            _ when curve == TransferCurve.Srgb => "srgb",
            _ when curve == TransferCurve.Bt1886 => "bt1886",
            _ => Invariant($"{((GammaCurve)curve).Gamma:0.###}"),
        };

    private static double ContentPeak(IReadOnlyList<double> stated, InputOptions options)
    {
        double peak = stated.FirstOrDefault(IsPlausible, new PqCurve().ContentPeak);
        if (!stated.All(IsPlausible))
        {
            double wrong = stated.First(value => !IsPlausible(value));
            options.GiveWarning(
                Invariant($"The input's HDR metadata states a peak of {wrong:0.####} cd/m², which cannot be right. ")
                    + Invariant($"{peak:0} cd/m² is used.")
            );
        }
        return peak;

        static bool IsPlausible(double luminance) => luminance is >= LeastPlausiblePeak and <= MostPlausiblePeak;
    }

    private static Primaries? PrimariesOf(string? tag) =>
        tag switch
        {
            "bt709" => Primaries.Bt709,
            "bt2020" => Primaries.Bt2020,
            "smpte432" => Primaries.DisplayP3,
            "smpte431" => Primaries.Standards["dci-p3"],
            "bt470bg" => Primaries.Standards["bt601-625"],
            "smpte170m" or "smpte240m" => Primaries.Standards["bt601-525"],
            "bt470m" => Primaries.Standards["ntsc"],
            null => null,
            _ => throw new FscException(
                $"The primaries '{tag}' are not supported. InputOptions.Primaries names others."
            ),
        };

    // The camera curves of BT.601, BT.709 and BT.2020 are all meant to be shown through BT.1886.
    private TransferCurve? CurveOf(string? tag) =>
        tag switch
        {
            "bt709" or "smpte170m" or "smpte240m" or "bt2020-10" or "bt2020-12" or "iec61966-2-4" or "bt1361e" =>
                TransferCurve.Bt1886,
            "smpte2084" => new PqCurve(ContentPeak(tags.Peaks, options)) { ToneMapping = options.ToneMapping },
            "arib-std-b67" => new HlgCurve { ToneMapping = options.ToneMapping },
            "iec61966-2-1" => TransferCurve.Srgb,
            "linear" => TransferCurve.Linear,
            "bt470m" => new GammaCurve(2.2),
            "bt470bg" => new GammaCurve(2.8),
            null => null,
            _ => throw new FscException(
                $"The transfer curve '{tag}' is not supported. InputOptions.Curve names another."
            ),
        };

    private static YuvMatrix? MatrixOf(string? tag) =>
        tag switch
        {
            "bt709" => YuvMatrix.Bt709,
            "bt470bg" or "smpte170m" => YuvMatrix.Bt601,
            "bt2020nc" => YuvMatrix.Bt2020,
            "smpte240m" => YuvMatrix.Smpte240,
            "fcc" => YuvMatrix.Fcc,
            null or "gbr" => null,
            _ => throw new FscException(
                $"The colour matrix '{tag}' is not supported. InputOptions.Matrix names another."
            ),
        };

    private static ChromaSiting? SitingOf(string? tag) =>
        tag switch
        {
            "left" => ChromaSiting.Left,
            "center" => ChromaSiting.Centre,
            "topleft" => ChromaSiting.TopLeft,
            "top" => ChromaSiting.Top,
            "bottomleft" => ChromaSiting.BottomLeft,
            "bottom" => ChromaSiting.Bottom,
            _ => null,
        };
}
