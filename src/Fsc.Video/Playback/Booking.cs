namespace Fsc.Video;

/// <summary>Planes that are to be made of a cue, for one of the panel's frames.</summary>
internal sealed class Booking(Cue cue, long tick)
{
    public Cue Cue { get; } = cue;

    /// <summary>The number of the panel's frame in which they are first shown: as planned, and then in fact.</summary>
    public long Tick { get; set; } = tick;

    /// <summary>The clock's time from which they may be made.</summary>
    public double Release { get; init; }

    /// <summary>Whether they are shown as soon as they are ready, and the timeline is set by them.</summary>
    public bool SetsTimeline { get; init; }

    /// <summary>The seconds from the cue's time to the tick; null where the picture is to stand still.</summary>
    public double? Age { get; init; }

    /// <summary>See <see cref="FrameShowing.IsHeld"/>.</summary>
    public bool IsHeld { get; init; }

    /// <summary>Whether the planes stay right, however long they are shown.</summary>
    public bool IsSettled => IsHeld && Age is null;

    /// <summary>The panel's frame in which the cue was due.</summary>
    public long DueTick { get; set; } = tick;

    /// <summary>The seconds by which the timeline had been put back for late frames by then.</summary>
    public double Slip { get; set; }

    /// <summary>What makes the planes, and where they go. It is null until they are begun.</summary>
    public (IPlaneMaker Maker, PlanesSlot Slot)? Work { get; set; }
}
