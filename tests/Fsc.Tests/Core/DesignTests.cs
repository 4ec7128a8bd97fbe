namespace Fsc.Tests;

/// <summary>PSF fits, LED calibration and the design sheet.</summary>
public class DesignTests
{
    [Fact]
    public void The_fit_recovers_each_family_from_a_noisy_measurement()
    {
        Close.Relative(0.7, Best<GaussianSpread>((x, y) => Math.Exp(-(x * x + y * y) / 0.49)).Width, 0.02);
        Close.Relative(0.9, Best<SechSpread>((x, y) => 1 / Math.Cosh((x * x + y * y) / 0.81)).Width, 0.02);
        SuperGaussianSpread flat = Best<SuperGaussianSpread>(
            (x, y) => Math.Exp(-Math.Pow(Math.Abs(x / 1.1), 3) - Math.Pow(Math.Abs(y / 1.1 / 0.8), 3))
        );
        LorentzianSpread wide = Best<LorentzianSpread>((x, y) => Math.Pow(1 + (x * x + y * y) / 0.64, -1.5));
        MeasuredTable terms = Best<GaussianSumSpread>(
            (x, y) => Math.Exp(-(x * x + y * y) / 0.36) + 0.3 * Math.Exp(-(x * x + y * y) / 2.25)
        ).Terms;

        Close.All(
            [.. Enumerable.Repeat(1.0, 9)],
            [
                flat.Width / 1.1,
                flat.Exponent / 3,
                flat.Aspect / 0.8,
                wide.Width / 0.8,
                wide.Exponent / 1.5,
                wide.Power / 2,
                terms[0, 0] / 0.6,
                terms[1, 0] / 1.5,
                terms[1, 1] / 0.3,
            ],
            0.02
        );

        static T Best<T>(Func<double, double, double> shape) =>
            Assert.IsType<T>(PsfFit.All(Measure(shape, 0.002), 8)[0].Psf);
    }

    [Fact]
    public void The_penalty_trades_error_for_an_even_backlight()
    {
        MeasuredTable image = Measure((x, y) => Math.Exp(-(x * x + y * y) / 0.49), 0.02);

        // By Poisson's summation, the ripple of Gaussians is 8 exp(−π² width²).
        Close.Relative(8 * Math.Exp(-Math.PI * Math.PI * 0.49), PsfFit.All(image, 8)[0].Ripple, 0.1);
        Assert.InRange(PsfFit.All(image, 8, mostRipple: 0.01)[0].Ripple, 0, 0.011);
    }

    [Fact]
    public void Dot_correction_aims_at_the_median_or_at_what_the_dimmest_can_reach()
    {
        var leds = new Backlight { Leds = LedKind.White, Columns = 3 };
        var measured = new MeasuredTable([
            [80],
            [100],
            [120],
        ]);

        Assert.Equal([30, 24, 20], LedCalibration.Correct(leds, measured, 24).Backlight.DotCorrection!.Column(0));
        Assert.Equal([63, 50, 42], LedCalibration.Correct(leds, measured).Backlight.DotCorrection!.Column(0));

        // Above level 24 this driver gives half as much for each step, so 30 units of light take level 36.
        var response = new MeasuredTable([
            [0, 0],
            [24, 24],
            [64, 44],
        ]);
        Backlight corrected = LedCalibration.Correct(leds, measured, 24, response).Backlight;
        Assert.Equal([36, 24, 20], corrected.DotCorrection!.Column(0));
    }

    [Fact]
    public void Gamut_areas_are_hsus()
    {
        Assert.Equal(0.074, Primaries.Standards["ntsc"].GamutArea(), 0.001);
        Assert.Equal(
            0.089,
            new Primaries(Xy(0.52, 0.52), Xy(0.11, 0.58), Xy(0.16, 0.14), Chromaticity.D65).GamutArea(),
            0.001
        );

        static Chromaticity Xy(double u, double v) => new(9 * u / (6 * u - 16 * v + 12), 4 * v / (6 * u - 16 * v + 12));
    }

