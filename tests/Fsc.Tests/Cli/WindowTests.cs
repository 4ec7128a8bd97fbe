using System.Diagnostics;
using System.Globalization;
using static Fsc.Tests.VirtualScreen;

namespace Fsc.Tests;

/// <summary>The real windows, on an X server of the test's own.</summary>
[Outside]
public sealed class WindowTests : IDisposable
{
    private const string Input = "pattern:scene,size=320x180,frames=600";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_preview_fits_a_small_screen()
    {
        using var screen = new VirtualScreen(scratch, "1366x768");
        screen.Play("pattern:scene", "-m", "stencil", "--device", "cpu", "--paused");

        string window = screen.AwaitWindow("fsc-gpu.*paused");

        int[] place =
        [
            .. screen
                .Run("xdotool", "getwindowgeometry", "--shell", window)
                .Split('\n')[1..5]
                .Select(line => int.Parse(line.Split('=')[1], CultureInfo.InvariantCulture)),
        ];
        Assert.True(
            place is [>= 0 and int x, >= 0 and int y, int width, > 600 and int height]
                && x + width <= 1366
                && y + height <= 768,
            string.Join(' ', place)
        );
    }

    [Fact]
    public void The_preview_shows_what_simulate_draws_and_obeys_its_keys()
    {
        RunTool($"simulate {Input} -m stencil --device cpu -o sheet.png").Succeeded();
        RunTool($"simulate {Input} -m rgb --frame 1 --speed 28 --view moving -o moving.png").Succeeded();
        using var screen = new VirtualScreen(scratch, "1400x1400");
        Process tool = screen.Play(Input, "-m", "stencil,rgb", "--device", "cpu", "--paused");
        string window = screen.AwaitWindow("fsc-gpu.*paused");
        screen.Run("xdotool", "windowmove", window, "0", "0", "windowfocus", "--sync", window);

        AwaitPicture(screen, "sheet.png");

        // The next method, an eye faster by 4 pixels a frame, one step on, and the moving eye's view.
        screen.Run("xdotool", "key", "m", "Up", "Right", "3");
        AwaitPicture(screen, "moving.png");
        screen.Run("xdotool", "key", "space");
        Await("playing", () =>
            !screen.Run("xdotool", "getwindowname", window).Contains("paused", StringComparison.Ordinal)
        );
        screen.Run("xdotool", "key", "q");
        Assert.Matches("rgb.*28 px/frame.*breakup", Tool.Finish(tool).Succeeded().Output);
    }

    [Fact]
    public void Panel_mode_carries_each_fields_drives_in_its_rows()
    {
        scratch.Write("d.json", """{ "frameRate": 15, "backlight": { "columns": 16, "rows": 9 } }""");
        RunTool($"encode {Input} --frames 1 -m stencil -d d.json -o r").Succeeded();
        using var recording = Recording.Open(scratch["r"]);
        var planes = new FieldPlanes(recording.Run.Layout);
        var rows = new BacklightRows(recording.Run);
        ushort[] drives = new ushort[16 * 9 * 3];
        recording.Read(0, planes);
        using var screen = new VirtualScreen(scratch, "320x180");
        Process tool = screen.Play("r", "--loop", "-o", "panel", "--allow-flashing", "--refresh", "60");
        byte[] grey = [];
        int? field = null;

        Await("a whole field", () =>
        {
            // The picture is grey, so the green of each pixel stands for it.
            grey = [.. screen.Screenshot().Where((_, i) => i % 3 == 1)];
            field = rows.Read(grey, drives);
            return field is not null;
        });
        Assert.Equal(planes.BlPlane(field!.Value).ToArray(), drives);
        Assert.Equal(planes.LcPlane(field.Value)[(320 * rows.Count)..].ToArray(), grey[(320 * rows.Count)..]);

        // An X server in memory has no refresh to wait for.
        Assert.Contains("a timer paces the fields", tool.StandardError.ReadLine(), StringComparison.Ordinal);
        RunTool("play r -o panel").Refused(2, "seizures");
        string[] tooSlow = ["play", Input, "-m", "rgb", "-o", "panel", "--allow-flashing", "--refresh", "60"];
        Tool.RunProgram(Tool.Host, [Tool.Assembly, .. tooSlow], null, screen.Environment).Refused(1, "need 180 Hz");
    }

    /// <summary>Runs the tool in the scratch folder. No argument may hold a space.</summary>
    private Outcome RunTool(string commandLine) => Tool.RunIn(scratch, commandLine.Split(' '));

    private void AwaitPicture(VirtualScreen screen, string name)
    {
        Frame expected = Frames.Load(scratch[name]);
        string size = $"{expected.Format.Width}x{expected.Format.Height}";
        Await(name, () => screen.Screenshot(size).AsSpan().SequenceEqual(expected.Data.Span));
    }
}
