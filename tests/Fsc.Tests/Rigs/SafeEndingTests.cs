using System.Diagnostics;

namespace Fsc.Tests;

/// <summary>Signals, and links that hang: the LEDs end dark, and the other outputs keep what they have.</summary>
[Outside]
public sealed class SafeEndingTests : IDisposable
{
    private const string Play = "play pattern:scene,size=128x72,frames=3 --loop -m max -d rig.json";

    private readonly Scratch scratch = new();
    private readonly Receiver receiver = new();

    public SafeEndingTests() =>
        scratch.Write("rig.json", """{"panel": {"filters": "rgb"}, "backlight": {"columns": 5, "rows": 3}}""");

    private bool IsLit => receiver.DdpUpdates() is [.., byte[] last] && last.Any(code => code > 0);

    public void Dispose()
    {
        receiver.Dispose();
        scratch.Dispose();
    }

    [Theory]
    [InlineData("design light -d rig.json", "TERM")]
    [InlineData(Play, "HUP")]
    [InlineData(Play, "QUIT")]
    [InlineData(Play, "USR2")]
    [InlineData(Play, "ALRM")]
    public void A_signal_that_would_end_the_process_leaves_the_leds_dark(string line, string signal)
    {
        using Process tool = Start($"{line} -o ddp:{receiver.Address}");
        Await(() => IsLit);

        Signal(tool, signal);

        Tool.Finish(tool).Succeeded();
        Assert.False(IsLit);
    }

    [Fact]
    public void A_suspended_run_is_dark_on_leds_and_panel_and_lights_up_when_it_goes_on()
    {
        using var screen = new VirtualScreen(scratch, "128x72");
        Process tool = screen.Play([.. Play.Split(' ')[1..], "-o", $"ddp:{receiver.Address}", "-o", "panel:plain"]);
        Await(() => IsLit && screen.Screenshot().Any(code => code > 0));

        Signal(tool, "TSTP");
        Await(() => File.ReadAllText($"/proc/{tool.Id}/stat").Split(' ')[2] == "T");
        (bool wasLit, byte[] picture) = (IsLit, screen.Screenshot());
        Signal(tool, "CONT");

        Assert.False(wasLit);
        Assert.Equal(new byte[picture.Length], picture);
        Await(() => IsLit && screen.Screenshot().Any(code => code > 0));
    }

    [Theory]
    [InlineData("tlc5940", "")]
    [InlineData("tlc5940", " --baud 4000000")]
    [InlineData("adalight", " --baud 4000000")]
    public void A_port_that_takes_nothing_gives_one_line_and_the_recording_is_kept(string kind, string flags)
    {
        scratch.Write("rig.json", """{"panel": {"filters": "rgb"}, "backlight": {"columns": 32, "rows": 18}}""");
        using var line = new PseudoTerminal();
        using Process tool = Start(
            $"encode pattern:scene,size=128x72,frames=9999 -m max -d rig.json -o {kind}:{line.Port} -o r{flags}"
        );

        Outcome outcome = Tool.Finish(tool);

        string[] errors =
        [
            .. outcome
                .Errors.Split('\n')
                .Where(text => text.Length > 0 && !text.Contains("warning", StringComparison.Ordinal)),
        ];
        Assert.Matches("has stopped taking data.*frames so far are in", Assert.Single(errors));
        Assert.Equal(1, outcome.Code);
        Assert.Single(Directory.GetFiles(scratch.Folder, "recording.json", SearchOption.AllDirectories));
    }

    [Fact]
    public void Nothing_is_sent_to_a_board_until_it_has_restarted_and_greeted()
    {
        using var line = new PseudoTerminal();
        using Process tool = Start(
            $"design light -d rig.json --seconds 0 -o adalight:{line.Port} --port-wait 60 --rts off"
        );
        Task<byte[]> first = Task.Run(() => line.Read(6));
        Await(() => Directory.GetFiles($"/proc/{tool.Id}/fd").Any(file => new FileInfo(file).LinkTarget == line.Port));
        Assert.False(SpinWait.SpinUntil(() => first.IsCompleted, TimeSpan.FromSeconds(1)));

        line.Write("Ada\n"u8);

        Assert.True(SpinWait.SpinUntil(() => first.IsCompletedSuccessfully, TimeSpan.FromSeconds(40)));
        Tool.Finish(tool).Succeeded();
    }

    private static void Await(Func<bool> condition) =>
        Assert.True(SpinWait.SpinUntil(condition, TimeSpan.FromMinutes(1)));

    private static void Signal(Process tool, string name) =>
        Tool.RunProgram("sh", ["-c", $"kill -s {name} {tool.Id}"]).Succeeded();

    // A shell starts its background jobs with some signals ignored, and their children inherit that.
    private Process Start(string line)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs Linux's signals and pseudo-terminals");
        return Tool.Start("env", ["--default-signal", Tool.Host, Tool.Assembly, .. line.Split(' ')], scratch.Folder);
    }
}
