namespace Fsc.Video;

/// <summary>Opens a recording in either of its forms.</summary>
public static class StoredRecording
{
    /// <summary>
    /// Opens a recording folder, or a file from <see cref="MatroskaOutput"/>, which is fastest read in order.
    /// </summary>
    /// <exception cref="FscException">It is missing, damaged, or no recording.</exception>
    public static Recording Open(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return TryOpen(path)
            ?? (File.Exists(path) ? throw new FscException($"'{path}' is not a recording.") : Recording.Open(path));
    }

    /// <summary>The same, but null for a path that is no recording.</summary>
    public static Recording? TryOpen(string path) => TryOpen(path, new InputOptions().StallTimeout, default);

    internal static Recording? TryOpen(string path, TimeSpan stallTimeout, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (File.Exists(Path.Combine(path, RecordingManifest.FileName)))
            return Recording.Open(path);
        if (!File.Exists(path) || !path.EndsWith(".mkv", StringComparison.OrdinalIgnoreCase))
            return null;

        // With no output to make, FFmpeg ends in an error whatever it found.
        string[] input = ["-protocol_whitelist", "file", "-f", "matroska", "-i", FFmpegProcess.FileUrl(path)];
        using var reader = FFmpegProcess.FFmpeg([
            $"-dump_attachment:m:filename:{RecordingManifest.FileName}",
            "pipe:1",
            .. input,
        ]);
        string json;
        using (reader.Watch(stallTimeout, cancellation))
            json = new StreamReader(reader.Output).ReadToEnd();
        cancellation.ThrowIfCancellationRequested();

        // If FFmpeg has stalled, it will again when the file is read as a video, and that is reported.
        if (json.Length == 0)
            return null;
        RecordingManifest manifest = JsonSection.Parse(json, $"Recording '{path}'", RecordingManifest.Read);
        PlaneLayout layout = manifest.Run.Layout;
        var file = new MediaInput(path, [path], FFmpegProcess.FileUrl(path));
        MediaTags tags = MediaProbe
            .Run(file, header: null, new() { Stream = 0, StallTimeout = stallTimeout }, _ => { }, cancellation)
            .Tags;
        var pictures = new FieldPictures(layout);
        if ((tags.Width, tags.Height) != (layout.Width, pictures.Height))
            throw new FscException($"Recording '{path}' is damaged: its pictures are not of its panel's size.");
        var lc = new MatroskaTrack(path, input, stream: 0, pictures);
        var bl = new MatroskaTrack(path, input, stream: 1, pictures: null);
        return new(path, manifest, lc, bl);
    }
}
