namespace Fsc.Video;

/// <summary>Lays subtitles over a video's frames, each at its time.</summary>
/// <remarks>
/// They come from an FFmpeg of their own. So they cannot change the frames' number or times, and its complaints are not
/// the decoder's.
/// </remarks>
internal sealed class SubtitleLayer : IDisposable
{
    // In seconds. Text is drawn in stretches. The first is short, to be ready soon. The next is made ready meanwhile,
    // though not while the first frames are awaited.
    private const double FirstStretch = 8;
    private const double Stretch = 30;
    private const double Settling = 1;

    // The canvas is drawn at the frame rate, doubled or halved until it is from this to four times this.
    private const double LeastRate = 16;

    private readonly CancellationTokenSource closing = new();
    private readonly FrameFormat format;
    private readonly VideoStream video;
    private readonly InputOptions options;
    private readonly SubtitleScript? script;
    private readonly double start;
    private (SubtitleRun? Run, double From, double To) current;
    private Task<SubtitleRun?>? next;
    private Overlay? overlay;

    private SubtitleLayer(SubtitleTrack track, VideoStream video, FrameFormat format, InputOptions options)
    {
        (Track, this.video, this.format, this.options) = (track, video, format, options);
        script = track.IsBitmap ? null : new(track, options);
        start = options.Start == 0 && video.CountsFromVideo ? video.Delay : options.Start;
    }

    public SubtitleTrack Track { get; }

    /// <summary>Null if none are to be drawn.</summary>
    public static SubtitleLayer? Open(
        MediaInput input,
        VideoStream video,
        FrameFormat format,
        InputOptions options,
        CancellationToken cancellation
    )
    {
        SubtitleLayer? layer = null;
        try
        {
            if (SubtitleTrack.Choose(input, video, options, cancellation) is not SubtitleTrack track)
                return null;
            layer = new(track, video, format, options);
            layer.Begin(layer.start, cancellation);
            return layer;
        }
        catch (Exception error)
        {
            layer?.Dispose();
            bool isForeseen = error is FscException or IOException or UnauthorizedAccessException;
            if (!isForeseen || options.Subtitles.AreRequired)
                throw;
            options.GiveWarning(error.Message);
            return null;
        }
    }

    public void Draw(Frame frame, CancellationToken cancellation)
    {
        try
        {
            OverlayPixel[] pixels = At(start + frame.Time, cancellation);

            // Only a sequence of pictures changes its size, and then the canvas does not fit.
            if (pixels.Length == 0 || (frame.Format.Width, frame.Format.Height) != (format.Width, format.Height))
                return;
            if (overlay?.Pixels != pixels || overlay.Format != frame.Format)
                overlay = new(pixels, frame.Format);
            overlay.LayOver(frame.Data.Span);
        }
        catch (FscException error) when (!options.Subtitles.AreRequired)
        {
            // Subtitles that nobody asked for do not stop the film.
            options.GiveWarning(error.Message);
            current.Run?.Dispose();
            current = (null, 0, double.PositiveInfinity);
        }
    }

    public void Dispose()
    {
        closing.Cancel();
        current.Run?.Dispose();
        if (next is not null && Task.WaitAny(next) == 0 && next.IsCompletedSuccessfully)
            next.Result?.Dispose();
        script?.Dispose();
        closing.Dispose();
    }

    private OverlayPixel[] At(double time, CancellationToken cancellation)
    {
        if (time >= current.To)
        {
            SubtitleRun? run = next?.WaitAsync(cancellation).GetAwaiter().GetResult();
            current.Run?.Dispose();
            current = (run, current.To, next is null ? current.To : current.To + Stretch);
            next = null;
            if (time >= current.To)
                Begin(time, cancellation);
        }

        double end = current.To;
        if (double.IsFinite(end) && time > current.From + Settling)
            next ??= Task.Run(() => Start(end, end + Stretch, closing.Token), CancellationToken.None);
        return current.Run?.At(time, cancellation) ?? [];
    }

    private void Begin(double time, CancellationToken cancellation)
    {
        double end = Track.IsBitmap ? double.PositiveInfinity : time + FirstStretch;
        current.Run?.Dispose();
        current.Run = null;
        current = (Start(time, end, cancellation), time, end);
    }

    private SubtitleRun? Start(double from, double to, CancellationToken cancellation)
    {
        double rate = video.FrameRate ?? LeastRate;
        while (rate is < LeastRate or > 4 * LeastRate)
            rate *= rate < LeastRate ? 2 : 0.5;

        // At a steady rate, each frame has a canvas of its own time.
        from = video.Delay + Math.Floor((from - video.Delay) * rate) / rate;
        var command = new SubtitleCommand(format, rate, from, video.HasOldOptions);
        return script is null ? new(Track, command.Bitmaps(Track), format, options)
            : script.FilterFor(from, to, cancellation) is string filter
                ? new(Track, command.Text(filter), format, options)
            : null;
    }
}
