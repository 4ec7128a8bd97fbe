namespace Fsc.Kernels;

/// <summary>Two fields with optimised drives, for slow panels. Without two filters, some colours are off.</summary>
public sealed record Optimal2() : OptimalMethod(errorWeight: 4, powerWeight: 1.5)
{
    /// <inheritdoc/>
    public override string Name => "optimal-2";

    /// <inheritdoc/>
    public override string Summary =>
        "Two fields with optimised drives, for slow panels. Without two filters, some colours are off.";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("PD");

    private protected override TuningSet Tuning => TuningSet.TwoFields;

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context) => Optimising(context, new TwoFieldFit());
}
