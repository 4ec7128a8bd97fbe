namespace Fsc.Kernels;

/// <summary>
/// Two local primaries whose spare light brightens the picture, by up to twice. It changes the picture by design.
/// </summary>
/// <remarks>Hammer (2014, ch. 8) only proposes to join his chapters 4 and 5, so this is our reading.</remarks>
public sealed record TwoFieldBoost() : ReorderableMethod("WC")
{
    /// <inheritdoc/>
    public override string Name => "two-field-boost";

    /// <inheritdoc/>
    public override string Summary =>
        "Two fields whose spare light brightens the picture, by up to twice (our reading of Hammer 2014).";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => new TwoField().Fields;

    /// <summary>The drive from which a field is raised to full. At 1 nothing is raised.</summary>
    [Option("The drive from which a field is raised to full. 1 raises none.", Least = 0.01, Most = 1)]
    public double Knee { get; init; } = 0.3;

    /// <summary>
    /// How far boosting is held back where the picture has much contrast, and so breaks up (our reading of Hammer 2014,
    /// §4.4). At 0 it is not.
    /// </summary>
    [Option("How far boosting is held back where contrast would make it break up. 0 boosts everywhere.", Most = 100)]
    public double BreakupWeight { get; init; }

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context)
    {
        Action plan = new TwoField().PlannerFor(context);
        var boost = new ZoneBoost(context, (float)Knee, (float)BreakupWeight);
        ZoneStatistics<Headroom> headroom = context.CreateStatistics(new Headroom(), detail: MeasureDetail.EveryColour);
        return () =>
        {
            boost.Weigh();
            plan();
            boost.RaiseDrives();
            context.Solve(new Solver(boost.Gain(headroom.Measure())));
        };
    }

    /// <summary>As <see cref="LpdBoost.Headroom"/>, with two fields.</summary>
    internal readonly struct Headroom : IZoneMeasure
    {
        public StatisticCounts Counts => new(Means: 2);

        [MethodImpl(AggressiveInlining)]
        public void Measure<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IZonePixel<T>
        {
            Rgb<T> target = pixel.Target;
            LpdBoost.Headroom.Add(ref pixel, target.Largest(), TwoFieldNeed.Of(target, pixel.Light(0), pixel.Light(1)));
        }
    }

    /// <summary>The two-field solve, brightened by the gain as far as each pixel's own headroom allows.</summary>
    internal readonly struct Solver(LightField gain) : IPixelSolver
    {
        [MethodImpl(AggressiveInlining)]
        public void Solve<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IPanelPixel<T>
        {
            TwoFields.Transmittances<T>(pixel.Needed, pixel.Light(0), pixel.Light(1), 1f, out T first, out T second);
            T own = T.Min(
                gain.AtPixel(0, pixel.Column, pixel.Row),
                1f / T.AtLeast(T.Max(first, second), Floors.NoLight)
            );
            pixel.Show(0, first * own);
            pixel.Show(1, second * own);
        }
    }
}
