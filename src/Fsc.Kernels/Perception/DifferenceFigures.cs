namespace Fsc.Kernels;

/// <summary>A map of colour differences in a few numbers. Percentiles are within 0.4% of those from sorting.</summary>
/// <param name="Mean">The mean.</param>
/// <param name="Max">The maximum.</param>
/// <param name="P50">The median.</param>
/// <param name="P95">The 95th percentile.</param>
/// <param name="P99">The 99th percentile.</param>
/// <param name="P995">The 99.5th percentile.</param>
/// <param name="Sum">The sum over the pixels, as Chen's ΔE and RCS are published.</param>
public readonly record struct DifferenceFigures(
    double Mean,
    double Max,
    double P50,
    double P95,
    double P99,
    double P995,
    double Sum
)
{
    /// <summary>The 99.9th percentile.</summary>
    public double P999 { get; init; }

    /// <summary>
    /// For a metric that is scored in decibels, those, up to 100 for pictures that
    /// are alike; else null. Over a run it is the mean of the frames' values.
    /// </summary>
    public double? Psnr { get; init; }

    /// <summary>
    /// The one figure by which the metric is reported: see <see cref="MetricDefinition.Score"/>.
    /// </summary>
    public double Score => Psnr ?? OtherScore ?? Mean;

    /// <summary>The score, where it is neither the mean nor in decibels.</summary>
    internal double? OtherScore { get; init; }

    /// <summary>Each figure moved a share of the way to another's, as a running mean does.</summary>
    internal DifferenceFigures Towards(DifferenceFigures other, double share) =>
        new(
            double.Lerp(Mean, other.Mean, share),
            double.Lerp(Max, other.Max, share),
            double.Lerp(P50, other.P50, share),
            double.Lerp(P95, other.P95, share),
            double.Lerp(P99, other.P99, share),
            double.Lerp(P995, other.P995, share),
            double.Lerp(Sum, other.Sum, share)
        )
        {
            P999 = double.Lerp(P999, other.P999, share),
            Psnr = Psnr + share * (other.Psnr - Psnr),
            OtherScore = OtherScore + share * (other.OtherScore - OtherScore),
        };
}
