using System.Runtime.InteropServices;

namespace Fsc.Tests;

/// <summary>The test patterns: their geometry, timing and options.</summary>
public class PatternTests
{
    /// <summary>The values of one colour in a picture of 200×100.</summary>
    private const int Plane = 200 * 100;

    [Fact]
    public void Every_pattern_gives_light_in_range_at_any_size_and_takes_its_own_defaults() =>
        Assert.All(TestPattern.All, pattern =>
        {
            Assert.All(Light($"{pattern.Name},size=1x1").Concat(Light($"{pattern.Name},size=61x47")), value =>
                Assert.InRange(value, 0, 1)
            );
            string spelt = string.Concat(pattern.Options.Select(option => $",{option.Key}={option.Value}"));
            Assert.Equal(Light($"{pattern.Name},size=61x47"), Light($"{pattern.Name}{spelt},size=61x47"));
        });

    [Theory]
    [InlineData("credits", 0), InlineData("document", 1), InlineData("editor", 0.013), InlineData("dashboard", 1)]
    public void A_screen_scrolls_up_by_13_pixels_on_its_paper_and_a_seed_fixes_its_words(string name, double paper)
    {
        float[] first = Light($"{name},size=200x100");

        Assert.Equal(first[(13 * 200)..Plane], Light($"{name},size=200x100", frame: 1)[..(Plane - 13 * 200)]);
        Assert.Equal(paper, first.CountBy(value => value).MaxBy(count => count.Value).Key, 0.001);
        Assert.NotEqual(first, Light($"{name},size=200x100,seed=2"));
    }

    [Fact]
    public void A_bar_moves_by_fractions_of_a_pixel_and_wraps() =>
        Close.All(
            [0.5, 0, 0, 0, 0.5, 1, 0.5, 0, 0, 0, 0.5, 1, 0, 0, 0, 0, 0, 0],
            Light("bars,size=6x1,width=2,speed=1.25,colour=yellow", frame: 2),
            1e-6
        );

    [Theory]
    [InlineData("corner-box,share=0.25", 0.25, 0)]
    [InlineData("corner-box,share=0.25,centre=white", 0.25, 1)]
    [InlineData("sinusoid,cycles=3", 0.5, 0.5 - 0.5 * 0.015 * Math.PI)]
    [InlineData("circles", 2 * Math.PI * 10 * 10 / Plane, 0)]
    public void Patterns_have_their_stated_area(string pattern, double mean, double middle)
    {
        float[] light = Light(pattern + ",size=200x100");
        Close.All([mean, middle], [light.Average(), light[50 * 200 + 100]], 0.004);
    }

    [Fact]
    public void The_circles_come_round_in_their_period_and_a_seed_fixes_a_mosaic()
    {
        Close.All(Light("circles,size=64x36"), Light("circles,size=64x36,frames=26", frame: 25), 1e-6);
        Assert.NotEqual(Light("mosaic,size=64x36,seed=2"), Light("mosaic,size=64x36"));
    }

    [Theory]
    [InlineData("", 2, 94, 40)]
    [InlineData("", 5, 5, 40)]
    [InlineData(",direction=90,speed=10", 3, 20, 10)]
    public void The_pointer_is_a_block_that_moves_at_its_speed_and_wraps(string options, int frame, int left, int top)
    {
        // It starts at (20, 40), and moves by 37 unless told otherwise.
        float[] red = Light($"pointer,size=200x100{options}", frame)[..Plane];
        IEnumerable<int> block =
            from y in Enumerable.Range(top, 12)
            from x in Enumerable.Range(left, 8)
            select 200 * y + x;
        Assert.Equal(block, Enumerable.Range(0, red.Length).Where(i => red[i] == 1));
    }

    [Fact]
    public void The_film_is_dim_textured_and_coloured_and_it_drifts()
    {
        const string Film = "stars,count=0,background=film,drift=1,size=200x100";
        float[] light = Light(Film);
        Assert.All(light, value => Assert.InRange(value, 0.002, 0.08));
        Assert.True(light[..Plane].Max() > 3 * light[..Plane].Min());
        Assert.Contains(Enumerable.Range(0, Plane), i => light[i] > 1.5 * light[Plane + i]);
        Assert.Equal(light[..197], Light(Film, frame: 3)[3..200]);
        Assert.NotEqual(light, Light(Film + ",seed=2"));
    }

