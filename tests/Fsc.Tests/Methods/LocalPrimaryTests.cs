using CsCheck;
using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>The published methods that give each zone primaries of its own.</summary>
public class LocalPrimaryTests
{
    /// <summary>The most that 8-bit codes leave of a bright colour that the fields can show, in CIEDE2000.</summary>
    private const double QuantisationError = 0.15;

    private static readonly DisplayModel Zoned = Frames.Zoned(8, 6);

    /// <summary>What the two-field solve makes of an error in red, green and blue.</summary>
    private static readonly double[] ColourWeights = [1, 2, 0.5];

    public static TheoryData<string> Local => ["stencil", "stencil-180", "lpd", "two-field-rg", "two-field"];

    [Theory, MemberData(nameof(Local))]
    public void Grey_pictures_black_zones_and_flat_colours_come_out_right_and_smooth(string name)
    {
        Func<int, int, (double, double, double)>[] pictures =
        [
            (x, _) => (x / 95.0, x / 95.0, x / 95.0),
            (x, _) => x < 48 ? (0, 0, 0) : (0.3, 0.3, 0.3),
            (_, _) => (1, 1, 1),
            (_, _) => (0.002, 0.002, 0.002),
            (_, _) => (0.7, 0, 0),
            (_, _) => (0.6, 0.35, 0.1),
            (x, _) => (x / 190.0, x / 95.0, x / 380.0),
        ];
        foreach (Frame frame in pictures.Select(paint => Frames.Paint(96, 48, paint)))
        {
            FieldPlanes planes = frame.Encode(MethodList.Find(name), Zoned);

            // Beside a black zone the light sags by a few percent.
            Assert.InRange(Score.Of(frame, planes, Zoned, speed: 0).ErrorP99, 0, 2);

            // The pictures do not change downwards, so neither may any field.
            int[] codes = planes.LcCodes();
            int largestChange = Enumerable.Range(0, codes.Length).Max(i => Math.Abs(codes[i] - codes[InTopRow(i)]));
            Assert.InRange(largestChange, 0, 2);
        }

        static int InTopRow(int index) => index - index / 96 % 48 * 96;
    }

    [Fact]
    public void The_three_field_solve_inverts_what_it_can() =>
        Gen.Float[0, 1]
            .Array[12]
            .Sample(
                r =>
                {
                    Rgb<HostLane> a = new(0.5f + r[0], r[1] * 0.3f, r[2] * 0.3f);
                    Rgb<HostLane> b = new(r[3] * 0.3f, 0.5f + r[4], r[5] * 0.3f);
                    Rgb<HostLane> c = new(r[6] * 0.3f, r[7] * 0.3f, 0.5f + r[8]);
                    Rgb<HostLane> open = ThreeFields.Transmittances((a * r[9]).Plus(b, r[10]).Plus(c, r[11]), a, b, c);
                    Close.All(r[9..], [HostLane.First(open.R), HostLane.First(open.G), HostLane.First(open.B)], 0.004);
                },
                seed: "0000000000a1",
                iter: 2000,
                threads: 1
            );

    [Fact]
    public void The_two_field_solve_is_as_good_as_a_search_of_the_square() =>
        Gen.Float[0, 1]
            .Array[9]
            .Sample(
                r =>
                {
                    TwoFields.Transmittances<HostLane>(
                        new(r[0], r[1], r[2]),
                        new(r[3], r[4], r[5]),
                        new(r[6], r[7], r[8]),
                        1f,
                        out HostLane first,
                        out HostLane second
                    );
                    double best = Enumerable.Range(0, 41 * 41).Min(i => Cost(i % 41 / 40.0, i / 41 / 40.0));
                    return Cost(HostLane.First(first), HostLane.First(second)) <= best * 1.001 + 1e-4;

                    // The squared residuals, weighted by colour and towards the darkest ones.
                    double Cost(double p, double q) =>
                        ColourWeights
                            .Select(
                                (weight, c) => weight * Math.Pow(p * r[3 + c] + q * r[6 + c] - r[c], 2) / (r[c] + 0.01)
                            )
                            .Sum();
                },
                seed: "0000000000a1",
                iter: 500,
                threads: 1
            );

