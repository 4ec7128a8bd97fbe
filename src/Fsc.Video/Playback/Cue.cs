namespace Fsc.Video;

/// <summary>A frame of the input that waits to be shown.</summary>
internal sealed class Cue(FrameSlot slot, FrameOrigin origin)
{
    public FrameSlot Slot { get; } = slot;

    public FrameOrigin Origin { get; } = origin;

    /// <summary>Its time on the <see cref="Timeline"/>.</summary>
    public double Due { get; } = slot.Frame.Time;

    /// <summary>The clock's time at which a live frame was captured; null for any other.</summary>
    public double? Captured { get; init; }

    public bool IsLive => Captured is not null;

    /// <summary>Whether it is to be shown even if it is late, and the timeline put back for it.</summary>
    public bool MustBeShown { get; init; }

    /// <summary>How many seeks had been asked for when it was read.</summary>
    public int Seeks { get; init; }
}
