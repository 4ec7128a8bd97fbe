using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>Panels whose filters are given as a list.</summary>
public sealed class FilterListTests
{
    private const string YellowCyan = "[[1,1,0],[0,1,1]]";
    private const string GreenMagenta = "[[0,1,0],[1,0,1]]";
    private const string WhiteRed = "[[1,1,1],[1,0,0]]";
    private const string Rgby = "[[1,0,0],[0,1,0],[0,0,1],[1,1,0]]";
    private const string Six = "[[1,0,0],[0,1,0],[0,0,1],[0,1,1],[1,0,1],[1,1,0]]";
    private const string Measured = "[[0.8,0.05,0],[0.04,0.7,0.06],[0,0.1,0.6],[0.9,0.85,0.02],[0.02,0.8,0.7]]";

    [Theory, InlineData(YellowCyan, 2), InlineData(Measured, 3), InlineData(Six, 6)]
    public void The_evaluator_emits_the_light_of_the_definition(string filters, int fields)
    {
        Frame frame = Frames.Scene(37, 21);
        DisplayModel display = Display(filters, ", \"contrast\": 200").ResolveFor(frame.Format);
        var planes = new FieldPlanes(new(display, fields));
        new Random(1).NextBytes(planes.Lc);
        Frames.Floats(planes.Bl.Length).Select(share => (ushort)(4095 * share / fields)).ToArray().CopyTo(planes.Bl);
        using Engine engine = BackEnds.Cpu();
        using var evaluator = new Evaluator(
            engine,
            new(display, planes.Layout, "noise", new Dictionary<string, string>()),
            frame.Format
        );

        evaluator.Show(frame, planes);

        Close.All(Optics.Shown(planes, display).Values, evaluator.Read(Sight.StillEye), 1e-4);
    }

    [Theory]
    [InlineData("[[0.5,0.4,0.3]]", "none", "stencil")]
    [InlineData("[[0.9,0,0],[0,0.8,0],[0,0,0.7]]", "rgb", "max")]
    [InlineData("[[1,0,0],[0,1,0],[0,0,1],[1,1,1]]", "rgbw", "max")]
    public void The_named_kinds_are_cases_of_the_list(string filters, string name, string method)
    {
        Frame frame = Frames.Scene(64, 40);

        Assert.Equal(
            frame.Encode(MethodList.Find(method), Display($"\"{name}\"")).LcCodes(),
            frame.Encode(MethodList.Find(method), Display(filters)).LcCodes()
        );
    }

    [Theory]
    [InlineData(YellowCyan, "stencil:order=DRGB", ""), InlineData(WhiteRed, "optimal-3:first-steps=9", "")]
    [InlineData("[[1,1,0],[0,1,1],[0.5,1,0.5]]", "rgbrgb", "")]
    [InlineData(WhiteRed, "optimal-4:first-steps=9", ", \"timing\": {\"response\": 2}")]
    public void A_method_that_knows_no_filters_gives_every_subpixel_its_plane(
        string filters,
        string name,
        string timing
    )
    {
        Frame frame = Frames.Scene(70, 40);
        Method method = MethodList.Parse(name);
        FieldPlanes plain = frame.Encode(method, With("\"none\""));

        FieldPlanes filtered = frame.Encode(method, With(filters));

        Assert.Equal(plain.BlCodes(), filtered.BlCodes());
        Assert.Equal(
            plain.LcCodes().Chunk(70 * 40).SelectMany(field => Enumerable.Repeat(field, filtered.Layout.Subpixels)),
            filtered.LcCodes().Chunk(70 * 40)
        );

        DisplayModel With(string list) =>
            DisplayModel.Parse(
                $$"""{"panel": {"filters": {{list}} }, "backlight": {"columns": 5, "rows": 3}{{timing}} }"""
            );
    }

    [
        Theory,
        InlineData(YellowCyan, "optimal-2"),
        InlineData(WhiteRed, "optimal-3"),
        InlineData(Rgby, "optimal-dimming")
    ]
    [InlineData("[[1,1,0],[0,1,1],[1,1,0]]", "optimal-3")]
    public void Any_filters_have_a_method_of_their_own(string filters, string name)
    {
        Method best = MethodList.BestFor(Display(filters));

        Assert.Equal(name, best.Name);
        Assert.Null(best.Objection(Display(filters)));
    }

