namespace Fsc.Kernels;

/// <summary>
/// RGBW (Chen 2009, §3.2): a white field carries the least of red, green and blue, and three fields carry the rest.
/// </summary>
public sealed record SequentialRgbw() : ReorderableMethod("WRGB")
{
    /// <inheritdoc/>
    public override string Name => "rgbw";

    /// <inheritdoc/>
    public override string Summary => "A white field carries the grey part of each pixel (Chen 2009).";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("WRGB");

    /// <inheritdoc/>
    public override bool Lossless => true;

    /// <inheritdoc/>
    protected internal override ZoneGrid PlanGrid(DisplayModel display) => ZoneGrid.Whole;

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context) =>
        EvenDrives.Solving(context, new DominantSolver());
}
