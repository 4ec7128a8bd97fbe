using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>
/// The optimal methods on text and charts, at 960×540. The constants were set on other, smaller pages.
/// </summary>
public class ScreenTests
{
    private const int ScrolledFrames = 12;

    [Theory] // Limits for docs/results.md#screens: breakup when still and when scrolling, and errorP99 in any frame.
    [InlineData("credits", 0.05, 0.1, 0.6)]
    [InlineData("document", 0.28, 0.55, 0.6)]
    [InlineData("editor", 2.0, 2.4, 2)]
    public void Text_hardly_breaks_up_still_or_scrolling(
        string pattern,
        double still,
        double scrolling,
        double errorP99
    )
    {
        foreach (Method method in (Method[])[new Optimal3(), new Optimal4()])
        {
            Frame first = Seeing.Pattern(pattern);
            List<Figures> frames = Play(pattern, method);

            Assert.InRange(
                Score.Of(first, first.Encode(method, Frames.StudyFsc), Frames.StudyFsc, 24).Breakup,
                0,
                still
            );
            Assert.InRange(frames.Average(frame => frame.Breakup), 0, scrolling);
            Assert.All(frames, frame => Assert.InRange(frame.ErrorP99, 0, errorP99));
        }
    }

    [Theory, InlineData("credits"), InlineData("document"), InlineData("editor"), InlineData("dashboard")]
    public void Four_optimised_fields_are_as_good_as_a_white_one(string pattern)
    {
        // A dimmed backlight rounds the LC's codes otherwise, which shows in the third decimal.
        const double Rounding = 0.003;

        // docs/results.md#screens has the scrolling document a little above d-fsc.
        const double Scrolling = 1.05;
        List<Figures> optimal = Play(pattern, new Optimal4());
        foreach (
            List<Figures> rival in ((string[])["d-fsc", "rgbw"]).Select(name => Play(pattern, MethodList.Find(name)))
        )
        {
            Assert.InRange(optimal[0].Breakup, 0, rival[0].Breakup + Rounding);
            Assert.InRange(
                optimal.Average(frame => frame.Breakup),
                0,
                Scrolling * rival.Average(frame => frame.Breakup) + Rounding
            );
        }
    }

    [Theory, InlineData("optimal-2"), InlineData("optimal-3"), InlineData("optimal-4")]
    public void A_grey_picture_is_shown_in_one_white_field_from_the_frame_of_a_cut(string name)
    {
        var random = new Random(5);
        Frame colourful = Frames.Scene(192, 108);
        Frame grey = Frames.Paint(192, 108, (x, _) => Grey(random.NextDouble() * x / 192));
        using Engine engine = BackEnds.Cpu();
        using var encoder = new FrameEncoder(engine, Frames.Zoned(16, 9), MethodList.Find(name), grey.Format);

        foreach (Frame frame in (Frame[])[grey, colourful, grey])
        {
            Image[] drives = [.. Optics.Drives(encoder.Encode(frame), Frames.Zoned(16, 9))];
            if (frame != grey)
                continue;
            Assert.All(drives.Where((_, field) => field != 1), field => Assert.Equal(0, field.Values.Max()));
            Assert.All(Enumerable.Range(0, 16 * 9), zone => Assert.Single(drives[1][zone % 16, zone / 16].Distinct()));
        }

        static (double, double, double) Grey(double level) => (level, level, level);
    }

    private static List<Figures> Play(string pattern, Method method) =>
        Seeing.Play($"{pattern},frames={ScrolledFrames}", method, Frames.StudyFsc);
}
