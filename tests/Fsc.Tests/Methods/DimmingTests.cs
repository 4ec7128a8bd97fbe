using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>The published methods for panels with colour filters.</summary>
public class DimmingTests
{
    private static readonly DisplayModel Study = DisplayModel.Load("study-dimming");
    private static readonly DisplayModel OneZone = new() { Panel = new() { Filters = ColourFilters.Rgb } };

    [Theory]
    [InlineData("full-on", 0.259, 0.696, 1.00)]
    [InlineData("max", 0.233, 1.438, 0.60)]
    [InlineData("root", 0.705, 12.13, 0.45)]
    [InlineData("average", 3.436, 24.96, 0.23)]
    public void Zone_statistics_match_the_separate_implementation(string name, double error, double p99, double power)
    {
        Score score = Album.Named(Album.Kodak).ScoreOf(MethodList.Find(name));

        Close.All([1.0, 1, 1], [score.Error / error, score.ErrorP99 / p99, score.Power / power], 0.02);
    }

    [Fact]
    public void Dca_lowers_only_green_in_the_published_example()
    {
        // A backlight in step 6 of 8, with green in step 2 and blue in step 5.
        // Red, at or above the backlight, is left alone.
        double[] drive = DriveOf(new Dca { Grey = GreyBacklight.Average }, Levels(x => (176, 48, 144)));

        Close.All([176, 176 - 64, 176], [.. drive.Select(value => value * 255)], 0.2);
    }

    [Fact]
    public void Scc_takes_the_average_root_or_maximum_by_the_eighth_of_the_mean() =>
        Close.All(
            [20 / 255.0, Math.Sqrt(64 / 255.0), 200 / 255.0],
            DriveOf(new Scc(), Levels(x => x % 2 == 0 ? (10, 48, 100) : (30, 80, 200))),
            1e-3
        );

    [Fact]
    public void Imf_gives_a_zone_the_level_below_which_its_own_share_of_pixels_lies()
    {
        // The greatest level is 0.8 of the scale, and 0.8 of an even spread from 0 to 204 lies under 163.
        Assert.Equal(163, 255 * DriveOf(new Imf(), Levels(x => (x * 204 / 255, 0, 0)))[0], 1.5);
    }

    [Fact]
    public void Percentiles_and_chois_scaling_let_their_share_of_pixels_clip()
    {
        Frame ramp = Levels(x => (0, x, 0));

        Assert.Equal(Math.Pow(0.5, 2.2), DriveOf(new PercentileDimming { Percentile = 50 }, ramp)[0], 0.01);
        Assert.Equal(Math.Pow(0.75, 2.2), DriveOf(new ScalingChoi { Clipped = 25 }, ramp)[0], 0.01);
    }

    [Fact]
    public void Chengs_and_iranlis_scaling_use_the_whole_panel_under_half_the_light()
    {
        Frame dull = Levels(x => (64 + x / 2, 64 + x / 2, 64 + x / 2));
        Image stretched = Shown(new ScalingCheng(), dull);
        Image equalised = Shown(new ScalingIranli(), dull);

        Close.All([0, 0.5], [stretched[0, 0, 0], stretched[0, 255, 0]], 0.005);
        Close.All(
            [0.5 * Math.Pow(0.25, 2.2), 0.5 * Math.Pow(0.5, 2.2), 0.5],
            [equalised[0, 63, 0], equalised[0, 127, 0], equalised[0, 255, 0]],
            0.005
        );
    }

    [Fact]
    public void The_global_oled_limit_darkens_everything_and_the_local_one_only_what_is_hot()
    {
        Frame frame = Frames.Paint(256, 72, (x, y) => x < 160 ? (1, 1, 1) : (0.1, 0.1, 0.1));
        Image global = Shown(new OledHistogram(), frame);
        Image local = Shown(new OledThermal(), frame);

        // The limit is 0.35, and the mean of the picture is (160 + 96 × 0.1) / 256 = 0.6625.
        Assert.Equal(0.35, global.Values.Average(), 0.005);
        Assert.Equal(0.1 * 0.35 / 0.6625, global[0, 250, 36], 0.002);
        Close.All([0.35, 0.1], [local[0, 40, 36], local[0, 250, 36]], 0.005);
    }

    [Fact]
    public void Spatio_temporal_is_several_times_steadier_than_max()
    {
        // docs/results.md#dimming-backlights gives 170 against 26, a ratio of 6.5.
        Assert.InRange(Unsteadiness(new MaxDimming()) / Unsteadiness(new SpatioTemporal()), 6, 100);
    }

    [Fact]
    public void Spatio_temporal_per_pixel_is_as_steady_as_in_hammers_table() =>
        Assert.InRange(Unsteadiness(new SpatioTemporal { PerPixel = true }), 0, 1.2 * 11e-4);

