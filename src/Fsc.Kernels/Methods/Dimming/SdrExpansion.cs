namespace Fsc.Kernels;

/// <summary>
/// Shows an SDR picture on an HDR display: its white at an ordinary luminance, and small highlights up to the display's
/// own. It changes the picture by design.
/// </summary>
/// <remarks>
/// Hammer (2014, ch. 8) only names the idea, so this is our reading. Every other method scales SDR white to the
/// display's peak.
/// </remarks>
public sealed record SdrExpansion : FilterMethod
{
    /// <inheritdoc/>
    public override string Name => "sdr-expansion";

    /// <inheritdoc/>
    public override string Summary =>
        "Shows SDR white at 203 cd/m², and small highlights up to the display's peak (our reading of Hammer 2014).";

    /// <summary>
    /// The luminance of large white areas, in cd/m². The default is the reference white of ITU-R BT.2408.
    /// </summary>
    [Option("The luminance of large white areas, in cd/m².", Least = 1, Most = 10_000)]
    public double White { get; init; } = 203;

    /// <summary>The level, in linear light, above which a pixel counts more and more as a highlight.</summary>
    [Option("The level, in linear light, above which a pixel counts more and more as a highlight.", Most = 0.99)]
    public double Knee { get; init; } = 0.6;

    /// <inheritdoc/>
    public override string? Objection(DisplayModel display) =>
        base.Objection(display)
        ?? (
            display.PeakLuminance > White
                ? null
                : FormattableString.Invariant($"needs a display that is brighter than {White} cd/m²")
        );

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context)
    {
        var curve = new Curve((float)(White / context.Display.PeakLuminance), (float)Knee);
        ZoneStatistics<Highlights> highlights = context.CreateStatistics(
            new Highlights(context.Filters, curve),
            detail: MeasureDetail.EveryColour
        );
        var around = new ZoneLight(context, planes: 1);
        var cover = new ZoneCover(context, planes: 1);
        LightModel boostMap = ZoneLight.OverPixels(context);
        View<float> boosts = context.Memory.Allocate<float>(context.Zones.Count);
        View<float> needs = context.Memory.Allocate<float>(context.Zones.Count);
        return () =>
        {
            // HDR input has its own highlights, and is left as it is.
            Curve now = context.Pictures.Placement.Format.Colour.Curve is HdrCurve ? curve with { White = 1 } : curve;
            ZoneValues found = highlights.Measure();
            context.Plan(new Planner(found, around.Of(found.Values), now, boosts, needs));
            context.Plan(
                new GreyDrives(cover.DrivesFor(needs), context.Drives, (float)context.Display.Backlight.Headroom)
            );
            boostMap.Spread(boosts, context.Zones.Count, 1);
            context.Solve(new Solver(context.Filters, now, boostMap.Field, (float)context.Display.Panel.Leak));
        };
    }

    /// <summary>The gain of a pixel: that of white up to the knee, and then rising as a parabola.</summary>
    internal readonly record struct Curve(float White, float Knee)
    {
        /// <summary>From 0 at the knee to 1 at the top.</summary>
        [MethodImpl(AggressiveInlining)]
        public T Highlight<T>(T level)
            where T : struct, ILanes<T>
        {
            T rise = T.AtLeast(level - Knee, 0f) * (1 / (1 - Knee));
            return rise * rise;
        }

        /// <param name="level">The pixel's greatest colour.</param>
        /// <param name="boost">The share of the way to the display's peak that a full highlight goes.</param>
        [MethodImpl(AggressiveInlining)]
        public T Gain<T>(T level, T boost)
            where T : struct, ILanes<T> => T.MulAdd(Highlight(level) * boost, 1 - White, White);
    }

    /// <summary>
    /// Mean 0: how much of the zone is highlight. Maxima 0 and 1: the light that a pixel needs, and its level.
    /// </summary>
    internal readonly struct Highlights(FilterSubpixels filters, Curve curve) : IZoneMeasure
    {
        public StatisticCounts Counts => new(Means: 1, Maxima: 2);

        [MethodImpl(AggressiveInlining)]
        public void Measure<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IZonePixel<T>
        {
            Rgb<T> target = pixel.Target;
            pixel.Mean(0, curve.Highlight(target.Largest()));
            pixel.Max(0, filters.Need(target));
            pixel.Max(1, target.Largest());
        }
    }

    /// <summary>A white page or a sky is no highlight, so the boost fades as they fill a zone's surroundings.</summary>
    internal readonly struct Planner(
        ZoneValues zones,
        View<float> coverage,
        Curve curve,
        View<float> boosts,
        View<float> needs
    ) : IKernel
    {
        // The share of the surroundings from which there is no boost. The value is our own.
        private const float LargeArea = 0.25f;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T boost = T.AtLeast(1f - T.Load(coverage, x) * (1 / LargeArea), 0f);
            T.Store(boosts, x, boost);
            T.Store(needs, x, zones.Max<T>(0, x) * curve.Gain(zones.Max<T>(1, x), boost));
        }
    }

    internal readonly struct Solver(FilterSubpixels filters, Curve curve, LightField boosts, float leak) : IPixelSolver
    {
        [MethodImpl(AggressiveInlining)]
        public void Solve<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IPanelPixel<T>
        {
            Rgb<T> target = pixel.Target;
            Rgb<T> transmittance =
                target / pixel.Light(0) * curve.Gain(target.Largest(), boosts.AtPixel(0, pixel.Column, pixel.Row));

            // A highlight that is short of light keeps its hue.
            transmittance *= 1f / T.Max(filters.Need(transmittance), 1f);
            filters.Show(ref pixel, (transmittance - Rgb<T>.Grey(leak)) * (1 / (1 - leak)));
        }
    }
}
