namespace Fsc.Kernels;

/// <summary>Writes one plane of differences, none below 0, between two pictures.</summary>
/// <param name="reference">Linear light as (colour, row, column), with the display's white at 1.</param>
/// <param name="seen">The same for the other picture.</param>
/// <param name="map">Receives the differences as (row, column).</param>
public delegate void MetricMap(View<float> reference, View<float> seen, View<float> map);

/// <summary>How a map of differences becomes the one figure by which its metric is reported.</summary>
public enum MetricScore
{
    /// <summary>The mean.</summary>
    Mean,

    /// <summary>The square of <see cref="MetricDefinition.PeakSignal"/> over the mean square, in decibels.</summary>
    Decibels,

    /// <summary>One less the mean.</summary>
    Similarity,

    /// <summary>The share of the pixels whose difference is over 1.</summary>
    ShareOverOne,
}

/// <summary>All that the library knows of a metric. <see cref="MetricList.Register"/> adds one.</summary>
/// <param name="Name">Its name in files and tables: small letters, digits and hyphens.</param>
/// <param name="Start">Prepares for the pictures of one display.</param>
public sealed record MetricDefinition(string Name, Func<MetricContext, MetricMap> Start)
{
    /// <summary>Its name in files and tables.</summary>
    public string Name
    {
        get;
        init => field = Given.NotNull(value, nameof(Name));
    } = Given.NotNull(Name);

    /// <summary>Prepares for the pictures of one display.</summary>
    public Func<MetricContext, MetricMap> Start
    {
        get;
        init => field = Given.NotNull(value, nameof(Start));
    } = Given.NotNull(Start);

    /// <summary>What a map's legend calls it. By default, its name.</summary>
    public string Symbol
    {
        get => field ?? Name;
        init => field = Given.NotNull(value, nameof(Symbol));
    }

    /// <summary>Roughly what one unit of CIEDE2000 comes to in its map. It serves for drawing only.</summary>
    public double Unit { get; init; } = 1;

    /// <summary>The figure that is reported.</summary>
    public MetricScore Score { get; init; }

    /// <summary>For a score in decibels, the difference that gives 0.</summary>
    public double PeakSignal { get; init; } = 1;

    /// <summary>The pixels at each edge that its figures leave out, where the picture is large enough.</summary>
    public int Border { get; init; }

    /// <summary>The decimals of its score in a report.</summary>
    public int Decimals { get; init; } = 3;

    /// <summary>Whether a greater score is better.</summary>
    public bool Rises => Score is MetricScore.Decibels or MetricScore.Similarity;
}
