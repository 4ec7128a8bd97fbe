namespace Fsc.Benchmarks;

/// <summary>The H.264 clips that the benchmarks read, made once and kept in the temporary folder.</summary>
internal static class Clip
{
    public const int Frames = 600;
    public const int ShortFrames = 30;

    public static string FootageName => Footage is null ? "FFmpeg's test picture" : $"`{Path.GetFileName(Footage)}`";

    public static string Folder =>
        Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), "fsc-benchmarks")).FullName;

    private static string? Footage => Environment.GetEnvironmentVariable("FSC_BENCH_VIDEO");

    /// <summary>The path of a 16:9 clip of this height and length.</summary>
    public static string Of(int height = 1080, int frames = Frames)
    {
        string name = Footage is null ? "drawn" : Path.GetFileNameWithoutExtension(Footage);
        string path = Path.Combine(Folder, $"{name}-{height}p-{frames}.mp4");
        if (File.Exists(path))
            return path;

        // A long clip repeats the usual one, which saves encoding it.
        string[] input = frames > Frames ? ["-stream_loop", "-1", "-i", Of(height), "-c", "copy"] : Encoding(height);
        return Make(path, input, frames);
    }

    /// <summary>The usual clip's pictures at 24 frames/s, with a key frame in every so many and none at cuts.</summary>
    public static string Film(int keyFrameInterval)
    {
        string path = Path.ChangeExtension(Of(), $"film{keyFrameInterval}.mp4");
        string[] keyFrames = ["-g", $"{keyFrameInterval}", "-sc_threshold", "0"];
        return File.Exists(path)
            ? path
            : Make(path, ["-r", "24", "-i", Of(), "-c:v", "libx264", "-preset", "faster", .. keyFrames], Frames);
    }

    /// <summary>A clip that FFmpeg makes from arguments, which are split at spaces.</summary>
    public static string Made(string name, string arguments, int frames)
    {
        string path = Path.Combine(Folder, name);
        return File.Exists(path) ? path : Make(path, arguments.Split(' '), frames);
    }

    public static Frame[] FirstFrames(string path, int count)
    {
        using VideoSource source = VideoSource.OpenAsync(path).GetAwaiter().GetResult();
        Frame[] frames = [.. Enumerable.Range(0, count).Select(_ => new Frame(source.Format))];
        Array.ForEach(frames, frame => source.Read(frame, default));
        return frames;
    }

    /// <summary>The seconds that FFmpeg takes to decode a clip and discard it.</summary>
    public static double DecodeAlone(string path) =>
        Timing.RunProcess("ffmpeg", ["-v", "error", "-i", path, "-f", "null", "-"]);

    private static string Make(string path, string[] input, int frames)
    {
        Timing.RunProcess(
            "ffmpeg",
            ["-v", "error", "-y", .. input, "-frames:v", $"{frames}", "-f", "mp4", path + ".part"]
        );
        File.Move(path + ".part", path);
        return path;
    }

    private static string[] Encoding(int height)
    {
        string[] source = Footage is null
            ? ["-f", "lavfi", "-i", "testsrc2=size=1920x1080:rate=60"]
            : ["-stream_loop", "-1", "-i", Footage];
        string[] picture = ["-an", "-vf", $"scale={height * 16 / 9}:{height}", "-pix_fmt", "yuv420p"];
        return [.. source, .. picture, "-c:v", "libx264", "-preset", height > 1080 ? "veryfast" : "medium"];
    }
}
