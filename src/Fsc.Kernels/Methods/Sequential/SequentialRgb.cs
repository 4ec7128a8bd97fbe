namespace Fsc.Kernels;

/// <summary>Plain field-sequential colour: red, green and blue in turn, at full drive.</summary>
public sealed record SequentialRgb() : ReorderableMethod("RGB")
{
    /// <inheritdoc/>
    public override string Name => "rgb";

    /// <inheritdoc/>
    public override string Summary => "Red, green and blue in turn. The baseline for colour breakup.";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("RGB");

    /// <inheritdoc/>
    public override bool Lossless => true;

    /// <inheritdoc/>
    protected internal override ZoneGrid PlanGrid(DisplayModel display) => ZoneGrid.Whole;

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context) => EvenDrives.Solving(context, new PrimarySolver());
}
