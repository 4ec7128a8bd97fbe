using static System.FormattableString;

namespace Fsc.Video;

/// <summary>The pixel aspect of each key frame of a broadcast, from an ffprobe that runs beside the decoder.</summary>
/// <remarks>
/// From version 7, FFmpeg gives every frame the aspect of the first. Key frames are paired by their order, since FFmpeg
/// mends the times where streams are joined and ffprobe does not.
/// </remarks>
internal sealed class KeyFrameAspects : IDisposable
{
    // In seconds: more than lies between two key frames, and less than between two frames.
    private const double Lead = 10;
    private const double Rounding = 1e-4;

    private readonly FFmpegProcess probe;
    private readonly StreamReader lines;
    private double? start;
    private KeyFrame? current;
    private KeyFrame? coming;

    /// <summary>
    /// Follows a stream of video from the time, on the file's own clock, at which the decoder starts; or with none from
    /// the beginning.
    /// </summary>
    public KeyFrameAspects(MediaInput input, int stream, double? start)
    {
        this.start = start;
        string[] seek = start > Lead ? ["-read_intervals", Invariant($"{start - Lead:0.###}%")] : [];
        probe = FFmpegProcess.FFprobe(
            new FFmpegArguments
            {
                { "-max_pixels", $"{Limits.Pixels}" },
                { "-select_streams", $"v:{stream}" },
                { "-skip_frame", "nokey" },
                seek,
                { "-show_entries", "frame=key_frame,best_effort_timestamp_time,sample_aspect_ratio" },
                { "-print_format", "csv" },
                input.Arguments,
            },
            input.Programs
        );
        lines = new(probe.Output);
    }

    /// <summary>Takes each decoded frame in turn, and gives it its true aspect.</summary>
    public DecodedFrame Mend(DecodedFrame frame, TimeSpan timeout, CancellationToken cancellation)
    {
        using FFmpegProcess.Watching watch = probe.Watch(timeout, cancellation);
        if (start is not null)
        {
            for (coming = Read(); coming?.Time < start - Rounding; coming = Read())
                current = coming;
            start = null;
        }

        if (frame.IsKey)
            (current, coming) = (coming ?? Read() ?? current, null);
        return current is null ? frame : frame with { PixelAspect = current.Aspect };
    }

    public void Dispose()
    {
        probe.Dispose();
        lines.Dispose();
    }

    private KeyFrame? Read()
    {
        while (lines.ReadLine() is string line)
        {
            if (line.Split(',') is ["frame", "1", string time, string aspect, ..])
                return new(MediaTags.Ratio(time), MediaTags.Ratio(aspect));
        }

        return null;
    }

    private sealed record KeyFrame(double? Time, double? Aspect);
}
