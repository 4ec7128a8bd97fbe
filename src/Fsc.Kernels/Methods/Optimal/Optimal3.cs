namespace Fsc.Kernels;

/// <summary>Three fields with optimised drives: less breakup than any published method with four.</summary>
public sealed record Optimal3() : OptimalMethod(errorWeight: 3.2, powerWeight: 2)
{
    /// <inheritdoc/>
    public override string Name => "optimal-3";

    /// <inheritdoc/>
    public override string Summary =>
        "Three fields with optimised drives: less breakup than any published method with four.";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("PDQ");

    private protected override TuningSet Tuning => TuningSet.ThreeFields;

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context) => Optimising(context, new ThreeFieldFit());
}
