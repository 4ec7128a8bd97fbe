using System.Runtime.InteropServices;

namespace Fsc.Tests;

public class PatternTests
{
    [Fact]
    public void Every_pattern_gives_light_in_range_at_any_size_and_takes_its_own_defaults() => Assert.All(TestPattern.All, pattern =>
    {
        Assert.All(Light($"{pattern.Name},size=1x1").Concat(Light($"{pattern.Name},size=61x47")), value => Assert.InRange(value, 0, 1));
        string spelt = string.Concat(pattern.Options.Select(option => $",{option.Key}={option.Value}"));
        Assert.Equal(Light($"{pattern.Name},size=61x47"), Light($"{pattern.Name}{spelt},size=61x47"));
    });

    [Fact]
    public void A_bar_moves_by_fractions_of_a_pixel_and_wraps() =>
        Close.All([0.5, 0, 0, 0, 0.5, 1, 0.5, 0, 0, 0, 0.5, 1, 0, 0, 0, 0, 0, 0], Light("bars,size=6x1,width=2,speed=1.25,colour=yellow", frame: 2), 1e-6);

    [Theory]
    [InlineData("corner-box,share=0.25", 0.25, 0)]
    [InlineData("corner-box,share=0.25,centre=white", 0.25, 1)]
    [InlineData("sinusoid,cycles=3", 0.5, 0.5 - 0.5 * 0.015 * Math.PI)]
    [InlineData("circles", 2 * Math.PI * 10 * 10 / 20000, 0)]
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
    [InlineData("stripes", "Unknown pattern 'stripes'")]
    [InlineData("bars,colour=puce", "a colour such as")]
    [InlineData("bars,wdth=3", "no option 'wdth'")]
    [InlineData("bars,size=99999x2", "limits")]
    [InlineData("bars,frames=1.5", "whole number")]
    public void A_wrong_pattern_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<SettingsException>(() => TestPattern.Parse(text)).Message, StringComparison.Ordinal);

    private static float[] Light(string text, int frame = 0)
    {
        using var pattern = TestPattern.Parse(text);
        var picture = new Frame(pattern.Format);
        for (int i = 0; i <= frame; i++)
            Assert.True(pattern.Read(picture, default));
        return MemoryMarshal.Cast<byte, float>(picture.Data.Span).ToArray();
    }
}
