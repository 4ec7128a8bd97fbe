namespace Fsc.Kernels;

/// <summary>
/// RGBC/RGBY (Chen 2009, §3.3): the fourth field is yellow where more pixels have red than blue at or above their
/// green, and otherwise cyan.
/// </summary>
public sealed record CyanOrYellow() : ReorderableMethod("DRGB")
{
    /// <inheritdoc/>
    public override string Name => "rgbc-y";

    /// <inheritdoc/>
    public override string Summary => "A fourth field of cyan or yellow, picked by two counters (Chen 2009).";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("DRGB");

    /// <inheritdoc/>
    public override bool Lossless => true;

    /// <summary>Choose the colour from the frame before, as the paper's hardware does.</summary>
    [Option("Choose the colour from the frame before, as the paper's hardware does.")]
    public bool Delayed { get; init; }

    /// <inheritdoc/>
    protected internal override ZoneGrid PlanGrid(DisplayModel display) => ZoneGrid.Whole;

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context)
    {
        EvenDrives.Set(context, 1);
        ZoneStatistics<Counters> counters = context.CreateStatistics(new Counters());
        return () =>
        {
            context.Plan(counters, Delayed, new Planner(counters.Values, context.Drives));
            context.Solve(new DominantSolver());
        };
    }

    /// <summary>Means 0 and 1: the share of pixels whose red, and whose blue, is at or above their green.</summary>
    internal readonly struct Counters : IZoneMeasure
    {
        public StatisticCounts Counts => new(Means: 2);

        [MethodImpl(AggressiveInlining)]
        public void Measure<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IZonePixel<T>
        {
            Rgb<T> target = pixel.Target;
            pixel.Mean(0, T.IfLess(target.R, target.G, 0f, 1f));
            pixel.Mean(1, T.IfLess(target.B, target.G, 0f, 1f));
        }
    }

    /// <summary>Lights the dominant field's green, with red for yellow or blue for cyan.</summary>
    internal readonly struct Planner(ZoneValues counters, DrivePlanes drives) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T yellow = T.IfLess(counters.Mean<T>(1, x), counters.Mean<T>(0, x), 1f, 0f);
            drives.Set(0, x, new Rgb<T>(yellow, 1f, 1f - yellow));
        }
    }
}
