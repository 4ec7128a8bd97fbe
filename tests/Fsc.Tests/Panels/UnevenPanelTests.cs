using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>
/// LEDs that differ, fields of unequal length, an LC that is slower one way and in late rows, and few bits.
/// </summary>
public class UnevenPanelTests
{
    private static readonly Dictionary<string, string> Timings = new()
    {
        ["a slower fall"] = """ "response": 2, "fall": 5 """,
        ["late rows"] = """ "response": 4, "byRow": true """,
        ["late rows in two bands"] = """ "response": 4, "byRow": true, "scanRows": 2 """,
        ["unequal fields"] = """ "response": 3, "fieldLengths": [4, 5, 3] """,
        ["all of them"] = """ "response": 4, "fall": 2, "byRow": true, "fieldLengths": [4, 5, 3] """,
    };

    public static TheoryData<string> TimingNames => [.. Timings.Keys];

    [Outside]
    [Theory, MemberData(nameof(TimingNames))]
    public void The_light_is_that_of_the_differential_equation_on_every_back_end(string name)
    {
        DisplayModel display = WithGains(Timed(name));
        Frame[] frames = [Frames.Noise(Frames.Srgb(19, 6), 1), Frames.Noise(Frames.Srgb(19, 6), 2)];
        FieldPlanes[] planes = [.. frames.Select(frame => frame.Encode(new RgbDimmed(), display))];
        var panel = new SlowPanel(display);
        double[] expected = [.. planes.Select(panel.Show).ToArray()[^1].SelectMany(field => field.Values)];

        foreach (string backEnd in BackEnds.Names)
        {
            BackEnds.Run(backEnd, engine =>
            {
                using var encoder = new FrameEncoder(engine, display, new RgbDimmed(), frames[0].Format);
                using var evaluator = new Evaluator(engine, encoder.Run, frames[0].Format);
                evaluator.Show(frames[0], planes[0]);
                evaluator.Show(frames[1], planes[1]);
                Close.All(
                    expected,
                    [.. Enumerable.Range(0, 3).SelectMany(field => evaluator.Read(Sight.Field, field))],
                    2e-4,
                    backEnd
                );
            });
        }
    }

    [Theory, MemberData(nameof(TimingNames))]
    public void Methods_drive_such_an_lc_to_the_picture(string name)
    {
        DisplayModel display = Timed(name);
        Frame greys = Frames.Paint(24, 12, (x, _) => (0.3 + 0.005 * x, 0.35, 0.4 - 0.005 * x));
        foreach (Method method in (Method[])[new SequentialRgb(), new Optimal3()])
        {
            Image shown = Image.Sum(new SlowPanel(display).Show(greys.Encode(method, display)));
            Assert.InRange(Score.Differences(Decoding.ToLinear(greys), shown, 0).Average(), 0, 0.4);
        }
    }

    [Theory, InlineData(LedKind.Rgb, "stencil"), InlineData(LedKind.Rgbw, "stencil"), InlineData(LedKind.White, "max")]
    public void An_leds_light_is_its_drive_times_its_gain(LedKind leds, string method)
    {
        DisplayModel display = WithGains(
            new()
            {
                Panel = new() { Filters = leds == LedKind.White ? ColourFilters.Rgb : ColourFilters.None },
                Backlight = new()
                {
                    Columns = 5,
                    Rows = 3,
                    Leds = leds,
                },
            }
        );
        Frame frame = Frames.Scene(45, 27);
        Image expected = Optics.Shown(frame.Encode(MethodList.Find(method), display), display);

        Close.All(
            expected.Values,
            frame.See(MethodList.Find(method), display, new(), seen => seen.Read(Sight.StillEye)),
            1e-4
        );
    }

    [Theory, MemberData(nameof(Album.Both), MemberType = typeof(Album))]
    public void Gains_that_are_known_cost_little_and_unknown_ones_much(string album)
    {
        DisplayModel uneven = WithGains(Frames.StudyFsc);
        foreach (Frame frame in Album.Named(album).Pictures.Take(2))
        {
            Assert.InRange(ErrorOf(uneven), 0, 0.3);
            Assert.InRange(ErrorOf(Frames.StudyFsc), 1, 10);

            double ErrorOf(DisplayModel believed) =>
                Score
                    .Differences(
                        Decoding.ToLinear(frame),
                        Optics.Shown(frame.Encode(new Optimal3(), believed), uneven),
                        0
                    )
                    .Average();
        }
    }

