using System.Runtime.InteropServices;

namespace Fsc.Video;

/// <summary>A screen, a window or a camera, and the arguments with which FFmpeg captures it on each system.</summary>
/// <param name="Kind">"screen", "window" or "camera".</param>
/// <param name="Name">Which one; empty for the usual one.</param>
internal sealed record CaptureDevice(string Kind, string Name)
{
    private const double UsualScreenRate = 60;

    // Cameras on macOS refuse FFmpeg's own default of 29.97.
    private const double UsualMacCameraRate = 30;

    public bool IsCamera => Kind == "camera";

    /// <summary>Null for any other input. A file of that name takes precedence.</summary>
    public static CaptureDevice? Parse(string input) =>
        input.Split(':', 2) is [("screen" or "window" or "camera") and string kind, string name] && !File.Exists(input)
            ? new(kind, name)
            : null;

    public override string ToString() => $"{Kind}:{Name}";

    public FFmpegArguments Arguments(OSPlatform system, InputOptions options)
    {
        double? rate = options.SequenceRate
            ?? (
                !IsCamera ? UsualScreenRate
                : system == OSPlatform.OSX ? UsualMacCameraRate
                : null
            );
        (string[] device, string url) =
            system == OSPlatform.Windows ? OnWindows()
            : system == OSPlatform.OSX ? OnMac()
            : OnLinux();
        return new()
        {
            device,
            rate is null ? [] : ["-framerate", FormattableString.Invariant($"{rate}")],
            options.RawSize is var (width, height) ? ["-video_size", $"{width}x{height}"] : [],
            options.RawPixelFormat is not string pixels || !IsCamera
                ? []
                :
                [
                    system == OSPlatform.Linux ? "-input_format"
                    : pixels == "mjpeg" ? "-vcodec"
                    : "-pixel_format",
                    pixels,
                ],
            { "-i", url },
        };
    }

    private (string[], string) OnLinux()
    {
        if (IsCamera)
        {
            return (
                ["-f", "v4l2"],
                Name.All(char.IsAsciiDigit) ? $"/dev/video{(Name.Length == 0 ? "0" : Name)}" : Name
            );
        }
        string display =
            Kind == "screen" && Name.Length > 0 ? Name : Environment.GetEnvironmentVariable("DISPLAY") ?? "";
        display =
            display.Length > 0 && char.IsAsciiDigit(display[0]) && !display.Contains(':', StringComparison.Ordinal)
                ? ":" + display
                : display;
        if (!display.StartsWith(':'))
            throw new FscException($"'{this}' needs an X display of this machine, in DISPLAY or as in screen:0.");
        string[] window = Kind == "window" ? ["-window_id", Required("its number, which xwininfo prints")] : [];
        return (["-f", "x11grab", .. window], display);
    }

    private (string[], string) OnWindows() =>
        Kind switch
        {
            "camera" => (
                ["-f", "dshow"],
                "video=" + Required("its name, which 'ffmpeg -list_devices true -f dshow -i x' prints")
            ),
            "window" => (["-f", "gdigrab"], "title=" + Required("its title")),
            _ => (
                [
                    "-f",
                    "gdigrab",
                    .. Name.Split('+', ',') is ["", string x, string y]
                        ? (string[])["-offset_x", x, "-offset_y", y]
                        : [],
                ],
                "desktop"
            ),
        };

    private (string[], string) OnMac() =>
        Kind switch
        {
            "camera" => (["-f", "avfoundation"], $"{(Name.Length == 0 ? "default" : Name)}:none"),
            "window" => throw new SettingsException("FFmpeg cannot capture one window on macOS. Use screen: instead."),
            _ => (
                ["-f", "avfoundation", "-capture_cursor", "1", "-pixel_format", "bgr0"],
                $"Capture screen {(Name.Length == 0 ? "0" : Name)}:none"
            ),
        };

    private string Required(string what) =>
        Name.Length > 0 ? Name : throw new SettingsException($"After '{Kind}:', give {what}.");
}
