namespace Fsc.Kernels;

/// <summary>
/// Two local primaries (Hammer 2014, §5.3): the ends of the line that fits each zone's colours in u′v′, by total least
/// squares (Eq. 5.3 and 5.6). W is the warmer end and C the cooler.
/// </summary>
public sealed record TwoField() : ReorderableMethod("WC")
{
    /// <inheritdoc/>
    public override string Name => "two-field";

    /// <inheritdoc/>
    public override string Summary =>
        "Two fields whose colours span the line that best fits each zone's (Hammer 2014).";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => [new('W', Leds.White), new('C', Leds.White)];

    /// <summary>How much each pixel counts in the fit.</summary>
    [Option("How much each pixel counts in the fit; hsv-saturation is the paper's saturation.")]
    public LineWeight Weight { get; init; }

    /// <summary>How far each primary lies from the mean colour, in standard deviations, within the gamut.</summary>
    [Option("How far each primary lies from the mean colour, in standard deviations, within the gamut.", Most = 1000)]
    public double Reach { get; init; } = 3;

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context) =>
        PlannerFor(context) + (() => context.Solve(new FitSolver<TwoFieldFit>(new())));

    /// <summary>Returns the step that plans the two fields' drives, each dimmed to what its zone needs.</summary>
    internal Action PlannerFor(MethodContext context)
    {
        var plane = new UvPlane(context.Display.Primaries);
        ZoneStatistics<Moments> moments = context.CreateStatistics(
            new Moments(plane, context.Display.Primaries.ToXyz().Row2, Weight),
            detail: MeasureDetail.EveryColour
        );
        var neighbourhood = new ZoneLight(context, Moments.Count, Moments.SignedMask);
        var dimmer = new FieldDimmer<TwoFieldNeed>(context, new(), firstField: 0);
        return () =>
        {
            // Neighbouring zones count as much as their light does here.
            context.Plan(new Planner(neighbourhood.Of(moments.Measure().Values), plane, (float)Reach, context.Drives));
            context.Preview();
            dimmer.Dim();
        };
    }

    /// <summary>Means 0 to 5: the squared weight times 1, u, v, uu, uv and vv, measured from white.</summary>
    internal readonly struct Moments(UvPlane plane, Triple toLuminance, LineWeight kind) : IZoneMeasure
    {
        public const int Count = 6;

        /// <summary>A bit for each of the means of u, v and uv, which can be negative.</summary>
        public const int SignedMask = 1 << 1 | 1 << 2 | 1 << 4;

        // A pixel's weight fades in up to a hundredth of white, because the colour of darker ones is mostly noise.
        private const float DarkFade = 100f;

        // Added to the squared saturation. Without it, a picture of one colour and white would give a point, not a
        // line.
        private const float WhiteWeight = 1e-3f;

        private readonly FixedColour luminances = new(toLuminance);
        private readonly int mode = (int)kind;

        public StatisticCounts Counts => new(Means: Count);

        [MethodImpl(AggressiveInlining)]
        public void Measure<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IZonePixel<T>
        {
            Rgb<T> target = pixel.Target;
            Rgb<T> light = plane.Weigh(target);
            T sum = light.Sum();
            T perSum = (T)1f / (sum + Floors.NoLight);
            T weight = T.AtMost(sum * DarkFade, 1f);
            Rgb<T> fromWhite = light * perSum - plane.Weigh(Rgb<T>.Grey(1f));
            T u = plane.U(fromWhite);
            T v = plane.V(fromWhite);
            if (mode == (int)LineWeight.Luminance)
                weight = target.Dot(luminances.In<T>());
            if (mode == (int)LineWeight.HsvSaturation)
                weight = HsvSaturation(target);
            weight *= weight;
            if (mode == (int)LineWeight.Saturation)
                weight *= T.MulAdd(u, u, T.MulAdd(v, v, WhiteWeight));
            T weightedU = weight * u;
            T weightedV = weight * v;
            pixel.Mean(0, weight);
            pixel.Mean(1, weightedU);
            pixel.Mean(2, weightedV);
            pixel.Mean(3, weightedU * u);
            pixel.Mean(4, weightedU * v);
            pixel.Mean(5, weightedV * v);
        }

        [MethodImpl(AggressiveInlining)]
        private static T HsvSaturation<T>(in Rgb<T> colour)
            where T : struct, ILanes<T>
        {
            T largest = colour.Largest();
            return (largest - colour.Smallest()) / T.AtLeast(largest, Floors.NoLight);
        }
    }

    /// <summary>
    /// Puts the two primaries on the principal axis of each zone's colours, either side of their mean.
    /// </summary>
    internal readonly struct Planner(View<float> moments, UvPlane plane, float reach, DrivePlanes drives) : IKernel
    {
        // Keeps a black zone from dividing by zero. Weights are squared, so it must be far below any light.
        private const float LeastWeight = 1e-15f;

        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            // The weighted mean and covariance of u′ and v′.
            int zones = drives.Zones;
            T perWeight = (T)1f / (T.Load(moments, x) + LeastWeight);
            T u = T.Load(moments, zones + x) * perWeight;
            T v = T.Load(moments, 2 * zones + x) * perWeight;
            T uu = T.Load(moments, 3 * zones + x) * perWeight - u * u;
            T uv = T.Load(moments, 4 * zones + x) * perWeight - u * v;
            T vv = T.Load(moments, 5 * zones + x) * perWeight - v * v;

            // The greater eigenvalue of the covariance is the variance along the line. Its eigenvector has two closed
            // forms, and the longer is taken because it is free of cancellation.
            T halfDifference = (uu - vv) * 0.5f;
            T root = LaneMath.Length(halfDifference, uv);
            T deviation = T.Sqrt(T.Max(T.MulAdd(uu + vv, 0.5f, root), 0f));
            T alongU = T.IfLess(halfDifference, 0f, uv, halfDifference + root);
            T alongV = T.IfLess(halfDifference, 0f, root - halfDifference, uv);

            // Neighbours must agree on which end is which, or their light would mix to one colour.
            T signedDeviation = T.IfLess(alongU + alongV, 0f, -deviation, deviation);
            T length = signedDeviation * reach / (LaneMath.Length(alongU, alongV) + Floors.Divisor);

            // Step each way from the mean, but no further than the gamut's edge.
            Rgb<T> mean = plane.Shares<T>(u, v, 0f) + plane.Weigh(Rgb<T>.Grey(1f));
            Rgb<T> step = plane.Shares<T>(alongU * length, alongV * length, 0f);
            for (int field = 0; field < 2; field++, step *= -1f)
                drives.Set(field, x, plane.ToDrive(mean.Plus(step, UvPlane.Room<T>(mean, step, 1f))));
        }
    }
}
