namespace Fsc.Kernels;

/// <summary>
/// DRGB (Chen 2009, §4.3): one dominant colour for the whole screen, found by simulating the breakup under each
/// candidate.
/// </summary>
public abstract record DominantSearch : ReorderableMethod
{
    private protected DominantSearch()
        : base("DRGB") { }

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("DRGB");

    /// <inheritdoc/>
    public override bool Lossless => true;

    /// <summary>What the colour is chosen by: the paper's sum, or true ΔE*uv.</summary>
    [Option("What the colour is chosen by: the paper's sum, or true ΔE*uv.")]
    public TrialMetric Metric { get; init; } = TrialMetric.Cieluv;

    /// <summary>The eye speed that the trials assume, in pixels a frame.</summary>
    [Option("The eye speed that the trials assume, in pixels a frame.", Least = 1, Most = 1000)]
    public double Speed { get; init; } = 24;

    /// <summary>The most pixels that a trial looks at.</summary>
    [Option("The most pixels that a trial looks at.", Least = 128, Most = 1 << 21)]
    public int Samples { get; init; } = 8192;

    /// <summary>Choose the colour from the frame before, as the paper's hardware does.</summary>
    [Option("Choose the colour from the frame before, as the paper's hardware does.")]
    public bool Delayed { get; init; }

    /// <inheritdoc/>
    protected internal override ZoneGrid PlanGrid(DisplayModel display) => ZoneGrid.Whole;

    /// <summary>
    /// The work for a frame, given the search, which leaves its best colour in the dominant field's drive.
    /// </summary>
    private protected Action WithSearch(MethodContext context, Action search)
    {
        EvenDrives.Set(context, 1);
        return () =>
        {
            // Lighting a field takes its drive as it stands, before the search changes it.
            if (Delayed && !context.StartsAfresh)
                context.Light(0);
            search();
            context.Solve(new DominantSolver());
        };
    }
}
