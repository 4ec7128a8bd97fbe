namespace Fsc.Kernels;

/// <summary>Each zone at the mean of its pixels' brightest subpixels (as compared in Shieh 2010).</summary>
public sealed record AverageDimming : DimmingMethod
{
    /// <inheritdoc/>
    public override string Name => "average";

    /// <inheritdoc/>
    public override string Summary =>
        "Each zone at the mean of its pixels' brightest subpixels: the least power, and much clipping.";

    /// <inheritdoc/>
    protected override Action StartPlanner(MethodContext context)
    {
        ZoneStatistics<NeededLight> needs = context.CreateStatistics(new NeededLight(context.Filters));
        return () => context.Plan(new GreyDrives(needs.Measure().Values, context.Drives));
    }
}