    [Fact]
    public void Subtitles_appear_change_and_go_on_time()
    {
        // At 60 frames a second, the pause is 15 frames and each cue 24.
        int[] frames = [14, 15, 38, 39, 62, 63];
        float[] ink = [.. frames.Select(frame => Light("subtitles,size=200x100,background=black", frame).Sum())];
        Assert.Equal([0, ink[1], ink[1], ink[3], ink[3], 0], ink);
        Assert.True(ink[1] > 0 && ink[3] > ink[1]);
    }

    [Fact]
    public void Stars_keep_their_light_as_they_drift_and_twinkle_by_their_depth()
    {
        const string Stars = "stars,size=200x100,colour=white,background=black,speed=0.3";
        Assert.Equal(3 * 5 * 3 * 3, Light(Stars + ",count=5,twinkle=0", frame: 4).Sum(), 1e-3);

        // Half a period apart, the two shortfalls add up to the depth.
        const string One = Stars + ",count=1,twinkle=0.4";
        Assert.Equal(2 - 0.4, Light(One).Max() + Light(One, frame: 30).Max(), 1e-5);
    }

    [Fact]
    public void The_ticker_scrolls_left_in_its_colours()
    {
        const string Ticker = "ticker,size=200x100,background=black,colour=red+blue";
        float[] first = Light(Ticker);
        float[] later = Light(Ticker, frame: 3);
        Assert.Equal(first.Chunk(200).SelectMany(row => row[12..]), later.Chunk(200).SelectMany(row => row[..^12]));
        Assert.Equal([1, 0, 1], first.Chunk(Plane).Select(plane => plane.Max()));
    }

    [Theory, InlineData(0, 1), InlineData(30, 0.25), InlineData(60, 0), InlineData(90, 0.25)]
    public void A_fade_halves_the_signal_on_its_way_to_black_and_back(int frame, double share) =>
        Close.All([.. Light("scene,size=64x36").Select(light => light * share)], Light("fade,size=64x36", frame), 1e-6);

    [Fact]
    public void The_camera_sways_by_its_reach()
    {
        // After a quarter period it is 40 to the right, and 20 sin(90° / 1.618) = 16.507 down.
        float[] scene = Light("scene,size=200x100");
        IEnumerable<int> places = Enumerable.Range((30 + 16) * 200 + 40, 160);
        float[] expected = [.. places.Select(i => float.Lerp(scene[i], scene[i + 200], 0.507f))];
        Close.All(expected, Light("shake,size=200x100", frame: 12)[6000..6160], 1e-3);
    }

    [Theory]
    [InlineData("pointer"), InlineData("subtitles,show=0.25"), InlineData("stars,period=0.5,twinkle=1")]
    [InlineData("ticker,height=14,speed=2"), InlineData("fade,period=0.5"), InlineData("shake,reach=20")]
    public void Changing_patterns_do_not_flash(string text)
    {
        // At half the usual size, so the ticker and the shake are halved too.
        using var pattern = TestPattern.Parse(text + ",size=480x270,frames=90");
        var frame = new Frame(pattern.Format);
        var canvas = new Canvas(480, 270);
        var guard = new FlashGuard(60);
        while (pattern.Read(frame, default))
        {
            Span<float> light = MemoryMarshal.Cast<byte, float>(frame.Data.Span);
            for (int i = 0; i < light.Length; i++)
                canvas.Bytes[i] = (byte)(255 * MathF.Pow(light[i], 1 / 2.2f));
            Assert.False(guard.Flashes(canvas));
        }
    }

    [Theory]
    [InlineData("fade,period=0.1", "a number from 0.5")]
    [InlineData("pointer,background=flim", "film, or a colour")]
    [InlineData("ticker,text= + ", "from 1 to 400 letters")]
    [InlineData("stripes", "Unknown pattern 'stripes'")]
    [InlineData("bars,colour=puce", "a colour such as")]
    [InlineData("bars,wdth=3", "no option 'wdth'")]
    [InlineData("bars,size=99999x2", "limits")]
    [InlineData("bars,frames=1.5", "whole number")]
    public void A_wrong_pattern_is_refused(string text, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<SettingsException>(() => TestPattern.Parse(text)).Message,
            StringComparison.Ordinal
        );

    private static float[] Light(string text, int frame = 0)
    {
        using var pattern = TestPattern.Parse(text);
        var picture = new Frame(pattern.Format);
        for (int i = 0; i <= frame; i++)
            Assert.True(pattern.Read(picture, default));
        return MemoryMarshal.Cast<byte, float>(picture.Data.Span).ToArray();
    }
}
