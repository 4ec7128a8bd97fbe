using System.Diagnostics;
using System.Drawing;

namespace Fsc.Tests;

/// <summary>Which part of a desktop is captured, and how a camera's colours are read.</summary>
public sealed class CaptureTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Outside]
    [Theory, InlineData("screen:", "96×48"), InlineData("screen:+0,0", "64×40"), InlineData("screen:+80,8", "80×40")]
    public void A_screen_is_one_monitor(string input, string size)
    {
        Needs.That(!OperatingSystem.IsLinux() || File.Exists("/usr/bin/xrandr"), "needs xrandr");
        using var desktop = new VirtualScreen(scratch, "160x48");
        desktop.Run("xrandr", "--setmonitor", "side", "64/20x40/10+0+0", "screen");
        desktop.Run("xrandr", "--setmonitor", "*main", "96/20x48/10+64+0", "none");

        Assert.Contains(size, desktop.Run(Tool.Host, Tool.Assembly, "probe", input), StringComparison.Ordinal);
    }

    [Outside]
    [Theory, InlineData(true), InlineData(false)]
    public void A_panel_on_the_captured_monitor_gets_a_warning(bool isSame)
    {
        using var desktop = new VirtualScreen(scratch, "64x48");
        using var other = new VirtualScreen(scratch, "64x48");

        Process tool = (isSame ? desktop : other).Play(
            "screen:" + desktop.Name,
            "-m",
            "max",
            "--frames",
            "2",
            "-o",
            "panel:plain"
        );

        Assert.Equal(isSame, Tool.Finish(tool).Succeeded().Errors.Contains("feed back", StringComparison.Ordinal));
        Assert.False(new ScreenArea(new(0, 0, 64, 48), IsOurs: true).Overlaps(1, new Rectangle(64, 0, 64, 48)));
    }

    [Outside]
    [Fact]
    public void A_wayland_session_is_told_what_to_do()
    {
        using var desktop = new VirtualScreen(scratch, "64x48") { Extra = [("XDG_SESSION_TYPE", "wayland")] };

        Tool.Finish(desktop.Play("screen:", "-m", "max", "-o", "null")).Refused(1, "Wayland session");
    }

    // The colour space, the encoding and the quantisation, as videodev2.h numbers them.
    [Theory]
    [InlineData(0, 0, 0, YuvMatrix.Bt601, SignalRange.Limited, FactOrigin.Guessed)]
    [InlineData(8, 0, 0, YuvMatrix.Bt601, SignalRange.Limited, FactOrigin.Tagged)]
    [InlineData(7, 0, 0, YuvMatrix.Bt601, SignalRange.Full, FactOrigin.Tagged)]
    [InlineData(3, 0, 0, YuvMatrix.Bt709, SignalRange.Limited, FactOrigin.Tagged)]
    [InlineData(3, 1, 0, YuvMatrix.Bt601, SignalRange.Limited, FactOrigin.Tagged)]
    [InlineData(8, 2, 1, YuvMatrix.Bt709, SignalRange.Full, FactOrigin.Tagged)]
    public void A_wide_camera_is_bt601_unless_it_says_otherwise(
        int space,
        int encoding,
        int quantisation,
        YuvMatrix matrix,
        SignalRange range,
        FactOrigin origin
    )
    {
        int[] format = new int[52];
        (format[8], format[11], format[12]) = (space, encoding, quantisation);

        var rules = new InputRules(
            new(1920, 1080, "yuv422p") { IsCamera = true, Colours = [V4l2Colour.From(format)] },
            new()
        );

        Assert.Equal((matrix, range), (rules.Format.Colour.Matrix, rules.Format.Colour.Range));
        Assert.Equal(origin, rules.Facts.Single(fact => fact.Name == "matrix").Origin);
    }
}
