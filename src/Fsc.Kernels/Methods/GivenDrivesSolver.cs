namespace Fsc.Kernels;

/// <summary>Solves the pixels under drives that were planned elsewhere, as well as under our own.</summary>
/// <remarks>
/// Drives that are arranged as the optimal methods arrange theirs get those methods' solver, and so the same codes. Any
/// others get bounded least squares. Both work through a slow LC's lag.
/// </remarks>
internal sealed class GivenDrivesSolver
{
    /// <summary>The cosine between two fields' mean colours from which an inverse could not tell them apart.</summary>
    private const double SameColour = 0.995;

    private readonly MethodContext context;
    private readonly Action? asOptimal;
    private readonly bool hasSpareCells;

    /// <summary>One for each field that may be the dominant one.</summary>
    private readonly Lazy<Action[]> general;

    public GivenDrivesSolver(MethodContext context, PlaneLayout layout)
    {
        this.context = context;
        hasSpareCells = layout is { Fields: > 3, Subpixels: 1 };
        Panel panel = context.Display.Panel;
        var filters = new FilterTable(context.Memory, panel);
        asOptimal = (layout.Fields, layout.Subpixels) switch
        {
            (1, _) when FilterGamut.SpansColours(panel) => () =>
                context.Solve(
                    new FilterSolver(context.Display, context.Filters, LcCompensation.Colour, LcClipping.Hard)
                ),
            (>= 2 and <= 4, _) when TwoFilterScheme.For(panel) is not null => FitSolver.For(
                context,
                new TwoFilterFit(panel, layout.Fields),
                filters
            ),
            (2, 1) => FitSolver.For(context, new TwoFieldFit(), filters),
            (3, 1) => FitSolver.For(context, new ThreeFieldFit(), filters),
            (4, 1) when context.LagToSolve is null => FitSolver.For(context, new FourFieldFit(), filters),
            (4, 1) => FitSolver.For(context, new MixedFourFieldFit(), filters),
            _ => null,
        };
        general = new(() =>
        {
            View<float> cells = context.Memory.Allocate<float>(AnyLightSolver.ScratchFloats(layout));
            return
            [
                .. Enumerable
                    .Range(0, layout.Fields)
                    .Select(field =>
                        FitSolver.For(context, new AnyLightSolver(filters, layout, cells, field), filters)
                    ),
            ];
        });
    }

    /// <summary>Ends a frame, whose drives are laid out as (field, colour, zone).</summary>
    public void Solve(float[] drives)
    {
        Triple[] colours =
        [
            .. drives
                .Chunk(context.Display.Backlight.Zones)
                .Select(plane => (double)plane.Sum())
                .Chunk(3)
                .Select(sums => new Triple(sums[0], sums[1], sums[2])),
        ];
        Triple weights = context.Display.Primaries.ToXyz().Row2;
        int brightest = colours.Index().MaxBy(field => weights.Dot(field.Item)).Index;

        // Where cells are to spare, a whitish field can carry more of a picture than a brighter one of a pure colour.
        int dominant = hasSpareCells
            ? colours.Index().MaxBy(field => (Grey(field.Item), field.Index == brightest)).Index
            : brightest;
        (asOptimal is not null && AreAsOptimal(colours, dominant) ? asOptimal : general.Value[dominant])();

        static double Grey(Triple colour) => Math.Min(colour.X, Math.Min(colour.Y, colour.Z));
    }

    /// <summary>The second field carries most of the light, and the others that are lit differ in colour.</summary>
    private static bool AreAsOptimal(Triple[] colours, int dominant)
    {
        Triple[] others = [.. colours.Where((colour, field) => field != 1 && colour.Dot(colour) > 0)];
        bool areAlike = others
            .Index()
            .Any(one => others.Skip(one.Index + 1).Any(other => Cosine(one.Item, other) > SameColour));
        return dominant == Math.Min(1, colours.Length - 1) && !areAlike;

        static double Cosine(Triple a, Triple b) => a.Dot(b) / Math.Sqrt(a.Dot(a) * b.Dot(b));
    }
}
