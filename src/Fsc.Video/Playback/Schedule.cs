namespace Fsc.Video;

/// <summary>
/// Decides which frame of the input each of the panel's frames shows, and when it is encoded. The panel's frames are
/// the ticks of the clock.
/// </summary>
/// <remarks>
/// It has no thread and never waits: it is told the time, under its owner's lock. A frame is booked for the first tick
/// that its encoding can meet, so frames are left out before they are encoded, and not after.
/// </remarks>
/// <param name="rate">Ticks a second.</param>
/// <param name="lead">How many ticks before it is shown a frame may be encoded.</param>
internal sealed class Schedule(double rate, double lead)
{
    /// <summary>In seconds. It makes a clock that has been waited for count as having arrived.</summary>
    public const double Margin = 1e-9;

    /// <summary>
    /// The least seconds between two seeks, or two changes of method. Each can change all the light, and the next frame
    /// change it back, which is one flash.
    /// </summary>
    public const double JumpSpacing = 1.0 / Flashing.MostPerSecond;

    // Frames that are read before they are needed, so that the decoder can be slow over one.
    private const int ReadAhead = 3;

    // In ticks: how long planes that are nearly ready are waited for, and the most that the first ones wait while
    // those after them are made.
    private const double Grace = 0.25;
    private const double MostRunUp = 1.5;

    // In ticks: how closely live frames may follow each other, and how long one is waited for before a repeat.
    private const double LiveSpacing = 0.9;
    private const double LivePatience = 1.5;

    // Planes that last this many ticks are shown again more often than not.
    private const double HeldTicks = 1.5;

    // In seconds. A frame that lasts longer is seen as a still picture, and not as part of a motion.
    private const double LongestMove = 0.125;

    // In seconds. When the decoder is later than this, picture and sound wait for it.
    private const double MostLate = 0.25;

    private readonly List<Cue> upcoming = [];
    private readonly List<Booking> ready = [];
    private readonly EncodeCost cost = new(1 / rate);
    private Booking? working;

    // The clock's time at tick 0, which the first planes set; and at the last tick that was served.
    private double epoch = double.NaN;
    private double lastServed = double.NegativeInfinity;
    private long nextTick;

    // Whether the timeline is held until the next frame has been encoded; and where it was held.
    private bool awaitsFrame = true;
    private double heldAt;
    private double nextSeek = double.NegativeInfinity;
    private double slip;
    private bool isPaused;

    public Timeline Timeline { get; } = new();

    public Tally Tally { get; } = new();

    public Booking? OnShow { get; private set; }

    /// <summary>The booking that was begun last.</summary>
    public Booking? Last => working ?? ready.LastOrDefault() ?? OnShow;

    /// <summary>Whether the input has no more frames to add.</summary>
    public bool HasEnded { get; set; }

    /// <summary>Whether that is by a limit on the frames, which ends playback even while it is paused.</summary>
    public bool IsCutShort { get; set; }

    /// <summary>See <see cref="FrameEncoder.DependsOnShowing"/>.</summary>
    public bool DependsOnShowing { get; set; }

    /// <summary>Whether a setting has changed since the last planes were begun.</summary>
    public bool IsStale { get; set; }

    /// <summary>The frames by which to move on while paused.</summary>
    public int Steps { get; set; }

    public bool IsEncoding => working is not null;

    /// <summary>The clock's time from which another frame is wanted; infinity while none is.</summary>
    public double ReadTime
    {
        get
        {
            if (HasEnded || upcoming.Count >= ReadAhead)
                return double.PositiveInfinity;
            if (Last?.Cue.IsLive != true || (awaitsFrame && upcoming.Count == 0))
                return double.NegativeInfinity;

            // A live frame is taken as late as can be, so that it is the newest.
            bool isWanted = Last == OnShow && upcoming.Count == 0 && (!isPaused || Steps > 0);
            return isWanted ? lastServed + LiveSpacing / rate - cost.Seconds : double.PositiveInfinity;
        }
    }

    /// <summary>Whether the last frame has had all its time.</summary>
    public bool IsOver =>
        HasEnded
        && (!isPaused || OnShow is null || IsCutShort)
        && upcoming.Count == 0
        && Last?.Cue == OnShow?.Cue
        && (OnShow is null || Timeline.Origin is null || OnShow.Cue.IsLive || nextTick >= EndOf(OnShow.Cue));

    private IEnumerable<Booking> Bookings => ready.Append(working).Append(OnShow).OfType<Booking>();

    public bool Holds(FrameSlot slot) =>
        upcoming.Exists(cue => cue.Slot == slot) || Bookings.Any(booking => booking.Cue.Slot == slot);

    public bool Holds(PlanesSlot slot) => Bookings.Any(booking => booking.Work?.Slot == slot);

    public void Add(Cue cue) => upcoming.Add(cue);

