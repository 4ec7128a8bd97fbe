using System.Diagnostics;

namespace Fsc.Tests;

/// <summary>Addressable LEDs, against stand-ins on loopback and on a pseudo-terminal.</summary>
public sealed class LedOutputTests : IDisposable
{
    private const string Clip = "pattern:scene,size=128x72,frames=3,speed=30";

    private readonly Scratch scratch = new();
    private readonly Receiver receiver = new();

    public LedOutputTests()
    {
        scratch.Write("small.json", """{"panel": {"filters": "rgb"}, "backlight": {"columns": 5, "rows": 3}}""");
        scratch.Write("large.json", """{"panel": {"filters": "rgb"}, "backlight": {"columns": 32, "rows": 18}}""");
    }

    public void Dispose()
    {
        receiver.Dispose();
        scratch.Dispose();
    }

    // Zones are numbered 1 2 3 above 4 5 6, and 0 is dark.
    [Theory]
    [InlineData("{}", "123456")]
    [InlineData("""{"serpentine": true}""", "123654")]
    [InlineData("""{"start": "bottom-right"}""", "654321")]
    [InlineData("""{"start": "top-right", "along": "columns", "serpentine": true}""", "365214")]
    [InlineData("""{"start": "bottom-left", "skip": 2, "gap": 1}""", "004560123")]
    [InlineData("""{"ledsAcross": 2, "ledsDown": 2, "serpentine": true}""", "112233332211445566665544")]
    public void The_chain_runs_as_the_wiring_says(string wiring, string zones)
    {
        DisplayModel display = DisplayModel.Load(
            scratch.Write("d.json", $$$"""{"backlight": {"columns": 3, "rows": 2, "wiring": {{{wiring}}} }}""")
        );
        LedWiring stored = DisplayModel.Load(scratch.Write("e.json", display.ToJson())).Backlight.Wiring!;

        Assert.Equal(zones, string.Concat(stored.ZonesOfLeds(3, 2).Select(zone => zone + 1)));
    }

    [Fact]
    public void Ddp_carries_the_very_codes_that_the_panel_was_solved_for_and_ends_dark()
    {
        Run($"encode {Clip} -m max -d large.json -o ddp:{receiver.Address} -o r").Succeeded();

        List<byte[]> updates = receiver.DdpUpdates();
        Assert.Equal([.. Recorded(), new byte[updates[0].Length]], WithoutRepeats(updates));
        Assert.True(updates[0].Length > 1440);
    }

    [Fact]
    public void Fields_go_out_in_turn_in_the_wirings_colour_order_and_only_with_consent()
    {
        scratch.Write("d.json", """{"backlight": {"wiring": {"order": "grb", "skip": 1}}}""");
        string line = $"play pattern:patch,size=8x8 -m rgb -d d.json -o ddp:{receiver.Address}";

        Run(line).Refused(2, "seizures");
        Assert.Empty(receiver.Packets());
        Run(line + " --allow-flashing").Succeeded();

        Assert.Equal(
            [
                [0, 0, 0, 0, 255, 0],
                [0, 0, 0, 255, 0, 0],
                [0, 0, 0, 0, 0, 255],
            ],
            receiver.DdpUpdates()[..3]
        );
    }