    [Theory]
    [InlineData(0.8, 0.1, 0.1, 0.3, 0.6, 0.1, 0.3, 0.1, 0.6)] // The gamut's edges moved in parallel.
    [InlineData(1.0, 0.06, 0.3, 0.5, 1.0, 0.15, 0.1, 0.2, 1.0)] // Turned one way: R ≥ 0.5 G, G ≥ 0.2 B, B ≥ 0.3 R.
    [InlineData(1.0, 0.5, 0.1, 0.06, 1.0, 0.2, 0.3, 0.15, 1.0)] // And the other way.
    public void Each_geometric_fit_finds_the_triangle_that_suits_it(params double[] corners)
    {
        // In u′v′ the three primaries weigh as their X + 15 Y + 3 Z.
        double[] weight = [3.660, 11.443, 4.115];
        double[][] colours =
        [
            .. corners
                .Chunk(3)
                .Select(shares => shares.Zip(weight, (share, w) => share / w).ToArray())
                .Select(c => c.Select(value => value / c.Max()).ToArray()),
        ];
        Frame frame = Frames.Paint(18, 2, (x, _) =>
            (colours[x % 3][0] / 2, colours[x % 3][1] / 2, colours[x % 3][2] / 2)
        );
        Image[] drives = Optics.Drives(frame.Encode(new Lpd { Margin = 0, Tolerance = 1e-6 }, new()), new());
        Close.All(
            [.. colours.SelectMany(colour => colour.Select(value => value / 2))],
            [.. drives.SelectMany(drive => drive.Values)],
            0.01
        );
    }

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(1, 1, 1)]
    [InlineData(0.5, 0.3, 0.1)]
    public void A_picture_of_one_colour_gains_three_times(double r, double g, double b) =>
        Close.All(
            [3 * r, 3 * g, 3 * b],
            Optics.Shown(Frames.Paint(48, 24, (_, _) => (r, g, b)).Encode(new LpdBoost { Knee = 0.1 }, Zoned), Zoned)[
                20,
                10
            ],
            0.03
        );

    [Fact]
    public void Balancing_narrows_the_gap_between_a_white_highlight_and_its_yellow_ground()
    {
        // The ground mixes two primaries, and the highlight sits on the third.
        Frame frame = Frames.Paint(60, 2, (x, _) => x < 18 ? (1, 1, 1) : (1, 0.75 + 0.005 * (x - 18), 0.4));
        Assert.True(
            Gains(2).Highlight > Gains(0).Highlight * 1.02
                && Gains(2).Ground / Gains(2).Highlight < Gains(0).Ground / Gains(0).Highlight,
            $"{Gains(0)} became {Gains(2)}"
        );

        (double Highlight, double Ground) Gains(double balance)
        {
            Image shown = Optics.Shown(frame.Encode(new LpdBoost { Balance = balance, Margin = 0 }, new()), new());
            return (shown[1, 5, 0], shown[0, 40, 0]);
        }
    }

    [Theory, MemberData(nameof(Album.Both), MemberType = typeof(Album))]
    public void Photographs_gain_about_the_published_headroom(string album)
    {
        double gain = Album
            .Named(album)
            .Pictures.Average(frame => frame.See(new LpdBoost(), Frames.Zoned(20, 12), new(), MeanGain));

        // Hammer (2014) has 1.43 on other pictures, and the Kodak photographs give 1.23.
        Assert.InRange(gain, 0.95 * 1.24, 1.43);

        static double MeanGain(Evaluator evaluator)
        {
            float[] seen = evaluator.Read(Sight.StillEye);
            float[] target = evaluator.Read(Sight.Target);
            return Enumerable.Range(0, seen.Length).Where(i => target[i] > 0.01).Average(i => seen[i] / target[i]);
        }
    }

    [Theory]
    [InlineData(LineWeight.None)]
    [InlineData(LineWeight.Luminance)]
    [InlineData(LineWeight.Saturation)]
    public void The_line_fit_keeps_a_yellow_and_white_picture_that_red_and_green_fields_lose(LineWeight weight)
    {
        Frame yellow = Frames.Paint(32, 2, (x, _) => (0.8, 0.8, 0.8 * (x % 2)));
        Frame magenta = Frames.Paint(32, 2, (x, _) => (0.8, 0.8 * (x % 2), 0.8));
        Assert.InRange(yellow.Measure(new TwoField { Weight = weight }, new()).Error, 0, QuantisationError);
        Assert.InRange(yellow.Measure(new TwoFieldRg(), new()).Error, 10, 100);
        Assert.InRange(magenta.Measure(new TwoFieldRg(), new()).Error, 0, QuantisationError);
    }

    [Theory]
    [InlineData(0.8, 0.1, 0.1)]
    [InlineData(0.1, 0.8, 0.1)]
    [InlineData(0.1, 0.1, 0.8)]
    [InlineData(0.1, 0.8, 0.8)]
    [InlineData(0.8, 0.1, 0.8)]
    public void The_line_fit_keeps_white_and_a_colour_on_any_side_of_it(double red, double green, double blue)
    {
        // Two colours lie on a line, so only quantisation is left.
        Frame frame = Frames.Paint(32, 2, (x, _) => x % 2 == 0 ? (red, green, blue) : (0.8, 0.8, 0.8));
        Assert.InRange(frame.Measure(new TwoField(), new()).Error, 0, QuantisationError);
    }

    [Fact]
    public void Two_field_errors_fall_as_zones_grow()
    {
        Frame frame = Seeing.Pattern("ramp,size=384x216");
        double[] errors =
        [
            .. new[] { (1, 1), (7, 4), (16, 9), (32, 18), (64, 36) }.Select(grid =>
                frame.Measure(new TwoField(), Frames.Zoned(grid.Item1, grid.Item2)).Error
            ),
        ];
        Assert.Equal(errors.OrderDescending(), errors);
    }

    [Fact]
    public void Stencil180_shows_all_the_green_in_one_field()
    {
        Frame frame = Frames.Scene(96, 48);
        Image[] fields = Optics.Emitted(frame.Encode(new Stencil180(), Zoned), Zoned);
        const int Plane = 96 * 48;
        Range green = Plane..(2 * Plane);

        Close.All(Decoding.ToLinear(frame).Values[green], fields[1].Values[green], 0.03);

        // The first field is red alone, and the last is blue alone.
        Assert.Equal(0, fields[0].Values[Plane..].Concat(fields[2].Values[..(2 * Plane)]).Max());
    }
}
