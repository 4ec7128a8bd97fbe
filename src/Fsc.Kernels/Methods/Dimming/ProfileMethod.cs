namespace Fsc.Kernels;

/// <summary>
/// A method that fits the drives, through the PSF, to the light that the picture calls for at 1 or 9 samples a zone.
/// </summary>
public abstract record ProfileMethod : DimmingMethod
{
    // The first frame has no earlier answer to start from, so it gets this many times the steps.
    private const int FirstFrameFactor = 10;

    private protected ProfileMethod(int samples, int steps)
    {
        Samples = samples;
        Steps = steps;
    }

    /// <summary>Samples of the desired light in each zone: 1, 4 or 9.</summary>
    [Option("Samples of the desired light in each zone: 1, 4 or 9.", Least = 1, Most = 9)]
    public int Samples { get; init; }

    /// <summary>How the desired light is taken from the pixels.</summary>
    [Option("How the desired light is taken from the pixels.")]
    public LightProfile Profile { get; init; }

    /// <summary>
    /// Steps a frame. The programmes start from the frame before, and give the first frame ten times as many.
    /// </summary>
    [Option(
        "Steps a frame. The programmes start from the frame before, and give the first frame ten times as many.",
        Least = 1,
        Most = 100_000
    )]
    public int Steps { get; init; }

    /// <summary>The samples along each side of a zone.</summary>
    private protected int Phases => (int)Math.Sqrt(Samples);

    /// <inheritdoc/>
    public override void Check(DisplayModel display)
    {
        base.Check(display);
        if (Phases * Phases != Samples)
            throw new SettingsException($"Option 'samples' of method '{Name}' takes 1, 4 or 9, not '{Samples}'.");
    }

    /// <summary>Returns the planner that minimises a cost.</summary>
    private protected Action StartFit(MethodContext context, ProfileCost cost)
    {
        var fit = new ProfileFit(context, Phases, Profile, cost);
        return () => fit.Plan(StepsFor(context));
    }

    /// <summary>Returns the planner that minimises the squared error, plus a penalty for light that is short.</summary>
    private protected Action StartQuadraticFit(
        MethodContext context,
        SlackKind slack,
        float penalty,
        float greatestDrive
    )
    {
        if (slack == SlackKind.PerSample)
            return StartFit(context, new(Power: 0, Squares: 1, Shortfall: penalty, greatestDrive));
        var fit = new SharedSlackFit(context, Phases, Profile, penalty, greatestDrive);
        return () => fit.Plan(StepsFor(context));
    }

    private int StepsFor(MethodContext context) => context.HasTimeToConverge ? FirstFrameFactor * Steps : Steps;
}