    // At 24 px/frame, fields of 3, 6 and 3 parts flash in their middles 9 pixels apart. Those of 6, 3 and 3: 9 and 6.
    [Theory, InlineData("3, 6, 3", 9, 9), InlineData("6, 3, 3", 9, 6)]
    public void Unequal_fields_land_where_their_times_put_them(string lengths, int redToGreen, int greenToBlue)
    {
        var display = DisplayModel.Parse($$"""{ "timing": { "fieldLengths": [{{lengths}}] } }""");
        Frame line = Frames.Paint(100, 1, (x, _) => x == 50 ? (1, 1, 1) : (0, 0, 0));

        float[][] seen =
        [
            .. line.See(new SequentialRgb(), display, new(), evaluator => evaluator.Read(Sight.MovingEye)).Chunk(100),
        ];

        Close.All([1, 1, 1], [seen[0][50 + redToGreen], seen[1][50], seen[2][50 - greenToBlue]], 1e-4);
    }

    [Theory, MemberData(nameof(BackEnds.All), MemberType = typeof(BackEnds))]
    public void The_moving_eye_sees_unequal_fields_as_the_reference_does(string backEnd)
    {
        const double Speed = 13.7;
        DisplayModel display = WithGains(
            DisplayModel.Parse(
                """{ "backlight": { "columns": 3, "rows": 2 }, "timing": { "fieldLengths": [2, 7, 3] } }"""
            )
        );
        Frame frame = Frames.Noise(Frames.Srgb(53, 7));
        FieldPlanes planes = frame.Encode(new RgbDimmed(), display);

        // The fields' middles, in twelfths of a frame.
        Image expected = Score.Retina(Optics.Emitted(planes, display), Speed, times: [1 / 12.0, 5.5 / 12, 10.5 / 12]);

        BackEnds.Run(backEnd, engine =>
        {
            using var encoder = new FrameEncoder(engine, display, new RgbDimmed(), frame.Format);
            using var evaluator = new Evaluator(
                engine,
                encoder.Run,
                frame.Format,
                new() { Eye = new() { Speed = Speed } }
            );
            evaluator.Show(frame, planes);
            Close.All(expected.Values, evaluator.Read(Sight.MovingEye), 1e-4);
        });
    }

    [Theory, MemberData(nameof(BackEnds.All), MemberType = typeof(BackEnds))]
    public void Dither_takes_the_upper_code_where_Bayers_matrix_says(string backEnd)
    {
        const int Width = 37;
        const int Height = 19;
        const double Top = 15;
        var display = new DisplayModel
        {
            Panel = new() { Bits = 4, Dither = true },
        };
        Frame frame = Frames.Noise(Frames.Srgb(Width, Height));

        // The light of the codes that an 8-bit panel gets is what the dither is to keep.
        int[] fine = frame.Encode(new SequentialRgb(), new()).LcCodes();
        int[] expected =
        [
            .. fine.Select((code, i) => Dithered(Math.Pow(code / 255.0, 2.2), i % Width, i / Width % Height)),
        ];

        Assert.Equal(
            expected,
            BackEnds.Run(backEnd, engine => engine.Encode(frame, new SequentialRgb(), display)).LcCodes()
        );

        static int Dithered(double light, int x, int y)
        {
            int below = (int)(Top * Math.Pow(light, 1 / 2.2));
            (double lower, double upper) = (Math.Pow(below / Top, 2.2), Math.Pow((below + 1) / Top, 2.2));
            return below + (int)((light - lower) / (upper - lower) + (Bayer(x % 8, y % 8, 8) + 0.5) / 64);
        }

        // The matrix of side 2n is [[4M, 4M + 2], [4M + 3, 4M + 1]], where M is that of side n.
        static int Bayer(int x, int y, int side)
        {
            int half = side / 2;
            int[,] quadrants =
            {
                { 0, 2 },
                { 3, 1 },
            };
            return half == 0 ? 0 : 4 * Bayer(x % half, y % half, half) + quadrants[y / half, x / half];
        }
    }