    [Outside]
    [Fact]
    public void Sacn_is_decoded_by_tshark()
    {
        Needs.That(File.Exists("/usr/bin/tshark"), "needs tshark");
        Run($"encode {Clip} -m max -d large.json --frames 1 --universe 7 -o sacn:{receiver.Address} -o r").Succeeded();
        scratch.Write("a.pcap", Capture(receiver.Packets()));
        string[] fields =
        [
            "acn.dmx.universe",
            "acn.dmx.count",
            "acn.dmx.priority",
            "acn.dmx.option_s",
            "acn.dmx.source_name",
            "_ws.malformed",
            "acn.dmx.data",
        ];
        string[] options =
        [
            "-n",
            "-r",
            "a.pcap",
            "--enable-heuristic",
            "acn",
            "-o",
            "acn.dmx_enable:TRUE",
            "-o",
            "acn.dmx_display_zeros:TRUE",
            "-T",
            "fields",
        ];

        string[][] rows =
        [
            .. Tool.RunProgram(
                    "tshark",
                    [.. options, .. fields.SelectMany(field => (string[])["-e", field])],
                    scratch.Folder
                )
                .Succeeded()
                .Output.TrimEnd()
                .Split('\n')
                .Select(row => row.Split('\t')),
        ];

        byte[] codes = Recorded()[0];
        foreach ((int index, byte[] slots) in codes.Chunk(510).Index())
        {
            Assert.Equal([$"{7 + index}", $"{slots.Length + 1}", "100", "0", "Fsc.Gpu", ""], rows[index][..6]);

            // The data is in lines such as "001-020: FF 00 … | …", after one that numbers the columns.
            IEnumerable<string> values = rows[index]
                [6]
                .Split(',')
                .Skip(1)
                .SelectMany(text => text.Split(':')[1].Split([' ', '|'], StringSplitOptions.RemoveEmptyEntries));
            Assert.Equal(slots, values.Select(value => Convert.ToByte(value, 16)));
        }

        Assert.Equal("1", rows[^1][3]);
    }

    [Fact]
    public void Adalight_arrives_through_a_serial_port()
    {
        using var line = new PseudoTerminal();
        using Process tool = Start($"encode {Clip} -m max -d small.json -o adalight:{line.Port} -o r");
        List<byte[]> updates = [];
        do
        {
            // There are 15 LEDs.
            Assert.Equal([.. "Ada"u8, 0, 14, 14 ^ 0x55], line.Read(6));
            updates.Add(line.Read(45));
        } while (updates[^1].Any(code => code != 0));

        Tool.Finish(tool).Succeeded();
        Assert.Equal(Recorded(), WithoutRepeats(updates)[..^1]);
    }

    [Theory, InlineData("adalight"), InlineData("tlc5940")]
    public void A_port_that_is_unplugged_gives_one_line(string kind)
    {
        Process tool;
        using (var line = new PseudoTerminal())
        {
            tool = Start($"play {Clip} --loop -m max -d small.json --baud 115200 -o {kind}:{line.Port}");
            line.Read(400);
        }

        using (tool)
            Tool.Finish(tool).Refused(1, "unplugged");
    }

    [Fact]
    public void What_cannot_work_is_refused_with_its_cause()
    {
        using var line = new PseudoTerminal();
        string absent;
        using (var gone = new Receiver())
            absent = gone.Address;

        // 576 LEDs are 1,734 bytes of 10 bits.
        Run($"encode {Clip} -d large.json -m max -o adalight:{line.Port}")
            .Refused(2, "60 updates a second of 17340 bits each, which is 1040400 bit/s");
        Run($"encode {Clip} -d large.json -m max --link-rate 0.5 -o ddp:{receiver.Address}")
            .Refused(2, "Its link has 500000 bit/s");
        Run($"encode {Clip} -d small.json -m max -o ddp:{absent}").Refused(1, $"{absent} is absent");
        Run($"encode {Clip} -d small.json -m max -o tlc5940:COM10").Refused(1, "serial port 'COM10'");
        Run($"encode {Clip} -d small.json -m max -o r").Succeeded();
        Run($"play r -o ddp:{receiver.Address}").Refused(2, "solved for 12");
        Assert.DoesNotContain("COM10", scratch.Entries);
        Assert.Empty(receiver.Packets());
    }

    [Theory, InlineData(1), InlineData(3)]
    public void A_stalled_run_is_repeated_and_a_failed_one_ends_dark(int fields)
    {
        (RunInfo run, FieldPlanes planes) = Lit(fields);
        using var leds = LedOutput.Ddp("127.0.0.1", receiver.Port);
        leds.AllowFlashing = true;

        leds.Start(run);
        leds.Write(planes, default);
        Assert.True(SpinWait.SpinUntil(() => receiver.Times.Length >= 3 * fields, TimeSpan.FromMinutes(1)));
        leds.Stop(RunOutcome.Failed);

        List<byte[]> updates = receiver.DdpUpdates();
        Assert.Equal(
            Enumerable.Range(0, 3 * fields).Select(i => i % fields + 1),
            updates[..(3 * fields)].Select(update => (int)update[0])
        );
        Assert.Equal([0, 0, 0], updates[^1]);
    }

