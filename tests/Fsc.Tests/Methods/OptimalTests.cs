using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>The optimal methods against their rivals. <see cref="HeadlineFigureTests"/> has their figures.</summary>
public class OptimalTests
{
    private static readonly DisplayModel Small = Frames.Zoned(16, 9);
    private static readonly DisplayModel SmallDimming = DisplayModel.Load("study-dimming");

    public static TheoryData<string> All => ["optimal-4", "optimal-3", "optimal-2", "optimal-dimming"];

    public static TheoryData<string, double, double> Eyes =>
        [
            .. from album in (string[])[Album.Generated, Album.Kodak]
            from eye in ((double Speed, double Direction)[])[(24, 90), (24, 180), (24, 225), (12, 0), (48, 0)]
            select OutsideAttribute.If(
                album == Album.Kodak,
                new TheoryDataRow<string, double, double>(album, eye.Speed, eye.Direction)
            ),
        ];

    [Theory, MemberData(nameof(Eyes))]
    public void Three_fields_beat_stencils_four_for_any_motion_and_metric(string album, double speed, double direction)
    {
        bool onPhotographs = album == Album.Kodak;
        var options = new EvaluationOptions
        {
            Eye = Album.Named(album).Eye(speed) with { Direction = direction },
            Metrics = onPhotographs ? [Metric.SCielab, Metric.Rcs] : [Metric.SCielab],
        };
        Figures[] optimal = Measure(new Optimal3());
        Figures[] stencil = Measure(new Stencil());

        // docs/results.md comes to 0.97 for the slowest eye, and less for faster ones. The other limits are our own.
        Assert.InRange(ShareOfStencil(Metric.Ciede2000), 0, onPhotographs ? 0.89 : 0.97);
        Assert.InRange(ShareOfStencil(Metric.SCielab), 0, onPhotographs ? 0.8 : 0.97);
        if (onPhotographs)
            Assert.InRange(ShareOfStencil(Metric.Rcs), 0, 0.97);

        // Every fourth picture is enough, and the spatial metrics are slow.
        Figures[] Measure(Method method) =>
            [.. Album.Named(album).Encoded(method).Where((_, i) => i % 4 == 0).Select(still => still.Measure(options))];

        double ShareOfStencil(Metric metric) =>
            optimal.Sum(one => one.Metrics[metric].Breakup.Mean) / stencil.Sum(one => one.Metrics[metric].Breakup.Mean);
    }

    [Outside]
    [Fact]
    public void Three_fields_beat_stencil_180_on_photographs_by_three_metrics()
    {
        var options = new EvaluationOptions { Metrics = [Metric.Flip, Metric.Rcs] };
        Figures[] optimal = Measure(new Optimal3());
        Figures[] rival = Measure(new Stencil180());

        // The shares of docs/results.md#comparison, with 0.01 for their rounding.
        Assert.InRange(Share(Metric.Ciede2000), 0, 0.79);
        Assert.InRange(Share(Metric.Flip), 0, 0.89);
        Assert.InRange(Share(Metric.Rcs), 0, 0.95);

        Figures[] Measure(Method method) =>
            [.. Album.Named(Album.Kodak).Encoded(method).Select(still => still.Measure(options))];

        double Share(Metric metric) =>
            optimal.Sum(one => one.Metrics[metric].Breakup.Mean) / rival.Sum(one => one.Metrics[metric].Breakup.Mean);
    }

    [Theory]
    [InlineData("""{ "backlight": { "columns": 8, "rows": 4 } }""")]
    [InlineData(
        """{ "backlight": { "columns": 40, "rows": 22, "psf": { "width": 1.5 } }, "panel": { "contrast": 2000 } }"""
    )]
    [InlineData("""{ "backlight": { "columns": 12, "rows": 7, "psf": { "shape": "lorentzian" } } }""")]
    public void The_gain_holds_on_other_backlights_by_the_separate_reference(string json)
    {
        DisplayModel display = DisplayModel.Parse(json);
        Frame frame = Frames.Scene(240, 136, 5);
        Score optimal = Score.Of(frame, frame.Encode(new Optimal3(), display), display, 12);
        Score stencil = Score.Of(frame, frame.Encode(new Stencil(), display), display, 12);

        // No worse than is documented for the photographs on study-fsc.
        Assert.InRange(optimal.Breakup / stencil.Breakup, 0, 0.72);
        Assert.InRange(optimal.Error, 0, DocumentedFigures.Sequential["optimal-3"].Error);
    }

