namespace Fsc.Kernels;

/// <summary>
/// Zone statistics in grey levels from 0 to 1. As in Shieh's hardware, an LED's light is in proportion to its level.
/// </summary>
internal sealed class GreyLevels(MethodContext context, GreyBacklight rule)
{
    private readonly ZoneStatistics<LevelMeasure> levels = context.CreateStatistics(
        new LevelMeasure(new(context.Memory, 1 / LevelHistogram.Gamma))
    );
    private readonly LevelHistogram? histogram = rule == GreyBacklight.Imf ? new(context, ZoneGrid.Whole) : null;

    /// <summary>Sets a white backlight, and gives the statistics.</summary>
    public ZoneValues Plan()
    {
        ZoneValues measured = levels.Measure();

        // Only IMF reads the histogram. Under the other rules any buffer will do in its place.
        View<float> shares = histogram?.Count() ?? measured.Values;
        context.Plan(new Planner(measured, (int)rule, shares, context.Drives));
        return measured;
    }

    /// <summary>Means 0 to 2 and maxima 0 to 2: each colour's level. Mean 3: the greatest colour's.</summary>
    internal readonly struct LevelMeasure(PowerCurve toLevel) : IZoneMeasure
    {
        public StatisticCounts Counts => new(Means: 4, Maxima: 3);

        [MethodImpl(AggressiveInlining)]
        public void Measure<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IZonePixel<T>
        {
            Rgb<T> target = pixel.Target;
            Rgb<T> level = new(toLevel.Apply(target.R), toLevel.Apply(target.G), toLevel.Apply(target.B));
            pixel.Mean(0, level.R);
            pixel.Mean(1, level.G);
            pixel.Mean(2, level.B);
            pixel.Mean(3, level.Largest());
            pixel.Max(0, level.R);
            pixel.Max(1, level.G);
            pixel.Max(2, level.B);
        }
    }

    internal readonly struct Planner(ZoneValues levels, int rule, View<float> shares, DrivePlanes drives) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            bool fromMaximum = rule == (int)GreyBacklight.Imf || rule == (int)GreyBacklight.Max;
            T level = fromMaximum ? levels.MaxRgb<T>(0, x).Largest() : levels.Mean<T>(3, x);
            if (rule == (int)GreyBacklight.Root)
                level = T.Sqrt(level);
            if (rule == (int)GreyBacklight.Imf)
                level = LevelHistogram.LevelAt<T>(shares, 0f, T.Min(level, 1f)) * (1f / LevelHistogram.TopLevel);
            drives.Set(0, x, Rgb<T>.Grey(level));
        }
    }
}
