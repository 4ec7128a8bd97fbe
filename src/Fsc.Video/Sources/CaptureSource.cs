using System.Runtime.InteropServices;

namespace Fsc.Video;

/// <summary>Every frame that FFmpeg captures from a screen, a window or a camera.</summary>
internal sealed class CaptureSource : FrameSource
{
    // FFmpeg takes whichever of these is nearest to the device's own layout.
    private const string Layouts = "bgr0|yuv420p|yuv422p|yuv444p|yuvj420p|yuvj422p|yuvj444p|yuv420p10le|yuv422p10le";

    private readonly CaptureDevice device;
    private readonly InputOptions options;
    private readonly FrameLog log = new(hasSecondFilter: false);
    private readonly FFmpegProcess process;

    // The first byte of the first frame, which was read to learn that there is one; or −1.
    private int firstByte;

    public CaptureSource(CaptureDevice device, InputOptions options, CancellationToken cancellation)
    {
        this.device = device;
        this.options = options;
        if (options.Start > 0)
            throw new SettingsException($"'{device}' is live, so it has no InputOptions.Start.");
        process = FFmpegProcess.FFmpeg(Arguments(), log.Add, options.FFmpeg);
        try
        {
            using (process.Watch(options.StallTimeout, cancellation))
                firstByte = process.Output.ReadByte();
            cancellation.ThrowIfCancellationRequested();
            if (firstByte < 0 || !SpinWait.SpinUntil(() => log.Peek() is not null, options.StallTimeout))
                throw Stopped($"Cannot capture '{device}'");
            DecodedFrame first = log.Peek()!;
            ColourTags stated = first.Colour with { Source = "device" };

            // A screen is sRGB, as an untagged still is.
            var tags = new MediaTags(first.Width, first.Height, first.PixelFormat)
            {
                IsStill = !device.IsCamera,
                IsCamera = device.IsCamera,
                Colours =
                    device.IsCamera && OperatingSystem.IsLinux()
                        ? [stated, V4l2Colour.Of(device.VideoDevice)]
                        : [stated],
            };
            var rules = new InputRules(tags, options with { Rotation = null, Interlaced = null });
            (Format, Facts) = (rules.Format, rules.Facts);
            if (device.IsCamera)
            {
                options.Note?.Invoke(
                    $"'{device}' is read with {string.Join(", ", Facts.Where(IsOfColour).Select(Tell))}."
                );
            }
        }
        catch
        {
            process.Dispose();
            throw;
        }
    }

    public override FrameFormat Format { get; }

    public override double? FrameRate => options.SequenceRate;

    public override long? ExpectedFrames => null;

    /// <summary>Gives each frame the time of its capture, in seconds since 1970.</summary>
    public override bool Read(Frame frame, CancellationToken cancellation)
    {
        RequireReadable(frame);
        ResetFormat(frame);
        Span<byte> rest = frame.Data.Span;
        if (firstByte >= 0)
        {
            rest[0] = (byte)firstByte;
            rest = rest[1..];
            firstByte = -1;
        }

        int read;
        using (process.Watch(options.StallTimeout, cancellation))
            read = process.Output.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false);
        cancellation.ThrowIfCancellationRequested();
        if (read < rest.Length)
            throw Stopped($"The capture of '{device}' has stopped");
        frame.Time = log.Next()?.Time ?? double.NaN;
        return true;
    }

    private protected override void Close() => process.Dispose();

    private static bool IsOfColour(InputFact fact) => fact.Name is "matrix" or "range" or "curve";

    private static string Tell(InputFact fact) =>
        $"{fact.Name} {fact.Value}"
        + fact.Origin switch
        {
            FactOrigin.Tagged => " (as it says)",
            FactOrigin.Guessed => " (assumed)",
            _ => "",
        };

    private FFmpegArguments Arguments()
    {
        OSPlatform system =
            OperatingSystem.IsWindows() ? OSPlatform.Windows
            : OperatingSystem.IsMacOS() ? OSPlatform.OSX
            : OSPlatform.Linux;
        string[] deinterlace = options.Interlaced == true ? ["yadif"] : [];
        string[] filters =
        [
            .. deinterlace,
            .. Orientation.Clockwise(options.Rotation ?? 0).Filters,
            "format=" + Layouts,
            FrameLog.Filter,
        ];
        return new()
        {
            // Nothing is read ahead, and no thread holds a frame back.
            { "-probesize", "32" },
            { "-analyzeduration", "0" },
            { "-threads", "1" },
            { "-use_wallclock_as_timestamps", "1" },
            device.Arguments(system, options, device.Area(options)?.Bounds ?? default),
            "-copyts",
            // Numbering the frames afresh keeps FFmpeg from dropping or repeating any, in every version.
            { "-vf", string.Join(',', [.. filters, "settb=1/25", "setpts=N"]) },
            { "-r", "25" },
            { "-threads", "1" },
            { "-f", "rawvideo" },
            "pipe:1",
        };
    }

    private FscException Stopped(string what)
    {
        using (process.Watch(TimeSpan.FromSeconds(1), default))
            process.Finish();
        string cause = process.FirstError
            ?? (
                process.Stalled
                    ? FormattableString.Invariant($"no frame came for {options.StallTimeout.TotalSeconds} seconds")
                    : "FFmpeg has ended"
            );
        return new($"{what}: {cause.TrimEnd('.')}.");
    }
}
