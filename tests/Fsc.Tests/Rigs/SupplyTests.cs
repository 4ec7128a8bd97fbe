using System.Text.Json.Nodes;

namespace Fsc.Tests;

/// <summary>The supply's limit, in amps.</summary>
public sealed class SupplyTests : IDisposable
{
    // Twelve zones of two LEDs. They draw 1.44 A at full white, and 0.024 A more at any time.
    private const string Rig = """
        {"backlight": {"columns": 4, "rows": 3, "bits": 8, "wiring": {"ledsAcross": 2},
                       "current": {"led": [0.03, 0.02, 0.01], "idle": 0.001, "limit": 0.3}}}
        """;

    private readonly Scratch scratch = new();

    public static TheoryData<string> Methods => [.. MethodList.All.Select(method => method.Name)];

    public void Dispose() => scratch.Dispose();

    [Theory, MemberData(nameof(Methods))]
    public void No_field_of_any_method_draws_more_than_the_limit(string name)
    {
        Method method = MethodList.Find(name);
        method = method is Blink blink ? blink with { AllowFlashing = true } : method;
        DisplayModel usual = Frames.UsualDisplay(method);
        double limit = 0.15 * 0.06 * usual.Backlight.Zones / usual.Backlight.Headroom;
        DisplayModel display = usual with
        {
            Panel = usual.Panel with { Width = 64, Height = 48 },
            Backlight = usual.Backlight with
            {
                Current = new()
                {
                    Led = new([
                        [0.06],
                    ]),
                    Limit = limit,
                },
            },
        };
        using Engine engine = BackEnds.Cpu();
        using var encoder = new FrameEncoder(engine, display, method, Frames.Scene(64, 48).Format);
        encoder.Reset();

        double[] amps =
        [
            .. ((Frame[])[Frames.Paint(64, 48, (_, _) => (1, 1, 1)), Frames.Scene(64, 48)])
                .SelectMany(frame => encoder.Encode(frame).BlCodes().Chunk(3 * usual.Backlight.Zones))
                .Select(field => 0.02 * field.Sum() / usual.Backlight.TopCode / (encoder.Run.Blinking?.Duty ?? 1)),
        ];

        Assert.InRange(amps.Max(), 0.97 * limit, limit);
    }

    [Theory, MemberData(nameof(BackEnds.All), MemberType = typeof(BackEnds))]
    public void The_lc_makes_up_for_the_dimmed_light_and_the_peak_is_measured(string backEnd)
    {
        // Red is held to (0.3 − 0.024) / 0.72 = 0.383, which is enough for this picture. Blue needs no limit.
        Frame frame = Frames.Paint(64, 48, (x, y) => (0.35 * x / 64, 0.5 * y / 48, 0.9));
        BackEnds.Run(backEnd, engine =>
        {
            using var encoder = new FrameEncoder(engine, DisplayModel.Parse(Rig), new SequentialRgb(), frame.Format);
            using var evaluator = new Evaluator(engine, encoder.Run, frame.Format);
            FieldPlanes planes = encoder.Encode(frame);
            evaluator.Show(frame, planes);

            Assert.InRange(evaluator.Measure().ErrorMax, 0, 0.5);
            double[] amps =
            [
                .. planes
                    .BlCodes()
                    .Chunk(36)
                    .Select((codes, field) => 0.024 + 2 * (0.03 - 0.01 * field) * codes.Sum() / 255),
            ];
            Close.All([0.3, 0.3, 0.264], amps, 0.001);
            Assert.Equal(amps.Max(), evaluator.PeakAmps!.Value, 1e-5);
        });
    }

    [Fact]
    public void A_white_led_counts_with_its_own_current()
    {
        // All of a white field goes to the white LED, of 0.04 A.
        DisplayModel display = DisplayModel.Parse(
            """{"backlight": {"leds": "rgbw", "current": {"led": [0.02, 0.02, 0.02, 0.04], "limit": 0.03}}}"""
        );

        FieldPlanes planes = Frames.Paint(8, 8, (_, _) => (1, 1, 1)).Encode(new SequentialRgbw(), display);

        Assert.Equal(0.75 * 4095, planes.BlCodes().Chunk(3).Max(zone => zone.Min()), 2.0);
        Assert.Equal(4095, planes.BlCodes().Max());
    }

    [Fact]
    public void The_optimiser_spreads_white_over_its_fields_where_one_cannot_carry_it()
    {
        DisplayModel display = DisplayModel.Parse(
            """{"backlight": {"columns": 4, "rows": 3, "current": {"led": 0.06, "limit": 0.3}}}"""
        );

        // One field may give 0.42 of white.
        Assert.InRange(Frames.Paint(64, 48, (_, _) => (0.9, 0.9, 0.9)).Measure(new Optimal3(), display).Error, 0, 1);
    }

    [Theory]
    [InlineData("design light --seconds 0")]
    [InlineData("design light --seconds 0 --levels")]
    [InlineData("encode pattern:bars,size=64x36,frames=2 -m stencil --allow-flashing")]
    public void What_goes_out_keeps_to_the_limit_and_its_peak_is_told(string line)
    {
        scratch.Write("rig.json", Rig.Replace("0.3}", "0.1}", StringComparison.Ordinal));
        using var receiver = new Receiver();

        Outcome outcome = Tool.RunIn(scratch, $"{line} -d rig.json -o ddp:{receiver.Address}".Split(' ')).Succeeded();

        double peak = receiver
            .DdpUpdates()
            .Max(update => update.Chunk(3).Sum(led => 0.001 + (0.03 * led[0] + 0.02 * led[1] + 0.01 * led[2]) / 255));
        Assert.InRange(peak, 0.09, 0.1);
        Assert.Contains(
            FormattableString.Invariant($"at most {peak:0.###} A, of the supply's 0.1 A"),
            outcome.Output,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("""{"led": [1, 2]}""", "one for each")]
    [InlineData("""{"limit": 2}""", "current.led is missing")]
    [InlineData("""{"led": 0.06, "idle": 1, "limit": 0.5}""", "dark LEDs alone draw 1 A")]
    public void An_impossible_current_is_refused(string json, string cause)
    {
        string text = new JsonObject
        {
            ["backlight"] = new JsonObject { ["current"] = JsonNode.Parse(json) },
        }.ToJsonString();

        Assert.Contains(
            cause,
            Assert.Throws<FscException>(() => DisplayModel.Parse(text)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_current_is_kept_in_a_stored_display() =>
        Assert.Equal(DisplayModel.Parse(Rig), DisplayModel.Parse(DisplayModel.Parse(Rig).ToJson()));
}
