using System.Globalization;

namespace Fsc.Video;

/// <summary>
/// An FFmpeg command line, for a collection initialiser in which each option stands beside its value.
/// </summary>
internal sealed class FFmpegArguments : List<string>
{
    /// <summary>The arguments that open frames which have no header.</summary>
    public static FFmpegArguments RawInput(string pixelFormat, int width, int height, double rate, string url) =>
        new()
        {
            { "-f", "rawvideo" },
            { "-pix_fmt", pixelFormat },
            { "-s", FormattableString.Invariant($"{width}x{height}") },
            { "-framerate", rate.ToString(CultureInfo.InvariantCulture) },
            { "-i", url },
        };

    /// <summary>The arguments that skip so many seconds of the input that follows them.</summary>
    public static string[] Skip(double seconds) =>
        seconds > 0 ? ["-ss", FormattableString.Invariant($"{seconds:0.######}")] : [];

    /// <summary>The arguments that pass each frame on once. FFmpeg 5.1 renamed the option.</summary>
    public static string[] EachFrameOnce(bool hasOldOptions) => [hasOldOptions ? "-vsync" : "-fps_mode", "passthrough"];

    public void Add(string option, string value) => AddRange([option, value]);

    public void Add(IEnumerable<string> several) => AddRange(several);
}