    [Theory]
    [InlineData(49, 16)]
    [InlineData(38, 30)]
    [InlineData(0, 54)]
    [InlineData(98, 0)]
    public void Spatio_temporal_per_pixel_weights_a_dot_by_its_own_distance(int dotX, int dotY)
    {
        // Zones of 11×11 pixels, so that one pixel lies at the centre of each.
        DisplayModel display = OneZone with
        {
            Backlight = new()
            {
                Columns = 9,
                Rows = 5,
                Bits = 16,
            },
        };
        Frame frame = Frames.Paint(99, 55, (x, y) => (0, 0, (x, y) == (dotX, dotY) ? 1 : 0));
        double[] expected =
        [
            .. from row in Enumerable.Range(0, 5)
            from column in Enumerable.Range(0, 9)
            select Spline((dotX - 5) / 11.0 - column) * Spline((dotY - 5) / 11.0 - row),
        ];

        FieldPlanes planes = frame.Encode(new SpatioTemporal { PerPixel = true }, display);

        Close.All(expected, Optics.Drives(planes, display)[0].Values[..45], 1e-4);

        // The quadratic B-spline as a sum of truncated powers, over its peak of 3/4.
        static double Spline(double x) =>
            (Ramp(x + 1.5) - 3 * Ramp(x + 0.5) + 3 * Ramp(x - 0.5) - Ramp(x - 1.5)) / 2 / 0.75;
        static double Ramp(double x) => x > 0 ? x * x : 0;
    }

    [Theory]
    [InlineData(32, 18)]
    [InlineData(5, 3)]
    public void Spatio_temporal_per_pixel_lights_an_even_picture_fully_however_small_its_zones(int width, int height)
    {
        FieldPlanes planes = Frames
            .Paint(width, height, (_, _) => (1, 1, 1))
            .Encode(new SpatioTemporal { PerPixel = true }, Study);

        Assert.All(planes.BlCodes(), code => Assert.Equal(Study.Backlight.TopCode, code));
    }

    [Fact]
    public void Smoothing_follows_small_changes_slowly_and_cuts_at_once()
    {
        using Engine engine = BackEnds.Cpu();
        using var encoder = new FrameEncoder(engine, OneZone, new MaxDimming { Smoothing = 0.75 }, Flat(0).Format);

        // Each frame closes a quarter of the gap to 0.54, until the cut to 0.05.
        Close.All(
            [0.5, 0.51, 0.5175, 0.05],
            [.. ((double[])[0.5, 0.54, 0.54, 0.05]).Select(level => encoder.Encode(Flat(level)).Bl[0] / 4095.0)],
            1e-3
        );
    }

    [Fact]
    public void Blink_matches_hsus_table_and_needs_consent()
    {
        DisplayModel display = HsusDisplay(headroom: 2);
        using Engine engine = BackEnds.Cpu();
        using var encoder = new FrameEncoder(engine, display, new Blink { AllowFlashing = true }, Flat(1).Format);

        Close.Relative(42.7, 32.5 * Blink.Gain(25, 32.5), 0.01);
        Assert.Equal(32.5, 42.7 * 2 * encoder.Encode(Flat(1)).Bl[0] / 4095, 0.4);
        Assert.Equal(0.68, encoder.Run.Blinking!.PowerShare, 0.01);
        Assert.Throws<SettingsException>(() => new Blink().Check(display));
        Tool.Run("encode", "pattern:patch", "-o", "null", "--method", "blink").Refused(2, "seizures");
    }

