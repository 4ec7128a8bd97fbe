namespace Fsc.Kernels;

/// <summary>
/// Each zone at the square root of the mean of its pixels' brightest subpixels (Seetzen and others 2004, as Shieh 2010
/// describes it).
/// </summary>
public sealed record RootDimming : DimmingMethod
{
    /// <inheritdoc/>
    public override string Name => "root";

    /// <inheritdoc/>
    public override string Summary => "Each zone at the square root of its mean (Seetzen and others 2004).";

    /// <inheritdoc/>
    protected override Action StartPlanner(MethodContext context)
    {
        ZoneStatistics<NeededLight> needs = context.CreateStatistics(new NeededLight(context.Filters));
        return () => context.Plan(new GreyDrives(needs.Measure().Values, context.Drives, root: 1));
    }
}
