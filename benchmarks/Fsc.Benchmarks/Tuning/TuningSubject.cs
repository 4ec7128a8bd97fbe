namespace Fsc.Benchmarks;

/// <summary>One of the optimiser's sets of constants, with the method and the display on which it is set.</summary>
internal sealed record TuningSubject(string Name, Method Method, DisplayModel Display)
{
    public static IReadOnlyList<TuningSubject> All { get; } =
    [
        new("three-fields", new Optimal3(), DisplayModel.Load("study-fsc")),
        new("four-fields", new Optimal4(), DisplayModel.Load("study-fsc")),
        new("two-fields", new Optimal2(), DisplayModel.Load("study-fsc")),
        new("two-filters", new Optimal2(), DisplayModel.Load("study-two-filter")),
        new("dimming", new OptimalDimming(), DisplayModel.Load("study-dimming")),
    ];

    public bool IsDimming => Method is OptimalDimming;

    public OptimiserTuning Tuning => ((IOptimalSettings)Method).TuningFor(Display);

    public Method With(OptimiserTuning trial) =>
        Method is OptimalMethod method ? method with { Trial = trial } : (OptimalDimming)Method with { Trial = trial };
}
