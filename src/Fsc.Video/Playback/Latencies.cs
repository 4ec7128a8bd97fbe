namespace Fsc.Video;

/// <summary>A histogram of delays, in steps of 0.1 ms up to 2 seconds, so that its memory does not grow.</summary>
internal sealed class Latencies
{
    private const double Step = 1e-4;

    private readonly long[] counts = new long[20_000];

    public TimeSpan P99
    {
        get
        {
            long all = counts.Sum();
            long counted = 0;
            return TimeSpan.FromSeconds(
                Step * (1 + Array.FindIndex(counts, count => (counted += count) >= 0.99 * all))
            );
        }
    }

    public void Add(double seconds) => counts[(int)Math.Clamp(seconds / Step, 0, counts.Length - 1)]++;
}
