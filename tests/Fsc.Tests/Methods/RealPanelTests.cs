using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>The optimal methods on panels that are slow, or whose PSF is not quite as measured.</summary>
public class RealPanelTests
{
    private static readonly DisplayModel Slow = DisplayModel.Load("study-slow");

    /// <summary>The widths of a PSF that is a tenth narrower or wider than the model's, in zone pitches.</summary>
    private static readonly double[] WrongWidths = [0.9, 1.1];

    [Theory] // docs/results.md#optimal-panels gives 0.18 and 0.08.
    [InlineData(Album.Generated, "optimal-3", 0.19)]
    [InlineData(Album.Generated, "optimal-4", 0.08)]
    [InlineData(Album.Kodak, "optimal-3", 0.19, Traits = [OutsideAttribute.Name, OutsideAttribute.Value])]
    [InlineData(Album.Kodak, "optimal-4", 0.08, Traits = [OutsideAttribute.Name, OutsideAttribute.Value])]
    public void A_slow_panel_shows_photographs_nearly_as_well(string album, string name, double error) =>
        Assert.InRange(Album.Named(album).ScoreOf(MethodList.Find(name), Slow).Error, 0, error);

    [Theory, InlineData("optimal-3"), InlineData("optimal-4"), InlineData("optimal-2")]
    public void Each_frame_is_solved_from_the_state_that_the_last_one_really_left(string name)
    {
        // Greys that change from frame to frame, but never so far that a cell would have to go past a stop.
        DisplayModel display = Slow with
        {
            Backlight = new() { Columns = 4, Rows = 2 },
        };
        double Worst(Method method)
        {
            using Engine engine = BackEnds.Cpu();
            using var encoder = new FrameEncoder(engine, display, method, Chequers(0).Format);
            var panel = new SlowPanel(display);
            return Enumerable
                .Range(0, 4)
                .Select(Chequers)
                .Max(frame =>
                {
                    Image shown = Image.Sum(panel.Show(encoder.Encode(frame)));
                    return Score.Differences(Decoding.ToLinear(frame), shown, 0).Average();
                });
        }

        Assert.InRange(Worst(MethodList.Find(name)), 0, 0.3);
        Assert.InRange(Worst(MethodList.Find(name) with { Overdrive = false }), 1, 100);

        static Frame Chequers(int index) =>
            Frames.Paint(16, 8, (x, y) => (x + y + index) % 2 == 0 ? (0.6, 0.5, 0.3) : (0.25, 0.3, 0.4));
    }

    // docs/results.md gives up to 0.21, 0.15 and 0.25 on the photographs, and over 0.55 without a tolerance.
    // The generated scenes are allowed a quarter more, as in HeadlineFigureTests.
    [Theory]
    [InlineData(Album.Generated, "optimal-3", 1.25 * 0.21)]
    [InlineData(Album.Generated, "optimal-4", 1.25 * 0.15)]
    [InlineData(Album.Generated, "optimal-dimming", 1.25 * 0.25)]
    [InlineData(Album.Kodak, "optimal-3", 0.22, Traits = [OutsideAttribute.Name, OutsideAttribute.Value])]
    [InlineData(Album.Kodak, "optimal-4", 0.155, Traits = [OutsideAttribute.Name, OutsideAttribute.Value])]
    [InlineData(Album.Kodak, "optimal-dimming", 0.25, Traits = [OutsideAttribute.Name, OutsideAttribute.Value])]
    public void A_tolerance_keeps_photographs_right_under_a_psf_that_is_a_tenth_off(
        string album,
        string name,
        double error
    )
    {
        IReadOnlyList<EncodedStill> stills = Album
            .Named(album)
            .Encoded(MethodList.Find(name).With("psf-tolerance", "0.1"));

        foreach (double width in WrongWidths)
            Assert.InRange(stills.Average(still => still.WithPsfWidth(width).Measure(new()).Error), 0, error);
    }

    [Theory] // By docs/results.md#psf-error, two fields keep the most of it.
    [InlineData("optimal-3", 0.2)]
    [InlineData("optimal-4", 0.2)]
    [InlineData("optimal-2", 0.6)]
    [InlineData("optimal-dimming", 0.2)]
    public void A_tolerance_takes_away_much_of_what_a_wrong_psf_adds(string name, double shareLeft)
    {
        Method method = MethodList.Find(name);
        DisplayModel display = Frames.UsualDisplay(method);
        Frame frame = Seeing.Pattern("scene,size=320x180");

        Assert.InRange(Added(method.With("psf-tolerance", "0.1")), -0.05, shareLeft * Added(method));

        double Added(Method one)
        {
            FieldPlanes planes = frame.Encode(one, display);
            double wrong = WrongWidths.Max(width => ErrorOn(frame, planes, display, width));
            return wrong - ErrorOn(frame, planes, display, 1);
        }
    }

    private static double ErrorOn(Frame frame, FieldPlanes planes, DisplayModel display, double psfWidth)
    {
        DisplayModel real = display with { Backlight = display.Backlight with { Psf = new GaussianSpread(psfWidth) } };
        return Score.Differences(Decoding.ToLinear(frame), Optics.Shown(planes, real), 0).Average();
    }
}
