using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>PSFs that reach across a grid of many zones.</summary>
public class LongTailTests
{
    private static readonly Dictionary<string, PointSpread> Tails = new()
    {
        ["Chen's"] = new LorentzianSpread(1),
        ["Hammer's"] = new LorentzianSpread(0.8, Exponent: 1),
        ["the heaviest"] = new LorentzianSpread(1, Exponent: 0.5),
        ["a flattened one"] = new LorentzianSpread(1.5) { Aspect = 0.6 },
        ["a narrow core"] = new GaussianSumSpread(
            new([
                [0.2, 1],
                [4, 0.002],
            ])
        ),
        ["a measured one"] = new MeasuredSpread([Sampled(new LorentzianSpread(0.9), 7, 17)], 7),
        ["a halo"] = new GaussianSumSpread(
            new([
                [0.6, 1],
                [7, 0.005],
            ])
        ),
    };

    public static TheoryData<string> Names => [.. Tails.Keys];

    [Theory, MemberData(nameof(Names))]
    public void The_light_is_within_a_thousandth_of_the_sum_over_all_zones(string name)
    {
        const int Width = 67;
        const int Height = 37;
        var backlight = new Backlight
        {
            Columns = 48,
            Rows = 27,
            Psf = Tails[name],
        };
        float[] noise = Frames.Floats(backlight.Zones);

        // Noise, a lit corner with hard edges, and stripes that are about as wide as the tail's narrowest Gaussian.
        var drives = new Image(48, 27, (c, x, y) => c == 0 ? noise[y * 48 + x]
            : c == 1 ? (x < 17 && y < 11 ? 1 : 0)
            : x / 3 % 2);
        Image expected = Optics.DirectSum(drives, (x, y) => backlight.Psf.At(x, y), Width, Height);
        using Engine engine = BackEnds.Cpu();
        using var predictor = new LightPredictor(engine, backlight, Width, Height);

        Assert.True(new SeparablePsf(backlight, phases: 2).Tail is not null || backlight.Psf is MeasuredSpread);
        foreach (
            (double[] plane, double[] exact) in drives
                .Values.Chunk(backlight.Zones)
                .Zip(expected.Values.Chunk(Width * Height))
        )
        {
            float[] light = new float[Width * Height];
            predictor.Predict(Array.ConvertAll(plane, drive => (float)drive), light);
            Close.All(exact, light, 1e-3);
        }
    }

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 48)];

    [Theory, MemberData(nameof(Seeds))]
    public void So_is_that_of_any_shape_on_any_grid(int seed)
    {
        const int Width = 71;
        const int Height = 43;
        var random = new Random(seed);
        (int columns, int rows) = (random.Next(1, 33), random.Next(1, 19));
        PointSpread psf = (seed % 6) switch
        {
            0 => new LorentzianSpread(Between(0.25, 3), Exponent: random.Next(1, 4)),
            1 => new GaussianSumSpread(
                new([
                    [Between(0.25, 0.8), 1],
                    [Between(1, 5), Between(0.002, 0.1)],
                ])
            ),
            2 => new SuperGaussianSpread(Between(0.6, 2), Between(2, 4)),
            3 => new WindowSpread(Between(0.3, 1), Between(0.3, 0.8)),
            4 => new MeasuredSpread([Sampled(new SechSpread(Between(0.6, 1.2)), 9, 3)], 9),
            _ => new MeasuredSpread([Sampled(new GaussianSpread(0.55), 16, 2)], 16) { Normalise = false },
        };
        var backlight = new Backlight
        {
            Columns = columns,
            Rows = rows,
            Psf = psf with { Aspect = Between(0.8, 1.25) },
        };
        float[] drives = [.. Enumerable.Range(0, backlight.Zones).Select(_ => (float)random.Next(2))];
        float[] light = new float[Width * Height];
        using Engine engine = BackEnds.Cpu();
        using var predictor = new LightPredictor(engine, backlight, Width, Height);

        predictor.Predict(drives, light);

        var lit = new Image(columns, rows, (_, x, y) => drives[y * columns + x]);
        Image exact = Optics.DirectSum(lit, (x, y) => backlight.Psf.At(x, y), Width, Height, psf.IsNormalised);
        Close.All(exact.Values[..light.Length], light, 1e-3);

        double Between(double least, double most) => double.Lerp(least, most, random.NextDouble());
    }

    [Fact]
    public void The_backward_pass_is_the_transpose_of_the_forward_one()
    {
        using Engine engine = BackEnds.Cpu();
        using var memory = new Workspace(engine);
        var backlight = new Backlight
        {
            Columns = 30,
            Rows = 19,
            Psf = Tails["Hammer's"],
        };
        var lattice = new PsfLattice(memory, backlight, phases: 2, planes: 3, SeparablePsf.Coarse);
        (float[] drives, float[] gradient) = (Noise(lattice.Drives.Length, 1), Noise(lattice.Light.Length, 2));
        float[] gains = Read(lattice.Gain);
        View<float> back = lattice.NewRows(3);

        engine.Write<float>(drives, lattice.Drives);
        lattice.Forward();
        lattice.Backward(
            memory.Upload<float>([
                .. gradient.Select((value, i) => value * gains[i % (lattice.Samples * lattice.Pitch)]),
            ]),
            back
        );

        // ⟨A d, g⟩ = ⟨d, Aᵀ g⟩.
        Assert.NotNull(lattice.Psf.Tail);
        Close.Relative(Dot(Read(lattice.Light), gradient), Dot(drives, Read(back)), 1e-4);

        float[] Noise(int length, int seed) =>
            [
                .. Frames
                    .Floats(length, seed)
                    .Select(
                        (value, i) =>
                            (uint)(i % lattice.Pitch - lattice.Origin) < backlight.Zones ? value * value * value : 0
                    ),
            ];

        float[] Read(View<float> view)
        {
            float[] values = new float[view.Length];
            engine.Read<float>(view, values);
            return values;
        }

        static double Dot(float[] one, float[] other) => one.Zip(other, (a, b) => (double)a * b).Sum();
    }

    [Theory, InlineData("optimal-3"), InlineData("optimal-dimming")]
    public void Methods_show_a_picture_under_it(string name)
    {
        Method method = MethodList.Find(name);

        Figures figures = Album.Named(Album.Generated).Pictures[0].Measure(method, UnderChensTail(method), hold: 2);

        Assert.InRange(figures.Error, 0, 0.35);
        Assert.InRange(figures.Power, 0.1, 0.9);
    }

    // Scattered highlights hold all of lp's zones near full drive, so its power is judged on a plainer picture.
    [Fact]
    public void The_linear_programme_lights_a_picture_under_it_and_dims_its_dark_half()
    {
        const int Width = 256;
        const double Bright = 0.5;
        const double Dark = 0.05;
        Method method = MethodList.Find("lp");
        DisplayModel display = UnderChensTail(method);
        Frame halves = Frames.Paint(Width, 192, (x, _) =>
            x < Width / 2 ? (Bright, Bright, Bright) : (Dark, Dark, Dark)
        );

        Figures ofPicture = Album.Named(Album.Generated).Pictures[0].Measure(method, display, hold: 2);
        Figures ofHalves = halves.Measure(method, display, hold: 2);

        Assert.InRange(ofPicture.Error, 0, 0.35);
        Assert.InRange(ofHalves.Error, 0, 0.35);

        // No drives give the light with less than its mean, and even ones give it with the brighter half's level.
        Assert.InRange(ofHalves.Power, (Bright + Dark) / 2, Bright);
    }

    private static MeasuredTable Sampled(PointSpread psf, int samplesPerPitch, int pitches)
    {
        int half = samplesPerPitch * pitches;
        double[] places = [.. Enumerable.Range(-half, 2 * half + 1).Select(i => (double)i / samplesPerPitch)];
        return new([.. places.Select(y => Array.ConvertAll(places, x => psf.At(x, y)))]);
    }

    private static DisplayModel UnderChensTail(Method method)
    {
        DisplayModel usual = Frames.UsualDisplay(method);
        return usual with
        {
            Backlight = usual.Backlight with { Columns = 32, Rows = 24, Headroom = 2, Psf = Tails["Chen's"] },
        };
    }
}
