namespace Fsc.Kernels;

/// <summary>A field-sequential method whose drives are optimised through the PSF, for the least weighted sum of breakup, error and power.</summary>
public abstract record OptimalMethod : SequentialMethod, IOptimalSettings
{
    private protected OptimalMethod(double errorWeight, double powerWeight) => (ErrorWeight, PowerWeight) = (errorWeight, powerWeight);

    /// <summary>The weight of breakup.</summary>
    [Option("The weight of breakup.", Most = 1000)]
    public double BreakupWeight { get; init; } = 1;

    /// <summary>The weight of the still eye's error.</summary>
    [Option("The weight of the still eye's error.", Most = 1000)]
    public double ErrorWeight { get; init; }

    /// <summary>The weight of power.</summary>
    [Option("The weight of power.", Most = 1000)]
    public double PowerWeight { get; init; }

    /// <summary>The most power that any frame may take, or 0 for no cap.</summary>
    [Option("The most power that any frame may take, or 0 for no cap.", Most = 64)]
    public double PowerCap { get; init; }

    /// <summary>The effort: steps a frame.</summary>
    [Option("The effort: steps a frame.", Least = 1, Most = 10_000)]
    public int Steps { get; init; } = 6;

    /// <summary>Steps for the first frame, and so for a still.</summary>
    [Option("Steps for the first frame, and so for a still.", Least = 1, Most = 100_000)]
    public int FirstSteps { get; init; } = 600;

    private protected Action Optimising<TFit>(MethodContext context)
        where TFit : struct, IFieldFit
    {
        var optimiser = new DriveOptimiser(context, this, new SequentialLoss<TFit>(context.Display, Fields.Count, (float)ErrorWeight, (float)BreakupWeight), 3 * Fields.Count);
        return () =>
        {
            optimiser.Plan();
            context.Solve(default(TFit));
        };
    }
}

/// <summary>Four fields with optimised drives: the least breakup and error.</summary>
public sealed record Optimal4() : OptimalMethod(errorWeight: 5.5, powerWeight: 0.55)
{
    /// <inheritdoc/>
    public override string Name => "optimal-4";

    /// <inheritdoc/>
    public override string Summary => "Four fields with optimised drives: the least breakup and error.";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("PDQS");

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context) => Optimising<FourFieldFit>(context);
}

/// <summary>Three fields with optimised drives: less breakup than any published method with four.</summary>
public sealed record Optimal3() : OptimalMethod(errorWeight: 4, powerWeight: 1)
{
    /// <inheritdoc/>
    public override string Name => "optimal-3";

    /// <inheritdoc/>
    public override string Summary => "Three fields with optimised drives: less breakup than any published method with four.";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("PDQ");

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context) => Optimising<ThreeFieldFit>(context);
}

/// <summary>Two fields with optimised drives, for slow panels. Some colours are off.</summary>
public sealed record Optimal2() : OptimalMethod(errorWeight: 4, powerWeight: 1)
{
    /// <inheritdoc/>
    public override string Name => "optimal-2";

    /// <inheritdoc/>
    public override string Summary => "Two fields with optimised drives, for slow panels. Some colours are off.";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("PD");

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context) => Optimising<TwoFieldFit>(context);
}
