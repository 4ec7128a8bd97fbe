namespace Fsc.Kernels;

/// <summary>An ordinary LCD: every zone at full drive.</summary>
public sealed record FullOn : DimmingMethod
{
    /// <inheritdoc/>
    public override string Name => "full-on";

    /// <inheritdoc/>
    public override string Summary => "Every zone at full drive: an ordinary LCD, and the baseline for power.";

    /// <inheritdoc/>
    public override bool Lossless => Clipping == LcClipping.Hard;

    /// <inheritdoc/>
    protected internal override ZoneGrid PlanGrid(DisplayModel display) => ZoneGrid.Whole;

    /// <inheritdoc/>
    protected override Action StartPlanner(MethodContext context) => () => EvenDrives.Set(context, 1);
}
