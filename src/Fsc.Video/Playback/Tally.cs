namespace Fsc.Video;

/// <summary>Counts what became of the frames, for a <see cref="PlaybackReport"/>. Its memory does not grow.</summary>
internal sealed class Tally
{
    // Latencies go into a histogram, in steps of 0.1 ms up to 2 seconds.
    private const double Step = 1e-4;
    private const int Steps = 20_000;

    private readonly long[] latencies = new long[Steps];

    public long Shown { get; set; }

    public long Repeats { get; set; }

    public long Late { get; set; }

    public long Dropped { get; private set; }

    public long Skipped { get; set; }

    public void Drop(long frames, string where = "schedule")
    {
        Dropped += frames;
        Instruments.Drop(where, frames);
    }

    public void AddLatency(double seconds) => latencies[(int)Math.Clamp(seconds / Step, 0, Steps - 1)]++;

    public PlaybackReport Report()
    {
        long all = latencies.Sum();
        long counted = 0;
        int step = Array.FindIndex(latencies, count => (counted += count) >= 0.99 * all);
        return new(Shown, Repeats, Late, Dropped, Skipped, TimeSpan.FromSeconds(Step * (step + 1)));
    }
}
