namespace Fsc.Video;

/// <summary>
/// Ties the input's time to the clock. The schedule starts and holds it, and sound steers it. Its times run on through
/// seeks, laps and a list's items.
/// </summary>
internal sealed class Timeline
{
    /// <summary>The clock's reading at time 0; null while it is held.</summary>
    public double? Origin { get; private set; }

    /// <summary>How often it has been started. Sound must find its place anew after each.</summary>
    public int Starts { get; private set; }

    public void Start(double origin) => (Origin, Starts) = (origin, Starts + 1);

    public void Hold() => Origin = null;

    public void Delay(double seconds) => Origin += seconds;
}
