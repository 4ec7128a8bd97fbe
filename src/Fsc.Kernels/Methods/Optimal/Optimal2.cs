namespace Fsc.Kernels;

/// <summary>Two fields with optimised drives, for slow panels. Without two filters, some colours are off.</summary>
public sealed record Optimal2() : OptimalMethod(errorWeight: 4, powerWeight: 1.5, steps: 10)
{
    /// <inheritdoc/>
    public override string Name => "optimal-2";

    /// <inheritdoc/>
    public override string Summary =>
        "Two fields with optimised drives, for slow panels. Without two filters, some colours are off.";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("PD");

    /// <summary>Set on the copy that runs behind two filters.</summary>
    private bool HasTwoFilters { get; init; }

    private protected override OptimiserTuning Tuning =>
        HasTwoFilters ? OptimiserTuning.TwoFilters : OptimiserTuning.TwoFields;

    /// <inheritdoc/>
    public override string? Objection(DisplayModel display)
    {
        ArgumentNullException.ThrowIfNull(display);
        return TwoFilterScheme.For(display.Panel) is not null || display.Panel.Filters == ColourFilters.None
            ? LedObjection(display)
            : "needs a panel without colour filters, or with two that each pass a colour of their own";
    }

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context) =>
        context.Display.Panel.Subpixels == 1
            ? Optimising<TwoFieldFit>(context)
            : (this with { HasTwoFilters = true }).BehindTwoFilters(context);

    private Action BehindTwoFilters(MethodContext context)
    {
        var fit = new TwoFilterFit(context.Display.Panel);
        return Optimising(context, new TwoFilterPanel(context), new TwoFilterSolver(fit), (lag, width, shifts) =>
            new TwoFilterLagSolver(fit, lag, width, shifts)
        );
    }
}
