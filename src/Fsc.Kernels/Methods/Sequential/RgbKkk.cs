namespace Fsc.Kernels;

/// <summary>
/// RGB-KKK (Sekiya, Miyashita and Uchida 2006): the three colours in half a frame, and darkness in the other half.
/// </summary>
public sealed record RgbKkk : SequentialMethod
{
    /// <inheritdoc/>
    public override string Name => "rgbkkk";

    /// <inheritdoc/>
    public override string Summary =>
        "Red, green and blue at twice the rate, then three dark fields (Sekiya, Miyashita and Uchida 2006).";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("RGBKKK");

    /// <inheritdoc/>
    public override bool Lossless => true;

    /// <inheritdoc/>
    protected internal override ZoneGrid PlanGrid(DisplayModel display) => ZoneGrid.Whole;

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context) => EvenDrives.Solving(context, new PrimarySolver());
}
