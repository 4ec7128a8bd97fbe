namespace Fsc.Kernels;

/// <summary>Red, green and blue in turn, each dimmed to its greatest value in every zone.</summary>
/// <remarks>
/// This is the baseline for power. It has the breakup of <see cref="SequentialRgb"/>, so it shows what local dimming
/// saves by itself. Nothing makes up for the light that a zone loses to its neighbours, so a highlight beside a darker
/// zone clips.
/// </remarks>
public sealed record RgbDimmed() : ReorderableMethod("RGB")
{
    /// <inheritdoc/>
    public override string Name => "rgb-dimmed";

    /// <inheritdoc/>
    public override string Summary =>
        "Red, green and blue in turn, each at its zone's maximum. The baseline for power.";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("RGB");

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context)
    {
        ZoneStatistics<ColourPeaks> peaks = context.CreateStatistics(
            new ColourPeaks(),
            detail: MeasureDetail.EveryColour
        );
        return () =>
        {
            context.Plan(new Planner(peaks.Measure(), context.Drives));
            context.Solve(new PrimarySolver());
        };
    }

    /// <summary>Maxima 0 to 2: the zone's greatest red, green and blue.</summary>
    internal readonly struct ColourPeaks : IZoneMeasure
    {
        public StatisticCounts Counts => new(Means: 0, Maxima: 3);

        [MethodImpl(AggressiveInlining)]
        public void Measure<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IZonePixel<T>
        {
            Rgb<T> target = pixel.Target;
            pixel.Max(0, target.R);
            pixel.Max(1, target.G);
            pixel.Max(2, target.B);
        }
    }

    /// <summary>Lights each field's one colour at that colour's peak.</summary>
    internal readonly struct Planner(ZoneValues peaks, DrivePlanes drives) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            Rgb<T> peak = peaks.MaxRgb<T>(index: 0, zone: x);
            drives.Set(field: 0, channel: 0, zone: x, peak.R);
            drives.Set(field: 1, channel: 1, zone: x, peak.G);
            drives.Set(field: 2, channel: 2, zone: x, peak.B);
        }
    }
}
