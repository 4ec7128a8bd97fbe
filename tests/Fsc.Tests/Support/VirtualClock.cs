namespace Fsc.Tests;

/// <summary>
/// A clock that moves only while every thread that it has started waits on it, and then to the first time that one
/// waits for. So work takes no time but what it sleeps, and threads overlap as they would on enough cores.
/// </summary>
public sealed class VirtualClock : PlaybackClock
{
    // As on the real clock, no wait is so long that cancellation would go unnoticed.
    private const double LongestWait = 0.05;

    private readonly Lock turn = new();
    private readonly List<Waiter> waiters = [];
    private int running;
    private double now;

    public override double Now => Volatile.Read(ref now);

    public void Sleep(double seconds) => WaitUntil(Now + seconds, default);

    public override void WaitUntil(double time, CancellationToken cancellation)
    {
        while (Now < time)
        {
            cancellation.ThrowIfCancellationRequested();
            Enlist(gate: null, time).Block();
        }
    }

    /// <summary>Starts playback, and does a script beside it. Time stands still until both have begun.</summary>
    public async Task<T> Play<T>(Func<Task<T>> start, Action? script = null)
    {
        Task<T>? playing = null;
        await Run(() =>
        {
            playing = start();
            script?.Invoke();
        });
        return await playing!;
    }

    internal override Task Run(Action work)
    {
        lock (turn)
            running++;
        return base.Run(() =>
        {
            try
            {
                work();
            }
            finally
            {
                lock (turn)
                    Leave();
            }
        });
    }

    internal override void Wait(object gate, double until = double.PositiveInfinity)
    {
        Waiter waiter = Enlist(gate, until);
        Monitor.Exit(gate);
        waiter.Block();
        Monitor.Enter(gate);
    }

    internal override void Wake(object gate)
    {
        lock (turn)
            Release(waiter => waiter.Gate == gate);
    }

    private Waiter Enlist(object? gate, double until)
    {
        lock (turn)
        {
            var waiter = new Waiter(gate, Math.Min(until, now + LongestWait));
            waiters.Add(waiter);
            Leave();
            return waiter;
        }
    }

    private void Leave()
    {
        if (--running > 0 || waiters.Count == 0)
            return;
        Volatile.Write(ref now, Math.Max(now, waiters.Min(waiter => waiter.Until)));
        Release(waiter => waiter.Until <= now);
    }

    private void Release(Predicate<Waiter> isDue)
    {
        foreach (Waiter waiter in waiters.FindAll(isDue))
        {
            waiters.Remove(waiter);
            running++;
            waiter.Release();
        }
    }

    private sealed class Waiter(object? gate, double until)
    {
        private readonly object signal = new();
        private bool isReleased;

        public object? Gate => gate;

        public double Until => until;

        public void Block()
        {
            lock (signal)
            {
                while (!isReleased)
                    Monitor.Wait(signal);
            }
        }

        public void Release()
        {
            lock (signal)
            {
                isReleased = true;
                Monitor.Pulse(signal);
            }
        }
    }
}
