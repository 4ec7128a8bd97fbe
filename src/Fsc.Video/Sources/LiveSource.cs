using System.Runtime.ExceptionServices;

namespace Fsc.Video;

/// <summary>
/// An input that will not wait. It is read without pause on a thread of its own, and the newest frame wins, so no queue
/// grows. Screens, windows and cameras open as such.
/// </summary>
public sealed class LiveSource : FrameSource
{
    // In seconds. A device's time that is further than this from the clock is of another clock.
    private const double MostAge = 10;

    private readonly IFrameSource source;
    private readonly PlaybackClock clock;
    private readonly CancellationTokenSource stop = new();
    private readonly object gate = new();
    private readonly Task reading;
    private Frame newest;
    private bool isFresh;
    private bool hasEnded;
    private ExceptionDispatchInfo? failure;
    private double? firstCapture;
    private double lastCapture;
    private long dropped;

    /// <summary>Starts to read a source, such as a pipe, which this then owns.</summary>
    public LiveSource(FrameSource source)
        : this(source, new()) { }

    /// <summary>
    /// Starts to read an application's own frames. Their source should wait in <see cref="IFrameSource.Read"/> until it
    /// has a new one. If it is <see cref="IDisposable"/>, it is disposed with this.
    /// </summary>
    public LiveSource(IFrameSource source)
        : this(source, new()) { }

    internal LiveSource(IFrameSource source, PlaybackClock clock)
    {
        ArgumentNullException.ThrowIfNull(source);
        this.source = source;
        this.clock = clock;
        Facts = (source as FrameSource)?.Facts ?? [];
        newest = new(source.Format);
        reading = clock.Run(ReadAll);
    }

    /// <inheritdoc/>
    public override FrameFormat Format => source.Format;

    /// <inheritdoc/>
    public override double? FrameRate => source.FrameRate;

    /// <inheritdoc/>
    public override long? ExpectedFrames => null;

    /// <summary>The frames that a newer one replaced before they were read.</summary>
    public long Dropped => Interlocked.Read(ref dropped);

    /// <summary>The time since the frame that was read last was captured; or, from a pipe, since it arrived.</summary>
    public TimeSpan Age => TimeSpan.FromSeconds(clock.Now - lastCapture);

    /// <summary>Waits for a frame that has not been read yet, and gives the newest.</summary>
    /// <exception cref="FscException">The capture has stopped.</exception>
    public override bool Read(Frame frame, CancellationToken cancellation)
    {
        RequireReadable(frame);
        ResetFormat(frame);
        lock (gate)
        {
            while (!isFresh && !hasEnded)
            {
                cancellation.ThrowIfCancellationRequested();
                clock.Wait(gate);
            }

            if (!isFresh)
            {
                failure?.Throw();
                return false;
            }

            newest.Data.CopyTo(frame.Data);
            frame.Motion = newest.Motion;
            lastCapture = newest.Time;
            frame.Time = lastCapture - (firstCapture ??= lastCapture);
            isFresh = false;
            return true;
        }
    }

    private protected override void Close()
    {
        stop.Cancel();
        reading.Wait();
        (source as IDisposable)?.Dispose();
        stop.Dispose();
    }

    private void ReadAll()
    {
        try
        {
            for (var spare = new Frame(Format); !stop.IsCancellationRequested && source.Read(spare, stop.Token); )
            {
                double age = (DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds - spare.Time;
                spare.Time = clock.Now - (age is >= 0 and < MostAge ? age : 0);
                lock (gate)
                {
                    (newest, spare) = (spare, newest);
                    Interlocked.Add(ref dropped, isFresh ? 1 : 0);
                    isFresh = true;
                    clock.Wake(gate);
                }

                spare.Motion = null;
            }
        }
        catch (Exception error)
        {
            failure = ExceptionDispatchInfo.Capture(error);
        }

        lock (gate)
        {
            hasEnded = true;
            clock.Wake(gate);
        }
    }
}
