using System.Collections.Concurrent;
using FFMpegCore;

namespace Fsc.Video;

/// <summary>
/// How to read an input. A value that is null is taken from the input's tags, or guessed where it has none.
/// </summary>
public sealed record InputOptions
{
    /// <summary>The seconds to skip. Frame times count from there.</summary>
    public double Start { get; init; }

    /// <summary>The luma weights of YUV input.</summary>
    public YuvMatrix? Matrix { get; init; }

    /// <summary>The codes of black and white.</summary>
    public SignalRange? Range { get; init; }

    /// <summary>The colours of R, G, B and white.</summary>
    public Primaries? Primaries { get; init; }

    /// <summary>The curve from signal to light.</summary>
    public TransferCurve? Curve { get; init; }

    /// <summary>The place of chroma samples, before any rotation.</summary>
    public ChromaSiting? Siting { get; init; }

    /// <summary>Degrees clockwise: 0, 90, 180 or 270. It replaces the input's own rotation and mirroring.</summary>
    public int? Rotation { get; init; }

    /// <summary>A pixel's width over its height, before any rotation.</summary>
    public double? PixelAspect { get; init; }

    /// <summary>Whether the frames are to be deinterlaced.</summary>
    public bool? Interlaced { get; init; }

    /// <summary>Frames a second of a numbered sequence of pictures, or of raw frames.</summary>
    public double? SequenceRate { get; init; }

    /// <summary>
    /// Which of the file's video streams to take, from 0; or null for the one that it marks as the default.
    /// </summary>
    public int? Stream { get; init; }

    /// <summary>The size of raw frames, which have no header. Giving it says that the input is such frames.</summary>
    public (int Width, int Height)? RawSize { get; init; }

    /// <summary>FFmpeg's name for the layout of raw frames, such as yuv420p10le.</summary>
    public string? RawPixelFormat { get; init; }

    /// <summary>The subtitles that are drawn into the frames. They need a file that FFmpeg decodes.</summary>
    public Subtitles Subtitles
    {
        get;
        init => field = Given.NotNull(value, nameof(Subtitles));
    } = Subtitles.Off;

    /// <summary>
    /// FFmpeg's name for a hardware decoder, such as vaapi, cuda or auto; or null. If it cannot be used, there is one
    /// warning and software decodes.
    /// </summary>
    public string? HardwareDecoder { get; init; }

    /// <summary>Whether damage that FFmpeg can read past is a warning rather than a failure.</summary>
    public bool IgnoreDamage { get; init; }

    /// <summary>How long FFmpeg may take over one frame before it counts as stalled.</summary>
    public TimeSpan StallTimeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>How HDR input is brought within a display's peak.</summary>
    public ToneMapping ToneMapping { get; init; }

    /// <summary>
    /// The luminance in cd/m² of the value 1 in OpenEXR, Radiance and PFM files, which sets their exposure. While it
    /// has its default, an OpenEXR file's own white luminance counts.
    /// </summary>
    public double LinearWhite { get; init; } = new SceneLinearCurve().White;

    /// <summary>
    /// The application's FFMpegCore options, in place of the global ones. Their binary folder has the FFmpeg that reads
    /// this input.
    /// </summary>
    public FFOptions? FFmpeg { get; init; }

    /// <summary>
    /// What FFMpegCore's ffprobe has found in the file; an analysis of another file is passed over. It saves the search
    /// for subtitle and sound streams, and lets the right decoder start at once. The first frame is still probed, since
    /// only that states HDR peaks and interlacing.
    /// </summary>
    public IMediaAnalysis? Analysis { get; init; }

    /// <summary>Gets each warning about the input once, as a sentence, on any thread.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>
    /// Whether the facts must list subtitle streams even if none is drawn. That can take another probe.
    /// </summary>
    internal bool ListsSubtitles { get; init; }

    /// <summary>Is told how a camera is read, which cannot be looked up beforehand as a file's tags can.</summary>
    internal Action<string>? Note { get; init; }

    /// <summary>The warnings so far, where each is to be given only once.</summary>
    private ConcurrentDictionary<string, bool>? GivenWarnings { get; init; }

    /// <summary>A copy that passes on each warning only the first time.</summary>
    internal InputOptions WarningOnce() => this with { GivenWarnings = GivenWarnings ?? [] };

    /// <summary>Warnings of one kind count as the same, so that numbered pictures do not each repeat them.</summary>
    internal void GiveWarning(string text, string? kind = null)
    {
        if (GivenWarnings?.TryAdd(kind ?? text, true) != false)
            Telemetry.Warn(Warn, text);
    }

    internal void Validate()
    {
        Limits.Require("The start", Start, 0, 1e9);
        Limits.Require("The rate of a sequence", SequenceRate ?? 1, 0.001, 10_000);
        Limits.Require("The stall timeout in seconds", StallTimeout.TotalSeconds, 0.01, 1e6);
        Limits.Require("The stream", Stream ?? 0, 0, 1000);
        if (RawSize is var (width, height))
            Limits.RequireSize("A raw frame", width, height);
        if (!IsName(RawPixelFormat))
            throw new SettingsException($"'{RawPixelFormat}' is not the name of a pixel format, such as yuv420p.");
        if (!IsName(HardwareDecoder))
            throw new SettingsException($"'{HardwareDecoder}' is not the name of a hardware decoder, such as vaapi.");
        if (Rotation is not (null or 0 or 90 or 180 or 270))
            throw new SettingsException($"The rotation must be 0, 90, 180 or 270, not {Rotation}.");

        static bool IsName(string? text) =>
            text is null || (text.Length > 0 && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_'));
    }
}