    [Fact]
    public void The_flash_of_the_timing_is_that_share_of_a_field()
    {
        // At 50 frames a second a field has 20/3 ms, so 2 ms are 0.3 of it.
        var display = DisplayModel.Parse("""{ "frameRate": 50, "timing": { "flash": 2 } }""");
        Frame frame = Frames.Scene(96, 20);

        Close.All(Seen(new() { Flash = 0.3 }), Seen(new() { FlashFromTiming = true }), 1e-5);
        Assert.Equal(
            Seen(new()),
            frame.See(new SequentialRgb(), new(), new(), evaluator => evaluator.Read(Sight.MovingEye))
        );

        float[] Seen(EyeMotion eye) =>
            frame.See(new SequentialRgb(), display, new() { Eye = eye }, evaluator => evaluator.Read(Sight.MovingEye));
    }

    [Theory, InlineData(1), InlineData(4), InlineData(6)]
    public void Dither_keeps_the_mean_light_of_each_tile_between_two_codes(int bits)
    {
        var display = new DisplayModel
        {
            Panel = new() { Bits = bits, Dither = true },
        };
        double[] levels = [.. Frames.Floats(16, bits).Select(value => (double)value)];
        Frame tiles = Frames.Paint(8 * levels.Length, 8, (x, _) => (levels[x / 8], levels[x / 8], levels[x / 8]));
        FieldPlanes planes = tiles.Encode(new SequentialRgb(), display);

        // A tile has 64 steps between two codes. The target is first rounded to 8 bits, by up to 2.2 / 510 of white.
        double widestStep = 1 - Math.Pow(1 - 1.0 / display.Panel.TopCode, 2.2);
        Close.All(
            Decoding.ToLinear(tiles).Zones(levels.Length, 1, Enumerable.Average).Values,
            Optics.Shown(planes, display).Zones(levels.Length, 1, Enumerable.Average).Values,
            widestStep / 128 + 2.2 / 510
        );
        int[] codes = planes.LcCodes();
        var picture = new Image(8 * levels.Length, 8, (field, x, y) => codes[(field * 8 + y) * 8 * levels.Length + x]);
        Assert.InRange(picture.Zones(levels.Length, 1, tile => tile.Max() - tile.Min()).Values.Max(), 1, 1);
    }

    [Fact]
    public void Without_dither_a_coarse_panel_takes_the_nearest_code()
    {
        var display = new DisplayModel { Panel = new() { Bits = 4 } };
        Frame frame = Frames.Noise(Frames.Srgb(33, 9));

        double[] exact = [.. Decoding.ToLinear(frame).Values.Select(light => 15 * Math.Pow(light, 1 / 2.2))];

        Close.All(exact, frame.Encode(new SequentialRgb(), display).LcCodes(), 0.501);
    }

    [Theory]
    [InlineData("""{ "backlight": { "columns": 2, "gains": [[1, 1, 1]] } }""", "backlight.gains")]
    [InlineData("""{ "backlight": { "gains": [[1, 0, 1]] } }""", "backlight.gains")]
    [InlineData("""{ "timing": { "fieldLengths": [1, 0, 1] } }""", "timing.fieldLengths")]
    [InlineData("""{ "timing": { "fieldLengths": [1, 2] } }""", "timing.fieldLengths")]
    [InlineData("""{ "timing": { "fall": -1 } }""", "timing.fall")]
    [InlineData("""{ "panel": { "bits": 0 } }""", "panel.bits")]
    public void What_cannot_be_is_refused_by_its_key(string json, string key) =>
        Assert.Contains(
            key,
            Assert.ThrowsAny<FscException>(() => new SequentialRgb().Check(DisplayModel.Parse(json))).Message,
            StringComparison.Ordinal
        );

    /// <summary>Each LED is up to 15% off.</summary>
    internal static DisplayModel WithGains(DisplayModel display)
    {
        int leds = display.Backlight.LedsPerZone;
        IEnumerable<double> gains = Frames
            .Floats(leds * display.Backlight.Zones, 7)
            .Select(value => 0.85 + 0.3 * value);
        return display with { Backlight = display.Backlight with { Gains = new([.. gains.Chunk(leds)]) } };
    }

    internal static DisplayModel Timed(string name) =>
        DisplayModel.Parse(
            $$"""{ "backlight": { "columns": 3, "rows": 2 }, "timing": { "addressing": 2, "settling": 0.5, {{Timings[name]}} } }"""
        );
}