    [Fact]
    public void Blink_warns_of_a_lit_drive_beyond_the_headroom_and_names_the_headroom_that_is_enough()
    {
        // Table 5-1: a mean of 32.5 cd/m² at a duty of 0.5 is 65 while lit, or 1.52 times the 42.7 that it mimics.
        var blink = new Blink { AllowFlashing = true };

        Assert.Matches(
            @"headroom of 1\.5[23] .* 0\.76\d* at 25 Hz with a duty of 0\.5, .* has 1\.5\.",
            blink.Caution(HsusDisplay(headroom: 1.5))
        );
        Assert.Null(blink.Caution(HsusDisplay(headroom: 1.53)));
        Outcome run = Tool.Run("encode", "pattern:patch", "-o", "null", "-m", "blink", "--allow-flashing");
        Assert.Equal(0, run.Code);
        Assert.Contains("headroom", run.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(10, 0.5, 81.3, 1)] // Table 5-1: 32.5 cd/m² looks like 81.3, and is lit at 65.
    [InlineData(25, 0.8, 42.7, 1)]
    [InlineData(100, 0.5, 32.5, 2)] // A fused light looks like its mean, and here takes all the headroom.
    public void Blink_runs_where_its_lit_drive_fits(double frequency, double duty, double peak, double headroom)
    {
        DisplayModel display = HsusDisplay(headroom) with { PeakLuminance = peak };
        var blink = new Blink
        {
            AllowFlashing = true,
            Frequency = frequency,
            Duty = duty,
        };

        Assert.Null(blink.Caution(display));
        Assert.Equal(32.5, peak * headroom * Flat(1).Encode(blink, display).Bl[0] / 4095, 0.4);
    }

    [Theory, MemberData(nameof(Album.Both), MemberType = typeof(Album))]
    public void Boosting_restores_saturated_colours_on_an_rgbw_panel(string album)
    {
        // The panel takes the size of each picture.
        DisplayModel builtIn = DisplayModel.Load("rgbw-32");
        DisplayModel display = builtIn with { Panel = builtIn.Panel with { Width = null, Height = null } };
        var options = new EvaluationOptions { Metrics = [Metric.Cie94] };

        // The published ratio is 12.3 / 4.3.
        Assert.InRange(Worst(new RgbwBoost { Boost = false }) / Worst(new RgbwBoost()), 2.8, 100);

        double Worst(Method method) =>
            Album
                .Named(album)
                .Encoded(method, display)
                .Average(still => still.Measure(options).Metrics[Metric.Cie94].Error.P995);
    }

    [Fact]
    public void The_colour_model_beats_luminance_on_a_leaky_panel_with_rgb_leds()
    {
        DisplayModel display = Study with
        {
            Panel = Study.Panel with { Contrast = 300 },
            Backlight = Study.Backlight with { Leds = LedKind.Rgb },
        };
        Frame frame = Frames.Scene(160, 90);

        Assert.InRange(
            frame.Measure(new Scc(), display).Error,
            0,
            0.5 * frame.Measure(new Scc { Compensation = LcCompensation.Luminance }, display).Error
        );
    }

    [Fact]
    public void Soft_clipping_keeps_the_hue_and_order_of_highlights()
    {
        Frame frame = Frames.Paint(64, 8, (x, _) => x switch
            {
                0 => (1, 0.5, 0),
                1 => (0.6, 0.3, 0),
                _ => (0.2, 0.2, 0.2),
            });
        Image hard = Shown(new AverageDimming(), frame);
        Image soft = Shown(new AverageDimming { Clipping = LcClipping.Soft }, frame);

        Assert.Equal(hard[0, 0, 0], hard[1, 1, 0], 1e-9);
        Assert.Equal(0.5, soft[1, 0, 0] / soft[0, 0, 0], 0.01);
        Assert.True(soft[0, 0, 0] > soft[0, 1, 0]);
    }

    [Fact]
    public void A_measured_curve_is_inverted()
    {
        DisplayModel display = OneZone with
        {
            Panel = OneZone.Panel with
            {
                Curve = new([
                    [0, 0],
                    [100, 10],
                    [200, 90],
                    [255, 100],
                ]),
            },
        };

        Close.All(
            [100, 200],
            [Flat(0.1).Encode(new FullOn(), display).Lc[0], Flat(0.9).Encode(new FullOn(), display).Lc[0]],
            1
        );
    }

    [Fact]
    public void Dimming_figures_follow_their_definitions()
    {
        // A quarter of the picture is white, so the average drives at 0.25 and a 100:1 panel leaks 0.5 of 200 cd/m².
        DisplayModel display = OneZone with { Panel = OneZone.Panel with { Contrast = 100 }, Power = new(10, 40, 16) };
        DimmingFigures found = Frames
            .Paint(64, 8, (x, _) => x < 16 ? (1, 1, 1) : (0, 0, 0))
            .Measure(new AverageDimming(), display)
            .Dimming;

        Close.All(
            [0.25, 0.5, 0, 1, 21],
            [
                found.Clipped,
                found.BlackLevel!.Value,
                found.Halo!.Value,
                found.Contrast!.Value / 100,
                found.Watts!.Value,
            ],
            0.01
        );
        Assert.Null(found.BacklightChange);
        Assert.Null(Flat(0.5).Measure(new FullOn(), display).Dimming.BlackLevel);
    }

    private static DisplayModel HsusDisplay(double headroom) =>
        OneZone with
        {
            PeakLuminance = 42.7,
            Backlight = OneZone.Backlight with { Headroom = headroom },
        };

    private static double Unsteadiness(Method method) =>
        MathNet.Numerics.Statistics.Statistics.StandardDeviation(
            Seeing.Play("circles", method, Study).Skip(1).Select(frame => frame.Dimming.BacklightChange!.Value)
        );

    private static Frame Flat(double level) => Frames.Paint(64, 48, (_, _) => (level, level, level));

    /// <summary>A picture from the 8-bit grey levels of each column, on a curve of 2.2.</summary>
    private static Frame Levels(Func<int, (int R, int G, int B)> level) =>
        Frames.Paint(256, 16, (x, _) =>
            (Math.Pow(level(x).R / 255.0, 2.2), Math.Pow(level(x).G / 255.0, 2.2), Math.Pow(level(x).B / 255.0, 2.2))
        );

    private static double[] DriveOf(Method method, Frame frame) =>
        Optics.Drives(frame.Encode(method, OneZone), OneZone)[0][0, 0];

    private static Image Shown(Method method, Frame frame) => Optics.Shown(frame.Encode(method, OneZone), OneZone);
}
