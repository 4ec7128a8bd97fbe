using System.Drawing;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace Fsc.Video;

/// <summary>A screen, a window or a camera, and the arguments with which FFmpeg captures it on each system.</summary>
/// <param name="Kind">"screen", "window" or "camera".</param>
/// <param name="Name">Which one; empty for the usual one.</param>
internal sealed record CaptureDevice(string Kind, string Name)
{
    private const double UsualScreenRate = 60;

    // Cameras on macOS refuse FFmpeg's own default of 29.97.
    private const double UsualMacCameraRate = 30;

    private const string WaylandAdvice =
        "This is a Wayland session, in which a capture of the screen is black. Log in to an X11 session; or pipe raw frames "
        + "in from a recorder such as wf-recorder; or capture one X11 program, as window:ID.";

    public bool IsCamera => Kind == "camera";

    /// <summary>A camera's file on Linux.</summary>
    public string VideoDevice => Name.All(char.IsAsciiDigit) ? $"/dev/video{(Name.Length == 0 ? "0" : Name)}" : Name;

    private static bool IsWaylandSession =>
        Environment.GetEnvironmentVariable("XDG_SESSION_TYPE") == "wayland"
        || !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("WAYLAND_DISPLAY"));

    /// <summary>The corner that a screen's name ends in, as in <c>0+1920,0</c>; or null.</summary>
    private Point? Place =>
        Kind != "screen" || !Name.Contains('+', StringComparison.Ordinal) ? null
        : Name.Split('+', ',') is [_, string across, string down]
        && OptionText.Whole(across) is int x
        && OptionText.Whole(down) is int y
            ? new(x, y)
        : throw new SettingsException($"'{this}' must give its place as in screen:+1920,0.");

    private string XDisplay
    {
        get
        {
            string name =
                Kind == "screen" && Name.Split('+')[0] is { Length: > 0 } given
                    ? given
                    : Environment.GetEnvironmentVariable("DISPLAY") ?? "";
            name =
                name.Length > 0 && char.IsAsciiDigit(name[0]) && !name.Contains(':', StringComparison.Ordinal)
                    ? ":" + name
                    : name;
            return name.StartsWith(':')
                ? name
                : throw new FscException($"'{this}' needs an X display of this machine, in DISPLAY or as in screen:0.");
        }
    }

    /// <summary>Null for any other input. A file of that name takes precedence.</summary>
    public static CaptureDevice? Parse(string input) =>
        input.Split(':', 2) is [("screen" or "window" or "camera") and string kind, string name] && !File.Exists(input)
            ? new(kind, name)
            : null;

    public override string ToString() => $"{Kind}:{Name}";

    /// <summary>What a screen's capture takes on this system; null for a window or a camera.</summary>
    /// <exception cref="FscException">The screen cannot be captured.</exception>
    public ScreenArea? Area(InputOptions options)
    {
        if (Kind != "screen")
            return null;
        if (OperatingSystem.IsMacOS())
            return new(default, IsOurs: true, OptionText.Whole(Name) ?? 0);
        if (OperatingSystem.IsWindows())
            return new(ScreenArea.Choose(ScreenArea.MonitorsOnWindows(), Place, options.RawSize), IsOurs: true);
        if (IsWaylandSession && Name.Split('+')[0].Length == 0)
            throw new FscException(WaylandAdvice);
        bool isOurs = XDisplay.Split('.')[0] == Environment.GetEnvironmentVariable("DISPLAY")?.Split('.')[0];
        if (IsWaylandSession && isOurs)
            options.GiveWarning(WaylandAdvice);
        return new(ScreenArea.Choose(ScreenArea.MonitorsOnX(XDisplay), Place, options.RawSize), isOurs);
    }

    /// <param name="system">The system.</param>
    /// <param name="options">The rate, and a camera's mode.</param>
    /// <param name="area">A screen's pixels, where they are known.</param>
    public FFmpegArguments Arguments(OSPlatform system, InputOptions options, Rectangle area = default)
    {
        (int, int)? size = area.Size.IsEmpty ? options.RawSize : (area.Width, area.Height);
        Point? place = area.Location.IsEmpty ? Place : area.Location;
        double? rate = options.SequenceRate
            ?? (
                !IsCamera ? UsualScreenRate
                : system == OSPlatform.OSX ? UsualMacCameraRate
                : null
            );
        (string[] device, string url) =
            system == OSPlatform.Windows ? OnWindows(place)
            : system == OSPlatform.OSX ? OnMac()
            : OnLinux(place);
        return new()
        {
            device,
            rate is null ? [] : ["-framerate", Invariant($"{rate}")],
            size is var (width, height) ? ["-video_size", $"{width}x{height}"] : [],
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

    private (string[], string) OnLinux(Point? place)
    {
        if (IsCamera)
            return (["-f", "v4l2"], VideoDevice);
        string[] window = Kind == "window" ? ["-window_id", Required("its number, which xwininfo prints")] : [];
        return (["-f", "x11grab", .. window], XDisplay + (place is Point at ? Invariant($"+{at.X},{at.Y}") : ""));
    }

    private (string[], string) OnWindows(Point? place) =>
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
                    .. place is Point at
                        ? (string[])["-offset_x", Invariant($"{at.X}"), "-offset_y", Invariant($"{at.Y}")]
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
