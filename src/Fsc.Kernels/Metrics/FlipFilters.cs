namespace Fsc.Kernels;

/// <summary>
/// What FLIP (Andersson and others 2020) takes from one picture: its colours as the eye blurs them, its edges and its
/// points.
/// </summary>
internal sealed class FlipFilters
{
    /// <summary>Three opponent signals; the edge response across and down; and the point response likewise.</summary>
    public const int Planes = 7;

    public const int EdgesAt = 3;
    public const int PointsAt = 5;

    // The distance from peak to trough of the eye's edge detector, in degrees. It is two sigmas.
    private const double FeatureWidth = 0.082;
    private const int ReachInSigmas = 3;

    // The contrast sensitivity of each opponent signal, as terms a √(π / b) exp(−π² r² / b) with r in degrees.
    private static readonly (double A, double B)[][] Sensitivities =
    [
        [(1, 0.0047)],
        [(1, 0.0053)],
        [(34.1, 0.04), (13.5, 0.025)],
    ];

    private readonly MetricContext context;
    private readonly ColourMatrix toOpponent;
    private readonly List<Filter> filters = [];
    private readonly View<float> opponent;
    private readonly View<float> halfDone;

    public FlipFilters(MetricContext context)
    {
        this.context = context;
        toOpponent = new(ToOpponent(context.Display.Primaries));
        opponent = context.NewPlanes(3);
        halfDone = context.NewPlanes(1);
        double pixelsPerDegree = context.Display.PixelsPerDegreeForFlip();
        AddBlurs(pixelsPerDegree);
        AddDetectors(FeatureWidth / 2 * pixelsPerDegree);
    }

    /// <summary>To YCxCz, without its scales and its offset, which pass through a blur unchanged.</summary>
    public static Matrix3 ToOpponent(Primaries primaries) =>
        new Matrix3(new(0, 1, 0), new(1, -1, 0), new(0, 1, -1))
        * Matrix3.Diagonal(primaries.White.ToXyz()).Inverse()
        * primaries.ToXyz();

    /// <summary>Writes <see cref="Planes"/> planes for a picture of linear light.</summary>
    public void Apply(View<float> picture, View<float> result)
    {
        int pixels = context.Pixels;
        context.Memory.Engine.Launch(new OpponentKernel(toOpponent, picture, opponent, pixels), pixels);
        foreach (Filter filter in filters)
        {
            filter.Across.Apply(opponent, halfDone);
            filter.Down.Apply(halfDone, result.Slice(filter.Plane * pixels, pixels), keep: filter.Adds ? 1 : 0);
        }
    }

    private static double[] Gaussian(double sigma, int reach, Func<int, double>? factor = null) =>
        [
            .. Enumerable
                .Range(-reach, 2 * reach + 1)
                .Select(x => (factor?.Invoke(x) ?? 1) * Math.Exp(-0.5 * x * x / (sigma * sigma))),
        ];

    /// <summary>Scales the positive weights to sum to 1, and the negative ones to −1.</summary>
    private static double[] Balanced(double[] weights)
    {
        double positive = weights.Where(weight => weight > 0).Sum();
        double negative = -weights.Where(weight => weight < 0).Sum();
        return [.. weights.Select(weight => weight == 0 ? 0 : weight / (weight > 0 ? positive : negative))];
    }

    private void AddBlurs(double pixelsPerDegree)
    {
        int reach = (int)
            Math.Ceiling(ReachInSigmas * Sigma(Sensitivities.SelectMany(terms => terms).Max(term => term.B)));
        foreach ((int signal, (double A, double B)[] terms) in Sensitivities.Index())
        {
            double[][] shapes = [.. terms.Select(term => Gaussian(Sigma(term.B), reach))];
            double[] gains = [.. terms.Select(term => term.A * Math.Sqrt(Math.PI / term.B))];
            double total = shapes.Zip(gains, (shape, gain) => gain * Math.Pow(shape.Sum(), 2)).Sum();
            foreach ((int term, double[] shape) in shapes.Index())
                Add(signal, signal, shape, [.. shape.Select(weight => weight * gains[term] / total)], adds: term > 0);
        }

        double Sigma(double b) => Math.Sqrt(b / 2) / Math.PI * pixelsPerDegree;
    }

    /// <summary>The first and second derivatives of a Gaussian, on luminance.</summary>
    private void AddDetectors(double sigma)
    {
        int reach = (int)Math.Ceiling(ReachInSigmas * sigma);
        double[] blur = Balanced(Gaussian(sigma, reach));
        double[] edge = Balanced(Gaussian(sigma, reach, x => x));
        double[] point = Balanced(Gaussian(sigma, reach, x => x * x / (sigma * sigma) - 1));
        Add(0, EdgesAt, edge, blur);
        Add(0, EdgesAt + 1, blur, edge);
        Add(0, PointsAt, point, blur);
        Add(0, PointsAt + 1, blur, point);
    }

    private void Add(int signal, int plane, double[] across, double[] down, bool adds = false)
    {
        int reach = across.Length / 2;
        IEnumerable<Tap> row = across.Select((weight, i) => new Tap(signal, i - reach, 0, weight));
        IEnumerable<Tap> column = down.Select((weight, i) => new Tap(0, 0, i - reach, weight));
        filters.Add(new(context.NewTaps(row), context.NewTaps(column), plane, adds));
    }

    private sealed record Filter(TapList Across, TapList Down, int Plane, bool Adds);

    /// <summary>Clips light to the range from black to white, for which LDR-FLIP is defined, and converts it.</summary>
    internal readonly struct OpponentKernel(ColourMatrix matrix, View<float> picture, View<float> result, int pixels)
        : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> =>
            matrix.Apply(Rgb<T>.Load(picture, x, pixels).AtLeast(0f).AtMost(1f)).Store(result, x, pixels);
    }
}
