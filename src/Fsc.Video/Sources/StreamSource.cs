namespace Fsc.Video;

/// <summary>
/// Frames of one size that follow each other in a stream, which this owns, from so many seconds on. They need no
/// FFmpeg, and no buffer adds latency.
/// </summary>
internal abstract class StreamSource(Stream stream, string name, double start) : FrameSource
{
    private long frames;
    private long framesGiven;

    /// <summary>Whether it must be deinterlaced or turned, which takes FFmpeg.</summary>
    public bool NeedsFilters { get; protected init; }

    protected string Name => name;

    public override bool Read(Frame frame, CancellationToken cancellation)
    {
        RequireReadable(frame);
        ResetFormat(frame);
        do
        {
            int bytes = StartsFrame(cancellation) ? Fill(frame.Data, cancellation) : -1;
            if (bytes < 0 || (bytes == 0 && !HasMarkers))
            {
                return framesGiven > 0
                    ? false
                    : throw (frames > 0 ? NothingAfter(start) : new FscException($"{name} holds no frames."));
            }

            if (bytes < frame.Data.Length)
                throw Damaged();
            frame.Time = frames++ / (FrameRate ?? AssumedRate) - start;
        } while (frame.Time < -RoundingMargin);
        framesGiven++;
        return true;
    }

    /// <summary>Whether something comes before each frame, after which the stream must not end.</summary>
    protected virtual bool HasMarkers => false;

    /// <summary>Reads what comes before a frame. False at the end of the stream.</summary>
    protected virtual bool StartsFrame(CancellationToken cancellation) => true;

    protected FscException Damaged() => new($"{name} is damaged or cut short after {frames} frames.");

    /// <summary>How many frames of so many bytes are to come, or null for a pipe.</summary>
    protected long? CountFrames(long frameBytes, double? rate) =>
        stream.CanSeek
            ? Math.Max(0, (stream.Length - stream.Position) / frameBytes - (long)(start * (rate ?? AssumedRate)))
            : null;

    /// <returns>The bytes that were read, which are fewer only where the stream ends.</returns>
    protected int Fill(Memory<byte> bytes, CancellationToken cancellation)
    {
        if (stream.CanSeek)
            return ReadAll();

        // A read from a pipe cannot be cancelled, so it runs on another thread, and cancelling abandons it.
        return Task.Run(ReadAll, cancellation).WaitAsync(cancellation).GetAwaiter().GetResult();

        int ReadAll() => stream.ReadAtLeast(bytes.Span, bytes.Length, throwOnEndOfStream: false);
    }

    private protected override void Close() => stream.Dispose();
}
