namespace Fsc.Kernels;

/// <summary>Four fields with optimised drives: the least breakup and error.</summary>
public sealed record Optimal4() : OptimalMethod(errorWeight: 7, powerWeight: 2.5)
{
    /// <inheritdoc/>
    public override string Name => "optimal-4";

    /// <inheritdoc/>
    public override string Summary => "Four fields with optimised drives: the least breakup and error.";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("PDQS");

    private protected override TuningSet Tuning => TuningSet.FourFields;

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context) =>
        context.LagToSolve is null
            ? Optimising(context, new FourFieldFit())
            : Optimising(context, new MixedFourFieldFit());
}
