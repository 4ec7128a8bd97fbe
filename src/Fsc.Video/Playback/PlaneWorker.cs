namespace Fsc.Video;

/// <summary>Makes the planes that a schedule books, and prepares other methods beside that.</summary>
/// <remarks>
/// <see cref="Encode"/> and <see cref="PrepareMethods"/> each run on a thread of their own. The other members are used
/// under the transport's lock.
/// </remarks>
internal sealed class PlaneWorker(
    IPlaneMaker first,
    Schedule schedule,
    Transport transport,
    PlaybackClock clock,
    Workspace memory
) : IDisposable
{
    private readonly List<PlanesSlot> slots = [];
    private IPlaneMaker maker = first;

    // A maker that takes over with the next planes; and the change of method that waits for them to be shown.
    private IPlaneMaker? successor;
    private (IPlaneMaker Maker, TaskCompletionSource Done)? change;
    private bool isPreparing;
    private double nextChange = double.NegativeInfinity;

    public bool IsBusy => schedule.IsEncoding || isPreparing || HasMethodToPrepare;

    private bool HasMethodToPrepare =>
        transport.NextMethod is not null && schedule.Last is not null && change is null && clock.Now >= nextChange;

    public void Encode(CancellationToken stop)
    {
        while (true)
        {
            Booking booking;
            (Booking, long)? before;
            PlanesSlot? slot;
            IPlaneMaker? retired = null;
            double brightness;
            lock (transport.Gate)
            {
                booking = NextBooking(stop);
                before = schedule.Last is Booking last ? (last, booking.Tick - last.Tick) : null;
                if (successor is not null)
                    (retired, maker, successor) = (maker, successor, null);
                slot = slots.Find(one => one.Planes.Layout == maker.Run.Layout && !schedule.Holds(one));
                brightness = transport.Brightness;
                schedule.Begin(booking);
                clock.Wake(transport.Gate);
            }

            retired?.Dispose();
            slot ??= NewSlot();
            double begun = clock.Now;
            maker.Make(booking, slot, before, brightness);
            lock (transport.Gate)
            {
                booking.Work = (maker, slot);
                schedule.Finish(begun, clock.Now);
                clock.Wake(transport.Gate);
            }
        }
    }

    /// <summary>The feed lends the picture on which a method does its first frame.</summary>
    public void PrepareMethods(CueFeed feed, CancellationToken stop)
    {
        while (true)
        {
            Method method;
            TaskCompletionSource done;
            lock (transport.Gate)
            {
                while (!HasMethodToPrepare && !stop.IsCancellationRequested)
                    clock.Wait(transport.Gate);
                stop.ThrowIfCancellationRequested();
                (method, done) = transport.NextMethod!.Value;
                (transport.NextMethod, feed.Lent, isPreparing) = (null, schedule.Last!.Cue, true);
            }

            IPlaneMaker? prepared = null;
            try
            {
                prepared = maker.With(method, feed.Lent);
            }
            catch (Exception error)
            {
                done.SetException(error);
            }

            lock (transport.Gate)
            {
                (feed.Lent, isPreparing) = (null, false);
                if (prepared is not null)
                {
                    (successor, change) = (prepared, (prepared, done));
                    (schedule.IsStale, schedule.DependsOnShowing) = (true, prepared.DependsOnShowing);
                }

                clock.Wake(transport.Gate);
            }
        }
    }

    /// <summary>Notes that the device has taken some planes.</summary>
    public void Shown(Booking booking)
    {
        if (change is not var (awaited, done) || booking.Work?.Maker != awaited)
            return;
        done.SetResult();
        (change, nextChange) = (null, clock.Now + Schedule.JumpSpacing);
        clock.Wake(transport.Gate);
    }

    public void Dispose()
    {
        change?.Done.SetCanceled();
        successor?.Dispose();
        maker.Dispose();
    }

    private Booking NextBooking(CancellationToken stop)
    {
        while (true)
        {
            stop.ThrowIfCancellationRequested();
            double now = clock.Now;
            schedule.Update(now);
            Booking? next = schedule.Plan(now);
            if (next?.Release <= now + Schedule.Margin)
                return next;
            clock.Wait(transport.Gate, next?.Release ?? double.PositiveInfinity);
        }
    }

    private PlanesSlot NewSlot()
    {
        var slot = new PlanesSlot(new(maker.Run.Layout), memory);
        slots.Add(slot);
        return slot;
    }
}
