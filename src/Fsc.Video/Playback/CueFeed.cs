namespace Fsc.Video;

/// <summary>Reads a playlist into a schedule, on a thread of its own, and carries out seeks.</summary>
/// <remarks>But for <see cref="Run"/>, its members are used under the transport's lock.</remarks>
internal sealed class CueFeed(
    Playlist playlist,
    Schedule schedule,
    Transport transport,
    PlaybackClock clock,
    Workspace memory
)
{
    private readonly List<FrameSlot> slots = [];
    private CancellationTokenSource? reading;
    private (int Item, double? Time)? seek;
    private OpenItem? item;
    private bool hasSound;
    private long framesRead;

    /// <summary>The most frames to read.</summary>
    public required long Limit { get; init; }

    /// <summary>How often, in seconds, it looks for frames that can no longer be shown.</summary>
    public required double Period { get; init; }

    /// <summary>Whether frames that have no sound to keep up with are all to be shown.</summary>
    public required bool ShowsEveryFrame { get; init; }

    public required Soundtrack? Sound { get; init; }

    /// <summary>How many seeks it has been given.</summary>
    public int Seeks { get; private set; }

    /// <summary>A cue whose picture is in use outside the schedule, or null.</summary>
    public Cue? Lent { get; set; }

    /// <summary>Why the input has ended early; or null. A seek gives it another chance.</summary>
    public Exception? Failure { get; private set; }

    public bool IsBusy => reading is not null || seek is not null;

    /// <summary>Starts a seek, and gives up the frame that is being read. False where the input allows none.</summary>
    public bool TrySeek((int Item, double? Time) target)
    {
        bool isSameItem = target.Item == (transport.OnShow?.Item.Place ?? 0);
        if (isSameItem && !(transport.OnShow?.Item.CanSeek ?? playlist.CanSeek))
            return false;
        (seek, Seeks, Failure) = (target, Seeks + 1, null);
        reading?.Cancel();
        schedule.Seek(clock.Now);
        return true;
    }

    /// <summary>Reads until it is stopped.</summary>
    public void Run(CancellationToken stop)
    {
        LinuxTuning.UseBatchScheduling(LinuxTuning.ThisThread);
        while (true)
        {
            using var attempt = CancellationTokenSource.CreateLinkedTokenSource(stop);
            FrameSlot? slot;
            (int Item, double? Time)? target;
            int seeks;
            lock (transport.Gate)
            {
                while (!IsWanted() && !stop.IsCancellationRequested)
                    clock.Wait(transport.Gate, Math.Min(schedule.ReadTime, clock.Now + Period));
                stop.ThrowIfCancellationRequested();
                slot = slots.Find(one => !schedule.Holds(one) && one != Lent?.Slot);
                (reading, target, seeks, seek) = (attempt, seek, Seeks, null);
            }

            Cue? cue = null;
            Exception? failure = null;
            try
            {
                cue = Read(slot ?? NewSlot(), target, seeks, attempt.Token);
            }
            catch (Exception error)
            {
                // A seek, or the end of playback, kills the decoder.
                failure = attempt.IsCancellationRequested ? null : error;
            }

            lock (transport.Gate)
            {
                reading = null;
                if (seeks == Seeks)
                    Deliver(cue, failure);
                clock.Wake(transport.Gate);
            }
        }
    }

    private bool IsWanted()
    {
        bool loops = transport.Loop && playlist.CanSeek;
        if (loops && !playlist.Loops && Failure is null)
            schedule.HasEnded = false;
        playlist.Loops = loops;
        schedule.Update(clock.Now);
        return seek is not null || schedule.ReadTime <= clock.Now + Schedule.Margin;
    }

    private Cue? Read(FrameSlot slot, (int Item, double? Time)? target, int seeks, CancellationToken cancellation)
    {
        if (target is var (place, time))
        {
            Sound?.Clear();
            playlist.Seek(place, time);
        }

        playlist.HasSound = Sound?.MayPlay ?? false;
        if (framesRead >= Limit || !playlist.Read(slot.Frame, cancellation))
            return null;
        framesRead++;
        slot.Upload();
        if (playlist.Origin.Item != item)
        {
            item = playlist.Origin.Item;
            hasSound = Sound?.Add(item, slot.Frame.Time) ?? false;
        }

        return new(slot, playlist.Origin)
        {
            Seeks = seeks,
            MustBeShown = ShowsEveryFrame && !hasSound,
            Captured = clock.Now - (item.Source as LiveSource)?.Age.TotalSeconds,
        };
    }

    private void Deliver(Cue? cue, Exception? failure)
    {
        if (cue is not null)
            schedule.Add(cue);
        else
            (transport.Sought, Failure) = (null, failure);
        schedule.IsCutShort = framesRead >= Limit;
        schedule.HasEnded = cue is null || schedule.IsCutShort;
    }

    private FrameSlot NewSlot()
    {
        var slot = new FrameSlot(new(playlist.Format) { MayChangeFormat = true }, memory);
        slots.Add(slot);
        return slot;
    }
}