    /// <summary>
    /// Forgets the frames to come. Those that are booked are still shown, and the last of them stays.
    /// </summary>
    public void Seek(double now)
    {
        upcoming.Clear();
        (HasEnded, awaitsFrame, Steps) = (false, true, 0);
        Hold(now);
    }

    public void SetPaused(bool paused, double now)
    {
        if (paused == isPaused)
            return;
        isPaused = paused;
        if (paused)
        {
            Hold(now);
            return;
        }

        Steps = 0;
        upcoming.RemoveAll(cue => cue.IsLive);
        if (!awaitsFrame && !double.IsNaN(epoch))
            Timeline.Start(TimeOf(Earliest(now)) - heldAt);
    }

    /// <summary>Leaves out the frames that can no longer be shown, and holds the timeline for a late decoder.</summary>
    public void Update(double now)
    {
        if (double.IsNaN(epoch))
            return;

        // Ticks that have passed are not made up for.
        nextTick = Math.Max(nextTick, (long)Math.Floor((now + Margin - epoch) * rate));
        if (Timeline.Origin is not double origin || Last is not { Cue: { IsLive: false } last })
            return;
        if (upcoming.Count == 0 && !HasEnded && now - origin > last.Due + last.Origin.Period + MostLate)
        {
            awaitsFrame = true;
            Hold(now);
            return;
        }

        long earliest = Earliest(now);
        for (; upcoming is [{ MustBeShown: false } first, ..]; upcoming.RemoveAt(0))
        {
            long tick = TickOf(first.Due);
            long? second = upcoming.Count > 1 ? TickOf(upcoming[1].Due) : null;
            if (tick <= TickOf(last.Due) || (tick < earliest && second == tick))
                Tally.Skipped++;
            else if (tick < earliest && second <= earliest)
                Tally.Drop(1);
            else
                return;
        }
    }

    /// <summary>What is to be encoded next, perhaps not yet; or null.</summary>
    public Booking? Plan(double now)
    {
        if (working is not null)
            return null;
        Cue? next = upcoming.FirstOrDefault();
        long earliest = Earliest(now);
        if (next is not null && (awaitsFrame || Steps > 0 || (next.IsLive && !isPaused)))
        {
            double release = next.Seeks == Last?.Cue.Seeks ? now : nextSeek;
            if (release <= now + Margin || !NeedsSettling)
                return Book(next, earliest, age: isPaused ? null : 0, release, setsTimeline: true);
        }

        if (Last is not Booking last)
            return null;
        if (Timeline.Origin is null)
            return NeedsSettling ? Book(last.Cue, earliest, age: null, now) : null;

        long nextDue = next is null ? long.MaxValue : Math.Max(earliest, TickOf(next.Due));
        bool hasRoom = nextDue - earliest >= Math.Max(1, cost.Seconds * rate);
        bool movesOn = Refreshes(last.Cue) && (next is not null || earliest < EndOf(last.Cue));
        bool settles = AgeAt(earliest, last.Cue) >= LongestMove;
        if (hasRoom && (IsStale || (NeedsSettling && (movesOn || settles))))
            return Book(last.Cue, earliest, settles ? null : AgeAt(earliest, last.Cue), ReleaseOf(earliest));
        return next is null ? null : Book(next, nextDue, AgeAt(nextDue, next), ReleaseOf(nextDue));
    }

    /// <summary>Takes up what <see cref="Plan"/> gave.</summary>
    public void Begin(Booking booking)
    {
        if (booking.Cue != Last?.Cue)
            upcoming.RemoveAt(0);
        (working, IsStale) = (booking, false);
        if (booking.SetsTimeline)
        {
            Steps -= awaitsFrame || Steps == 0 ? 0 : 1;
            awaitsFrame = false;
        }
        else if (Timeline.Origin is not null)
        {
            double lateness = (booking.Tick - TickOf(booking.Cue.Due)) / rate;
            if (booking.Cue.MustBeShown && booking.Cue != (ready.LastOrDefault() ?? OnShow)?.Cue)
            {
                Timeline.Delay(lateness);
                slip += lateness;
            }

            booking.DueTick = TickOf(booking.Cue.Due);
        }

        booking.Slip = slip;
    }

    /// <summary>Takes the planes that were begun at an earlier time.</summary>
    public void Finish(double begun, double now)
    {
        Booking booking = working!;
        working = null;
        Booking? before = Last;

        // A method takes longer over its first frame, and less over one that it has seen.
        if (before is not null && before.Cue != booking.Cue)
            cost.Add(now - begun);
        if (booking.SetsTimeline)
        {
            if (before is not null && before.Cue.Seeks != booking.Cue.Seeks)
                nextSeek = now + JumpSpacing;
            booking.DueTick = booking.Tick = FirstTickFor(booking.Cue, now);
            heldAt = booking.Cue.Due;
            if (!isPaused && !awaitsFrame)
                Timeline.Start(TimeOf(booking.Tick) - booking.Cue.Due);
        }

        ready.Add(booking);
    }

