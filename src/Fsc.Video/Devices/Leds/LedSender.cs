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
    private readonly LedLink link;
    private readonly int fields;
    private readonly double period;
    private readonly double delay;
    private readonly double leastGap;
    private readonly byte[] shown;

    /// <summary>It is also the lock, and is pulsed at every change.</summary>
    private readonly LedQueue waiting;
    private readonly CancellationTokenSource stop = new();
    private readonly Thread thread;
    private readonly IDisposable blackout;
    private volatile Exception? failure;
    private double lastSent = double.NegativeInfinity;
    private bool isFinishing;

    /// <summary>
    /// Sends over an open link. Each frame is held back for <paramref name="delay"/> seconds, and no two updates are
    /// closer than <paramref name="mostUpdates"/> a second allow.
    /// </summary>
    public LedSender(LedLink link, int fields, int fieldBytes, double frameRate, double delay, double? mostUpdates)
    {
        this.link = link;
        this.fields = fields;
        this.delay = delay;
        period = 1 / frameRate;
        leastGap = 1 / mostUpdates ?? 0;
        shown = new byte[fields * fieldBytes];
        waiting = new(2 + (int)Math.Ceiling(delay * frameRate), shown.Length);
        thread = new(Run) { IsBackground = true, Name = "Fsc LEDs" };
        blackout = Blackout.Watch(Darken);
        thread.Start();
    }

    /// <summary>Takes the colours of all fields of a frame. It waits while earlier frames are still due.</summary>
    /// <exception cref="FscException">The link has failed.</exception>
    public void Add(ReadOnlySpan<byte> colours, CancellationToken cancellation)
    {
        const int LookMilliseconds = 100;
        lock (waiting)
        {
            for (; waiting.IsFull && failure is null; Monitor.Wait(waiting, LookMilliseconds))
                cancellation.ThrowIfCancellationRequested();
            Enqueue(colours, mayBeDropped: false);
        }
    }

    /// <summary>The same without waiting. The frame may give way to a later one.</summary>
    public void Post(ReadOnlySpan<byte> colours)
    {
        lock (waiting)
            Enqueue(colours, mayBeDropped: true);
    }

    /// <summary>Sends what is waiting, and ends.</summary>
    public void Finish()
    {
        End();
        ThrowIfFailed();
    }

    public void Dispose()
    {
        stop.Cancel();
        End();
        blackout.Dispose();
        stop.Dispose();
    }

    public void Darken()
    {
        lock (link)
            link.SendLast(new byte[shown.Length / fields]);
    }

    private void Enqueue(ReadOnlySpan<byte> colours, bool mayBeDropped)
    {
        ThrowIfFailed();
        waiting.Add(colours, clock.Now + delay, mayBeDropped);
        Monitor.PulseAll(waiting);
    }

    private void End()
    {
        lock (waiting)
        {
            isFinishing = true;
            Monitor.PulseAll(waiting);
        }

        thread.Join();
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
        double started = double.NegativeInfinity;
        double repeatAt = double.PositiveInfinity;
        while (true)
        {
            (double? due, bool isOver) = AwaitFrame(repeatAt);
            if (isOver)
                break;
            if (due is null)
            {
                double start = Math.Max(repeatAt, clock.Now);
                SendFrame(start, isRepeat: true);
                repeatAt = start + (fields == 1 ? KeepAlive : period);
                continue;
            }

            started = Math.Max(Math.Max(due.Value, started + CatchUp * period), clock.Now);
            clock.WaitUntil(started, stop.Token);
            lock (waiting)
            {
                waiting.Take(clock.Now, shown);
                Monitor.PulseAll(waiting);
            }

            SendFrame(started, isRepeat: false);
            repeatAt = started + (fields == 1 ? KeepAlive : Patience * period);
        }

        // The last frame has its time too.
        clock.WaitUntil(started + period, stop.Token);
    }

    /// <summary>Waits until a frame has come, the last one is to be repeated, or no more will come.</summary>
    private (double? Due, bool IsOver) AwaitFrame(double repeatAt)
    {
        lock (waiting)
        {
            if (waiting.Count == 0 && !isFinishing)
            {
                Monitor.Wait(
                    waiting,
                    double.IsFinite(repeatAt) ? (int)Math.Max(0, 1000 * (repeatAt - clock.Now)) : Timeout.Infinite
                );
            }
            stop.Token.ThrowIfCancellationRequested();
            return waiting.Count > 0 ? (waiting.FirstDue, false) : (null, isFinishing);
        }
    }

    /// <summary>A repeat gives way to a new frame at once.</summary>
    private void SendFrame(double start, bool isRepeat)
    {
        int bytes = shown.Length / fields;
        for (int field = 0; field < fields && !(isRepeat && waiting.Count > 0); field++)
        {
            clock.WaitUntil(Math.Max(start + field * period / fields, lastSent + leastGap), stop.Token);
            lastSent = clock.Now;
            lock (link)
            {
                if (!Blackout.IsOn)
                    link.Send(shown.AsSpan(field * bytes, bytes));
            }
        }
    }
}
