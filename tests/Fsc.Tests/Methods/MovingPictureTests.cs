using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>The optimal methods on what people watch: small bright things, shaking cameras, fades and cuts.</summary>
public class MovingPictureTests
{
    /// <summary>The patterns' dark film is dimmer, so a brighter pixel belongs to the thing in front.</summary>
    private const double Bright = 0.2;

    private static readonly string[] Defaults = ["optimal-4", "optimal-3", "optimal-dimming"];

    /// <summary>Each pattern, and the most power that fields and white zones may spend on it.</summary>
    private static readonly (string Pattern, double Sequential, double Dimming)[] SmallThingPatterns =
    [
        ("pointer,frames=8", 0.085, 0.2),
        ("pointer,frames=6,colour=red,direction=20", 0.085, 0.2),
        ("pointer,frames=6,colour=green,seed=2", 0.085, 0.2),
        ("pointer,frames=6,colour=blue,background=black", 0.01, 0.11),
        ("subtitles,frames=8,rate=10,colour=white+yellow", 0.25, 0.38),
        ("stars,frames=6,rate=10,count=10,speed=9", 0.12, 0.5),
        ("ticker,frames=6", 0.25, 0.38),
    ];

    public static TheoryData<string> Methods => [.. Defaults];

    public static MatrixTheoryData<string, string> SmallThings =>
        new(Defaults, SmallThingPatterns.Select(thing => thing.Pattern));

    public static MatrixTheoryData<string, string> SmallThingsBehindFilters =>
        new(["optimal-2", "optimal-3"], SmallThingPatterns.Select(thing => thing.Pattern));

    [Theory, MemberData(nameof(SmallThings))]
    public void Small_things_are_right_from_their_first_frame_at_little_power(string name, string pattern)
    {
        Method method = MethodList.Find(name);
        (_, double sequential, double dimming) = SmallThingPatterns.Single(thing => thing.Pattern == pattern);
        (double error, double power) = WorstOnBrightThings(method, pattern);

        // docs/optimal.md promises an error under 3.
        Assert.InRange(error, 0, 3);
        Assert.InRange(power, 0, method is OptimalDimming ? dimming : sequential);
    }

    [Theory, InlineData("pointer,frames=8"), InlineData("subtitles,frames=8,rate=10")]
    public void Two_fields_show_one_white_thing_on_a_dark_film(string pattern) =>
        Assert.InRange(WorstOnBrightThings(new Optimal2(), pattern).Error, 0, 3);

    [Theory, MemberData(nameof(SmallThingsBehindFilters))]
    public void Small_things_are_right_behind_two_filters_too(string name, string pattern)
    {
        // The reference is slow behind filters, and the tests of filters hold the evaluator to it.
        using var source = TestPattern.Parse($"{pattern},size=480x270");
        using Engine engine = BackEnds.Cpu();
        var display = DisplayModel.Load("study-two-filter");
        using var simulation = new Simulation(engine, display, MethodList.Find(name), source.Format, new());
        List<double> means = [];
        for (var frame = new Frame(source.Format); source.Read(frame, default); )
        {
            simulation.Show(frame);
            float[] errors = simulation.Evaluator.Read(Sight.ErrorMap);
            float[] target = simulation.Evaluator.Read(Sight.Target);
            float[] onThings =
            [
                .. errors.Where(
                    (_, i) =>
                        Math.Max(target[i], Math.Max(target[errors.Length + i], target[2 * errors.Length + i])) > Bright
                ),
            ];
            if (onThings.Length > 0)
                means.Add(onThings.Average());
        }

        Assert.InRange(means.Max(), 0, 3);
    }

    [Theory, MemberData(nameof(Methods))]
    public void One_lit_pixel_is_found_wherever_it_appears(string name)
    {
        Method method = MethodList.Find(name).With("first-steps", "20");
        DisplayModel display = Frames.UsualDisplay(method);
        var random = new Random(7);
        Frame dark = Frames.Paint(320, 192, (_, _) => (0.01, 0.012, 0.02));
        using Engine engine = BackEnds.Cpu();
        using var encoder = new FrameEncoder(engine, display, method, dark.Format);
        encoder.Encode(dark);
        for (int trial = 0; trial < 12; trial++)
        {
            // The corners first, where a pixel has the fewest zones around it.
            int column = trial < 4 ? trial % 2 * 319 : random.Next(320);
            int row = trial < 4 ? trial / 2 * 191 : random.Next(192);
            int bits = random.Next(1, 8);
            (double, double, double) colour = (bits & 1, bits >> 1 & 1, bits >> 2);
            Frame frame = Frames.Paint(320, 192, (x, y) => (x, y) == (column, row) ? colour : (0.01, 0.012, 0.02));
            Image shown = Optics.Shown(encoder.Encode(frame), display);

            Assert.InRange(Cie.DeltaE(Decoding.ToLinear(frame)[column, row], shown[column, row]), 0, 3);
        }
    }

