namespace Fsc.Kernels;

/// <summary>Maxima 0 to 2: the transmittance that each of three fields would need under its present light.</summary>
internal readonly struct ThreeFieldNeed : IZoneMeasure
{
    public StatisticCounts Counts => new(Maxima: 3);

    [MethodImpl(AggressiveInlining)]
    public void Measure<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IZonePixel<T>
    {
        Rgb<T> transmittances = ThreeFields.Transmittances(
            pixel.Target,
            pixel.Light(0),
            pixel.Light(1),
            pixel.Light(2)
        );
        pixel.Max(0, transmittances.R);
        pixel.Max(1, transmittances.G);
        pixel.Max(2, transmittances.B);
    }
}
