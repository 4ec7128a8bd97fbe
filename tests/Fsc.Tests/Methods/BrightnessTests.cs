using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>The methods that brighten or darken the picture on purpose.</summary>
public sealed class BrightnessTests
{
    private static readonly DisplayModel Oled = new()
    {
        Panel = new() { Filters = ColourFilters.Rgb, Bits = 12 },
        FrameRate = 10,
    };

    [Fact]
    public void Two_fields_double_a_picture_of_one_colour() =>
        Assert.Equal(
            2 * 0.6,
            Shown(Frames.Paint(96, 72, (_, _) => (0.6, 0.6, 0.6)), new TwoFieldBoost(), Frames.StudyFsc)[1, 48, 36],
            0.02
        );

    [Theory, InlineData("two-field-boost"), InlineData("lpd-boost")]
    public void Boosting_is_held_back_where_there_is_contrast_and_only_there(string name)
    {
        // Stripes on the left, and an even grey on the right.
        Frame frame = Frames.Paint(384, 144, (x, _) => x < 128 && x % 8 < 4 ? (0, 0, 0) : (0.5, 0.5, 0.5));

        Image full = Shown(frame, MethodList.Find(name), Frames.StudyFsc);
        Image weighed = Shown(frame, MethodList.Parse(name + ":breakup-weight=1"), Frames.StudyFsc);

        Assert.InRange(weighed[1, 62, 72], 0.49, 0.75 * full[1, 62, 72]);
        Assert.Equal(full[1, 320, 72], weighed[1, 320, 72], 0.02);
    }

    [Fact]
    public void An_hdr_highlight_goes_above_white_and_a_bright_screen_stays_within_the_cap()
    {
        DisplayModel display = DisplayModel.Load("study-boost");
        Frame patch = Seeing.Pattern("patch,size=320x180,width=60,background=808080,hdr=1200");
        Image plain = Shown(patch, new MaxDimming(), display);

        Image mapped = Shown(patch, new HeadroomToneMap(), display);
        Figures white = Seeing
            .Pattern("patch,size=320x180,background=white,hdr=1200")
            .Measure(new HeadroomToneMap(), display);

        // The display's white is 500 cd/m².
        Assert.Equal(1200 / 500.0, mapped[1, 160, 90], 0.1);
        Close.Relative(plain[1, 20, 20], mapped[1, 20, 20], 0.02);
        Assert.InRange(white.Power, 0.99, 1.002);
    }

    [Fact]
    public void Sdr_white_is_shown_at_203_and_only_a_small_highlight_near_the_peak()
    {
        DisplayModel display = DisplayModel.Load("study-hdr") with { Timing = null };
        Frame frame = Frames.Paint(640, 360, (x, y) =>
            x < 200 || (x / 2, y / 2) == (235, 85) ? (1, 1, 1) : (0.2, 0.2, 0.2)
        );

        Image shown = Shown(frame, new SdrExpansion(), display);

        Assert.Equal(0.203, shown[1, 60, 180], 0.003);
        Assert.Equal(0.2 * 0.203, shown[1, 600, 300], 0.001);
        Assert.InRange(shown[1, 470, 170], 0.7, 1);
    }

    [Theory, InlineData("oled-global"), InlineData("oled-local")]
    public void A_cold_panel_starts_bright_and_settles_at_the_limit(string name)
    {
        Frame white = Frames.Paint(64, 36, (_, _) => (1, 1, 1));
        Method method = MethodList.Parse(name + ":cold=true:seconds=10:limit=0.4");

        // The temperature is 1 − exp(−t / 10 s) until 0.4 + 8 (0.4 − T) falls to 1, which is at T = 0.325 and t = 3.9
        // s.
        Assert.Equal(1, Shown(white, method, Oled, times: 39)[1, 32, 18], 0.002);
        Assert.InRange(Shown(white, method, Oled, times: 46)[1, 32, 18], 0.5, 0.9);
        Assert.Equal(0.4, Shown(white, method, Oled, times: 150)[1, 32, 18], 0.003);
    }

    [Fact]
    public void Only_the_global_limiter_darkens_what_is_far_from_the_heat()
    {
        Frame frame = Frames.Paint(256, 72, (x, _) => x < 80 ? (1, 1, 1) : (0.2, 0.2, 0.2));

        Image global = Shown(frame, new OledGlobal(), Oled, times: 3);
        Image local = Shown(frame, new OledLocal(), Oled, times: 3);

        Close.All(
            [0.35, 0.07, 0.35, 0.2],
            (double[])[global[1, 20, 36], global[1, 220, 36], local[1, 20, 36], local[1, 220, 36]],
            0.005
        );
    }

    [Theory]
    [InlineData("oled-global")]
    [InlineData("oled-local")]
    public void A_warm_panel_holds_a_still_picture_steady(string name)
    {
        Frame frame = Frames.Paint(256, 72, (x, _) => x is > 80 and < 120 ? (1, 1, 1) : (0.2, 0.2, 0.2));
        Method method = name == "oled-local" ? new OledLocal { Seconds = 0.1 } : new OledGlobal { Seconds = 0.1 };

        Image first = Shown(frame, method, Oled);
        Image later = Shown(frame, method, Oled, times: 30);

        Close.All(Row(first), Row(later), 0.005);

        static double[] Row(Image image) => [.. Enumerable.Range(0, 256).Select(x => (double)image[1, x, 36])];
    }

    private static Image Shown(Frame frame, Method method, DisplayModel display, int times = 1) =>
        Optics.Shown(frame.Encode(method, display, times), display);
}
