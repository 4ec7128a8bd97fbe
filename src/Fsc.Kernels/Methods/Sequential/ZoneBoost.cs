namespace Fsc.Kernels;

/// <summary>
/// Raises the fields' drives, and turns the light that is then spare into a gain for each pixel (Hammer 2014, §4.2).
/// </summary>
internal sealed class ZoneBoost(MethodContext context, float knee, float breakupWeight)
{
    private readonly (ZoneStatistics<Levels> Levels, ZoneLight Around)? contrast =
        breakupWeight > 0
            ? (context.CreateStatistics(new Levels(), detail: MeasureDetail.EveryColour), new(context, planes: 2))
            : null;
    private readonly LightModel gainMap = ZoneLight.OverPixels(context);
    private readonly View<float> gains = context.Memory.Allocate<float>(context.Zones.Count);

    /// <summary>For each zone, the share of the full boost that it gets.</summary>
    public View<float> Shares { get; } = context.Memory.Upload<float>([.. Enumerable.Repeat(1f, context.Zones.Count)]);

    /// <summary>Sets <see cref="Shares"/> for the current frame.</summary>
    public void Weigh()
    {
        if (contrast is var (levels, around))
            context.Plan(new ShareKernel(around.Of(levels.Measure().Values), breakupWeight, Shares));
    }

    /// <summary>Raises the dimmed drives of every field, and predicts their light.</summary>
    public void RaiseDrives()
    {
        var raise = new RaiseKernel(knee, (float)context.Display.Backlight.Headroom, Shares, context.Drives);
        context.Engine.Launch(raise, context.Zones.Count, context.Fields);
        context.Preview();
    }

    /// <summary>Each zone's mean headroom is its gain, which reaches the pixels through the PSF (Eq. 4.9).</summary>
    /// <param name="headroom">Mean 0 is the headroom of the pixels that are not black, and mean 1 their share.</param>
    public LightField Gain(ZoneValues headroom)
    {
        context.Plan(new GainKernel(headroom, gains));
        gainMap.Spread(gains, context.Zones.Count, 1);
        return gainMap.Field;
    }

    /// <summary>
    /// Means 0 and 1: the square root of each pixel's level, which is near to lightness, and its square.
    /// </summary>
    internal readonly struct Levels : IZoneMeasure
    {
        public StatisticCounts Counts => new(Means: 2);

        [MethodImpl(AggressiveInlining)]
        public void Measure<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IZonePixel<T>
        {
            T level = pixel.Target.Largest();
            pixel.Mean(0, T.Sqrt(level));
            pixel.Mean(1, level);
        }
    }

    /// <summary>Fringes need edges, so a zone's share falls with the variance of lightness around it.</summary>
    internal readonly struct ShareKernel(View<float> levels, float weight, View<float> shares) : IKernel
    {
        // At a weight of 1, a standard deviation of a tenth of white's lightness halves the boost. The value is our
        // own.
        private const float HalvingVariance = 0.01f;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T mean = T.Load(levels, x);
            T variance = T.AtLeast(T.Load(levels, shares.Length + x) - mean * mean, 0f);
            T.Store(shares, x, 1f / T.MulAdd(variance, weight / HalvingVariance, 1f));
        }
    }

    /// <summary>
    /// Eq. 4.5 and 4.6: a primary above the knee goes to full drive, and a darker one rises in proportion.
    /// </summary>
    internal readonly struct RaiseKernel(float knee, float headroom, View<float> shares, DrivePlanes drives) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            Rgb<T> drive = drives.Get<T>(y, x);
            T factor = headroom / T.Max(drive.Largest(), knee * headroom);
            drives.Set(y, x, drive * (factor - (factor - 1f) * (1f - T.Load(shares, x))));
        }
    }

    /// <summary>Each zone's gain: the mean headroom of its pixels that are not black, and at least 1.</summary>
    internal readonly struct GainKernel(ZoneValues headroom, View<float> gains) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> =>
            T.Store(gains, x, T.Max(headroom.Mean<T>(0, x) / T.Max(headroom.Mean<T>(1, x), Floors.NoLight), 1f));
    }
}
