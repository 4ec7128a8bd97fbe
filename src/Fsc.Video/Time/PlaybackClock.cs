using System.Diagnostics;

namespace Fsc.Video;

/// <summary>The time that playback keeps. Derive from it to follow a panel's own clock.</summary>
public class PlaybackClock
{
    // A longer wait is taken in steps, so that cancellation is noticed.
    private const int LongestSleepMilliseconds = 50;

    private readonly long started = Stopwatch.GetTimestamp();

    /// <summary>Seconds since some fixed moment. It is read from several threads.</summary>
    public virtual double Now => Stopwatch.GetElapsedTime(started).TotalSeconds;

    /// <summary>
    /// A clock that stands still while frames are read and encoded, and skips every wait. With it, a
    /// <see cref="Player"/> gives a file all that a panel would get from a machine that is never late.
    /// </summary>
    public static PlaybackClock CreateSimulated() => new SimulatedClock();

    /// <summary>Returns at that time, or at once if it has passed.</summary>
    public virtual void WaitUntil(double time, CancellationToken cancellation)
    {
        while (time - Now is > 0 and double left && !cancellation.IsCancellationRequested)
            FineSleep.For(Milliseconds(left));
        cancellation.ThrowIfCancellationRequested();
    }

    // Playback's threads start and wait through the three members below, so that a clock can tell when all are idle.

    /// <summary>Does some work on a thread of its own.</summary>
    internal virtual Task Run(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>
    /// Lets go of a lock until <see cref="Wake"/> is called, or until a time. It may return early, and never moves the
    /// clock.
    /// </summary>
    internal virtual void Wait(object gate, double until = double.PositiveInfinity) =>
        FineSleep.OnMonitor(gate, Milliseconds(until - Now));

    internal virtual void Wake(object gate) => Monitor.PulseAll(gate);

    private static int Milliseconds(double seconds) =>
        (int)Math.Clamp(Math.Ceiling(1000 * seconds), 1, LongestSleepMilliseconds);

    private sealed class SimulatedClock : PlaybackClock
    {
        private double now;

        public override double Now => Volatile.Read(ref now);

        public override void WaitUntil(double time, CancellationToken cancellation)
        {
            cancellation.ThrowIfCancellationRequested();
            Volatile.Write(ref now, Math.Max(Now, time));
        }
    }
}
