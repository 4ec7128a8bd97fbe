using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>The options that give a method the form in its paper, as docs/methods.md describes them.</summary>
public class PublishedFormTests
{
    private static readonly DrgbFeedback ChensSearch = new() { Search = FeedbackSearch.BestTwo };

    [Theory]
    [InlineData("rygb", "BGRY")]
    [InlineData("rgbw", "RWGB")]
    [InlineData("rgbw-max", "RWGB")]
    [InlineData("rgbc-y", "RDGB")]
    [InlineData("d-fsc", "RDGB")]
    public void The_order_moves_a_four_field_methods_planes_and_changes_none(string name, string order)
    {
        var usual = (ReorderableMethod)MethodList.Find(name);
        Frame frame = Frames.Scene(24, 8);
        Image[] before = Optics.Emitted(frame.Encode(usual, new()), new());
        Image[] after = Optics.Emitted(frame.Encode(usual with { Order = order }, new()), new());
        Assert.Equal(
            order.Select(letter => before[usual.Order.IndexOf(letter, StringComparison.Ordinal)].Values),
            after.Select(field => field.Values)
        );
    }

    [Fact]
    public void Drgb_judges_its_colours_in_the_order_that_is_shown()
    {
        // An eye that moves a pixel in each field, over blocks of unrelated colours.
        float[] levels = Frames.Floats(3 * 16, seed: 3);
        Frame frame = Frames.Paint(64, 32, (x, _) => (levels[x / 4], levels[16 + x / 4] * 0.8, levels[32 + x / 4] / 2));
        Image row = Decoding.ToLinear(frame);
        List<int[]> chosen = [];
        foreach (string order in new[] { "DRGB", "RDGB", "GBDR", "RGBD" })
        {
            FieldPlanes planes = frame.Encode(new Drgb { Order = order, Speed = 4 }, new());
            int[] colour = Sevenths(planes, order.IndexOf('D', StringComparison.Ordinal));
            double least = Enumerable.Range(0, 512).Min(n => Breakup(row, order, [n % 8, n / 8 % 8, n / 64]));

            // The method looks at one pixel in eight.
            Assert.InRange(Breakup(row, order, colour), least, 1.01 * least);
            chosen.Add(colour);
        }

        Assert.Contains(chosen, colour => !colour.SequenceEqual(chosen[0]));
    }

    [Theory] // Chu, Chiu and Chen, §II-B: the primary that is least in the most pixels is left out.
    [InlineData(0.50, 0.51, 0.52, "0 7 7")]
    [InlineData(0.52, 0.50, 0.51, "7 0 7")]
    [InlineData(0.51, 0.52, 0.50, "7 7 0")]
    [InlineData(0.50, 0.50, 0.50, "7 7 7")]
    [InlineData(0.80, 0.50, 0.50, "7 7 7")]
    public void Chus_vote_counts_the_least_primary_by_however_little(double r, double g, double b, string colour)
    {
        Frame frame = Frames.Paint(20, 2, (_, _) => (r, g, b));
        Assert.Equal(colour, string.Join(' ', Sevenths(frame.Encode(new DFsc { VoteRatio = 1 }, new()), 3)));
        Assert.Equal([7, 7, 7], Sevenths(frame.Encode(new DFsc(), new()), 3));
    }

    [Theory] // Of 20 pixels, red is least in 8, green in 7 and blue in 5.
    [InlineData(0, "0 7 7")]
    [InlineData(0.35, "0 7 7")]
    [InlineData(0.5, "7 7 7")]
    public void The_largest_count_wins_unless_it_is_too_small(double majority, string colour)
    {
        Frame frame = Frames.Paint(20, 2, (x, _) =>
            (x < 8 ? 0.4 : 0.5, x is >= 8 and < 15 ? 0.4 : 0.5, x >= 15 ? 0.4 : 0.5)
        );
        FieldPlanes planes = frame.Encode(new DFsc { VoteRatio = 1, Majority = majority }, new());
        Assert.Equal(colour, string.Join(' ', Sevenths(planes, 3)));
    }

    [Fact]
    public void Grey_video_casts_no_votes()
    {
        Frame frame = Frames.BlackVideo(220, 16);
        for (int i = 0; i < 220 * 16; i++)
            frame.Data.Span[i] = (byte)(16 + i % 220);
        Assert.Equal([7, 7, 7], Sevenths(frame.Encode(new DFsc { VoteRatio = 1, Majority = 0 }, new()), 3));
    }

