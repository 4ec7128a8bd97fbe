namespace Fsc.Tests;

/// <summary>Holds docs/results.md#comparison to its claims on generated scenes, which need no outside data.</summary>
public class ComparisonTests
{
    /// <summary>The ratios have two decimals, and the optimiser's result varies a little.</summary>
    private const double Tolerance = 0.03;

    [Theory]
    [InlineData("optimal-4", "stencil", Metric.Ciede2000, 0.79)]
    [InlineData("optimal-3", "stencil-180", Metric.Ciede2000, 0.87)]
    [InlineData("optimal-2", "two-field", Metric.Ciede2000, 0.68)]
    [InlineData("optimal-4", "stencil", Metric.Rcs, 0.68)]
    [InlineData("optimal-3", "stencil-180", Metric.Rcs, 0.89)]
    [InlineData("optimal-3", "stencil", Metric.Rcs, 0.69)]
    [InlineData("optimal-2", "two-field", Metric.Rcs, 0.41)]
    public void The_ratio_of_breakup_is_as_documented(string ours, string rival, Metric metric, double ratio) =>
        Close.Relative(ratio, Breakup(ours, metric) / Breakup(rival, metric), Tolerance);

    [Theory]
    [InlineData("rgbw", "RWGB")]
    [InlineData("rgbc-y", "RDBG")]
    [InlineData("drgb", "RDGB")]
    [InlineData("d-fsc", "RDGB")]
    public void The_documented_best_order_has_less_breakup_than_the_default(string name, string order) =>
        Assert.True(Breakup($"{name}:order={order}", Metric.Ciede2000) < Breakup(name, Metric.Ciede2000));

    private static double Breakup(string method, Metric metric)
    {
        Album scenes = Album.Named(Album.Generated);
        var options = new EvaluationOptions { Eye = scenes.Eye(), Metrics = [metric] };
        return scenes
            .Encoded(MethodList.Parse(method))
            .Average(still => still.Measure(options).Metrics[metric].Breakup.Mean);
    }
}
