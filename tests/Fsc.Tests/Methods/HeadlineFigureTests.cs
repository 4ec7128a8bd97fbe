using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>
/// Holds the methods to their documented figures and order: closely on the Kodak photographs, which the figures come
/// from, and with stated allowances on generated scenes, which need no outside data.
/// </summary>
public class HeadlineFigureTests
{
    /// <summary>A figure may be this many times the documented one. Rounding takes up to half of the margin.</summary>
    private const double Margin = 1.03;

    /// <summary>Power is documented to two decimals, and may be one in the last place above.</summary>
    private const double PowerMargin = 0.01;

    // The allowances on the generated scenes are our own. Even rgb, whose only error is quantisation, has 1.18 times
    // as much there as on the photographs. Their many small highlights also keep more white zones lit.
    private const double SceneErrorAllowance = 1.25;
    private const double SceneErrorP99Allowance = 1.3;
    private const double SceneDimmingPowerAllowance = 1.13;
    private const double ScenePowerMargin = 0.015;

    /// <summary>A search gains less on the generated scenes. The other methods get no allowance for breakup.</summary>
    private static readonly Dictionary<string, double> SceneBreakupAllowances = new()
    {
        ["drgb"] = 1.15,
        ["drgb-feedback"] = 1.15,
        ["optimal-4"] = 1.12,
        ["optimal-3"] = 1.14,
    };

    /// <summary>These let some small highlights clip, so their errors grow with the number of those.</summary>
    private static readonly Dictionary<string, (double Error, double ErrorP99)> SceneClippingAllowances = new()
    {
        ["stencil-180"] = (1.65, 1.7),
        ["max"] = (SceneErrorAllowance, 1.8),
        ["imf"] = (SceneErrorAllowance, 2),
        ["spatio-temporal"] = (SceneErrorAllowance, 1.55),
        ["steepest-descent"] = (SceneErrorAllowance, 1.65),
        ["qp"] = (SceneErrorAllowance, 1.45),
    };

    public static TheoryData<string, string> DocumentedMethods =>
        Album.BothWith(DocumentedFigures.Sequential.Keys.Concat(DocumentedFigures.Dimming.Keys));

    public static TheoryData<string, string> LosslessMethods =>
        Album.BothWith(
            MethodList.All.Where(method => method is SequentialMethod { Lossless: true }).Select(method => method.Name)
        );

    [Theory, MemberData(nameof(DocumentedMethods))]
    public void A_method_meets_its_documented_figures(string album, string name) =>
        Assert.Empty(Misses(album, MethodList.Find(name)));

    [Theory]
    [InlineData("optimal-4", "first-steps", "30", "breakup")]
    [InlineData("optimal-3", "first-steps", "20", "breakup")]
    [InlineData("optimal-2", "first-steps", "30", "error")]
    [InlineData("optimal-dimming", "first-steps", "30", "power")]
    [InlineData("optimal-3", "error-weight", "1.6", "error")]
    [InlineData("optimal-3", "power-weight", "1", "power")]
    [InlineData("stencil", "dominant", "mean", "breakup")]
    [InlineData("stencil", "order", "DRGB", "breakup")]
    [InlineData("stencil", "residuals", "full", "power")]
    [InlineData("lpd", "light", "blur-mask-fixed", "error")]
    [InlineData("qp", "samples", "1", "power")]
    public void The_generated_scenes_expose_a_weakened_method(string name, string option, string value, string figure)
    {
        Method weakened = MethodList.Find(name).With(option, value);

        Assert.Contains(figure, Misses(Album.Generated, weakened).Select(miss => miss.Figure));
    }

    [Theory, MemberData(nameof(LosslessMethods))]
    public void A_lossless_method_has_only_the_error_of_quantisation(string album, string name)
    {
        // The same light in more fields may round a little worse: rgbrgb is documented at 1.05 times rgb's error.
        double quantisation = Album.Named(album).ScoreOf(new SequentialRgb()).Error;

        Assert.InRange(Album.Named(album).ScoreOf(MethodList.Find(name)).Error, 0, 1.07 * quantisation);
    }

