using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>The manual's two rigs from end to end: one X server is the desktop, and another the panel.</summary>
[Outside]
public sealed class LiveRigTests : IDisposable
{
    private const int Width = 160;
    private const int Height = 90;
    private const int Columns = 8;
    private const int Rows = 5;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory, InlineData("rgb", "plain", 1), InlineData("none", "channels", 3)]
    public void The_panels_picture_times_the_received_light_is_the_desktop(string filters, string form, int fields)
    {
        scratch.Write("full.json", """{"panel": {"filters": "rgb"}}""");
        scratch.Write(
            "rig.json",
            $$$"""
            {"frameRate": 10, "panel": {"filters": "{{{filters}}}"},
             "backlight": {"columns": {{{Columns}}}, "rows": {{{Rows}}} }}
            """
        );
        using var desktop = new VirtualScreen(scratch, $"{Width}x{Height}");
        using var panel = new VirtualScreen(scratch, $"{Width}x{Height}");
        using var receiver = new Receiver();
        string[] consent = fields > 1 ? ["--allow-flashing"] : [];
        Process rig = panel.Play([
            "screen:" + desktop.Name,
            "--rate",
            "10",
            "-d",
            "rig.json",
            "-m",
            fields > 1 ? "rgb-dimmed" : "max",
            "--device",
            "cpu",
            "-o",
            "panel:" + form,
            "-o",
            "ddp:" + receiver.Address,
            .. consent,
        ]);
        VirtualScreen.Await("anything", () => receiver.Times.Length > 0);

        // The desktop changes from black to a picture while the rig runs.
        desktop.Play(
            $"pattern:scene,size={Width}x{Height},speed=0,rate=2,frames=999",
            "-d",
            "full.json",
            "-m",
            "full-on",
            "-o",
            "panel:plain",
            "--device",
            "cpu"
        );
        VirtualScreen.Await("the desktop", () =>
        {
            double[] wanted = [.. desktop.Screenshot().Select(code => Decoding.SrgbToLinear(code / 255.0))];
            byte[] lc = panel.Screenshot();
            List<byte[]> updates = receiver.DdpUpdates();

            // Under these methods each colour is lit in one field only, so the last frame's fields can be merged.
            double[] drives =
            [
                .. Enumerable
                    .Range(0, 3 * Columns * Rows)
                    .Select(led => updates.TakeLast(fields).Max(update => update[led]) / 255.0),
            ];
            double[] errors =
            [
                .. wanted.Select((light, i) => Math.Abs(light - Math.Pow(lc[i] / 255.0, 2.2) * LightAt(drives, i))),
            ];

            // The zones' light blurs, so it falls short behind the brightest details, where the cells are fully open.
            return wanted.Average() > 0.05
                && errors.Average() < 0.02
                && errors.Where((_, i) => lc[i] < 255).Max() < 0.01;
        });

        desktop.Dispose();
        Tool.Finish(rig).Refused(1, "has stopped");
        Assert.All(receiver.DdpUpdates()[^1], code => Assert.Equal(0, code));
    }

    [Fact]
    public void A_live_run_reports_its_delay_from_the_capture()
    {
        using var desktop = new VirtualScreen(scratch, "64x48");

        Outcome outcome = Tool.Finish(desktop.Play("screen:", "-m", "max", "--frames", "10", "-o", "null")).Succeeded();

        // On a busy machine some of the ten are dropped, as live frames should be.
        Assert.Matches(@"Showed ([1-9]|10) frames.*From capture to output: 99% within [0-9.]+ ms", outcome.Output);
        Tool.Run("probe", "camera:" + scratch["video9"]).Refused(1, "Cannot capture 'camera:");
    }

    [Fact]
    public void The_newest_frame_of_a_pipe_wins()
    {
        using var sender = new AnonymousPipeServerStream(PipeDirection.Out);
        using var live = new LiveSource(
            new RawSource(
                new AnonymousPipeClientStream(PipeDirection.In, sender.ClientSafePipeHandle),
                "pipe",
                new(2, 2, "gray", 25),
                new()
            )
        );
        var frame = new Frame(live.Format);

        sender.Write([.. Enumerable.Range(0, 5 * 4).Select(i => (byte)(i / 4))]);
        Assert.True(SpinWait.SpinUntil(() => live.Dropped == 4, TimeSpan.FromMinutes(1)));
        sender.Dispose();

        Assert.True(live.Read(frame, default));
        Assert.Equal([4, 4, 4, 4], frame.Data.ToArray());
        Assert.False(live.Read(frame, default));
    }

    [Fact]
    public void Raw_frames_on_standard_input_play_live()
    {
        using Process tool = Tool.Start(
            Tool.Host,
            [Tool.Assembly, .. "play - --size 4x4 --pixel-format rgb24 --live -m max -o null".Split(' ')]
        );
        tool.StandardInput.BaseStream.Write(new byte[4 * 4 * 3]);
        tool.StandardInput.Close();

        Assert.StartsWith("Showed 1 frames", Tool.Finish(tool).Succeeded().Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("LINUX", "screen:7", "-f x11grab -framerate 60 -i :7")]
    [InlineData("LINUX", "camera:2", "-f v4l2 -i /dev/video2")]
    [InlineData("WINDOWS", "screen:+1920,0", "-f gdigrab -offset_x 1920 -offset_y 0 -framerate 60 -i desktop")]
    [InlineData("WINDOWS", "window:A game", "-f gdigrab -framerate 60 -i title=A game")]
    [InlineData("WINDOWS", "camera:USB Video", "-f dshow -i video=USB Video")]
    [InlineData(
        "OSX",
        "screen:1",
        "-f avfoundation -capture_cursor 1 -pixel_format bgr0 -framerate 60 -i Capture screen 1:none"
    )]
    [InlineData("OSX", "camera:", "-f avfoundation -framerate 30 -i default:none")]
    public void Each_system_gets_its_own_device(string system, string input, string arguments) =>
        Assert.Equal(
            arguments,
            string.Join(' ', CaptureDevice.Parse(input)!.Arguments(OSPlatform.Create(system), new()))
        );

    /// <summary>
    /// The light behind a sample of an RGB picture, from Gaussians of one zone's width whose weights sum to 1.
    /// </summary>
    private static double LightAt(double[] drives, int sample)
    {
        double x = (sample / 3 % Width + 0.5) * Columns / Width;
        double y = (sample / 3 / Width + 0.5) * Rows / Height;
        (double light, double total) = (0, 0);
        for (int zone = 0; zone < Columns * Rows; zone++)
        {
            double weight = Math.Exp(-Math.Pow(zone % Columns + 0.5 - x, 2) - Math.Pow(zone / Columns + 0.5 - y, 2));
            light += weight * drives[3 * zone + sample % 3];
            total += weight;
        }

        return light / total;
    }
}
