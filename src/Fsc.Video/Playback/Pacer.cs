using System.Collections.Concurrent;

namespace Fsc.Video;

/// <summary>
/// Decides when each frame is computed and shown. The panel's frames are ticks of a clock, and a frame goes to the
/// device whole or not at all.
/// </summary>
/// <remarks><see cref="Admit"/> runs on the thread that computes, and the rest on the one that writes.</remarks>
/// <param name="device">Takes the frames.</param>
/// <param name="clock">The time to keep.</param>
/// <param name="rate">The panel's frames a second, which is the rate of the ticks.</param>
/// <param name="sourceRate">The input's frames a second, or null where that is unknown.</param>
/// <param name="lead">How many ticks before it is due a frame is released for computing.</param>
internal sealed class Pacer(IOutputDevice device, PlaybackClock clock, double rate, double? sourceRate, double lead)
    : IOutputDevice
{
    // A time goes to the nearest tick, but the boundary is moved off the half. That is where every other frame at 24 Hz
    // falls among 60, and containers round times to milliseconds.
    private const double TickRounding = 0.6;

    // These make a clock that has been waited for exactly count as having arrived, in spite of rounding.
    private const double MarginInSeconds = 1e-9;
    private const double MarginInTicks = 1e-6;

    // When each frame that is still to be written was released.
    private readonly ConcurrentQueue<double> released = new();
    private readonly Latencies latencies = new();

    // A copy of the frame on show, for repeating it.
    private FieldPlanes? held;

    // The clock's time at tick 0.
    private double origin = double.NaN;
    private long lastAdmitted = long.MinValue;
    private long nextTick;
    private long shown;
    private long repeats;
    private long late;
    private long dropped;
    private long skipped;

    public PlaybackReport Report => new(shown, repeats, late, Interlocked.Read(ref dropped), skipped, latencies.P99);

    /// <summary>Waits until it is time to compute a frame. False where the frame is to be left out.</summary>
    public bool Admit(double time, bool newerIsWaiting, CancellationToken cancellation)
    {
        long tick = TickOf(time);
        if (tick == lastAdmitted)
        {
            skipped++;
            return false;
        }

        // The clock starts with the first frame.
        if (double.IsNaN(origin))
        {
            origin = clock.Now + (lead - tick) / rate;
            nextTick = tick;
        }
        if (newerIsWaiting && IsPast(time))
        {
            Interlocked.Increment(ref dropped);
            return false;
        }

        double release = origin + (tick - lead) / rate;
        clock.WaitUntil(release, cancellation);
        released.Enqueue(release);
        lastAdmitted = tick;
        return true;
    }

    public void Start(RunInfo run)
    {
        long? ticks = (long?)(run.ExpectedFrames * rate / (sourceRate ?? rate));
        device.Start(run with { FrameRate = rate, ExpectedFrames = ticks });
    }

    public void Write(FieldPlanes planes, CancellationToken cancellation)
    {
        released.TryDequeue(out double release);
        long due = TickOf(planes.Time);
        RepeatUntil(due, cancellation);
        if (held is not null && !released.IsEmpty && IsPast(planes.Time))
        {
            Interlocked.Increment(ref dropped);
            return;
        }

        if (clock.Now > origin + (due + 0.5) / rate || nextTick > due)
            late++;
        Show(planes, cancellation);
        shown++;
        latencies.Add(clock.Now - release);
        planes.CopyTo(held ??= new(planes.Layout));

        // The next frame comes only just before it is due, so the ticks that are surely this one's are filled now.
        if (sourceRate <= rate / 2)
            RepeatUntil(EndOf(planes.Time) - 1, cancellation, () => released.IsEmpty);
    }

    public void Stop(RunOutcome outcome)
    {
        try
        {
            if (outcome == RunOutcome.Completed && held is not null)
                RepeatUntil(EndOf(held.Time), default);
        }
        catch
        {
            device.Stop(RunOutcome.Failed);
            throw;
        }

        device.Stop(outcome);
    }

    private long TickOf(double time) => (long)Math.Floor(time * rate + TickRounding);

    /// <summary>The first tick that belongs to the input's next frame.</summary>
    private long EndOf(double time) => Math.Max(TickOf(time) + 1, TickOf(time + 1 / (sourceRate ?? rate)));

    private bool IsPast(double time) => clock.Now >= origin + EndOf(time) / rate - MarginInSeconds;

    private void RepeatUntil(long tick, CancellationToken cancellation, Func<bool>? stillWanted = null)
    {
        while (held is not null)
        {
            // Ticks that have passed are not made up for.
            nextTick = Math.Max(nextTick, CurrentTick());
            if (nextTick >= tick || stillWanted?.Invoke() == false)
                return;
            Show(held, cancellation);
            repeats++;
        }
    }

    private long CurrentTick() => (long)Math.Floor((clock.Now - origin) * rate + MarginInTicks);

    private void Show(FieldPlanes planes, CancellationToken cancellation)
    {
        clock.WaitUntil(origin + nextTick / rate, cancellation);
        nextTick = Math.Max(nextTick, CurrentTick()) + 1;
        device.Write(planes, cancellation);
    }
}
