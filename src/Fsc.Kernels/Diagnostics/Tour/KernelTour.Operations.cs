using System.Runtime.InteropServices;

namespace Fsc.Kernels;

internal static partial class KernelTour
{
    // The side of a zone that is just large enough to be reduced in three steps.
    private const int LargeZone = 1030;

    private static TourStop[] Operations =>
        [
            new("zone statistics", engine =>
            {
                using var meter = new ZoneMeter(engine, Width, Height, ZoneGrid.Of(Zones));
                return Filled(3 * Zones.Zones, result => meter.Measure(Noise(Width * Height), result));
            }),
            new("statistics of a large zone", engine =>
            {
                using var meter = new ZoneMeter(engine, LargeZone, LargeZone, ZoneGrid.Whole);
                return Filled(3, result => meter.Measure(Noise(LargeZone * LargeZone), result));
            }),
            .. Enum.GetValues<LightPrediction>()
                .Select(prediction => new TourStop($"light by {Names.Spell(prediction)}", engine =>
                {
                    using var predictor = new LightPredictor(engine, Zones, Width, Height, prediction);
                    return Filled(Width * Height, result => predictor.Predict(Noise(Zones.Zones), result));
                })),
            new("redistribution", engine =>
                Filled(4 * 99, result =>
                    new Redistributor(engine).Split(
                        Noise(3 * 99),
                        Noise(3 * 99, 2),
                        result.AsSpan(0, 99),
                        result.AsSpan(99)
                    )
                )
            ),
            new("quantisation", engine =>
            {
                using var quantiser = new Quantiser(engine, new() { Panel = new() { Bits = 10 } });
                ushort[] codes = new ushort[2 * 99];
                quantiser.ToLcCodes(Noise(99), MemoryMarshal.AsBytes(codes.AsSpan(0, 99)));
                quantiser.ToLedCodes(Noise(99), codes.AsSpan(99));
                return [.. codes];
            }),
            new("retinal integration", engine =>
            {
                using var integrator = new RetinalIntegrator(
                    engine,
                    OfSize(Width, Height),
                    fields: 2,
                    new() { Speed = 5 }
                );
                return Filled(3 * Width * Height, result =>
                    integrator.Integrate(Noise(2 * result.Length), result, fixedField: 1)
                );
            }),
            .. Enum.GetValues<Metric>()
                .Select(metric => new TourStop($"metric {MetricList.Of(metric).Name}", engine =>
                {
                    using var comparer = new PictureComparer(engine, OfSize(Width, Height));
                    float[] map = new float[Width * Height];
                    DifferenceFigures figures = comparer.Compare(
                        Noise(3 * map.Length),
                        Noise(3 * map.Length, 2),
                        metric,
                        map
                    );
                    double[] summary =
                    [
                        figures.Mean,
                        figures.Max,
                        figures.P50,
                        figures.P99,
                        figures.P999,
                        figures.Score,
                    ];
                    return [.. map, .. summary.Select(figure => (float)figure)];
                })),
        ];
}