    [Fact]
    public void White_leds_light_every_star_though_it_is_blue_or_brightens_slowly()
    {
        var method = new OptimalDimming();
        List<Figures> frames = Seeing.Play("stars,frames=24", method, Frames.UsualDisplay(method));

        Assert.All(frames, frame => Assert.InRange(frame.ErrorMax, 0, 3));
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_subtitle_does_not_pump_and_its_light_falls_gently(string name)
    {
        // The text is there from frame 3 to frame 22.
        Method method = MethodList.Find(name);
        const string Clip = "subtitles,size=480x270,frames=26,rate=10,text=Nobody has seen it,pause=0.3,show=2";
        double[] power = [.. Seeing.Play(Clip, method, Frames.UsualDisplay(method)).Select(frame => frame.Power)];
        double rise = power[3] - power[2];

        Assert.InRange(rise, 0.01, 0.25);
        Assert.All(Enumerable.Range(4, 19), i => Assert.InRange((power[i] - power[i - 1]) / rise, -0.05, 0.02));
        Assert.All(Enumerable.Range(23, 3), i => Assert.InRange((power[i] - power[i - 1]) / rise, -0.6, 0));
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_shaking_camera_and_a_fade_leave_no_bad_frame(string name)
    {
        Method method = MethodList.Find(name);
        const string Shake = "shake,size=480x270,frames=20";
        List<Figures> shaken = Seeing.Play(Shake, method, Frames.UsualDisplay(method));
        List<Figures> faded = Seeing.Play(
            "fade,size=480x270,frames=24,rate=20,period=1",
            method,
            Frames.UsualDisplay(method)
        );
        List<Figures> rival = Seeing.Play(Shake, RivalOf(method), Frames.UsualDisplay(method));

        Assert.All(shaken.Concat(faded), frame => Assert.InRange(frame.ErrorP99, 0, 3));

        // No worse than the shaken clip of the next test, as shares of the rival's figures.
        Assert.InRange(shaken.BacklightChange() / rival.BacklightChange(), 0, method is OptimalMethod ? 0.69 : 0.92);
        if (method is OptimalMethod)
            Assert.InRange(shaken.Sum(frame => frame.Breakup), 0, 0.65 * rival.Sum(frame => frame.Breakup));
    }

    [Outside]
    [Theory] // A road and a shaken film, with limits a little above the worst figures measured on them.
    [InlineData("ordinary/roadtrip-vp92-10bit.webm", "scale=640:-2", 1.1, 0.27)]
    [InlineData("video/bbb_720p25.mp4", "crop=640:360:320+300*sin(n/6):180+150*sin(n/4.3)", 3.2, 0.58)]
    public void Real_camera_motion_meets_its_targets(string file, string filter, double breakup, double power)
    {
        using var scratch = new Scratch();
        File.Copy(Needs.Data(file), scratch["input"]);
        string clip = scratch.FFmpeg($"-i input -an -vf {filter} -strict -1", "clip.y4m");
        double stencilChange = Play(new Stencil()).BacklightChange();
        double maxChange = Play(new MaxDimming()).BacklightChange();
        foreach (Method method in Defaults.Select(MethodList.Find))
        {
            List<Figures> frames = Play(method);

            Assert.InRange(frames.Average(frame => frame.Breakup), 0, breakup);
            Assert.InRange(frames.Average(frame => frame.Power), 0, power);
            Assert.InRange(frames.Max(frame => frame.ErrorP99), 0, 2.5);
            Assert.InRange(frames.BacklightChange(), 0, method is OptimalMethod ? stencilChange : maxChange);
        }

        List<Figures> Play(Method method)
        {
            using FrameSource source = FrameSource.OpenAnyAsync(clip).GetAwaiter().GetResult();
            return Seeing.Play(source, method, Frames.UsualDisplay(method));
        }
    }

    private static Method RivalOf(Method method) => method is OptimalMethod ? new Stencil() : new MaxDimming();

    /// <summary>The worst frame's mean error on the bright pixels, and the most power, by the reference.</summary>
    private static (double Error, double Power) WorstOnBrightThings(Method method, string pattern)
    {
        DisplayModel display = Frames.UsualDisplay(method);
        using var source = TestPattern.Parse($"{pattern},size=480x270");
        using Engine engine = BackEnds.Cpu();
        using var encoder = new FrameEncoder(engine, display, method, source.Format);
        List<double> errors = [];
        List<double> powers = [];
        for (var frame = new Frame(source.Format); source.Read(frame, default); )
        {
            FieldPlanes planes = encoder.Encode(frame);
            Image target = Decoding.ToLinear(frame);
            Image shown = Optics.Shown(planes, display);
            double[] onThings =
            [
                .. from y in Enumerable.Range(0, target.Height)
                from x in Enumerable.Range(0, target.Width).Where(x => target[x, y].Max() > Bright)
                select Cie.DeltaE(target[x, y], shown[x, y]),
            ];
            if (onThings.Length > 0)
                errors.Add(onThings.Average());
            powers.Add(Optics.Drives(planes, display).Sum(drives => drives.Values.Average()));
        }

        return (errors.Max(), powers.Max());
    }
}
