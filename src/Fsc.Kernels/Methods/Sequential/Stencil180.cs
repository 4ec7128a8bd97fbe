namespace Fsc.Kernels;

/// <summary>
/// Stencil-FSC in three fields, which Shieh (2010) names but does not set out. In our reading the dominant field
/// carries all the green, with as much red and blue as nearly every pixel of the zone can take. Red and blue fields add
/// the rest. Every constant here is our own.
/// </summary>
public sealed record Stencil180() : ReorderableMethod("RDB")
{
    /// <inheritdoc/>
    public override string Name => "stencil-180";

    /// <inheritdoc/>
    public override string Summary =>
        "Three fields: all the green with the red and blue that fit, then the rest (our reading of Shieh 2010).";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("DRB");

    /// <summary>
    /// The surplus of red or blue that a pixel may get, in linear light. More lowers breakup and raises error.
    /// </summary>
    [Option(
        "The surplus of red or blue that a pixel may get, in linear light. More lowers breakup and raises error.",
        Most = 1
    )]
    public double Tolerance { get; init; } = 0.004;

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context)
    {
        ZoneStatistics<Ratios> ratios = context.CreateStatistics(
            new Ratios((float)Tolerance),
            detail: MeasureDetail.EveryColour
        );
        var greenCover = new ZoneCover(context, 1);
        var residuals = new FieldDimmer<Residual>(context, new(), firstField: 1);
        return () =>
        {
            ZoneValues measured = ratios.Measure();
            View<float> greenPeaks = measured.Values.Slice(Ratios.GreenPeakRow * context.Zones.Count);
            View<float> green = greenCover.DrivesFor(greenPeaks);
            float headroom = (float)context.Display.Backlight.Headroom;
            context.Plan(new Planner(measured, green, headroom, context.Zones, context.Drives));
            context.Light(0);
            EvenDrives.Set(context, 1, firstField: 1);
            residuals.Dim();
            context.Solve(new Solver());
        };
    }

    /// <summary>Finds the dominant field's transmittance from green alone, and returns the residual.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Rgb<T> Split<T, TPixel>(ref TPixel pixel, out T dominant)
        where T : struct, ILanes<T>
        where TPixel : struct, IPixel<T>
    {
        Rgb<T> needed = pixel.Needed;
        Rgb<T> light = pixel.Light(0);
        dominant = T.AtMost(needed.G / light.G, 1f);
        return Redistribution.Residual(needed, light, dominant);
    }

    /// <summary>
    /// Means 0 to 2: the colour. Maximum 0: green. Minima 0 and 1: red over green and blue over green, with the
    /// tolerance.
    /// </summary>
    internal readonly struct Ratios(float tolerance) : IZoneMeasure
    {
        // Rows of ZoneValues.Values, which holds the means, then the maxima, then the minima.
        public const int GreenPeakRow = 3;
        public const int LeastRatioRow = 4;

        public StatisticCounts Counts => new(Means: 3, Maxima: 1, Minima: 2);

        [MethodImpl(AggressiveInlining)]
        public void Measure<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IZonePixel<T>
        {
            Rgb<T> target = pixel.Target;
            T perGreen = (T)1f / T.AtLeast(target.G, Floors.NoLight);
            pixel.Mean(0, target.R);
            pixel.Mean(1, target.G);
            pixel.Mean(2, target.B);
            pixel.Max(0, target.G);
            pixel.Min(0, (target.R + tolerance) * perGreen);
            pixel.Min(1, (target.B + tolerance) * perGreen);
        }
    }

    /// <summary>Sets the dominant field: its green as given, and its red and blue as ratios to that.</summary>
    internal readonly struct Planner(
        ZoneValues ratios,
        View<float> green,
        float headroom,
        ZoneGrid zones,
        DrivePlanes drives
    ) : IKernel
    {
        // A greater ratio of red or blue to green means that there is next to no green.
        private const float GreatestRatio = 2f;

        // A zone keeps its own colour while its drive is at most this many times its own greatest green.
        private const float OwnColourRange = 2f;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            // A zone that is lit mostly for its neighbours' sake takes their colour.
            var neighbours = new Neighbours<T>(zones, x);
            T level = T.Min(T.Load(green, x), headroom);
            T ownShare = T.Min(ratios.Max<T>(0, x) * OwnColourRange / (level + Floors.NoLight), 1f);
            drives.Set(0, 1, x, level);

            // Colour 0 is red and 1 is blue, so twice the colour is its channel.
            for (int colour = 0; colour < 2; colour++)
            {
                T least = GreatestRatio;
                for (int i = 0; i < Neighbours<T>.BlockZones; i++)
                    least = T.Min(least, Ratio(colour, neighbours.InBlock(i)));
                T ratio = T.MulAdd(Ratio(colour, T.Index + x) - least, ownShare, least);
                drives.Set(0, 2 * colour, x, ratio * level);
            }
        }

        /// <summary>The ratio of red or blue to green that a zone can take.</summary>
        [MethodImpl(AggressiveOptimization)]
        private T Ratio<T>(int colour, T zone)
            where T : struct, ILanes<T>
        {
            // The tolerance may not tint a dark zone beyond its mean colour. The floors give a black zone the greatest
            // ratio, so that it sets no limit.
            T mean =
                (T.Gather(ratios.Values, 2 * colour * zones.Count, zone) + GreatestRatio * Floors.NoLight)
                / (T.Gather(ratios.Values, zones.Count, zone) + Floors.NoLight);
            T least = T.Gather(ratios.Values, (Ratios.LeastRatioRow + colour) * zones.Count, zone);
            return T.Min(T.Min(least, mean), GreatestRatio);
        }
    }

    /// <summary>Maxima 0 and 1: the red and blue that are still wanted.</summary>
    internal readonly struct Residual : IZoneMeasure
    {
        public StatisticCounts Counts => new(Maxima: 2);

        [MethodImpl(AggressiveInlining)]
        public void Measure<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IZonePixel<T>
        {
            Rgb<T> residual = Split<T, TPixel>(ref pixel, out _);
            pixel.Max(0, residual.R);
            pixel.Max(1, residual.B);
        }
    }

    internal readonly struct Solver : IPlainSolver
    {
        [MethodImpl(AggressiveInlining)]
        public void Solve<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IPanelPixel<T>
        {
            Rgb<T> residual = Split(ref pixel, out T dominant);
            pixel.Show(0, dominant);
            pixel.Show(1, residual.R / pixel.Light(1, 0));
            pixel.Show(2, residual.B / pixel.Light(2, 2));
        }
    }
}
