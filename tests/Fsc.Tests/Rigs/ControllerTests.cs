using System.Diagnostics;
using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>What controllers and chains of LEDs can really show.</summary>
public sealed class ControllerTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Receiver receiver = new();

    public void Dispose()
    {
        receiver.Dispose();
        scratch.Dispose();
    }

    [Theory, InlineData(20, true), InlineData(60, false)]
    public void The_picture_under_wleds_light_is_right_unless_there_is_a_warning(int frameRate, bool isRight)
    {
        const int Frames = 12;
        scratch.Write("d.json", $$"""{"frameRate": {{frameRate}}}""");

        Outcome outcome = Run(
                $"encode pattern:patch,size=4x4,width=4,colour=c08040,frames={Frames},rate={frameRate} -m rgb -d d.json -o r"
            )
            .Succeeded();

        // Repeats of a frame come whole or are cut short, so the fields are told apart by their colours.
        using var recording = Recording.Open(scratch["r"]);
        var planes = new FieldPlanes(recording.Run.Layout);
        recording.Read(0, planes);
        byte[][] sent = [.. receiver.DdpUpdates().Where(update => update.Any(code => code > 0)).Take(3)];
        double[] seen = new double[3];
        foreach (
            (int index, byte[] light) in AsWledShows(
                    Enumerable.Repeat(sent, Frames).SelectMany(one => one),
                    3 * frameRate
                )
                .Index()
        )
        {
            for (int colour = 0; colour < 3; colour++)
                seen[colour] += light[colour] / 255.0 * Math.Pow(planes.LcPlane(index % 3)[5] / 255.0, 2.2) / Frames;
        }

        double[] wanted = [.. ((int[])[0xC0, 0x80, 0x40]).Select(code => Decoding.SrgbToLinear(code / 255.0))];
        Assert.Equal(isRight, wanted.Zip(seen).All(pair => Math.Abs(pair.First - pair.Second) < 0.01));
        Assert.Equal(
            !isRight,
            outcome.Errors.Contains("180 updates a second, but WLED shows at most 62", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_stated_rate_is_held_and_ends_the_warning()
    {
        const string Line = "encode pattern:patch,size=4x4,frames=4 -m rgb -d d.json";
        scratch.Write("d.json", """{"backlight": {"wiring": {"rate": 62}}}""");
        Run(Line).Refused(2, "180 updates a second, and shows at most 62");
        Tool.RunIn(scratch, $"{Line} --allow-flashing -o tlc5940:latches".Split(' ')).Refused(2, "shows at most 62");
        Assert.Empty(receiver.Packets());

        scratch.Write("d.json", """{"backlight": {"wiring": {"rate": 180}}}""");
        Assert.Empty(Run(Line).Succeeded().Errors);
    }

    [Fact]
    public void A_sender_that_is_late_keeps_to_the_stated_rate()
    {
        const int Updates = 20;
        var display = new DisplayModel
        {
            FrameRate = 100,
            Panel = new() { Width = 1, Height = 1 },
            Backlight = new()
            {
                Bits = 8,
                Wiring = new() { Rate = 100 },
            },
        };
        var planes = new FieldPlanes(new(display, 1));
        using var leds = LedOutput.Ddp("127.0.0.1", receiver.Port);
        leds.Start(new(display, planes.Layout, "test", new Dictionary<string, string>()));
        long start = Stopwatch.GetTimestamp();

        for (int update = 0; update < Updates; update++)
            leds.Write(planes, default);

        receiver.Packets();
        Assert.True(SpinWait.SpinUntil(() => receiver.Times.Length > Updates, TimeSpan.FromMinutes(1)));
        Assert.True(Stopwatch.GetElapsedTime(start, receiver.Times[Updates]).TotalMilliseconds >= 10 * (Updates - 1));
    }

    // 555 LEDs take 16.65 ms, and 556 more than a sixtieth of a second.
    [Theory, InlineData(555, false), InlineData(556, true)]
    public void A_chain_that_is_too_long_for_its_rate_gets_a_warning(int leds, bool warns)
    {
        scratch.Write(
            "d.json",
            $$$"""{"panel": {"filters": "rgb"}, "backlight": {"wiring": {"ledsAcross": {{{leds}}} } }}"""
        );

        Outcome outcome = Run("encode pattern:patch,size=4x4,frames=1 -m max -d d.json").Succeeded();

        Assert.Equal(warns, outcome.Errors.Contains("At 30 µs an LED", StringComparison.Ordinal));
    }

    [Fact]
    public void The_pattern_of_levels_shows_each_fault_of_limited_range()
    {
        const int Width = 512;
        const int Height = 96;
        int[] codes = BenchPlanes
            .Levels(
                new()
                {
                    Panel = new() { Width = Width, Height = Height },
                }
            )
            .LcCodes();
        static int Squeezed(int code) => (int)Math.Round(16 + code * 219 / 255.0);
        static int Stretched(int code) => Math.Clamp((int)Math.Round((code - 16) * 255 / 219.0), 0, 255);

        Assert.Equal((10, 256), (Levels(0, code => code), Levels(1, code => code)));
        Assert.Equal(1, BarContrast(code => code), 0.05);
        Assert.Equal(2, Levels(0, Stretched));
        Assert.Equal(220, Levels(1, code => Stretched(Squeezed(code))));
        Assert.InRange(BarContrast(Squeezed), 1.25, 2);

        int Levels(int band, Func<int, int> link) =>
            codes.Chunk(Width * Height / 3).ElementAt(band).Select(link).Distinct().Count();

        double BarContrast(Func<int, int> link) => Light(0, link) / Light(Width - 1, link);

        double Light(int x, Func<int, int> link) =>
            Enumerable
                .Range(2 * Height / 3, Height / 3)
                .Average(y => Math.Pow(link(codes[y * Width + x]) / 255.0, 2.2));
    }

    /// <summary>
    /// The light in the middle of each update's time. WLED looks every millisecond, and shows its newest data once more
    /// than 15 have passed since it last showed any.
    /// </summary>
    private static IEnumerable<byte[]> AsWledShows(IEnumerable<byte[]> updates, double rate)
    {
        (byte[] lit, int now, int lastShow) = ([], 0, -16);
        foreach ((int index, byte[] update) in updates.Index())
        {
            foreach (double until in (double[])[index + 0.5, index + 1])
            {
                for (; now < 1000 * until / rate; now++)
                {
                    if (lit != update && now - lastShow > 15)
                        (lit, lastShow) = (update, now);
                }

                if (until < index + 1)
                    yield return lit;
            }
        }
    }

    private Outcome Run(string line) =>
        Tool.RunIn(scratch, $"{line} --allow-flashing -o ddp:{receiver.Address}".Split(' '));
}
