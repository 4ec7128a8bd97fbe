using CsCheck;
using Fsc.Tests.Reference;
using MathNet.Numerics.Statistics;

namespace Fsc.Tests;

/// <summary>Each colour difference against published values and the reference.</summary>
public class MetricTests
{
    [Fact]
    public void The_published_pairs_hold_in_double_precision()
    {
        Assert.Equal(34, SharmaPairs.All.Length);
        Assert.All(SharmaPairs.All, p =>
        {
            Assert.Equal(p[6], ColourDifference.Ciede2000(new(p[0], p[1], p[2]), new(p[3], p[4], p[5])), 1e-4);
            Assert.Equal(p[6], ColourDifference.Ciede2000(new(p[3], p[4], p[5]), new(p[0], p[1], p[2])), 1e-4);
            Assert.Equal(p[6], Cie.Ciede2000(p[..3], p[3..6]), 1e-4);
        });
    }

    [Fact]
    public void The_kernel_meets_the_published_pairs_those_on_the_hue_discontinuity_too() =>
        Assert.All(SharmaPairs.All, p =>
        {
            Assert.Equal(p[6], InLanes(p[..3], p[3..6]), 2e-4);
            Assert.Equal(p[6], InLanes(p[3..6], p[..3]), 2e-4);
        });

    [Fact]
    public void The_kernel_and_both_double_versions_agree_on_any_pair() =>
        Gen.Double[0, 1]
            .Array[7]
            .Sample(
                r =>
                {
                    double[] a = [100 * r[0], 200 * r[1] - 100, 200 * r[2] - 100];
                    double[] b = [.. a.Select((value, i) => value + (r[3 + i] - 0.5) * 150 * Math.Pow(r[6], 3))];
                    double expected = Cie.Ciede2000(a, b);
                    double inDouble = ColourDifference.Ciede2000(new(a[0], a[1], a[2]), new(b[0], b[1], b[2]));

                    // The formula jumps where the hues are opposite, so rounding may pick either side.
                    double fromOpposite = Math.Abs(Math.Abs(Math.Atan2(a[2], a[1]) - Math.Atan2(b[2], b[1])) - Math.PI);
                    bool kernelAgrees = Math.Abs(InLanes(a, b) - expected) < 1e-4 + 1e-4 * expected;
                    return fromOpposite < 1e-4 || (kernelAgrees && Math.Abs(inDouble - expected) < 1e-9);
                },
                seed: "0000000000a1",
                iter: 20_000,
                threads: 1
            );

    [Theory]
    [InlineData(Metric.Ciede2000, 0.002)]
    [InlineData(Metric.Cielab, 0.001)]
    [InlineData(Metric.Cie94, 0.002)]
    [InlineData(Metric.Cieluv, 0.001)]
    [InlineData(Metric.ChenLuv, 0.0002)]
    [InlineData(Metric.Uv, 0.00001)]
    [InlineData(Metric.Itp, 0.1)]
    [InlineData(Metric.SCielab, 0.02)]
    [InlineData(Metric.Rcs, 0.001)]
    [InlineData(Metric.RcsChroma, 0.001)]
    public void Each_metric_and_its_summary_match_the_reference(Metric metric, double tolerance)
    {
        const int width = 111;
        const int height = 73;
        var display = new DisplayModel
        {
            Panel = new()
            {
                Width = width,
                Height = height,
                Diagonal = 4,
            },
            ViewingDistance = 0.5,
            PeakLuminance = 600,
        };
        using Engine engine = BackEnds.Cpu();
        float[] first = engine.Decode(Frames.Scene(width, height));
        float[] map = new float[width * height];
        float[] second =
        [
            .. Frames.Floats(first.Length).Select((noise, i) => first[i] * (1 + (noise - 0.3f) * (i % 7) / 4)),
        ];
        first = WithPlainBorder(first);
        second = WithPlainBorder(second);
        using var comparer = new PictureComparer(engine, display);
        DifferenceFigures figures = comparer.Compare(first, second, metric, map);

        // 0.5 m is 653.8 of these pixels.
        Close.All(Metrics.Map(metric, AsImage(first), AsImage(second), 653.8 * Math.PI / 180, 600), map, tolerance);
        double[] sorted = [.. map.Select(value => (double)value).Order()];
        Close.Relative(sorted.Average(), figures.Mean, 1e-6);
        Close.Relative(sorted.Sum(), figures.Sum, 1e-6);
        Assert.Equal(sorted[^1], figures.Max);
        Close.Relative(Quantile(0.5), figures.P50, 4e-3);
        Close.Relative(Quantile(0.95), figures.P95, 4e-3);
        Close.Relative(Quantile(0.99), figures.P99, 4e-3);
        Close.Relative(Quantile(0.995), figures.P995, 4e-3);
        Assert.Equal(figures.Mean, comparer.Mean(first, second, metric));
        Assert.Equal(default, comparer.Compare(first, first, metric));

        double Quantile(double share) => SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);

