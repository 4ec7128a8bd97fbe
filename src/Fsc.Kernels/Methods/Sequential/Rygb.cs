namespace Fsc.Kernels;

/// <summary>RYGB (as compared in Shieh 2010): a yellow field carries the lesser of red and green.</summary>
public sealed record Rygb() : ReorderableMethod("RYGB")
{
    /// <inheritdoc/>
    public override string Name => "rygb";

    /// <inheritdoc/>
    public override string Summary => "A yellow field carries what red and green share (as compared in Shieh 2010).";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("YRGB");

    /// <inheritdoc/>
    public override bool Lossless => true;

    /// <inheritdoc/>
    protected internal override ZoneGrid PlanGrid(DisplayModel display) => ZoneGrid.Whole;

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context) =>
        EvenDrives.Solving(context, new DominantSolver());
}
