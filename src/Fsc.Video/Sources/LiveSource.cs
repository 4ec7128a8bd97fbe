using System.Diagnostics;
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

    private readonly FrameSource source;
    private readonly CancellationTokenSource stop = new();
    private readonly object gate = new();
    private readonly Thread reader;
    private readonly long opened = Stopwatch.GetTimestamp();
    private Frame newest;
    private bool isFresh;
    private bool hasEnded;
    private ExceptionDispatchInfo? failure;
    private double? firstCapture;
    private double lastCapture;
    private long dropped;

    /// <summary>Starts to read a source, such as a pipe, which this then owns.</summary>
    public LiveSource(FrameSource source)
    {
        ArgumentNullException.ThrowIfNull(source);
        this.source = source;
        Facts = source.Facts;
        newest = new(source.Format);
        reader = new(ReadAll) { IsBackground = true, Name = "Fsc capture" };
        reader.Start();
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
    public TimeSpan Age => TimeSpan.FromSeconds(Now - lastCapture);

    private double Now => Stopwatch.GetElapsedTime(opened).TotalSeconds;

    /// <summary>Waits for a frame that has not been read yet, and gives the newest.</summary>
    /// <exception cref="FscException">The capture has stopped.</exception>
    public override bool Read(Frame frame, CancellationToken cancellation)
    {
        RequireReadable(frame);
        ResetFormat(frame);
        while (!WaitForNews(TimeSpan.FromMilliseconds(50)))
            cancellation.ThrowIfCancellationRequested();
        lock (gate)
        {
            if (!isFresh)
            {
                failure?.Throw();
                return false;
            }

            newest.Data.CopyTo(frame.Data);
            lastCapture = newest.Time;
            frame.Time = lastCapture - (firstCapture ??= lastCapture);
            isFresh = false;
            return true;
        }
    }

    /// <summary>Whether <see cref="Read"/> would now return at once.</summary>
    internal bool WaitForNews(TimeSpan timeout)
    {
        lock (gate)
            return isFresh || hasEnded || Monitor.Wait(gate, timeout);
    }

    private protected override void Close()
    {
        stop.Cancel();
        reader.Join();
        source.Dispose();
        stop.Dispose();
    }

    private void ReadAll()
    {
        try
        {
            for (var spare = new Frame(Format); !stop.IsCancellationRequested && source.Read(spare, stop.Token); )
            {
                double age = (DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds - spare.Time;
                spare.Time = Now - (age is >= 0 and < MostAge ? age : 0);
                lock (gate)
                {
                    (newest, spare) = (spare, newest);
                    Interlocked.Add(ref dropped, isFresh ? 1 : 0);
                    isFresh = true;
                    Monitor.PulseAll(gate);
                }
            }
        }
        catch (Exception error)
        {
            failure = ExceptionDispatchInfo.Capture(error);
        }

        lock (gate)
        {
            hasEnded = true;
            Monitor.PulseAll(gate);
        }
    }
}
