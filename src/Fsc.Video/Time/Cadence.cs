namespace Fsc.Video;

/// <summary>Puts frames that have times of their own on the ticks of a steady rate, where none can be late.</summary>
/// <param name="rate">Ticks a second.</param>
internal sealed class Cadence(double rate)
{
    // A time goes to the nearest tick, but the boundary is moved off the half. That is where every other frame at 24 Hz
    // falls among 60, and containers round times to milliseconds. The last digit settles the ties of other rates.
    private const double Rounding = 0.600001;

    // Frames a second, for timing a source that gives neither a rate nor times of its own.
    private const double AssumedRate = 60;

    // The time of tick 0, and that of the last frame.
    private double zero;
    private double last = double.PositiveInfinity;
    private long nextTick;

    /// <summary>How long so many of a source's frames last at its usual rate.</summary>
    public static double SecondsOf(long frames, IFrameSource source) => frames / (source.FrameRate ?? AssumedRate);

    /// <summary>The tick in which something is shown that is due so many seconds after tick 0.</summary>
    public static long TickOf(double seconds, double rate) => (long)Math.Floor(seconds * rate + Rounding);

    /// <summary>Takes the time of the next frame.</summary>
    /// <returns>How often the frame before is repeated first; or null where this one's tick is taken.</returns>
    public long? Place(double time)
    {
        // The first frame, and one whose time does not move on, takes the next tick.
        if (!(time > last))
            zero = time - nextTick / rate;
        last = time;
        long repeats = TicksBefore(time);
        if (repeats < 0)
            return null;
        nextTick += repeats + 1;
        return repeats;
    }

    /// <summary>The ticks that are still to be filled before a time.</summary>
    public long TicksBefore(double time) => TickOf(time - zero, rate) - nextTick;
}