    [Theory, InlineData("text", 0.35), InlineData("graphics", 0.6), InlineData("grey", 0.6)]
    public void Hard_pictures_come_out_right_with_little_breakup(string kind, double shareOfRgb)
    {
        Frame frame = kind switch
        {
            "text" => Frames.Paint(384, 216, (x, y) =>
                y % 24 < 10 && x is > 40 and < 340 && (x % 7 < 2 || (y % 24 == 4 && x % 21 < 14))
                    ? (1, 1, 1)
                    : (0, 0, 0)
            ),
            "graphics" => Seeing.Pattern("bars,size=384x216,colour=red+cyan+yellow+blue"),
            _ => Frames.Paint(384, 216, (_, _) => (0.2, 0.2, 0.2)),
        };
        Figures rgb = frame.Measure(new SequentialRgb(), Frames.StudyFsc);
        foreach (Method method in (Method[])[new Optimal3(), new Optimal4()])
        {
            Figures found = frame.Measure(method, Frames.StudyFsc);

            // Flat grey hardly breaks up under rgb either, so its limit is absolute.
            Assert.InRange(found.Error, 0, DocumentedFigures.Sequential[method.Name].Error);
            Assert.InRange(found.Breakup, 0, Math.Max(0.15, shareOfRgb * rgb.Breakup));
        }
    }

    [Theory, MemberData(nameof(All))]
    public void A_still_scene_does_not_move_and_one_after_a_cut_comes_to_rest(string name)
    {
        Method method = MethodList.Find(name);
        Frame first = Frames.Scene(192, 108, 1);
        Frame second = Frames.Scene(192, 108, 2);
        using Engine engine = BackEnds.Cpu();
        using var encoder = new FrameEncoder(engine, DisplayFor(method), method, first.Format);

        Assert.Equal(encoder.Encode(first).BlCodes(), encoder.Encode(first).BlCodes());

        // The very first frame after the cut is as right as a settled photograph.
        double errorAfterCut = Score.Of(second, encoder.Encode(second), DisplayFor(method)).Error;
        Assert.InRange(errorAfterCut, 0, DocumentedFigures.Of(name).Error);

        int[][] later = [.. Enumerable.Range(0, 40).Select(_ => encoder.Encode(second).BlCodes())];
        Assert.Equal(later[^5], later[^1]);
    }

    [Theory, MemberData(nameof(All))]
    public void The_power_cap_holds_on_every_frame_and_is_used(string name)
    {
        Method method = MethodList.Find(name).With("power-cap", "0.05");
        List<Figures> frames = Seeing.Play("scene,size=192x108,frames=8", method, DisplayFor(method));

        Assert.All(frames, frame => Assert.InRange(frame.Power, 0.045, 0.05));
    }

    [
        Theory,
        InlineData("optimal-3", "stencil"),
        InlineData("optimal-4", "stencil"),
        InlineData("optimal-dimming", "max")
    ]
    public void On_video_the_backlight_is_steady_and_near_the_converged_one(string name, string rival)
    {
        const string Clip = "scene,size=384x216,frames=16,speed=1";
        Method method = MethodList.Find(name);
        List<Figures> live = Seeing.Play(Clip, method, DisplayFor(method));
        List<Figures> ofRival = Seeing.Play(Clip, MethodList.Find(rival), DisplayFor(method));

        Assert.InRange(live.BacklightChange(), 0, (method is OptimalMethod ? 0.8 : 0.96) * ofRival.BacklightChange());
        if (method is OptimalMethod)
        {
            Method thorough = method.With("cut", "0").With("steps", "200");
            List<Figures> converged = Seeing.Play(Clip, thorough, DisplayFor(method));
            Assert.InRange(live.Sum(frame => frame.Breakup), 0, 1.1 * converged.Sum(frame => frame.Breakup));
        }
    }

    private static DisplayModel DisplayFor(Method method) => method is OptimalMethod ? Small : SmallDimming;
}
