using System.Globalization;

namespace Fsc.Cli;

/// <summary>The input, and the flags that say how to read it.</summary>
internal sealed class InputFlags
{
    /// <summary>What an input can be, for help.</summary>
    public const string Kinds =
        "A video, a still, numbered pictures (frame%04d.png), raw .yuv, - for Y4M or raw frames on standard input, "
        + "a live screen:, window:ID or camera:, "
        + "or a test pattern such as pattern:bars ('fsc-gpu patterns' lists them).";

    private readonly Argument<string> input = new("INPUT") { Description = Kinds };
    private readonly Option<ToneMapping?> toneMapping = Choices.Of<ToneMapping>(
        "--tone-mapping",
        "How HDR input is brought within the display's peak. [default: bt2390]"
    );
    private readonly Option<double?> white = Choices.Number(
        "--linear-white",
        "CD/M2",
        "The luminance of the value 1 in OpenEXR, Radiance and PFM files. [default: 203]",
        1e-6,
        1e9
    );
    private readonly Option<double?> start = Choices.Parsed<double>(
        "--start",
        "TIME",
        "Skip to this time, in seconds or as h:mm:ss.",
        "seconds or h:mm:ss",
        Seconds
    );
    private readonly Option<YuvMatrix?> matrix = Choices.Of<YuvMatrix>(
        "--matrix",
        "The input's YUV matrix, whatever its tags say."
    );
    private readonly Option<SignalRange?> range = Choices.Of<SignalRange>("--range", "The input's range.");
    private readonly Option<ChromaSiting?> siting = Choices.Of<ChromaSiting>(
        "--siting",
        "Where the input's chroma samples sit."
    );
    private readonly Option<string> primaries = Choices.Text(
        "--primaries",
        "NAME",
        $"The input's primaries: {PrimariesNames}."
    );
    private readonly Option<string> curve = Choices.Text("--curve", "NAME", $"The input's curve: {CurveNames}.");
    private readonly Option<int?> rotate = Choices.Whole(
        "--rotate",
        "0|90|180|270",
        "Turn the input clockwise, in place of its own rotation.",
        0,
        270
    );
    private readonly Option<double?> aspect = Choices.Number(
        "--pixel-aspect",
        "RATIO",
        "The width of the input's pixels over their height.",
        1 / 16.0,
        16
    );
    private readonly Option<Scan?> scan = Choices.Of<Scan>("--scan", "Whether the input is deinterlaced.");
    private readonly Option<int?> stream = Choices.Whole(
        "--stream",
        "N",
        "Which video stream to take, from 0. [default: the file's own default]",
        0,
        1000
    );
    private readonly Option<string> subtitles = new("--subtitles")
    {
        Description =
            "Draw a subtitle stream, counted from 0, or those of a file. [default: off; in play, forced ones]",
        HelpName = "N|FILE|off",
    };
    private readonly Option<string> hardware = new("--hwaccel")
    {
        Description = "Decode with this hardware if it can be used, by FFmpeg's name: auto, vaapi, cuda and others.",
        HelpName = "NAME",
    };
    private readonly Option<(int Width, int Height)?> size = Choices.Size(
        "--size",
        "The size of raw frames, which have no header, or of a capture. [default: from the name of a .yuv file]"
    );
    private readonly Option<string> pixels = new("--pixel-format", "--pixels")
    {
        Description =
            "The layout of raw frames or a camera's, by FFmpeg's name. [default: from the file's name, or yuv420p]",
        HelpName = "NAME",
    };
    private readonly Option<double?> rate = Choices.Number(
        "--rate",
        "FPS",
        "Frames a second of numbered pictures, raw frames or a capture. [default: 25; 60 for a screen]",
        0.001,
        10_000
    );
    private readonly Option<double?> stallTimeout = Choices.Number(
        "--stall-timeout",
        "SECONDS",
        "How long FFmpeg may take over one frame. [default: 30]",
        0.1,
        1e6
    );
    private readonly Option<bool> ignoreDamage = new("--ignore-damage")
    {
        Description = "Take what can be read of a damaged input, with a warning.",
    };

    private enum Scan
    {
        Progressive,
        Interlaced,
    }

    public Symbol[] All => [input, .. Reading];

    /// <summary>The flags alone, for a command that names its inputs itself.</summary>
    public Symbol[] Reading =>
        [start, .. OfColour, .. OfShape, subtitles, hardware, toneMapping, white, ignoreDamage, stallTimeout];

