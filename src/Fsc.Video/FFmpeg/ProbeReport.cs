using System.Globalization;
using System.Text.Json;

namespace Fsc.Video;

/// <summary>ffprobe's answer, as JSON. Every key is optional, since they come and go between versions.</summary>
internal sealed class ProbeReport(JsonElement root)
{
    // The versions of libavformat that came with FFmpeg 4.4, 5.1 and 7.
    private const int OldestVersion = (58 << 16) | (76 << 8);
    private const int FpsModeVersion = (59 << 16) | (27 << 8);
    private const int FixedAspectVersion = 61 << 16;

    // Those of FFmpeg 6 and 8.
    private const int ForgetfulVersion = 60 << 16;
    private const int MendedVersion = 62 << 16;

    // The answer that describes the file and the program.
    private JsonElement? file;

    public JsonElement Format => (file ?? root).Child("format");

    /// <summary>The video streams, cover art included, in FFmpeg's order.</summary>
    public JsonElement[] Streams => field ??= OfType("video");

    /// <summary>The places of the streams that are not cover art.</summary>
    public int[] RealStreams =>
        [
            .. Enumerable
                .Range(0, Streams.Length)
                .Where(at => Streams[at].Child("disposition").Number("attached_pic") != 1),
        ];

    /// <summary>The first error that ffprobe logged, or null.</summary>
    public string? FirstError { get; init; }

    public bool HasOldOptions => Version < FpsModeVersion;

    public bool HidesAspects => Version >= FixedAspectVersion;

    /// <summary>Whether the file is an MPEG transport or programme stream.</summary>
    public bool IsBroadcast => Format.Text("format_name") is "mpegts" or "mpeg";

    /// <summary>The index of the sound that starts first in such a file, if that is known.</summary>
    public string? FirstSound =>
        OfType("audio")
            .Where(sound => IsBroadcast && sound.Number("sample_rate") > 0 && sound.Number("start_time") is not null)
            .OrderBy(sound => sound.Number("start_time"))
            .FirstOrDefault()
            .Text("index");

    public bool MayForgetStart => Version is >= ForgetfulVersion and < MendedVersion;

    public bool HasLibass =>
        (file ?? root)
            .Child("program_version")
            .Text("configuration")
            ?.Contains("enable-libass", StringComparison.Ordinal) != false;

    private JsonElement Root => root;

    private double? Version =>
        root.List("library_versions").FirstOrDefault(entry => entry.Text("name") == "libavformat").Number("version");

    /// <summary>Starts ffprobe on the video streams. Finish it with <see cref="From"/>.</summary>
    public static FFmpegProcess Start(MediaInput input, params string[] arguments) =>
        FFmpegProcess.FFprobe(
            ["-max_pixels", $"{Limits.Pixels}", "-print_format", "json", .. arguments, .. input.Arguments],
            input.Programs
        );

    /// <summary>All streams of an input, from the application's analysis if that is of this file; else null.</summary>
    public static ProbeReport? Given(MediaInput input, InputOptions options) =>
        options.Analysis is { Path: { Length: > 0 } path, Json: { Length: > 0 } json }
        && input is { IsSequence: false, Raw: null }
        && FFmpegProcess.FileUrl(path) == input.Url
            ? new(JsonElement.Parse(json))
            : null;

    /// <exception cref="InvalidDataException">ffprobe failed. The message says why.</exception>
    public static ProbeReport From(FFmpegProcess probe, TimeSpan timeout, CancellationToken cancellation)
    {
        using var json = new MemoryStream();
        using (probe.Watch(timeout, cancellation))
        {
            probe.Output.CopyTo(json);
            probe.Finish();
        }

        cancellation.ThrowIfCancellationRequested();
        int exitCode = probe.Finish();
        if (exitCode != 0)
        {
            throw new InvalidDataException(
                probe.Stalled
                    ? "ffprobe stalled"
                    : probe.LastError?.Split(": ")[^1] ?? $"ffprobe ended with code {exitCode}"
            );
        }
        try
        {
            return new(JsonElement.Parse(System.Text.Encoding.UTF8.GetString(json.ToArray())))
            {
                FirstError = probe.FirstError,
            };
        }
        catch (JsonException error)
        {
            throw new InvalidDataException("ffprobe's answer is not JSON", error);
        }
    }

    /// <exception cref="FscException">This FFmpeg is too old.</exception>
    public void RequireUsableVersion()
    {
        if (Version < OldestVersion)
        {
            string name = root.Child("program_version").Text("version") ?? "of unknown version";
            throw new FscException($"FFmpeg {name} is too old: version 4.4 or later is needed.");
        }
    }

    /// <summary>These streams, with what a fuller report says of the file.</summary>
    public ProbeReport WithFileOf(ProbeReport other) => new(root) { file = other.Root };

    /// <summary>The streams of one kind, such as "subtitle", in FFmpeg's order.</summary>
    public JsonElement[] OfType(string type) =>
        [.. root.List("streams").Where(stream => stream.Text("codec_type") == type)];

    /// <summary>A stream's first frame, if the report has one.</summary>
    public JsonElement FirstFrameOf(JsonElement stream) =>
        root.List("frames").FirstOrDefault(frame => frame.Text("stream_index") == stream.Text("index"));
}

/// <summary>Lookups that give nothing, and never throw, where a key is absent.</summary>
internal static class ProbeJson
{
    public static JsonElement Child(this JsonElement owner, string key) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(key, out JsonElement value) ? value : default;

    public static string? Text(this JsonElement owner, string key) =>
        owner.Child(key) is { ValueKind: not JsonValueKind.Undefined } value ? value.ToString() : null;

    public static double? Number(this JsonElement owner, string key) =>
        double.TryParse(owner.Text(key), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : null;

    public static JsonElement[] List(this JsonElement owner, string key) =>
        owner.Child(key) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : [];

    /// <summary>One of the file's own tags, whose names have any letter case.</summary>
    public static string? Tag(this JsonElement owner, string name) =>
        owner.Child("tags") is { ValueKind: JsonValueKind.Object } tags
            ? tags.EnumerateObject()
                .Where(tag => tag.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                .Select(tag => tag.Value.ToString())
                .FirstOrDefault()
            : null;
}