    // The first lit set is that of the field with less luminance.
    [Theory]
    [InlineData(GreenMagenta, new[] { 0, 2048, 4095, 4095, 2048, 0 })]
    [InlineData(YellowCyan, new[] { 4095, 0, 4095, 0, 4095, 0 })]
    [InlineData("[[1,1,0],[1,0,1]]", new[] { 4095, 0, 0, 0, 4095, 4095 })]
    public void The_published_drive_rebuilds_any_picture(string filters, int[] codes)
    {
        Frame frame = Frames.Noise(Frames.Srgb(53, 41));
        DisplayModel display = Display(filters);

        FieldPlanes planes = frame.Encode(new TwoFilter(), display);

        Assert.Equal(codes, planes.BlCodes().Chunk(planes.Bl.Length / 2).SelectMany(field => field[..3]));
        Close.All(Decoding.ToLinear(frame).Values, Optics.Shown(planes, display).Values, 0.005);
    }

    [Theory, InlineData(Rgby), InlineData(Six), InlineData(Measured), InlineData("[[0,1,1],[1,0,1],[1,1,0]]")]
    public void One_field_shows_every_colour_that_its_filters_can_pass(string filters)
    {
        DisplayModel display = Display(filters, ", \"bits\": 12");
        MeasuredTable list = display.Panel.FilterList!;
        float[] noise = Frames.Floats(list.Rows * 60 * 40);
        Frame frame = Frames.Paint(60, 40, (x, y) => (Mixed(0, x, y), Mixed(1, x, y), Mixed(2, x, y)));

        Close.All(
            Decoding.ToLinear(frame).Values,
            Optics.Shown(frame.Encode(new FullOn(), display), display).Values,
            0.015
        );

        // A fifth of the subpixels are fully open, and a fifth closed.
        double Mixed(int colour, int x, int y) =>
            list.Column(colour)
                .Select(
                    (share, subpixel) =>
                        share * Math.Clamp(noise[(y * 60 + x) * list.Rows + subpixel] / 0.6 - 1 / 3.0, 0, 1)
                )
                .Sum() / list.Column(colour).Sum();
    }

    // The red subpixel passes half of the red of RGBY, and a third of that of six primaries. Yellow needs no boost in
    // RGBY.
    [
        Theory,
        InlineData(Rgby, 1, 0, 2),
        InlineData(Rgby, 1, 1, 1),
        InlineData(Six, 1, 0, 3),
        InlineData(Six, 1, 1, 1.5)
    ]
    public void A_pure_colour_gets_the_drive_that_it_needs(string filters, double red, double green, double drive)
    {
        DisplayModel display = Display(filters) with
        {
            Backlight = new()
            {
                Leds = LedKind.White,
                Headroom = 4,
                Columns = 2,
                Rows = 2,
            },
        };

        Figures figures = Frames.Paint(64, 40, (_, _) => (red, green, 0)).Measure(new RgbwBoost(), display);

        Close.Relative(drive, figures.Power, 0.02);
        Assert.InRange(figures.Error, 0, 0.5);
    }

    [
        Theory,
        InlineData("\"none\"", 1),
        InlineData("\"rgb\"", 1 / 3.0),
        InlineData("\"rgbw\"", 0.5),
        InlineData(YellowCyan, 0.6),
        InlineData(Rgby, 0.375)
    ]
    public void Power_at_equal_luminance_counts_what_the_filters_absorb(string filters, double efficiency)
    {
        DisplayModel display = Display(filters);
        Method plain = new FullOn().Objection(display) is null ? new FullOn() : new SequentialRgb();

        Assert.Equal(efficiency, display.Panel.Efficiency, 1e-12);
        Assert.Equal(1 / efficiency, Frames.Scene(64, 40).Measure(plain, display).Dimming.PowerAtEqualLuminance, 1e-5);
    }

    [Theory, InlineData(YellowCyan, "two-filter", 8), InlineData(Six, "max", 10), InlineData(Rgby, "max", 8)]
    public void Every_form_of_recording_holds_the_subpixels(string filters, string method, int bits)
    {
        using var scratch = new Scratch();
        DisplayModel display = DisplayModel.Load(
            scratch.Write("d.json", Display(filters, $", \"bits\": {bits}").ToJson())
        );

        Tool.RunIn(
                scratch,
                $"encode pattern:scene,size=48x30,frames=2 -d d.json -m {method} -o r -o r.mkv -o png:p".Split(' ')
            )
            .Succeeded();

        using Recording folder = StoredRecording.Open(scratch["r"]);
        using Recording video = StoredRecording.Open(scratch["r.mkv"]);
        (FieldPlanes first, FieldPlanes second) = (new(folder.Run.Layout), new(video.Run.Layout));
        folder.Read(1, first);
        video.Read(1, second);
        Assert.Equal(first.LcCodes(), second.LcCodes());
        Assert.Equal(display.Panel.FilterList, video.Run.Display.Panel.FilterList);
        Assert.Equal(display.Panel.FilterList!.Rows, first.Layout.Subpixels);
    }

