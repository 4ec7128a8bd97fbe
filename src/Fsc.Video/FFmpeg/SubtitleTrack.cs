using System.Text.Json;

namespace Fsc.Video;

/// <summary>A stream of subtitles that is to be drawn, by its number among those of its file.</summary>
internal sealed record SubtitleTrack(MediaInput Input, ProbeReport Report, int Number)
{
    /// <summary>A subtitle that is up at the start lies earlier in the file. It is looked for so far back.</summary>
    public const double LeastLeadSeconds = 20;

    // Text costs next to nothing to decode, so it is looked for in as much of the file as is quickly read.
    private const double LeastLeadBytes = 64 << 20;

    private static readonly string[] BitmapCodecs = ["hdmv_pgs_subtitle", "dvd_subtitle", "dvb_subtitle", "xsub"];

    // FFmpeg decodes these only with further libraries, and to text or bitmaps as it was built.
    private static readonly string?[] UnusableCodecs =
    [
        null,
        "dvb_teletext",
        "arib_caption",
        "hdmv_text_subtitle",
        "ttml",
    ];

    public JsonElement Stream => Report.OfType("subtitle")[Number];

    public bool IsBitmap => BitmapCodecs.Contains(Stream.Text("codec_name"));

    /// <summary>Whether it lies among video. A file of subtitles alone is small, and its times count from 0.</summary>
    public bool IsAmongVideo => Report.Streams.Length > 0;

    public bool IsMatroskaOrMp4 => Report.Format.Text("format_name")?.Split(',')[0] is "matroska" or "mov";

    /// <summary>The time on the file's own clock at which the video's time is 0.</summary>
    public double Zero { get; init; }

    /// <summary>How many seconds before the start text is read from.</summary>
    public double Lead { get; init; } = double.PositiveInfinity;

    /// <summary>The track that the options ask for, or null.</summary>
    public static SubtitleTrack? Choose(
        MediaInput input,
        VideoStream video,
        InputOptions options,
        CancellationToken cancellation
    )
    {
        Subtitles wanted = options.Subtitles;
        ProbeReport? report = video.AllStreams;
        if (wanted.File is string path)
            (input, report) = Probe(path, options, cancellation);
        JsonElement[] streams = report?.OfType("subtitle") ?? [];
        int number = wanted.IsForced ? Array.FindIndex(streams, IsForced) : wanted.Stream ?? 0;
        if (wanted == Subtitles.Off || number < 0)
            return null;
        if (streams.Length == 0)
            throw new FscException($"'{input.Name}' holds no subtitles.");
        if (number >= streams.Length)
            throw new SettingsException($"'{input.Name}' has no subtitle stream {number}. It has {List(streams)}.");

        var track = new SubtitleTrack(input, report!, number);
        if (UnusableCodecs.Contains(track.Stream.Text("codec_name")))
            throw track.Failure($"their format, {track.Stream.Text("codec_name") ?? "unknown"}, is not supported");
        if (!track.IsBitmap && !report!.HasLibass)
            throw track.Failure("they are text, which needs an FFmpeg that is built with libass");
        double bytesPerSecond = report!.Format.Number("bit_rate") / 8 ?? double.PositiveInfinity;
        return !track.IsAmongVideo
            ? track
            : track with
            {
                Zero = report.Format.Number("start_time") ?? 0,
                Lead = Math.Max(LeastLeadSeconds, LeastLeadBytes / bytesPerSecond),
            };
    }

    /// <summary>Which subtitles are drawn, and which streams the video's file has.</summary>
    public static IEnumerable<InputFact> Facts(SubtitleTrack? track, VideoStream video, Subtitles wanted)
    {
        JsonElement[] streams = video.AllStreams?.OfType("subtitle") ?? [];
        if (track is not null && wanted.AreRequired)
            yield return new("subtitles", $"{wanted} ({Describe(track.Stream)})", FactOrigin.Overridden);
        else if (track is not null)
            yield return Tagged("subtitles", $"{track.Number} ({Describe(track.Stream)})");
        if (streams.Length > 0)
            yield return Tagged("has-subtitles", List(streams));

        static InputFact Tagged(string name, string value) =>
            new(name, value, FactOrigin.Tagged) { Source = "container" };
    }

    public FscException Failure(string reason) =>
        new($"The subtitles of '{Input.Name}' cannot be drawn: {reason.TrimEnd('.')}.");

    /// <summary>Waits for a process that worked on the track, and throws if it failed.</summary>
    public void Finish(FFmpegProcess process, CancellationToken cancellation)
    {
        int exitCode = process.Finish();
        cancellation.ThrowIfCancellationRequested();

        // A decoder that was kept out on purpose is not the cause.
        string? cause =
            process.FirstError?.Contains("not on whitelist", StringComparison.Ordinal) == true
                ? process.LastError
                : process.FirstError;
        if (exitCode != 0)
            throw Failure(process.Stalled ? "FFmpeg stalled" : cause ?? $"FFmpeg ended with code {exitCode}");
    }

    private static (MediaInput, ProbeReport) Probe(string path, InputOptions options, CancellationToken cancellation)
    {
        if (!File.Exists(path))
            throw new FscException($"The subtitle file '{path}' does not exist.");
        var input = new MediaInput(path, [path], FFmpegProcess.FileUrl(path)) { Programs = options.FFmpeg };
        try
        {
            using FFmpegProcess probe = ProbeReport.Start(input, "-show_streams", "-show_format", "-show_versions");
            return (input, ProbeReport.From(probe, options.StallTimeout, cancellation));
        }
        catch (InvalidDataException error)
        {
            throw new FscException($"'{path}' is not a subtitle file that FFmpeg can read ({error.Message}).", error);
        }
    }

    private static bool IsForced(JsonElement stream) => stream.Child("disposition").Number("forced") == 1;

    private static string List(JsonElement[] streams) =>
        string.Join(", ", streams.Select((stream, number) => $"{number} ({Describe(stream)})"));

    private static string Describe(JsonElement stream)
    {
        string?[] parts =
        [
            stream.Text("codec_name"),
            stream.Tag("language"),
            stream.Tag("title"),
            IsForced(stream) ? "forced" : null,
        ];
        return string.Join(", ", parts.Where(part => part is not (null or "und")));
    }
}
