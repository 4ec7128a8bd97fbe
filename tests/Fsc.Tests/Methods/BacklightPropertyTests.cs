using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>What a backlight owes any viewer, on seeded random displays and with motion compensation on.</summary>
public class BacklightPropertyTests
{
    private const int Width = 128;
    private const int Height = 72;

    private static readonly string[] Optimal = ["optimal-4", "optimal-3", "optimal-2", "optimal-dimming"];

    public static MatrixTheoryData<string, int> OptimalMethods => new(Optimal, [1, 2, 3, 4, 5, 6]);

    public static MatrixTheoryData<string, int> EveryMethod =>
        new(MethodList.All.Where(method => method is not Blink).Select(method => method.Name), [1, 2]);

    [Theory, MemberData(nameof(OptimalMethods))]
    public void A_power_cap_is_never_exceeded_and_is_nearly_used(string name, int seed)
    {
        (Method method, DisplayModel display) = Draw(name, seed);
        double cap = 0.03 + 0.12 * new Random(seed).NextDouble();

        // The scene would take over 0.3.
        double[] powers =
        [
            .. Play(method.With("power-cap", $"{cap}"), display, Pan(8)).Select(planes => Power(planes, display)),
        ];

        Assert.True(
            powers.All(power => power / cap is >= 0.9 and <= 1),
            string.Join(" ", powers.Select(power => power / cap))
        );
    }

    [Fact]
    public void A_cap_on_coarse_leds_with_headroom_leaves_a_picture()
    {
        DisplayModel display = DisplayModel.Parse(
            """{ "backlight": { "columns": 10, "rows": 5, "bits": 5, "headroom": 2 } }"""
        );
        Frame frame = Frames.Scene(Width, Height);
        FieldPlanes planes = frame.Encode(new Optimal3 { PowerCap = 0.15 }, display);

        // An LC passes no more than its light, so 0.15 is also the most that the mean of the picture can be.
        Assert.InRange(Power(planes, display), 0.14, 0.15);
        Assert.InRange(Optics.Shown(planes, display).Values.Average(), 0.1, 0.15);
    }

    [Theory, MemberData(nameof(EveryMethod))]
    public void The_drives_of_a_still_come_to_rest(string name, int seed)
    {
        (Method method, DisplayModel display) = Draw(name, seed);
        Frame still = Seeing.Pattern($"mosaic,size={Width}x{Height},seed={seed}");
        IEnumerable<Frame> before = Enumerable
            .Range(0, 3)
            .Select(index => Seeing.Pattern($"scene,size={Width}x{Height}", index));

        int[][] codes =
        [
            .. Play(method, display, [.. before, .. Enumerable.Repeat(still, 45)]).Select(planes => planes.BlCodes()),
        ];

        // The colour field arrangements go round three orders by design.
        int period = method is Cfa3 or Cfa4 ? 3 : 1;
        Assert.Equal(codes[^(6 + period)..^period], codes[^6..]);
    }

    [Theory, MemberData(nameof(OptimalMethods))]
    public void A_fade_to_black_ends_with_every_led_at_0(string name, int seed)
    {
        (Method method, DisplayModel display) = Draw(name, seed);
        IEnumerable<Frame> fade = Enumerable
            .Range(0, 6)
            .Select(index => Hills(3 * index, Math.Pow(1 - index / 5.0, 2)));

        Assert.Equal(0, Play(method, display, fade).Last().BlCodes().Max());
    }

    [Theory, InlineData("study-fsc", "optimal-3"), InlineData("study-dimming", "optimal-dimming")]
    public async Task A_film_that_fades_to_black_ends_with_no_power(string display, string name)
    {
        using FrameSource film = await FrameSource.OpenAnyAsync(
            Needs.Data("field-2/fades-to-black.mkv"),
            cancellation: TestContext.Current.CancellationToken
        );

        Assert.Equal(0, Seeing.Play(film, MethodList.Find(name), DisplayModel.Load(display))[^1].Power);
    }

    /// <summary>The method, with motion if it takes any, and a display of the kind that it needs.</summary>
    private static (Method, DisplayModel) Draw(string name, int seed)
    {
        var random = new Random(seed);
        Method method = MethodList.Find(name);
        DisplayModel usual = KernelTour.DisplayFor(method);
        DisplayModel display = usual with
        {
            Panel = usual.Panel with { Contrast = random.Next(2) == 0 ? usual.Panel.Contrast : random.Next(300, 3000) },
            Backlight = usual.Backlight with
            {
                Columns = random.Next(2, 17),
                Rows = random.Next(1, 10),
                Bits = random.Next(5, 13),
                Headroom = Math.Max(usual.Backlight.Headroom, random.Next(1, 3)),
                Psf =
                    random.Next(3) == 0
                        ? new LorentzianSpread(0.5 + random.NextDouble())
                        : new GaussianSpread(0.7 + random.NextDouble()),
            },
        };
        return (
            method is SequentialMethod fields ? fields with { Motion = MotionCompensation.Estimate } : method,
            display
        );
    }

    private static IEnumerable<FieldPlanes> Play(Method method, DisplayModel display, IEnumerable<Frame> frames)
    {
        using Engine engine = BackEnds.Cpu();
        using var encoder = new FrameEncoder(engine, display, method, frames.First().Format);
        foreach (Frame frame in frames)
            yield return encoder.Encode(frame);
    }

    private static double Power(FieldPlanes planes, DisplayModel display) =>
        Optics.Drives(planes, display).Sum(drives => drives.Values.Average());

    private static IEnumerable<Frame> Pan(int frames) =>
        Enumerable.Range(0, frames).Select(index => Hills(5 * index, 1));

    /// <summary>Bright waves of colour, moved to the left and dimmed.</summary>
    private static Frame Hills(int shift, double level) =>
        Frames.Paint(Width, Height, (x, y) =>
            (level * Wave(x + shift, y, 7), level * Wave(y, x + shift, 11), level * Wave(x + shift, -y, 17))
        );

    private static double Wave(double along, double across, double period) =>
        0.55 + 0.4 * Math.Sin(along / period + Math.Sin(across / 5));
}