    private Symbol[] OfColour => [matrix, range, primaries, curve, siting];

    private Symbol[] OfShape => [rotate, aspect, scan, stream, size, pixels, rate];

    private static string PrimariesNames => string.Join(", ", Primaries.Standards.Keys);

    private static string CurveNames => "srgb, bt1886, linear, pq, hlg, or a gamma from 1 to 4";

    public string Name(ParseResult parsed) => parsed.GetRequiredValue(input);

    public bool ChoosesSubtitles(ParseResult parsed) => parsed.GetValue(subtitles) is not null;

    public Task<FrameSource> OpenAsync(ParseResult parsed, CancellationToken cancellation) =>
        FrameSource.OpenAnyAsync(Name(parsed), Options(parsed), cancellation);

    public InputOptions Options(ParseResult parsed) =>
        new()
        {
            Start = parsed.GetValue(start) ?? 0,
            Matrix = parsed.GetValue(matrix),
            Range = parsed.GetValue(range),
            Siting = parsed.GetValue(siting),
            Primaries = parsed.GetValue(primaries) is string name ? PrimariesOf(name) : null,
            Curve = parsed.GetValue(curve) is string text ? CurveOf(text) : null,
            Rotation = parsed.GetValue(rotate),
            PixelAspect = parsed.GetValue(aspect),
            Interlaced = parsed.GetValue(scan) is Scan kind ? kind == Scan.Interlaced : null,
            Stream = parsed.GetValue(stream),
            Subtitles = SubtitlesOf(parsed.GetValue(subtitles)),
            HardwareDecoder = parsed.GetValue(hardware),
            RawSize = parsed.GetValue(size),
            RawPixelFormat = parsed.GetValue(pixels),
            SequenceRate = parsed.GetValue(rate),
            IgnoreDamage = parsed.GetValue(ignoreDamage),
            StallTimeout = parsed.GetValue(stallTimeout) is double seconds
                ? TimeSpan.FromSeconds(seconds)
                : new InputOptions().StallTimeout,
            ToneMapping = parsed.GetValue(toneMapping) ?? default,
            LinearWhite = parsed.GetValue(white) ?? new SceneLinearCurve().White,
            Warn = Messages.Warn,
            Note = Messages.Note,
        };

    /// <summary>Refuses a result that would take the input's place, even with --overwrite.</summary>
    public string OtherThanInput(ParseResult parsed, string destination) => OtherThan(Name(parsed), destination);

    /// <inheritdoc cref="OtherThanInput"/>
    public static string OtherThan(string input, string destination) =>
        File.Exists(input) && File.Exists(destination) && Resolve(destination) == Resolve(input)
            ? throw new SettingsException($"'{destination}' is the input. Choose another name.")
            : destination;

    private static Subtitles SubtitlesOf(string? text) =>
        text is null || text.Equals("off", StringComparison.OrdinalIgnoreCase) ? Subtitles.Off
        : int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? Subtitles.FromStream(number)
        : Subtitles.FromFile(text);

    private static Primaries PrimariesOf(string name) =>
        Primaries.Standards.GetValueOrDefault(name)
        ?? throw new SettingsException(OptionText.Takes("--primaries", $"one of {PrimariesNames}", name));

    private static TransferCurve CurveOf(string text) =>
        text.ToLowerInvariant() switch
        {
            "srgb" => TransferCurve.Srgb,
            "bt1886" => TransferCurve.Bt1886,
            "linear" => TransferCurve.Linear,
            "pq" => new PqCurve(),
            "hlg" => new HlgCurve(),
            _ => PlainNumber(text) is >= 1 and <= 4 and double gamma
                ? new GammaCurve(gamma)
                : throw new SettingsException(OptionText.Takes("--curve", CurveNames, text)),
        };

    // Reads s, m:s or h:m:s. A part that is not a number makes the sum null.
    private static double? Seconds(string text) =>
        text.Split(':') is { Length: <= 3 } parts
            ? parts.Aggregate((double?)0, (sum, part) => 60 * sum + PlainNumber(part))
            : null;

    // Digits and a point alone: a part of a time such as 1:30.5 has no sign and no exponent.
    private static double? PlainNumber(string text) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;

    private static string Resolve(string path) =>
        File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
}