    [Fact]
    public void Glare_follows_cie_146()
    {
        float[] point = new float[31];
        point[0] = 1;

        using Engine engine = BackEnds.Cpu();
        Assert.Equal(10 + 5.05 * 2 + 0.00125, Vision.Glare(1, age: 62.5), 1e-9);
        Close.Relative(
            (0.01 + 0.055 * 1.0256 + 0.00125) * Math.Pow(Math.PI / 360, 2),
            GlareVeil.Of(engine, point, 31, 0.5)[20],
            1e-4
        );
        Close.All(GlareVeil.Of(engine, point, 31, 0.5), EyeGlare.VeilOfRow(point, 0.5), 1e-8);
    }

    [Fact]
    public void The_sheet_agrees_with_sums_on_paper()
    {
        // From three diagonals, a 4:3 screen spans 15.2° by 11.4°, and its diagonal 18.9°: Chen's ten zones of 2°.
        var display = new DisplayModel
        {
            Panel = new()
            {
                Width = 1600,
                Height = 1200,
                Diagonal = 1 / 0.0254,
                Contrast = 1000,
            },
            Backlight = new() { Columns = 16, Rows = 12 },
            ViewingDistance = 3,
        };
        using Engine engine = BackEnds.Cpu();
        DisplaySheet sheet = new(engine, display);
        DisplaySheet global = new(engine, display with { Backlight = new() });

        Assert.Equal((8, 6), sheet.AdvisedZones);
        Close.Relative(1 / Math.PI, sheet.DirectContribution, 0.001);
        Close.Relative(Math.Pow(1.3863 / 1.7726, 2), sheet.Uniformity, 0.001);

        // The steepest slope of an edge is Σ 2 x w(x) = 0.623 over x = 0.5, 1.5, …, in a zone of 0.95°.
        Close.Relative(Math.PI / 100 * 0.95 / 0.623, sheet.InvisibleStep, 0.01);
        Close.Relative(1000, global.CornerBoxContrast, 0.001);
        Assert.True(sheet.CornerBoxContrast > 10_000 && sheet.HaloOverGlare < global.HaloOverGlare);
    }

    [Fact]
    public void The_tools_write_display_files()
    {
        using var scratch = new Scratch();

        // A Gaussian 12 samples wide, which is 1.2 pitches.
        const string Spot = "geq=lum=60000*exp(-(pow(X-41\\,2)+pow(Y-38\\,2))/144)";
        scratch.FFmpeg($"-f lavfi -i color=size=80x80,format=gray16le,{Spot} -frames:v 1", "spot.png");
        scratch.Write("one.json", "{}");
        scratch.Write("leds.csv", "red;green;blue\n1,5;2;3\n");

        const string Fit = "design fit-psf spot.png --curve linear --samples-per-pitch 10 --shape gaussian";
        Tool.RunIn(scratch, [.. Fit.Split(' '), "-d", "one.json", "-o", "a.json"]).Succeeded();
        Tool.RunIn(scratch, "design", "dot-correction", "leds.csv", "--level", "24", "-d", "a.json", "-o", "b.json")
            .Succeeded();

        Backlight found = DisplayModel.Load(scratch["b.json"]).Backlight;
        Close.Relative(1.2, Assert.IsType<GaussianSpread>(found.Psf).Width, 0.005);
        Assert.Equal([24, 24, 24], found.DotCorrection!.Row(0));
    }

    /// <summary>A camera's view of one zone: 8 samples a pitch, off centre, with stray light and noise.</summary>
    private static MeasuredTable Measure(Func<double, double, double> shape, double noise)
    {
        const int Samples = 63;
        var random = new MathNet.Numerics.Distributions.Normal(0, noise, new Random(1));
        return new([.. Enumerable.Range(0, Samples).Select(Row)]);

        double[] Row(int y) => [.. Enumerable.Range(0, Samples).Select(x => Reading(x, y))];

        double Reading(int x, int y) => 500 * (shape((x - 32.3) / 8, (y - 29.6) / 8) + 0.01 + random.Sample());
    }
}