    [Theory, MemberData(nameof(Album.Both), MemberType = typeof(Album))]
    public void The_methods_rank_as_documented(string album)
    {
        Rises(score => score.Breakup, "optimal-4 optimal-3 optimal-2 stencil drgb two-field lpd d-fsc rygb rgb");
        Rises(score => score.Error, "stencil optimal-4 optimal-3 stencil-180 optimal-2 two-field two-field-rg");
        Rises(score => score.Power, "optimal-3 stencil lpd rgb drgb rgbw");
        Rises(score => score.Error, "optimal-dimming qp full-on spatio-temporal percentile root average");
        Rises(score => score.ErrorP99, "optimal-dimming qp max spatio-temporal percentile root average");

        void Rises(Func<Score, double> figure, string names) =>
            Assert.Equal(
                names.Split(' '),
                names.Split(' ').Reverse().OrderBy(name => figure(Album.Named(album).ScoreOf(MethodList.Find(name))))
            );
    }

    /// <summary>The other tests here use the library's evaluator, which is many times as fast.</summary>
    [Theory]
    [InlineData(Album.Generated, "rgb")]
    [InlineData(Album.Generated, "stencil")]
    [InlineData(Album.Generated, "optimal-3")]
    [InlineData(Album.Generated, "optimal-dimming")]
    [InlineData(Album.Kodak, "stencil")]
    public void The_separate_reference_finds_the_same_figures(string album, string name)
    {
        EncodedStill still = Album.Named(album).Encoded(MethodList.Find(name))[0];
        EyeMotion eye = Album.Named(album).Eye();

        Score expected = Score.Of(still.Picture, still.Planes, still.Run.Display, eye.Speed);
        Score found = still.StandardFigures(eye);

        Close.All([expected.Error, expected.Breakup, expected.Power], [found.Error, found.Breakup, found.Power], 1e-3);

        // Percentiles come from a histogram, and are documented to be within 0.4%.
        Close.Relative(expected.ErrorP99, found.ErrorP99, 0.004);
    }

    [Fact]
    public void Rgb_and_rgbw_match_the_separate_implementation()
    {
        Score rgb = Album.Named(Album.Kodak).ScoreOf(new SequentialRgb());
        Score rgbw = Album.Named(Album.Kodak).ScoreOf(new SequentialRgbw());

        Close.All([0.234, 0.696, 1, 2], [rgb.Error, rgb.ErrorP99, rgb.Power, rgbw.Power], 0.01);
        Close.Relative(DocumentedFigures.RgbBreakup, rgb.Breakup, 0.01);
        Close.Relative(6.084, rgbw.Breakup, 0.01);
    }

    [Fact]
    public void Rgbc_y_matches_the_separate_implementation() =>
        Close.Relative(8.272, Album.Named(Album.Kodak).ScoreOf(new CyanOrYellow()).Breakup, 0.01);

    /// <summary>The figures of a method that are above their limits.</summary>
    private static IEnumerable<(string Figure, double Found, double Limit)> Misses(string album, Method method)
    {
        Score found = Album.Named(album).ScoreOf(method);
        Score limit = album == Album.Kodak ? LimitOnPhotographs(method.Name) : LimitOnScenes(method.Name);
        double rgbBreakup =
            album == Album.Kodak
                ? DocumentedFigures.RgbBreakup
                : Album.Named(album).ScoreOf(new SequentialRgb()).Breakup;

        // With one field, a moving eye sees what a still one does.
        double breakupLimit = IsDimming(method.Name) ? limit.Error : limit.Breakup * rgbBreakup;
        (string Figure, double Found, double Limit)[] figures =
        [
            ("breakup", found.Breakup, breakupLimit),
            ("error", found.Error, limit.Error),
            ("errorP99", found.ErrorP99, limit.ErrorP99),
            ("power", found.Power, limit.Power),
        ];
        return figures.Where(figure => double.IsNaN(figure.Found) || figure.Found > figure.Limit);
    }

    private static Score LimitOnPhotographs(string name)
    {
        Score documented = DocumentedFigures.Of(name);
        return new(
            documented.Error * Margin,
            documented.ErrorP99 * Margin,
            documented.Breakup * Margin,
            documented.Power + PowerMargin
        );
    }

    private static Score LimitOnScenes(string name)
    {
        Score documented = DocumentedFigures.Of(name);
        (double error, double errorP99) = SceneClippingAllowances.GetValueOrDefault(
            name,
            (SceneErrorAllowance, SceneErrorP99Allowance)
        );
        return new(
            documented.Error * error,
            documented.ErrorP99 * errorP99,
            documented.Breakup * SceneBreakupAllowances.GetValueOrDefault(name, Margin),
            IsDimming(name) ? documented.Power * SceneDimmingPowerAllowance : documented.Power + ScenePowerMargin
        );
    }

    private static bool IsDimming(string name) => DocumentedFigures.Dimming.ContainsKey(name);
}
