using System.Diagnostics.Metrics;

namespace Fsc.Core;

/// <summary>The library's measurements. One that takes any work is made only while its instrument is enabled.</summary>
internal static class Instruments
{
    private static readonly Meter Meter = new(Telemetry.Name, Product.Version);

    // In seconds. The usual buckets of collectors are meant for milliseconds, and would hold all frames in one.
    private static readonly InstrumentAdvice<double> Times = new()
    {
        HistogramBucketBoundaries = [0.0001, 0.0005, 0.001, 0.002, 0.004, 0.008, 0.0167, 0.0333, 0.1, 1],
    };

    private static readonly InstrumentAdvice<double> Powers = new()
    {
        HistogramBucketBoundaries = [0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.5, 2],
    };

    private static readonly Counter<long> Dropped = Meter.CreateCounter<long>(
        "fsc.frames.dropped",
        "{frame}",
        "Frames that gave way to newer ones, by where that happened."
    );

    public static Histogram<double> StageDuration { get; } =
        Meter.CreateHistogram("fsc.stage.duration", "s", "The time of one stage of a frame.", tags: null, Times);

    public static Histogram<double> FrameDuration { get; } =
        Meter.CreateHistogram("fsc.frame.duration", "s", "The time of all stages of a frame.", tags: null, Times);

    public static Histogram<double> Power { get; } =
        Meter.CreateHistogram("fsc.backlight.power", "1", "A frame's power, where full-on is 1.", tags: null, Powers);

    public static void Drop(string where, long frames = 1)
    {
        if (frames > 0)
            Dropped.Add(frames, new KeyValuePair<string, object?>("where", where));
    }
}
