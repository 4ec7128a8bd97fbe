namespace Fsc.Kernels;

/// <summary>Each zone at the light of its brightest subpixel (Seetzen and others 2004; Hammer 2014, Eq. 3.8).</summary>
public sealed record MaxDimming : DimmingMethod
{
    /// <inheritdoc/>
    public override string Name => "max";

    /// <inheritdoc/>
    public override string Summary => "Each zone at its brightest subpixel (Seetzen and others 2004).";

    /// <inheritdoc/>
    protected override Action StartPlanner(MethodContext context)
    {
        ZoneStatistics<PeakNeed> needs = context.CreateStatistics(
            new PeakNeed(context.Filters),
            detail: MeasureDetail.EveryColour
        );
        return () => context.Plan(new GreyDrives(needs.Measure().Values, context.Drives));
    }
}
