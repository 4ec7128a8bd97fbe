using System.CommandLine;

namespace Fsc.Tests;

/// <summary>
/// Every flag of every command, with a good value and a bad one. A new flag must be given values here.
/// </summary>
public sealed class FlagTests : IDisposable
{
    private const string Bad = "no/such=thing";

    // Where a flag lists its choices in its help, each of those is a good value too.
    private static readonly Dictionary<string, string> Good = (
        "--method rgb;--display study-fsc;--set order=rgb;--frames 1;--start 0:00:00;--primaries bt2020;--curve 2.2;"
        + "--pixel-aspect 1;--stream 0;--size 32x32;--pixel-format yuv420p;--rate 30;--linear-white 100;"
        + "--stall-timeout 20;--monitor 0;--refresh 60;--lead 2;--speed 4;--degrees-per-second 10;--direction 90;"
        + "--flash 0.5;--gather 2;--csf 10;--hold 2;--recording r;--shown-on study-fsc;--metric cielab;--csv a.csv;"
        + "--view moving;--frame 0;--crop 0,0,16,16;--scale 5;--shard 1/1;--jobs 2;--samples-per-pitch 8;"
        + "--most-ripple 0.1;--shape gaussian;--current-curve curve.csv;--level 63;--distance 2;--output -;"
        + "--baud 9600;--link-rate 5;--universe 2;--led-delay 5;--backlight-monitor 0;--zone 0,0;--seconds 0;"
        + "--baseline stencil;--ambient 50;--subtitles off;--hwaccel auto;--brightness 50;--sound-stream 0;"
        + "--sound-delay -20;--volume 50;--port-wait 0;--levels 4"
    )
        .Split(';')
        .Select(pair => pair.Split(' '))
        .ToDictionary(pair => pair[0], pair => pair[1]);

    // A sound command line for each command.
    private static readonly Dictionary<string, string> Lines = new()
    {
        ["encode"] = "a.yuv --size 32x32 --output null",
        ["play"] = "a.yuv --size 32x32 --output null",
        ["evaluate"] = "a.yuv --size 32x32",
        ["simulate"] = "a.yuv --size 32x32 --output a.png",
        ["compare"] = "a.yuv --size 32x32 --output a.png",
        ["study"] = "pattern:bars,size=32x32,frames=1 --method rgb --output s",
        ["target"] = "a.yuv --size 32x32 --output t",
        ["export"] = "a.yuv --size 32x32 --output e",
        ["shaders"] = "--size 32x32 --output x",
        ["design fit-psf"] = "a.yuv --size 32x32 --samples-per-pitch 8 --output d.json",
        ["design dot-correction"] = "leds.csv --display one.json --output d.json",
        ["design light"] = "--display one.json --seconds 0 --output null",
        ["design sheet"] = "--display sized.json --output a.html",
        ["probe"] = "a.yuv --size 32x32",
        ["methods"] = "",
        ["displays"] = "",
        ["timing"] = "--display timed.json",
        ["patterns"] = "",
        ["devices"] = "",
    };

    // These exclude another flag, never end, or start other work. They are parsed here, and run in tests of their own.
    private static readonly string[] NotRun = (
        "--recording --degrees-per-second --monitor --refresh --paused --loop --slurm --jobs --check --report "
        + "--schema --set --csf --shown-on --timed --levels"
    ).Split(' ');

    private readonly RootCommand root = Cli.Program.NewRoot();
    private readonly Scratch scratch = new();

    public FlagTests()
    {
        byte[] glow =
        [
            .. Enumerable
                .Range(0, 32 * 32)
                .Select(i => (byte)(16 + 219 * Math.Exp(-(Math.Pow(i % 32 - 16, 2) + Math.Pow(i / 32 - 16, 2)) / 80))),
        ];
        scratch.Write("a.yuv", [.. glow, .. Enumerable.Repeat<byte>(128, 32 * 32 / 2)]);
        scratch.Write("leds.csv", "1,2,3");
        scratch.Write("curve.csv", "0,0\n63,1");
        scratch.Write("one.json", "{}");
        scratch.Write("sized.json", """{"panel": {"width": 64, "height": 36, "diagonal": 32}}""");
        scratch.Write("timed.json", """{"timing": {}}""");
    }

    public static TheoryData<string> Commands => [.. Leaves(Cli.Program.NewRoot(), "").Select(leaf => leaf.Name)];

    public void Dispose() => scratch.Dispose();

    [Theory, MemberData(nameof(Commands))]
    public void Every_good_value_is_taken(string command)
    {
        List<string> together = [.. LineOf(command)];
        foreach (Option flag in FlagsOf(command))
        {
            string[] values = GoodValues(flag);
            foreach (string value in values)
            {
                ParseResult parsed = Parse(With(LineOf(command), flag, value));
                Assert.Empty(parsed.Errors);
                Assert.NotNull(parsed.GetResult(flag)!.GetValueOrDefault<object>());
            }

            if (
                !together.Contains(flag.Name)
                && !NotRun.Contains(flag.Name)
                && (command, flag.Name) is not ("devices", "--size")
            )
            {
                together.AddRange([flag.Name, values[0]]);
            }
        }

        Tool.RunIn(scratch, [.. together]).Succeeded();
    }

    [Theory, MemberData(nameof(Commands))]
    public void Every_bad_value_is_refused_in_one_line(string command)
    {
        foreach (Option flag in FlagsOf(command).Where(flag => flag.ValueType != typeof(bool)))
        {
            // What the parser does not refuse, the command must. The folder of an output may simply be made.
            string[] line = With(LineOf(command), flag, flag.Name is "--output" or "--csv" ? "a.yuv/" + Bad : Bad);
            if (Parse(line).Errors is [var error, ..])
            {
                Assert.Contains(flag.Name, error.Message, StringComparison.Ordinal);
                continue;
            }

            Outcome outcome = Tool.RunIn(scratch, line);
            Assert.True(outcome.Code is 1 or 2, string.Join(' ', line));
            Assert.DoesNotMatch(@"Exception|\n +at ", outcome.Errors);
            Assert.StartsWith("fsc-gpu: ", outcome.Errors, StringComparison.Ordinal);
        }
    }

    private static string[] GoodValues(Option flag) =>
        flag.ValueType == typeof(bool) ? ["true"]
        : Good.TryGetValue(flag.Name, out string? value) ? [value]
        : flag.HelpName is string choices && choices.Contains('|', StringComparison.Ordinal) ? choices.Split('|')
        : throw new InvalidOperationException($"{flag.Name} needs a good value in this test.");

    private static string[] LineOf(string command) =>
        $"{command} {Lines[command]}".Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static string[] With(string[] line, Option flag, string value) =>
        Array.IndexOf(line, flag.Name) is >= 0 and int place
            ? [.. line[..(place + 1)], value, .. line[(place + 2)..]]
            : [.. line, flag.Name, value];

    private static IEnumerable<(string Name, Command Command)> Leaves(Command command, string name) =>
        command.Subcommands.Count == 0
            ? [(name, command)]
            : command.Subcommands.SelectMany(inner => Leaves(inner, $"{name} {inner.Name}".Trim()));

    private IList<Option> FlagsOf(string command) =>
        Leaves(root, "").Single(leaf => leaf.Name == command).Command.Options;

    private ParseResult Parse(string[] line) => root.Parse(line);
}
