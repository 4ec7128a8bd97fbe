namespace Fsc.Kernels;

/// <summary>
/// A field-sequential method whose drives are optimised through the PSF, for the least weighted sum of breakup, error
/// and power.
/// </summary>
public abstract record OptimalMethod : SequentialMethod, IOptimalSettings
{
    private protected OptimalMethod(double errorWeight, double powerWeight, int steps)
    {
        ErrorWeight = errorWeight;
        PowerWeight = powerWeight;
        Steps = steps;
    }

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

    /// <summary>The share by which the real PSF may be wider or narrower than the display's.</summary>
    [Option("The share by which the real PSF may be wider or narrower than the display's, such as 0.1.", Most = 0.5)]
    public double PsfTolerance { get; init; }

    /// <summary>The effort: steps a frame.</summary>
    [Option("The effort: steps a frame.", Least = 1, Most = 10_000)]
    public int Steps { get; init; }

    /// <summary>Steps for the first frame, and so for a still.</summary>
    [Option("Steps for the first frame, and so for a still.", Least = 1, Most = 100_000)]
    public int FirstSteps { get; init; } = 400;

    OptimiserTuning IOptimalSettings.Tuning => HasTwoFilters ? OptimiserTuning.TwoFilters : Tuning;

    internal override bool SolvesThroughLag => true;

    private protected abstract OptimiserTuning Tuning { get; }

    /// <summary>Set on the copy that runs behind two filters.</summary>
    private bool HasTwoFilters { get; init; }

    internal override bool SetsSubpixelsAlike(Panel panel) => TwoFilterScheme.For(panel) is null;

    /// <summary>The work for one frame, with this fit unless the panel has two filters to make use of.</summary>
    private protected Action Optimising<TFit>(MethodContext context)
        where TFit : struct, IFieldFit
    {
        if (SetsSubpixelsAlike(context.Display.Panel))
        {
            return Optimising(
                context,
                new SequentialPanel<TFit>(context),
                default(FitSolver<TFit>),
                (lag, width, shifts) => new LagSolver<TFit>(lag, width, shifts)
            );
        }

        var fit = new TwoFilterFit(context.Display.Panel, Fields.Count);
        return (this with { HasTwoFilters = true }).Optimising(
            context,
            new TwoFilterPanel(context),
            new TwoFilterSolver(fit),
            (lag, width, shifts) => new TwoFilterLagSolver(fit, lag, width, shifts)
        );
    }

    /// <summary>The work for one frame: optimise the drives, and then solve every pixel with the same fit.</summary>
    private Action Optimising<TPanel, TSolver, TLagSolver>(
        MethodContext context,
        TPanel panel,
        TSolver solver,
        Func<LaggedDrives, int, FieldShifts, TLagSolver> lagSolver
    )
        where TPanel : struct, ISequentialPanel
        where TSolver : struct, IPixelSolver
        where TLagSolver : struct, IPixelSolver
    {
        var loss = new SequentialLoss<TPanel>(context, panel, this, BreakupWeight);
        var optimiser = new DriveOptimiser<TPanel>(context, this, panel, loss);
        int width = context.Display.Panel.Width!.Value;
        return () =>
        {
            optimiser.Plan();
            if (context.LagToSolve is LaggedDrives lag)
                context.Solve(lagSolver(lag, width, context.Shifts));
            else
                context.Solve(solver);
        };
    }
}
