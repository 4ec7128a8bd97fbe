namespace Fsc.Tests;

/// <summary>A white LED beside red, green and blue.</summary>
public sealed class WhiteLedTests
{
    // The fields of rgbw are white, red, green and blue. The white one costs 40/100 of the other three, as in Chen
    // (2009).
    [Theory, InlineData("rgb", 68), InlineData("rgbw", 1.4 * 68)]
    public void The_grey_part_is_paid_at_the_white_leds_efficacy(string name, double watts)
    {
        Frame frame = Frames.Scene(64, 48);
        Method method = MethodList.Find(name);

        Figures figures = frame.Measure(method, DisplayModel.Load("study-white-led"));

        Assert.Equal(watts, figures.Dimming.Watts!.Value, 1e-3);
        Assert.Equal(frame.Measure(method, Frames.StudyFsc).Breakup, figures.Breakup);
    }

    [Fact]
    public void Each_colour_has_its_own_efficacy()
    {
        // Efficacies in proportion to the luminances, but for a blue that is half as good: the watts are as 1 : 1 : 2.
        DisplayModel display = DisplayModel.Parse(
            """{"backlight": {"efficacy": {"red": 21.26, "green": 71.52, "blue": 3.61}}, "power": {"linear": 100}}"""
        );

        Assert.Equal(
            50,
            Frames.Paint(64, 8, (_, _) => (0, 0, 1)).Measure(new RgbDimmed(), display).Dimming.Watts!.Value,
            0.05
        );
        Assert.Throws<SettingsException>(() =>
            (display with { Backlight = display.Backlight with { Leds = LedKind.Rgbw } }).Validate()
        );
    }

    [Fact]
    public void The_drivers_get_four_codes()
    {
        var display = new DisplayModel
        {
            Panel = new() { Width = 4, Height = 4 },
            Backlight = new()
            {
                Leds = LedKind.Rgbw,
                Bits = 8,
                Wiring = new() { Order = "grb" },
            },
        };
        var planes = new FieldPlanes(new(display, 1));
        ((ushort[])[200, 50, 80]).CopyTo(planes.Bl);
        var run = new RunInfo(display, planes.Layout, "test", new Dictionary<string, string>());
        using var receiver = new Receiver();
        using var leds = LedOutput.Ddp("127.0.0.1", receiver.Port);
        using var serial = LedOutput.Adalight(Stream.Null, 115_200);

        leds.Start(run);
        leds.Write(planes, default);
        leds.Stop(RunOutcome.Completed);

        byte[] packet = receiver.Packets()[0];
        Assert.Equal([0x1B, 0, 150, 30, 50], (byte[])[packet[2], .. packet[10..]]);
        Assert.Throws<SettingsException>(() => serial.Start(run));
    }
}