    [Fact]
    public void The_leds_wait_for_their_delay()
    {
        (RunInfo run, FieldPlanes planes) = Lit(fields: 1);
        using var leds = LedOutput.Ddp("127.0.0.1", receiver.Port);
        leds.Delay = 200;
        leds.Start(run);
        long given = Stopwatch.GetTimestamp();

        leds.Write(planes, default);
        leds.Stop(RunOutcome.Completed);

        Assert.Equal(1, receiver.DdpUpdates()[0][0]);
        Assert.True(Stopwatch.GetElapsedTime(given, receiver.Times[0]).TotalMilliseconds >= 200);
    }

    [Theory]
    [InlineData("", "FF0000 004000 004000 004000 004000 000040 080808 000000")]
    [InlineData("--zone 1,1", "000000 000000 000000 000000 000000 000000 FFFFFF 000000")]
    public void The_bench_patterns_are_steady(string flags, string first)
    {
        Run($"design light -d small.json --seconds 0.3 -o ddp:{receiver.Address} {flags}".Trim()).Succeeded();

        List<byte[]> updates = WithoutRepeats(receiver.DdpUpdates());
        Assert.Equal(2, updates.Count);
        Assert.StartsWith(
            first.Replace(" ", "", StringComparison.Ordinal),
            Convert.ToHexString(updates[0]),
            StringComparison.Ordinal
        );
    }

    private static (RunInfo, FieldPlanes) Lit(int fields)
    {
        var display = new DisplayModel
        {
            Panel = new() { Width = 4, Height = 4 },
            Backlight = new() { Bits = 8 },
        };
        var planes = new FieldPlanes(new(display, fields));
        for (int field = 0; field < fields; field++)
            planes.BlPlane(field).Fill((ushort)(field + 1));
        return (new(display, planes.Layout, "test", new Dictionary<string, string>()), planes);
    }

    private static List<byte[]> WithoutRepeats(List<byte[]> updates) =>
        [.. updates.Where((update, i) => i == 0 || !update.SequenceEqual(updates[i - 1]))];

    /// <summary>A pcap file of raw IPv4, in which each packet goes to sACN's port on loopback.</summary>
    private static byte[] Capture(byte[][] packets)
    {
        const int RawIp = 101;
        return [.. Little(unchecked((int)0xA1B2C3D4), 0x40002, 0, 0, 65535, RawIp), .. packets.SelectMany(Record)];

        static byte[] Record(byte[] packet) =>
            [
                .. Little(0, 0, 28 + packet.Length, 28 + packet.Length),
                .. (
                    (int[])
                        [
                            0x45000000 + 28 + packet.Length,
                            0,
                            0x40110000,
                            0x7F000001,
                            0x7F000001,
                            5568 << 16 | 5568,
                            (8 + packet.Length) << 16,
                        ]
                ).SelectMany(StillFiles.BigEndian),
                .. packet,
            ];

        static IEnumerable<byte> Little(params int[] values) => values.SelectMany(BitConverter.GetBytes);
    }

    private List<byte[]> Recorded()
    {
        using var recording = Recording.Open(scratch["r"]);
        Assert.Equal(8, recording.Run.Display.Backlight.Bits);
        var planes = new FieldPlanes(recording.Run.Layout);
        return [.. Enumerable.Range(0, recording.Frames).Select(Codes)];

        byte[] Codes(int frame)
        {
            recording.Read(frame, planes);
            return [.. planes.BlCodes().Select(code => (byte)code)];
        }
    }

    private Outcome Run(string line) => Tool.RunIn(scratch, line.Split(' '));

    private Process Start(string line) => Tool.Start(Tool.Host, [Tool.Assembly, .. line.Split(' ')], scratch.Folder);
}