    [Fact]
    public void Hammers_saturation_gives_the_line_of_his_weighted_fit()
    {
        double[][] colours =
        [
            [0.8, 0.2, 0.1],
            [0.7, 0.6, 0.1],
            [0.3, 0.5, 0.4],
            [0.004, 0.002, 0.003],
            [0.9, 0.9, 0.9],
        ];
        Frame frame = Frames.Paint(20, 2, (x, _) => (colours[x % 5][0], colours[x % 5][1], colours[x % 5][2]));
        var method = new TwoField { Weight = LineWeight.HsvSaturation, Reach = 1 };
        Image[] drives = Optics.Drives(frame.Encode(method, new()), new());

        // Eq. 5.6 with the weights of §5.5.2: the line runs through the weighted mean, along the axis of most variance.
        double[] weights = [.. colours.Select(c => Math.Pow((c.Max() - c.Min()) / c.Max(), 2))];
        double u = Mean(p => p[0]);
        double v = Mean(p => p[1]);
        double angle =
            Math.Atan2(2 * Mean(p => (p[0] - u) * (p[1] - v)), Mean(p => Math.Pow(p[0] - u, 2) - Math.Pow(p[1] - v, 2)))
            / 2;
        (double sin, double cos) = Math.SinCos(angle);
        double deviation = Math.Sqrt(Mean(p => Math.Pow((p[0] - u) * cos + (p[1] - v) * sin, 2)));
        Close.All([u + deviation * cos, v + deviation * sin], Uv(drives[0][0, 0]), 5e-4);
        Close.All([u - deviation * cos, v - deviation * sin], Uv(drives[1][0, 0]), 5e-4);

        double Mean(Func<double[], double> of) => colours.Zip(weights, (c, w) => w * of(Uv(c))).Sum() / weights.Sum();
    }

    [Fact]
    public void Hammers_saturation_keeps_red_and_yellow_and_tints_their_white_ground()
    {
        // As in his Figure 5.4(d), where the ground turns yellow-orange.
        Frame frame = Frames.Paint(32, 2, (x, _) => x < 4 ? (0.8, 0.1, 0.05)
            : x < 8 ? (0.8, 0.6, 0.05)
            : (0.8, 0.8, 0.8));
        Image shown = Optics.Shown(frame.Encode(new TwoField { Weight = LineWeight.HsvSaturation }, new()), new());
        Close.All([0.8, 0.1, 0.05, 0.8, 0.6, 0.05], [.. shown[0, 0], .. shown[4, 0]], 0.01);
        Assert.InRange(shown[2, 20, 0] / shown[1, 20, 0], 0, 0.2);
    }

    [Fact]
    public void Hammers_saturation_shows_a_picture_in_which_no_pixel_counts()
    {
        Frame greys = Frames.Paint(32, 2, (x, _) => (x / 31.0, x / 31.0, x / 31.0));
        FieldPlanes planes = greys.Encode(new TwoField { Weight = LineWeight.HsvSaturation }, new());
        Close.All(Decoding.ToLinear(greys).Values, Optics.Shown(planes, new()).Values, 0.01);
    }

    // Worked on paper: the best, then the nearest to the midpoint of the best two. Digits are red, green, blue.
    [Theory]
    [InlineData(0, "000", "000", "000 700 070 770 007 707 077 777")]
    [InlineData(1, "777", "770", "777 775 772 575 755 572 752 555")]
    [InlineData(2, "772", "752", "772 762 763 662 761 773 663 753")]
    public void Chens_candidates_lie_between_the_best_two(int stage, string best, string second, string candidates)
    {
        using Engine engine = BackEnds.Cpu();
        using var memory = new Workspace(engine);
        View<int> colours = memory.Allocate<int>(8);
        View<int> state = memory.Upload<int>([stage, Number(best), Number(second)]);
        engine.LaunchEach(new BestTwoSearch.ProposeKernel(state, colours), 1);
        int[] found = new int[8];
        engine.Read(colours, found);
        Assert.Equal(candidates.Split(' ').Select(Number), found);

        static int Number(string digits) => digits[0] - '0' + 8 * (digits[1] - '0') + 64 * (digits[2] - '0');
    }

    [Fact]
    public void Chens_search_refines_from_one_bit_to_three_and_starts_again_when_breakup_rises()
    {
        // A picture of one chromaticity has no breakup under a dominant field of that colour.
        float[] grain = Frames.Floats(80 * 20);
        Frame warm = Tinted(7, 6, 2);
        Frame cool = Tinted(2, 6, 7);
        using Engine engine = BackEnds.Cpu();
        using var encoder = new FrameEncoder(engine, new(), ChensSearch, warm.Format);

        int[][] first = Show(warm, 5);
        Assert.All(first[0], level => Assert.True(level is 0 or 7));
        Assert.All(first[1], level => Assert.True(level is 0 or 2 or 5 or 7));
        Assert.All(first[2..], colour => Assert.Equal([7, 6, 2], colour));

        // The frame of the cut still tries the old candidates, and finds them all worse.
        int[][] second = Show(cool, 6);
        Assert.All(second[1], level => Assert.True(level is 0 or 7));
        Assert.All(second[3..], colour => Assert.Equal([2, 6, 7], colour));

        int[][] Show(Frame frame, int times) =>
            [.. Enumerable.Range(0, times).Select(_ => Sevenths(encoder.Encode(frame), 0))];

        Frame Tinted(int r, int g, int b) =>
            Frames.Paint(80, 20, (x, y) =>
                (grain[y * 80 + x] * r / 7, grain[y * 80 + x] * g / 7, grain[y * 80 + x] * b / 7)
            );
    }

