namespace Fsc.Kernels;

/// <summary>
/// Hammer (2014, §3.4): the quadratic programme on an RGBW panel, with drives up to 2 for saturated colours.
/// </summary>
public sealed record RgbwBoost() : ProfileMethod(samples: 9, steps: 60)
{
    /// <inheritdoc/>
    public override string Name => "rgbw-boost";

    /// <inheritdoc/>
    public override string Summary =>
        "For multi-primary panels: dims for pale colours and boosts for saturated ones (Hammer 2014).";

    /// <summary>
    /// Drive up to what pure colours need, which is 2 for RGBW, as far as the backlight's headroom allows.
    /// </summary>
    [Option("Drive up to what pure colours need, which is 2 for RGBW, as far as the backlight's headroom allows.")]
    public bool Boost { get; init; } = true;

    /// <summary>Brighten pale pixels with the boosted light that they do not need.</summary>
    [Option("Brighten pale pixels with the boosted light that they do not need.")]
    public bool ToneMap { get; init; }

    /// <summary>
    /// The price of light that falls short, against the squared error. More clips less and takes more power.
    /// </summary>
    [Option(
        "The price of light that falls short, against the squared error. More clips less and takes more power.",
        Most = 1000
    )]
    public double Penalty { get; init; } = 5;

    /// <summary>
    /// Whether each sample's shortfall is priced, or only the greatest. Hammer's form is shared, with a penalty of 1.
    /// </summary>
    [Option("Whether each sample's shortfall is priced, or only the greatest. Hammer's is shared, with penalty 1.")]
    public SlackKind Slack { get; init; }

    /// <inheritdoc/>
    public override string? Objection(DisplayModel display) =>
        Given.NotNull(display).Panel.Subpixels > 3
            ? base.Objection(display)
            : "needs a panel with RGBW filters, or others beside RGB";

    /// <inheritdoc/>
    protected override Action StartPlanner(MethodContext context)
    {
        float greatestDrive = Boost
            ? (float)Math.Min(FilterSubpixels.GreatestNeed(context.Display.Panel), context.Display.Backlight.Headroom)
            : 1;
        return StartQuadraticFit(context, Slack, (float)Penalty, greatestDrive);
    }

    private protected override FilterSolver SolverFor(MethodContext context) =>
        new(context.Display, context.Filters, Compensation, Clipping, ToneMap);
}