        // A wide blur takes two steps, and repeats the edge in each.
        // That is the plain blur wherever the border has no detail across it.
        static float[] WithPlainBorder(float[] planes) =>
            [
                .. new Image(width, height, (c, x, y) =>
                    planes[(c * height + Math.Clamp(y, 20, height - 21)) * width + Math.Clamp(x, 20, width - 21)]
                ).Values.Select(value => (float)value),
            ];

        static Image AsImage(float[] planes) => new(width, height, (c, x, y) => planes[(c * height + y) * width + x]);
    }

    [Fact]
    public void Grey_steps_come_out_as_calculated_by_hand()
    {
        using Engine engine = BackEnds.Cpu();
        using var comparer = new PictureComparer(
            engine,
            new()
            {
                Panel = new() { Width = 1, Height = 1 },
                PeakLuminance = 1000,
            }
        );
        float[] white = [1, 1, 1];
        float[] eighth = [0.125f, 0.125f, 0.125f];
        float[] tenth = [0.1f, 0.1f, 0.1f];

        // L* falls from 100 to 116 / 2 − 16; PQ puts 1000 and 100 cd/m² at 0.7518 and 0.5081.
        Assert.All([Metric.Cielab, Metric.Cieluv, Metric.Cie94, Metric.ChenLuv], metric =>
            Assert.Equal(58, comparer.Compare(white, eighth, metric).Mean, 1e-3)
        );
        Assert.Equal(720 * (0.7518 - 0.5081), comparer.Compare(white, tenth, Metric.Itp).Mean, 0.1);
        Assert.Equal(0, comparer.Compare(white, new float[3], Metric.Uv).Mean, 1e-5);
    }

    [Outside]
    [Fact]
    public void A_large_map_has_the_same_percentiles_on_a_gpu_and_only_figures_come_back()
    {
        var display = new DisplayModel
        {
            Panel = new() { Width = 411, Height = 207 },
        };
        float[] first = Frames.Floats(3 * 411 * 207, 1);
        float[] second = Frames.Floats(first.Length, 2);
        Assert.Equal(BackEnds.Run("Scalar", Compare), BackEnds.Run(BackEnds.OpenCL, Compare));

        DifferenceFigures Compare(Engine engine)
        {
            using var comparer = new PictureComparer(engine, display);
            (engine as GpuEngine)?.Traffic.Take();
            DifferenceFigures figures = comparer.Compare(first, second, Metric.Ciede2000);
            Assert.InRange((engine as GpuEngine)?.Traffic.Take().BytesDown ?? 0, 0, 64);
            return figures;
        }
    }

    [Theory]
    [InlineData(0.15)]
    [InlineData(3)]
    [InlineData(30)]
    public void The_sensitivity_weighting_passes_a_grating_as_Kellys_function_does(double speed)
    {
        // At 3°/s, k is 6.1 and the peak is at 2πρ = 45.9 / 5: 6.1 × 3 × 9.18² / e² = 208.7.
        Assert.Equal(208.7, Vision.ContrastSensitivity(Vision.MostVisibleFrequency(3), 3), 0.05);

        var display = new DisplayModel
        {
            Panel = new()
            {
                Width = 8000,
                Height = 1,
                Diagonal = 8000 / 25.4,
            },
            ViewingDistance = 0.06 * 180 / Math.PI,
        };
        using Engine engine = BackEnds.Cpu();
        using var comparer = new PictureComparer(engine, display, speed);
        foreach (double share in new[] { 0.5, 1, 2 })
        {
            // At 60 pixels a degree, a grating along the luminance signal alone.
            double frequency = share * Vision.MostVisibleFrequency(speed);
            Triple step = (SpatialFilter.ToOpponent * Primaries.Bt709.ToXyz()).Inverse() * new Triple(0.1, 0, 0);
            float[] grating =
            [
                .. from c in new[] { step.X, step.Y, step.Z }
                from x in Enumerable.Range(0, 8000)
                select (float)(c * double.CosPi(2 * frequency * (x - 4000) / 60)),
            ];
            float[] map = new float[8000];
            comparer.Compare(new float[24000], grating, Metric.Rcs, map);
            Assert.Equal(Vision.ContrastSensitivity(frequency, speed) / 208.7, map[4000], 0.02);
        }
    }

    private static float InLanes(double[] a, double[] b) =>
        HostLane.First(
            Ciede2000.OfLab(
                new Lab<HostLane>((float)a[0], (float)a[1], (float)a[2]),
                new Lab<HostLane>((float)b[0], (float)b[1], (float)b[2])
            )
        );
}
