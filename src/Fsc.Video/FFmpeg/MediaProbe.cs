using System.Globalization;
using System.Text.Json;
using FFMpegCore;

namespace Fsc.Video;

/// <summary>What ffprobe says of a file's first real video stream.</summary>
internal sealed record MediaProbe(VideoStream Stream, string Container, string? ChromaLocation, double Seconds, int FFmpegVersion)
{
    public bool IsStill => Container is "image2" or "gif" or "apng" || Container.EndsWith("_pipe", StringComparison.Ordinal);

    /// <summary>The side data of the stream and, where it was needed, of its first frame.</summary>
    public IReadOnlyList<JsonElement> SideData { get; init; } = [];

    public double? SideNumber(string key) => SideData.Select(data => data.TryGetProperty(key, out JsonElement value) ? value.ToString().Split('/') : [])
        .Where(parts => parts.Length > 0)
        .Select(parts => (double?)(Number(parts[0]) / Number(parts.ElementAtOrDefault(1) ?? "1")))
        .FirstOrDefault();

    public static async Task<MediaProbe> RunAsync(string path, CancellationToken cancellation)
    {
        if (!File.Exists(path))
            throw new FscException(Directory.Exists(path) ? $"'{path}' is a folder, not a video or a picture." : $"'{path}' does not exist.");

        using FFmpegProcess probe = FFmpegProcess.FFprobe(
            ["-protocol_whitelist", "file", "-print_format", "json", "-sexagesimal", "-show_format", "-show_streams", "-show_library_versions", FFmpegProcess.FileUrl(path)]);
        using CancellationTokenRegistration stop = cancellation.Register(probe.Kill);
        string json = await Task.Run(
            () =>
            {
                // The parser's first use takes as long as ffprobe does, so the two are made to overlap.
                _ = FFProbe.FromJson("""{ "streams": [{ "codec_type": "video" }], "format": {} }""");
                return new StreamReader(probe.Output).ReadToEnd();
            },
            CancellationToken.None).ConfigureAwait(false);
        int exitCode = probe.Finish();
        cancellation.ThrowIfCancellationRequested();
        if (exitCode != 0)
            throw NotVideo(path, probe.LastError?.Split(": ")[^1] ?? $"ffprobe ended with code {exitCode}");

        IMediaAnalysis media = FFProbe.FromJson(json);
        VideoStream stream = media.VideoStreams.FirstOrDefault(video => video.Disposition?.GetValueOrDefault("attached_pic") != true)
            ?? throw new FscException(media.VideoStreams.Count > 0 ? $"'{path}' holds no video, only sound with cover art." : $"'{path}' holds no video.");

        // FFmpeg draws any text file as a terminal would.
        if (stream.Width is not > 0 || stream.Height is not > 0 || stream.PixelFormat is null or "" || media.Format.FormatName == "tty")
            throw NotVideo(path, probe.FirstError ?? "it has no picture");

        using var document = JsonDocument.Parse(json);
        JsonElement raw = document.RootElement.GetProperty("streams").EnumerateArray().First(entry => entry.GetProperty("index").GetInt32() == stream.Index);
        int formatLibrary = document.RootElement.GetProperty("library_versions").EnumerateArray()
            .First(library => library.GetProperty("name").ValueEquals("libavformat")).GetProperty("version").GetInt32();
        return new(
            stream,
            media.Format.FormatName,
            raw.TryGetProperty("chroma_location", out JsonElement siting) ? siting.GetString() : null,
            (stream.Duration > TimeSpan.Zero ? stream.Duration : media.Duration).TotalSeconds,
            formatLibrary)
        {
            SideData = [.. SideDataOf(raw), .. stream.ColorTransfer == "smpte2084" ? SideDataOf(FirstFrame(path, stream.Index, cancellation)) : []],
        };
    }

    private static double Number(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private static IEnumerable<JsonElement> SideDataOf(JsonElement owner) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty("side_data_list", out JsonElement list) ? [.. list.Clone().EnumerateArray()] : [];

    private static JsonElement FirstFrame(string path, int stream, CancellationToken cancellation)
    {
        using FFmpegProcess probe = FFmpegProcess.FFprobe(
            ["-protocol_whitelist", "file", "-print_format", "json", "-select_streams", $"{stream}", "-read_intervals", "%+#1", "-show_frames", FFmpegProcess.FileUrl(path)]);
        using CancellationTokenRegistration stop = cancellation.Register(probe.Kill);
        string json = new StreamReader(probe.Output).ReadToEnd();
        return probe.Finish() == 0 && JsonElement.Parse(json).TryGetProperty("frames", out JsonElement frames) ? frames.EnumerateArray().FirstOrDefault() : default;
    }

    private static FscException NotVideo(string path, string reason) => new($"'{path}' is not a video or a picture that FFmpeg can read ({reason}).");
}