    /// <summary>The clock's time at which the device is next given planes; infinity before there are any.</summary>
    public double ShowTime(double now)
    {
        if (double.IsNaN(epoch))
            return double.PositiveInfinity;
        bool mayComeYet =
            Timeline.Origin is not null
            && Last?.Cue.IsLive == false
            && !ready.Exists(booking => booking.Tick == nextTick)
            && ((working ?? Plan(now))?.Tick <= nextTick || (upcoming.Count == 0 && !HasEnded));
        return TimeOf(nextTick) + (mayComeYet ? Grace / rate : 0);
    }

    /// <summary>
    /// Serves the tick that has come: with the newest planes that are due, or else with the last again.
    /// </summary>
    /// <returns>The clock's time from which their latency counts; null where the frame is not new.</returns>
    public double? Serve(double now)
    {
        Cue? before = OnShow?.Cue;
        int due = ready.FindLastIndex(booking => booking.Tick <= nextTick) + 1;
        if (due > 0)
        {
            OnShow = ready[due - 1];
            OnShow.Tick = nextTick;
            IEnumerable<Cue> passed = ready.Take(due).Select(booking => booking.Cue);
            Tally.Drop(passed.Distinct().Count(cue => cue != before && cue != OnShow.Cue));
            ready.RemoveRange(0, due);
        }

        (lastServed, nextTick) = (now, nextTick + 1);
        if (OnShow!.Cue == before)
        {
            Tally.Repeats++;
            return null;
        }

        Tally.Shown++;
        if (OnShow.Cue.IsLive)
        {
            epoch = now + (LivePatience - nextTick) / rate;
            return before is null ? null : OnShow.Cue.Captured;
        }

        Tally.Late += now > TimeOf(OnShow.DueTick) + 0.5 / rate ? 1 : 0;
        return TimeOf(OnShow.DueTick) - lead / rate;
    }

    private bool NeedsSettling => Last is Booking last && (IsStale || (DependsOnShowing && !last.IsSettled));

    /// <summary>
    /// Whether a cue is encoded anew for each tick. A live one is not, since that would delay the next.
    /// </summary>
    private bool Refreshes(Cue cue) => DependsOnShowing && cost.FitsEveryTick && !cue.IsLive;

    private Booking Book(Cue cue, long tick, double? age, double release, bool setsTimeline = false)
    {
        double lasts = upcoming.Find(other => other != cue)?.Due - cue.Due ?? cue.Origin.Period;
        bool isRepeated = !Refreshes(cue) && Math.Max(lasts, cost.Seconds) * rate >= HeldTicks;
        return new(cue, tick)
        {
            Release = release,
            SetsTimeline = setsTimeline,
            Age = age is double seconds && lasts <= LongestMove ? Math.Min(seconds, cue.Origin.Period) : null,
            IsHeld = age is null || isRepeated,
        };
    }

    private void Hold(double now)
    {
        if (Timeline.Origin is double origin)
            heldAt = Math.Max(now - origin, Last!.Cue.Due);
        Timeline.Hold();
    }

    /// <summary>
    /// The tick for planes that have no time to keep. For the first, and for live ones, the ticks move.
    /// </summary>
    private long FirstTickFor(Cue cue, double now)
    {
        double runUp = Math.Min(lead, MostRunUp) / rate;
        long tick = Math.Max(nextTick, Last?.Tick + 1 ?? 0);
        if (cue.IsLive)
            epoch = Math.Max(now, lastServed + LiveSpacing / rate) - nextTick / rate;
        else if (double.IsNaN(epoch))
            epoch = now + runUp;
        return Math.Max(tick, (long)Math.Ceiling((now + (isPaused || cue.IsLive ? 0 : runUp) - Margin - epoch) * rate));
    }

    /// <summary>The first tick that is free, and that planes which are yet to be begun can meet.</summary>
    private long Earliest(double now)
    {
        if (double.IsNaN(epoch))
            return 0;
        double begins = working is null ? now : Math.Max(now, TimeOf(working.Tick - 1));
        long met = (long)Math.Ceiling((begins + cost.Seconds - epoch) * rate - Grace);
        return Math.Max(Math.Max(nextTick, Last!.Tick + 1), met);
    }

    // An encoder that is slower than the lead starts earlier, by enough that it never stands idle while it is behind.
    private double ReleaseOf(long tick) => TimeOf(tick) - Math.Max(lead / rate, cost.Seconds + (1 - Grace) / rate);

    private double TimeOf(long tick) => epoch + tick / rate;

    private long TickOf(double due) => Cadence.TickOf(Timeline.Origin!.Value + due - epoch, rate);

    /// <summary>The first tick that belongs to the input's next frame.</summary>
    private long EndOf(Cue cue) => TickOf(cue.Due + cue.Origin.Period);

    private double AgeAt(long tick, Cue cue) => TimeOf(tick) - Timeline.Origin!.Value - cue.Due;
}
