namespace Fsc.Kernels;

/// <summary>
/// A field-sequential method whose drives are optimised through the PSF, for the least weighted sum of breakup, error
/// and power.
/// </summary>
public abstract record OptimalMethod : SequentialMethod, IOptimalSettings
{
    private protected OptimalMethod(double errorWeight, double powerWeight)
    {
        ErrorWeight = errorWeight;
        PowerWeight = powerWeight;
    }

    /// <summary>The weight of breakup.</summary>
    [Option("The weight of breakup.", Most = 1000)]
    public double BreakupWeight { get; init; } = 1;

    /// <summary>The weight of the still eye's error.</summary>
    [Option("The weight of the still eye's error.", Most = 1000)]
    public double ErrorWeight { get; init; }

    /// <summary>The weight of power.</summary>
    [Option("The weight of power.", Most = 1000)]
    public double PowerWeight { get; init; }

    /// <summary>The most power that any frame may take, or 0 for no cap.</summary>
    [Option("The most power that any frame may take, or 0 for no cap.", Most = 64)]
    public double PowerCap { get; init; }

    /// <summary>The share by which the real PSF may be wider or narrower than the display's.</summary>
    [Option("The share by which the real PSF may be wider or narrower than the display's, such as 0.1.", Most = 0.5)]
    public double PsfTolerance { get; init; }

    /// <summary>The effort: steps a frame.</summary>
    [Option("The effort: steps a frame.", Least = 1, Most = 10_000)]
    public int Steps { get; init; } = 8;

    /// <summary>Steps for the first frame, and so for a still.</summary>
    [Option("Steps for the first frame, and so for a still.", Least = 1, Most = 100_000)]
    public int FirstSteps { get; init; } = 180;

    /// <summary>Replaces the usual constants, for the search that sets them.</summary>
    internal OptimiserTuning? Trial { get; init; }

    internal override bool SolvesThroughLag => true;

    private protected abstract TuningSet Tuning { get; }

    internal override bool CanRunAs(Method other) =>
        other is OptimalMethod next
        && this
            == next with
            {
                BreakupWeight = BreakupWeight,
                ErrorWeight = ErrorWeight,
                PowerWeight = PowerWeight,
                PowerCap = PowerCap,
                Steps = Steps,
                FirstSteps = FirstSteps,
            };

    internal override Method WithAllKernels() => this with { PowerCap = 1 };

    OptimiserTuning IOptimalSettings.TuningFor(DisplayModel display) =>
        Trial ?? new(SetsSubpixelsAlike(display.Panel) ? Tuning : TuningSet.TwoFilters);

    internal override bool SetsSubpixelsAlike(Panel panel) => TwoFilterScheme.For(panel) is null;

    /// <summary>The work for one frame, with this fit unless the panel has two filters to make use of.</summary>
    private protected Action Optimising<TFit>(MethodContext context, TFit fit)
        where TFit : struct, IFit
    {
        Panel panel = context.Display.Panel;
        return SetsSubpixelsAlike(panel)
            ? Optimising(context, fit, new(context.Memory, new Panel()))
            : Optimising(context, new TwoFilterFit(panel, Fields.Count), new(context.Memory, panel));
    }

    /// <summary>The work for one frame: optimise the drives, and then solve every pixel with the same fit.</summary>
    private Action Optimising<TFit>(MethodContext context, TFit fit, FilterTable filters)
        where TFit : struct, IFit
    {
        var optimiser = new DriveOptimiser<TFit>(context, this, fit, filters);
        return optimiser.Plan + FitSolver.For(context, fit, filters);
    }
}
