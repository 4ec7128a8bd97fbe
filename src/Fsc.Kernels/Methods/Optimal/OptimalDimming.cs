namespace Fsc.Kernels;

/// <summary>
/// Local dimming with drives optimised through the PSF, for the least weighted sum of squared error and power.
/// </summary>
public sealed record OptimalDimming : DimmingMethod, IOptimalSettings
{
    /// <inheritdoc/>
    public override string Name => "optimal-dimming";

    /// <inheritdoc/>
    public override string Summary => "Local dimming with optimised drives: the least error for its power.";

    /// <summary>The weight of the still eye's error.</summary>
    [Option("The weight of the still eye's error.", Most = 1000)]
    public double ErrorWeight { get; init; } = 1;

    /// <summary>The weight of power.</summary>
    [Option("The weight of power.", Most = 1000)]
    public double PowerWeight { get; init; } = 0.8;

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

    double IOptimalSettings.BreakupWeight => 0;

    internal override bool CanRunAs(Method other) =>
        other is OptimalDimming next
        && this
            == next with
            {
                ErrorWeight = ErrorWeight,
                PowerWeight = PowerWeight,
                PowerCap = PowerCap,
                Steps = Steps,
                FirstSteps = FirstSteps,
            };

    internal override Method WithAllKernels() => this with { PowerCap = 1 };

    OptimiserTuning IOptimalSettings.TuningFor(DisplayModel display) => Trial ?? new(TuningSet.Dimming);

    /// <inheritdoc/>
    protected override Action StartPlanner(MethodContext context)
    {
        var colours = new FilterTable(context.Memory, new Panel { Filters = ColourFilters.Rgb });
        return new DriveOptimiser<FilterFit>(context, this, new(context.Filters), colours).Plan;
    }
}
