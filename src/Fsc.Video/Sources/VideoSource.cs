namespace Fsc.Video;

/// <summary>Frames of a video or a still, decoded by FFmpeg. Each frame comes exactly once, with its own time.</summary>
public sealed class VideoSource : FrameSource
{
    // libavformat 59.27 came with FFmpeg 5.1, which renamed -vsync.
    private const int FpsModeVersion = (59 << 16) | (27 << 8);

    private readonly string path;
    private readonly FrameClock clock;
    private readonly FFmpegProcess decoder;
    private readonly bool framed;
    private Action<string>? warnOfValues;
    private long frames;
    private bool disposed;

    private VideoSource(string path, MediaProbe probe, InputOptions options)
    {
        (this.path, warnOfValues) = (path, options.Warn);
        (Format, string pixelFormat) = InputRules.Decide(probe, options);
        Format.ByteCount();
        double rate = probe.Stream.AverageFrameRate is > 0 and < 1e5 ? probe.Stream.AverageFrameRate : probe.Stream.RealFrameRate;
        bool single = probe.IsStill && probe.Container is not ("gif" or "apng");
        FrameRate = !single && rate is > 0 and < 1e5 ? rate : null;
        ExpectedFrames = single ? 1 : probe.Seconds * FrameRate is > 0 and double count ? (long)Math.Round(count) : null;
        clock = new(1 / (FrameRate ?? 25));

        // FFmpeg writes Y4M straight from the decoded picture, where raw video costs it a copy of every frame.
        // FFmpeg 5 cuts deep chroma rows short in Y4M of odd width.
        framed = Format.Pixels is { IsYuv: true, Alpha: false } && Format.Width % 2 == 0;
        decoder = FFmpegProcess.FFmpeg(
            [
                "-protocol_whitelist", "file", "-i", FFmpegProcess.FileUrl(path), "-map", $"0:{probe.Stream.Index}",
                "-vf", FrameClock.Filter, probe.FFmpegVersion >= FpsModeVersion ? "-fps_mode" : "-vsync", "passthrough",
                "-pix_fmt", pixelFormat, "-strict", "unofficial", "-f", framed ? "yuv4mpegpipe" : "rawvideo", "pipe:1",
            ],
            clock.OnLogLine);
    }

    /// <inheritdoc/>
    public override FrameFormat Format { get; }

    /// <inheritdoc/>
    public override double? FrameRate { get; }

    /// <inheritdoc/>
    public override long? ExpectedFrames { get; }

    /// <summary>Opens a file and starts to decode it.</summary>
    /// <exception cref="FscException">The file is missing or holds no video, or FFmpeg is not installed.</exception>
    public static async Task<VideoSource> OpenAsync(string path, InputOptions? options = null, CancellationToken cancellation = default) =>
        new(path, await MediaProbe.RunAsync(path, cancellation).ConfigureAwait(false), options ?? new());

    /// <inheritdoc/>
    /// <exception cref="FscException">FFmpeg failed.</exception>
    public override bool Read(Frame frame, CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        RequireFormat(frame);
        int bytes;
        using (cancellation.UnsafeRegister(process => ((FFmpegProcess)process!).Kill(), decoder))
        {
            if (framed)
                SkipHeaders();
            bytes = decoder.Output.ReadAtLeast(frame.Data.Span, frame.Data.Length, throwOnEndOfStream: false);
        }

        cancellation.ThrowIfCancellationRequested();
        if (bytes == frame.Data.Length)
        {
            frame.Time = clock.Next();
            frames++;
            CheckValues(frame);
            return true;
        }

        int exitCode = decoder.Finish();
        if (exitCode != 0 || bytes != 0 || frames == 0)
            throw new FscException($"Decoding '{path}' failed after {frames} frames: {decoder.FirstError ?? $"FFmpeg ended with code {exitCode}"}");
        return false;
    }

    private protected override void Close()
    {
        if (!disposed)
            decoder.Dispose();
        disposed = true;
    }

    private void CheckValues(Frame frame)
    {
        if (Format.Pixels.Bits != 32 || warnOfValues is null)
            return;
        int odd = 0;
        foreach (float value in System.Runtime.InteropServices.MemoryMarshal.Cast<byte, float>(frame.Data.Span))
            odd += value is >= 0 and <= float.MaxValue ? 0 : 1;
        if (odd == 0)
            return;
        warnOfValues($"'{path}' holds {odd} negative, infinite or NaN values. Infinite light is shown at the peak, and the others as 0.");
        warnOfValues = null;
    }

    // One line before the first frame, and "FRAME" on a line before each.
    private void SkipHeaders()
    {
        while (frames == 0 && decoder.Output.ReadByte() is not ('\n' or -1))
        {
        }

        Span<byte> marker = stackalloc byte[6];
        if (decoder.Output.ReadAtLeast(marker, marker.Length, throwOnEndOfStream: false) == marker.Length && !marker.SequenceEqual("FRAME\n"u8))
            throw new FscException($"Decoding '{path}' failed after {frames} frames: FFmpeg changed the size of its frames.");
    }
}
