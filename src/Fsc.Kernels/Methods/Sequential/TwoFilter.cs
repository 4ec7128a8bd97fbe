using MathNet.Numerics.LinearAlgebra;

namespace Fsc.Kernels;

/// <summary>
/// Spatio-temporal colour (Langendijk, Cennini and Belik 2009): two filters and two fields of fixed colours, so that
/// each subpixel passes one primary at a time.
/// </summary>
/// <remarks>
/// The published pair is green and magenta, lit yellow and then cyan. The same rule for other pairs is our reading:
/// yellow and cyan are lit magenta and then green.
/// </remarks>
public sealed record TwoFilter : SequentialMethod
{
    /// <inheritdoc/>
    public override string Name => "two-filter";

    /// <inheritdoc/>
    public override string Summary =>
        "Two filters and two fields of fixed colours (Langendijk, Cennini and Belik 2009).";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("PD");

    /// <summary>Whether each colour is dimmed to its zone's maximum, as a baseline for power.</summary>
    [Option("Dims each colour to its zone's maximum, as a baseline for power.")]
    public bool Dimmed { get; init; }

    /// <inheritdoc/>
    public override string? Objection(DisplayModel display) =>
        TwoFilterScheme.For(Given.NotNull(display).Panel) is null
            ? "needs a panel with two filters, each passing a colour of its own"
            : LedObjection(display);

    internal override bool SetsSubpixelsAlike(Panel panel) => false;

    /// <inheritdoc/>
    protected internal override ZoneGrid PlanGrid(DisplayModel display) =>
        Dimmed ? base.PlanGrid(display) : ZoneGrid.Whole;

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context)
    {
        TwoFilterScheme scheme = TwoFilterScheme.For(context.Display.Panel)!;
        ZoneStatistics<RgbDimmed.ColourPeaks>? peaks = Dimmed
            ? context.CreateStatistics(new RgbDimmed.ColourPeaks(), detail: MeasureDetail.EveryColour)
            : null;
        View<float> levels = peaks?.Values.Values ?? context.Memory.Upload<float>([1, 1, 1]);
        var planner = new Planner(levels, new(scheme.Other), new(scheme.Dominant), context.Drives);
        var solver = new Solver(Unmixing(scheme, context.Display.Panel.FilterShares));
        return () =>
        {
            peaks?.Measure();
            context.Plan(planner);
            context.Solve(solver);
        };
    }

    /// <summary>
    /// The pseudo-inverse of the four cells' colours, so that a colour which two cells pass is shared evenly.
    /// </summary>
    private static Triple[] Unmixing(TwoFilterScheme scheme, Triple[] filters)
    {
        IEnumerable<double[]> cells =
            from light in (Triple[])[scheme.Other, scheme.Dominant]
            from filter in filters
            select (double[])[light.X * filter.X, light.Y * filter.Y, light.Z * filter.Z];
        return
        [
            .. Matrix<double>
                .Build.DenseOfColumnArrays(cells)
                .PseudoInverse()
                .EnumerateRows()
                .Select(row => new Triple(row[0], row[1], row[2])),
        ];
    }

    internal readonly struct Planner(View<float> levels, FixedColour other, FixedColour dominant, DrivePlanes drives)
        : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            Rgb<T> level = Rgb<T>.Load(levels, x, drives.Zones);
            drives.Set(0, x, level * other.In<T>());
            drives.Set(1, x, level * dominant.In<T>());
        }
    }

    internal readonly struct Solver(Triple[] unmixing) : IPlainSolver
    {
        private readonly ColourMatrix firstThree = new(new(unmixing[0], unmixing[1], unmixing[2]));
        private readonly FixedColour fourth = new(unmixing[3]);

        [MethodImpl(AggressiveInlining)]
        public void Solve<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IPanelPixel<T>
        {
            Rgb<T> share = pixel.Needed / (pixel.Light(0) + pixel.Light(1));
            PrimarySolver.ShowTransmittances(ref pixel, 0, firstThree.Apply(share));
            pixel.Show(3, share.Dot(fourth.In<T>()));
        }
    }
}
