namespace Fsc.Kernels;

/// <summary>A method that dims the backlight and raises the panel's transmittance to match.</summary>
public abstract record DimmingMethod : FilterMethod
{
    /// <summary>How the panel makes up for the dimming.</summary>
    [Option("How the panel makes up for the dimming.")]
    public LcCompensation Compensation { get; init; }

    /// <summary>What happens to pixels that want more light than they have.</summary>
    [Option("What happens to pixels that want more light than they have.")]
    public LcClipping Clipping { get; init; }

    /// <summary>Allocates what the planner needs.</summary>
    /// <returns>What sets the drives of field 0 for one frame.</returns>
    protected abstract Action StartPlanner(MethodContext context);

    /// <inheritdoc/>
    protected internal sealed override Action Start(MethodContext context)
    {
        Action plan = StartPlanner(context);
        FilterSolver solver = SolverFor(context);
        return () =>
        {
            plan();
            context.Solve(solver);
        };
    }

    private protected virtual FilterSolver SolverFor(MethodContext context) =>
        new(context.Display, context.Filters, Compensation, Clipping);
}
