using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Fsc.Video;

/// <summary>
/// Sends each frame's fields at their times, on a thread of its own, and the last frame again while no new one comes.
/// </summary>
internal sealed class LedSender : IDisposable
{
    // In seconds. WLED returns to its own effects after 2.5 s of silence.
    private const double KeepAlive = 0.5;

    // In frames: how long the next one is waited for before fields are repeated, and how closely two may follow each
    // other, which lets a late sender catch up.
    private const double Patience = 1.5;
    private const double CatchUp = 0.9;

    private readonly PlaybackClock clock = new();
    private readonly ILedLink link;
    private readonly int fields;
    private readonly double period;
    private readonly double delay;
    private readonly BlockingCollection<(byte[] Colours, double Due)> waiting;
    private readonly CancellationTokenSource stop = new();
    private readonly Thread thread;
    private volatile Exception? failure;

    /// <param name="link">An open link.</param>
    /// <param name="fields">Fields in a frame.</param>
    /// <param name="frameRate">Frames a second.</param>
    /// <param name="delay">The seconds for which each frame is held back.</param>
    public LedSender(ILedLink link, int fields, double frameRate, double delay)
    {
        this.link = link;
        this.fields = fields;
        this.delay = delay;
        period = 1 / frameRate;
        waiting = new(1 + (int)Math.Ceiling(delay * frameRate));
        thread = new(Run) { IsBackground = true, Name = "Fsc LEDs" };
        thread.Start();
    }

    /// <summary>Takes the colours of all fields of a frame. It waits while earlier frames are still due.</summary>
    /// <exception cref="FscException">The link has failed.</exception>
    public void Add(byte[] colours, CancellationToken cancellation)
    {
        const int LookMilliseconds = 100;
        do ThrowIfFailed();
        while (!waiting.TryAdd((colours, clock.Now + delay), LookMilliseconds, cancellation));
    }

    /// <summary>Sends what is waiting, and ends.</summary>
    public void Finish()
    {
        waiting.CompleteAdding();
        thread.Join();
        ThrowIfFailed();
    }

    public void Dispose()
    {
        stop.Cancel();
        thread.Join();
        stop.Dispose();
        waiting.Dispose();
    }

    private void ThrowIfFailed()
    {
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
    }

    private void Run()
    {
        try
        {
            SendAll();
        }
        catch (OperationCanceledException)
        {
            // It was stopped.
        }
        catch (Exception error)
        {
            failure = error;
        }
    }

    private void SendAll()
    {
        byte[]? last = null;
        double started = double.NegativeInfinity;
        double repeatAt = 0;
        while (!waiting.IsCompleted)
        {
            int patience = last is null ? Timeout.Infinite : (int)Math.Max(0, 1000 * (repeatAt - clock.Now));
            if (waiting.TryTake(out (byte[] Colours, double Due) next, patience, stop.Token))
            {
                started = Math.Max(Math.Max(next.Due, started + CatchUp * period), clock.Now);
                SendFrame(last = next.Colours, started, isRepeat: false);
                repeatAt = started + (fields == 1 ? KeepAlive : Patience * period);
            }
            else if (last is not null && !waiting.IsAddingCompleted)
            {
                double start = Math.Max(repeatAt, clock.Now);
                SendFrame(last, start, isRepeat: true);
                repeatAt = start + (fields == 1 ? KeepAlive : period);
            }
        }

        // The last frame has its time too.
        clock.WaitUntil(started + period, stop.Token);
    }

    /// <summary>A repeat gives way to a new frame at once.</summary>
    private void SendFrame(byte[] colours, double start, bool isRepeat)
    {
        int bytes = colours.Length / fields;
        for (int field = 0; field < fields && !(isRepeat && waiting.Count > 0); field++)
        {
            clock.WaitUntil(start + field * period / fields, stop.Token);
            link.Send(colours.AsSpan(field * bytes, bytes));
        }
    }
}