    [Theory]
    [InlineData("[[1,1],[0,1]]", "[R, G, B]")]
    [InlineData("[[2,1,1]]", "from 0 to 1")]
    [InlineData("[[1,1,0],[0,1,0]]", "every colour")]
    [InlineData("\"listed\"", "or a list of")]
    public void Impossible_filters_are_refused(string filters, string cause) =>
        Assert.Contains(
            cause,
            Assert.ThrowsAny<FscException>(() => Display(filters)).Message,
            StringComparison.Ordinal
        );

    [Theory, MemberData(nameof(Album.Both), MemberType = typeof(Album))]
    public void Two_optimised_fields_beat_three_without_filters(string name)
    {
        var album = Album.Named(name);
        DisplayModel display = DisplayModel.Load("study-two-filter");

        Score score = album.ScoreOf(MethodList.BestFor(display), display);

        Assert.InRange(score.Breakup, 0, album.ScoreOf(new Optimal3()).Breakup);
        Assert.InRange(score.Error, 0, 0.2);
        if (name == Album.Kodak)
            Assert.InRange(score.Breakup, 0, 0.28 * DocumentedFigures.RgbBreakup);
    }

    // With more fields, the others lie nearer in time to the dominant one.
    [Theory, InlineData(YellowCyan, "optimal-3"), InlineData(GreenMagenta, "optimal-4")]
    public void More_optimised_fields_behind_two_filters_have_less_breakup_still(string filters, string name)
    {
        Frame frame = Seeing.Pattern("scene,size=480x270");
        DisplayModel display = Display(filters) with
        {
            Backlight = new() { Columns = 16, Rows = 9 },
        };

        Figures figures = frame.Measure(MethodList.Find(name), display);

        Assert.InRange(figures.Breakup, 0, 0.9 * frame.Measure(new Optimal2(), display).Breakup);
        Assert.InRange(figures.Error, 0, 0.3);
    }

    // The drives that show all colours exist, and the optimiser must not wander from them.
    [Theory, InlineData(YellowCyan), InlineData(GreenMagenta)]
    public void Two_optimised_fields_show_a_mosaic_of_vivid_colours(string filters)
    {
        DisplayModel display = Display(filters) with
        {
            Backlight = new() { Columns = 16, Rows = 12 },
        };

        Assert.InRange(Seeing.Pattern("mosaic,size=480x270").Measure(new Optimal2(), display).Error, 0, 0.3);
    }

    [Theory, InlineData("pointer", 8), InlineData("subtitles", 8), InlineData("stars", 8)]
    public void Two_optimised_fields_keep_small_highlights(string pattern, double most) =>
        Assert.InRange(
            Seeing
                .Play(pattern + ",frames=42", new Optimal2(), DisplayModel.Load("study-two-filter"))
                .Max(frame => frame.ErrorMax),
            0,
            most
        );

    [Theory, InlineData("optimal-2", 3, 5), InlineData("optimal-3", 2, 3)]
    public void Optimised_fields_work_through_a_slow_lc(string name, double settling, double response)
    {
        DisplayModel slow = DisplayModel.Load("study-two-filter") with
        {
            Timing = new()
            {
                Addressing = 2,
                Settling = settling,
                Response = response,
            },
        };

        Method optimal = MethodList.Find(name);
        Assert.InRange(Error(optimal), 0, Math.Min(0.28, 0.3 * Error(optimal with { Overdrive = false })));

        double Error(Method method) => Seeing.Play("scene,frames=6", method, slow)[^1].Error;
    }

    [Fact]
    public void Moving_both_subpixels_of_a_field_removes_breakup()
    {
        Assert.InRange(Breakup("estimate"), 0, 0.5 * Breakup("off"));

        static double Breakup(string motion)
        {
            string line =
                $"evaluate pattern:scene,size=480x270,speed=16,frames=8 -m two-filter --set motion={motion} --eye "
                + "following --json";
            return (double)
                System.Text.Json.Nodes.JsonNode.Parse(Tool.Run(line.Split(' ')).Succeeded().Output)!["breakup"]!;
        }
    }

    private static DisplayModel Display(string filters, string more = "") =>
        DisplayModel.Parse(
            $$$"""{"panel": {"filters": {{{filters}}}{{{more}}} }, "backlight": {"columns": 5, "rows": 3}}"""
        );
}
