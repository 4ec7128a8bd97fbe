using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>PSNR, SSIM, visible halos, and a metric of an application's own.</summary>
public class PlainMetricTests
{
    private static readonly Image Waves = new(61, 37, (c, x, y) =>
        Math.Pow(0.5 + 0.5 * Math.Sin(0.3 * x + c) * Math.Cos(0.23 * y), 2)
    );

    // From scikit-image 0.19.3 on the sRGB signals, with data_range=1; and for SSIM gaussian_weights=True, sigma=1.5
    // and use_sample_covariance=False.
    [Theory]
    [InlineData("clipped", 23.384858, 0.8947625)]
    [InlineData("leaking", 27.431655, 0.9725090)]
    [InlineData("chequered", 23.095617, 0.8639912)]
    public void Psnr_and_ssim_are_those_of_scikit_image(string fault, double decibels, double similarity)
    {
        var seen = new Image(61, 37, (c, x, y) => fault switch
            {
                "clipped" => Math.Min(Waves[c, x, y], 0.5),
                "leaking" => Waves[c, x, y] + 0.02,
                _ => Waves[c, x, y] * (1.2 - 0.5 * ((x / 5 + y / 3) % 2)),
            });

        Assert.Equal(decibels, Compare(Waves, seen, Metric.Psnr).Figures.Score, 1e-3);
        Assert.Equal(similarity, Compare(Waves, seen, Metric.Ssim).Figures.Score, 2e-5);
        Assert.Equal(1, Compare(seen, seen, Metric.Ssim).Figures.Score);
    }

    [Fact]
    public void A_halo_is_seen_where_it_is_over_the_glare()
    {
        // From three picture heights away, one of 37 rows takes up 1/111 of a radian.
        const double Degrees = 180 / Math.PI / 111;
        const double Leak = 1e-4;
        var star = new Image(61, 37, (_, x, y) => (x, y) == (30, 18) ? 1 : 0);

        (DifferenceFigures figures, float[] map) = Compare(
            star,
            new(61, 37, (c, x, y) => star[c, x, y] + Leak),
            Metric.VisibleHalo
        );

        double[] expected =
        [
            .. Enumerable.Range(0, map.Length).Select(i => Leak / Hidden(double.Hypot(i % 61 - 30, i / 61 - 18))),
        ];
        Close.All([.. expected.Select(_ => 1)], [.. map.Zip(expected, (found, exact) => found / exact)], 2e-3);
        Assert.Equal(expected.Average(halo => halo > 1 ? 1 : 0), figures.Score, 1e-6);
        Assert.InRange(figures.Score, 0.5, 0.99);

        static double Hidden(double pixels) =>
            0.001 / new DisplayModel().PeakLuminance
            + (pixels == 0 ? 0.02 : Vision.Glare(pixels * Degrees) / (111 * 111));
    }

    [Fact]
    public void The_coarse_veil_of_a_large_picture_is_near_the_sum_over_its_pixels()
    {
        const int Width = 480;
        const double Degrees = 0.07;
        (int X, int Y)[] lit =
        [
            .. from y in Enumerable.Range(100, 40) from x in Enumerable.Range(200, 40) select (x, y),
        ];
        float[] picture = new float[Width * 270];
        Array.ForEach(lit, pixel => picture[pixel.Y * Width + pixel.X] = 1);
        using Engine engine = BackEnds.Cpu();

        float[] veil = GlareVeil.Of(engine, picture, Width, Degrees);

        foreach (int x in (int[])[255, 280, 470])
        {
            double sum = lit.Sum(pixel => Vision.Glare(Degrees * double.Hypot(pixel.X - x, pixel.Y - 120)));
            Close.Relative(sum * Math.Pow(double.DegreesToRadians(Degrees), 2), veil[120 * Width + x], 0.05);
        }
    }

    [Fact]
    public async Task An_applications_own_metric_serves_comparisons_and_studies()
    {
        var definition = new MetricDefinition("green-gap", context => context.Pixelwise(new GreenGap(10)));
        Metric gap = MetricList.Register(definition);
        using var scratch = new Scratch();
        using Engine engine = BackEnds.Cpu();
        var study = new Study
        {
            Inputs = ["pattern:scene,size=64x36,frames=1"],
            Methods = [new SequentialRgb()],
            Metrics = [gap],
        };

        await new StudyRunner(engine, scratch.Folder).RunAsync(study, TestContext.Current.CancellationToken);

        Assert.Equal(0.2, Compare(Waves, new(61, 37, (c, x, y) => Waves[c, x, y] + 0.02 * c), gap).Figures.Score, 1e-5);
        Assert.InRange(Csv.Rows(scratch["results.csv"])[0].Number("green-gap.error"), 1e-6, 10 * 2.2 / 510);
        Assert.Equal([gap], Study.Load(scratch.Write("again.json", study.ToJson())).Metrics);
        Assert.Equal(gap, MetricList.Register(definition));
        Assert.Throws<SettingsException>(() => MetricList.Register(definition with { Name = "flip" }));
        Assert.Throws<SettingsException>(() => MetricList.Register(definition with { Name = "a.b" }));
    }

    [Fact]
    public void Each_built_in_metric_is_spelt_as_its_value() =>
        Assert.All(Enum.GetValues<Metric>(), metric => Assert.Equal(Names.Spell(metric), MetricList.Of(metric).Name));

    private static (DifferenceFigures Figures, float[] Map) Compare(Image first, Image second, Metric metric)
    {
        using Engine engine = BackEnds.Cpu();
        using var comparer = new PictureComparer(
            engine,
            new()
            {
                Panel = new() { Width = first.Width, Height = first.Height },
            }
        );
        float[] map = new float[first.Width * first.Height];
        return (comparer.Compare(Floats(first), Floats(second), metric, map), map);

        static float[] Floats(Image image) => Array.ConvertAll(image.Values, value => (float)value);
    }

    private readonly struct GreenGap(float scale) : IDifference
    {
        public T Between<T>(in Rgb<T> first, in Rgb<T> second)
            where T : struct, ILanes<T> => T.Abs(second.G - first.G) * scale;
    }
}
