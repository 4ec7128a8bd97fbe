namespace Fsc.Kernels;

/// <summary>
/// Tone mapping that knows the backlight: HDR highlights go above the display's white wherever a zone has the headroom,
/// and are compressed to the light that is really behind them.
/// </summary>
/// <remarks>Hammer (2014, Eq. 8.3) only names the idea, so this is our reading. SDR input is merely dimmed.</remarks>
public sealed record HeadroomToneMap : FilterMethod
{
    /// <inheritdoc/>
    public override string Name => "headroom-tone-map";

    /// <inheritdoc/>
    public override string Summary =>
        "Shows HDR highlights above white, as far as each zone's headroom allows (our reading of Hammer 2014).";

    /// <summary>The mean drive up to which zones may go above 1. A full-on backlight is 1.</summary>
    [Option("The mean drive up to which zones may go above 1. A full-on backlight is 1.", Most = 16)]
    public double PowerCap { get; init; } = 1;

    /// <inheritdoc/>
    public override string? Objection(DisplayModel display) =>
        base.Objection(display)
        ?? (display.Backlight.Headroom > 1 ? null : "needs a backlight with a headroom above 1");

    internal override double HighlightRange(DisplayModel display) =>
        Math.Min(display.Backlight.Headroom, PqCurve.MaxLuminance / display.PeakLuminance);

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context)
    {
        int zones = context.Zones.Count;
        float headroom = (float)context.Display.Backlight.Headroom;
        ZoneStatistics<PeakNeed> needs = context.CreateStatistics(
            new PeakNeed(context.Filters),
            detail: MeasureDetail.EveryColour
        );
        var cover = new ZoneCover(context, planes: 1);
        var meter = new PlaneMeter(context.Memory, zones, 2, new(1, 2));
        View<float> parts = context.Memory.Allocate<float>(2 * zones);
        View<float> means = meter.NewResult();
        var solver = new FilterSolver(context.Display, context.Filters, LcCompensation.Colour, LcClipping.Soft);
        return () =>
        {
            float range =
                context.Pictures.Placement.Format.Colour.Curve is HdrCurve ? (float)HighlightRange(context.Display) : 1;

            // Soft clipping leaves a pixel alone up to its knee, so each zone asks for that much more than it needs.
            context.Plan(
                new SplitKernel(cover.DrivesFor(needs.Measure().Values), range / FilterSolver.Knee, headroom, parts)
            );
            meter.Measure(parts, zones, means);
            context.Plan(new CapKernel(parts, means, (float)PowerCap, context.Drives));
            context.Solve(solver with { LightScale = 1 / range });
        };
    }

    /// <summary>Splits the drive that each zone asks for into its part up to 1, and the rest.</summary>
    internal readonly struct SplitKernel(View<float> needs, float scale, float headroom, View<float> parts) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T drive = T.AtMost(T.Load(needs, x) * scale, headroom);
            T.Store(parts, x, T.AtMost(drive, 1f));
            T.Store(parts, needs.Length + x, T.AtLeast(drive - 1f, 0f));
        }
    }

    /// <summary>Gives each zone its first part, and one share of its rest, so that the cap holds.</summary>
    internal readonly struct CapKernel(View<float> parts, View<float> means, float cap, DrivePlanes drives) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            float share = Math.Min(1, Math.Max(0, cap - T.Read(means, 0)) / (T.Read(means, 1) + Floors.Divisor));
            drives.Set(0, x, Rgb<T>.Grey(T.MulAdd(T.Load(parts, drives.Zones + x), share, T.Load(parts, x))));
        }
    }
}