    [Fact]
    public void Hammers_gain_is_the_spread_of_each_zones_own_headroom()
    {
        // All three fields are white. The left zones reach full drive and the right ones stay below the knee, so that
        // the zones differ in headroom. By Eq. 4.8 that of a grey is the sum of its zone's three drives.
        DisplayModel display = Frames.Zoned(6, 2);
        Frame frame = Frames.Paint(96, 16, (x, y) => x < 48 && y < 8 ? (0.9, 0.9, 0.9) : (0.3, 0.3, 0.3));
        var method = new LpdBoost { HeadroomFrom = HeadroomLight.OwnZone, Knee = 0.25 };
        FieldPlanes planes = frame.Encode(method, display);
        Image headroom = Image.Sum(Optics.Drives(planes, display));
        Assert.InRange(headroom.Values.Min(), 1, 1.5);
        Assert.Equal(3, headroom.Values.Max(), 0.01);

        // Eq. 4.9 spreads it as the light is spread. So the gain is just what the light allows, and each cell passes
        // its pixel's own level.
        Image gain = Optics.Backlight(headroom, display.Backlight, 96, 16);
        double[] expected = [.. gain.Values.Zip(Decoding.ToLinear(frame).Values, (g, light) => g * light)];
        Close.All(expected, Optics.Shown(planes, display).Values, 0.02);

        // The default spreads it twice: once as light, and again as gain.
        Image twice = Optics.Shown(frame.Encode(new LpdBoost { Knee = 0.25 }, display), display);
        Assert.InRange(expected.Zip(twice.Values, (a, b) => Math.Abs(a - b)).Max(), 0.1, 1);
    }

    [Fact]
    public void Pseudo_dimming_has_the_duty_of_chus_equation_10()
    {
        FieldPlanes planes = Frames.Scene(24, 8).Encode(new DFsc { Dimming = DFscDimming.Pseudo }, new());
        Assert.Equal(0.875, Published.Duty(planes, new()), 0.001);
    }

    [Theory] // By Eq. 4.7, three white fields give a grey three times its light.
    [InlineData(0.2)]
    [InlineData(0.3)]
    public void An_even_grey_has_a_headroom_of_three_and_gets_all_of_it_as_gain(double grey)
    {
        Frame frame = Frames.Paint(32, 16, (_, _) => (grey, grey, grey));
        DisplayModel display = Frames.Zoned(2, 1);
        FieldPlanes planes = frame.Encode(new LpdBoost { Knee = 0.01 }, display);
        Assert.Equal(3, Published.Headroom(planes, display), 0.05);
        Assert.Equal(3, Published.Gain(frame, planes, display), 0.05);
    }

    /// <summary>A field's drive on a display without zones, in sevenths of the top code.</summary>
    private static int[] Sevenths(FieldPlanes planes, int field) =>
        [.. planes.BlCodes().Skip(3 * field).Take(3).Select(code => (int)Math.Round(code * 7 / 4095.0))];

    private static double[] Uv(double[] rgb)
    {
        double[] xyz = Cie.Xyz(rgb);
        double sum = xyz[0] + 15 * xyz[1] + 3 * xyz[2];
        return [4 * xyz[0] / sum, 9 * xyz[1] / sum];
    }

    /// <summary>The mean ΔE*uv of a picture's top row under Chen's Eq. 4-1 to 4-4, at one pixel a field.</summary>
    private static double Breakup(Image picture, string order, int[] sevenths)
    {
        var target = new Image(picture.Width, 1, (c, x, _) => picture[c, x, 0]);
        var seen = new Image(picture.Width, 1, (c, x, _) =>
        {
            int later =
                order.IndexOf("RGB"[c], StringComparison.Ordinal) - order.IndexOf('D', StringComparison.Ordinal);
            int from = Math.Clamp(x + later, 0, picture.Width - 1);
            return Dominant(c, x) + target[c, from, 0] - Dominant(c, from);
        });
        return Metrics.Map(Metric.Cieluv, target, seen, pixelsPerDegree: 1, peak: 1).Average();

        double Dominant(int colour, int x) =>
            sevenths[colour]
            / 7.0
            * Enumerable.Range(0, 3).Min(c => sevenths[c] == 0 ? 1 : Math.Min(target[c, x, 0] * 7 / sevenths[c], 1));
    }
}
