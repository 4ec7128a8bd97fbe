namespace Fsc.Kernels;

/// <summary>
/// Two fields (Cheng, Huang and others 2009, as Hammer 2014 describes it in §5.2): one shows the red and one the green,
/// and each zone mixes into both the blue that fits best, by least squares. The constants of the fit are our own.
/// </summary>
public sealed record TwoFieldRg() : ReorderableMethod("RG")
{
    /// <inheritdoc/>
    public override string Name => "two-field-rg";

    /// <inheritdoc/>
    public override string Summary =>
        "A red and a green field, each with some blue. It loses yellow beside white (Cheng, Huang and others 2009).";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => [new('R', Leds.Red | Leds.Blue), new('G', Leds.Cyan)];

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context)
    {
        ZoneStatistics<Moments> moments = context.CreateStatistics(new Moments(), detail: MeasureDetail.EveryColour);
        var neighbourhood = new ZoneLight(context, Moments.Products);
        var cover = new ZoneCover(context, 2);
        return () =>
        {
            View<float> measured = moments.Measure().Values;
            View<float> products = neighbourhood.Of(measured);
            View<float> levels = cover.DrivesFor(measured.Slice(Moments.Products * context.Zones.Count));
            context.Plan(new Planner(products, levels, (float)context.Display.Backlight.Headroom, context.Drives));
            context.Solve(new Solver());
        };
    }

    /// <summary>
    /// Means 0 to 4: RR, RG, GG, RB and GB, over brightness so that dark pixels count too. Maxima 0 and 1: red and
    /// green.
    /// </summary>
    internal readonly struct Moments : IZoneMeasure
    {
        public const int Products = 5;

        // Added to the brightness, so that the noise in nearly black pixels counts for little.
        private const float DarkOffset = 0.03f;

        public StatisticCounts Counts => new(Means: Products, Maxima: 2);

        [MethodImpl(AggressiveInlining)]
        public void Measure<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IZonePixel<T>
        {
            Rgb<T> target = pixel.Target;
            Rgb<T> scaled = target * ((T)1f / (target.Sum() + DarkOffset));
            pixel.Mean(0, scaled.R * target.R);
            pixel.Mean(1, scaled.R * target.G);
            pixel.Mean(2, scaled.G * target.G);
            pixel.Mean(3, scaled.R * target.B);
            pixel.Mean(4, scaled.G * target.B);
            pixel.Max(0, target.R);
            pixel.Max(1, target.G);
        }
    }

    /// <summary>Fits blue ≈ withRed × red + withGreen × green over each zone, and sets both fields' drives.</summary>
    internal readonly struct Planner(View<float> moments, View<float> levels, float headroom, DrivePlanes drives)
        : IKernel
    {
        // The most blue in a field, as a multiple of its own colour.
        private const float MostBlue = 3f;

        // Scales the diagonal of the normal equations, so that they can be solved where red and green go together.
        private const float Ridge = 1.001f;
        private const float RidgeSquared = 1.002f;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T rr = T.Load(moments, x) + Floors.Divisor;
            T rg = T.Load(moments, drives.Zones + x);
            T gg = T.Load(moments, 2 * drives.Zones + x) + Floors.Divisor;
            T rb = T.Load(moments, 3 * drives.Zones + x);
            T gb = T.Load(moments, 4 * drives.Zones + x);

            // Solve for the red field by Cramer's rule. Then fit each field again, with the other held in range.
            T withRed = T.Min(T.Max((rb * gg * Ridge - gb * rg) / (rr * gg * RidgeSquared - rg * rg), 0f), MostBlue);
            T withGreen = T.Min(T.Max((gb - rg * withRed) / gg, 0f), MostBlue);
            withRed = T.Min(T.Max((rb - rg * withGreen) / rr, 0f), MostBlue);
            drives.Set(0, x, new Rgb<T>(1f, 0f, withRed) * T.Min(T.Load(levels, x), headroom));
            drives.Set(1, x, new Rgb<T>(0f, 1f, withGreen) * T.Min(T.Load(levels, drives.Zones + x), headroom));
        }
    }

    /// <summary>Red and green are exact. Blue is whatever comes with them.</summary>
    internal readonly struct Solver : IPlainSolver
    {
        [MethodImpl(AggressiveInlining)]
        public void Solve<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IPanelPixel<T>
        {
            Rgb<T> needed = pixel.Needed;
            pixel.Show(0, needed.R / pixel.Light(0, 0));
            pixel.Show(1, needed.G / pixel.Light(1, 1));
        }
    }
}
