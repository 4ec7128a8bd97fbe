namespace Fsc.Kernels;

/// <summary>
/// Segment colour control (Shieh 2010): each colour of a zone takes its average, root or maximum, by the eighth of the
/// grey levels in which its mean lies.
/// </summary>
public sealed record Scc : DimmingMethod
{
    // Shieh divides the grey levels into eight segments. The defaults, A = 1 and R = 2, did best in the report's Figure
    // 43.
    private const int LevelsPerSegment = LevelHistogram.Bins / 8;

    /// <inheritdoc/>
    public override string Name => "scc";

    /// <inheritdoc/>
    public override string Summary =>
        "Each colour by its average where dark, its root where dim and its maximum where bright (Shieh 2010).";

    /// <summary>A: the lowest eighths, which take the average.</summary>
    [Option("A: the lowest eighths, which take the average.", Most = 8)]
    public int Average { get; init; } = 1;

    /// <summary>R: the next eighths, which take the root. The rest take the maximum.</summary>
    [Option("R: the next eighths, which take the root. The rest take the maximum.", Most = 8)]
    public int Root { get; init; } = 2;

    /// <inheritdoc/>
    public override string? Objection(DisplayModel display) => base.Objection(display) ?? LedObjection(display);

    /// <inheritdoc/>
    protected override Action StartPlanner(MethodContext context)
    {
        var levels = new GreyLevels(context, GreyBacklight.Max);
        float averageBelow = TopOfSegments(Average);
        float rootBelow = TopOfSegments(Average + Root);
        return () => context.Plan(new Planner(levels.Plan(), averageBelow, rootBelow, context.Drives));
    }

    /// <summary>The level, from 0 to 1, that lies midway between the last of so many segments and the next.</summary>
    private static float TopOfSegments(int count) => (LevelsPerSegment * count - 0.5f) / LevelHistogram.TopLevel;

    internal readonly struct Planner(ZoneValues levels, float averageBelow, float rootBelow, DrivePlanes drives)
        : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            for (int colour = 0; colour < 3; colour++)
            {
                T mean = levels.Mean<T>(colour, x);
                T rootOrMax = T.IfLess(mean, rootBelow, T.Sqrt(mean), levels.Max<T>(colour, x));
                drives.Set(0, colour, x, T.IfLess(mean, averageBelow, mean, rootOrMax));
            }
        }
    }
}
