namespace Fsc.Tests;

/// <summary>Warming up, cuts, and changes of options and brightness on a running encoder.</summary>
public sealed class BetweenFramesTests : IDisposable
{
    // At the display's 60 frames a second.
    private const int FadeFrames = 12;
    private const double FadeSeconds = 0.2;

    private static readonly DisplayModel Display = Frames.Zoned(8, 6);
    private static readonly Frame Scene = DeadLeaves.Scene(3);

    private readonly Engine engine = BackEnds.Cpu();

    public void Dispose() => engine.Dispose();

    [Theory, InlineData("stencil:smoothing=0.8"), InlineData("drgb-feedback"), InlineData("lpd:motion=estimate")]
    public async Task A_warm_up_on_another_thread_leaves_no_trace(string text)
    {
        using FrameEncoder cold = Encoder(MethodList.Parse(text), DisplayModel.Load("study-slow"));
        using FrameEncoder warm = Encoder(cold.Method, cold.Run.Display);

        await Task.Run(warm.WarmUp, TestContext.Current.CancellationToken);

        for (int index = 0; index < 3; index++)
        {
            Assert.Equal(cold.Encode(Scene).Data.Span, warm.Encode(Scene).Data.Span);
            warm.WarmUp();
        }
    }

    [Fact]
    public void The_optimisers_quick_first_frame_is_right_and_soon_as_good_as_a_converged_one()
    {
        using FrameEncoder converged = Encoder(new Optimal3());
        using FrameEncoder quick = Encoder(new Optimal3());
        quick.WarmUp();

        Figures[] frames = Play(quick, 60);

        Assert.InRange(frames[0].Error, 0, 1);
        Assert.InRange(frames[^1].Breakup, 0, 1.1 * Play(converged, 1)[0].Breakup);
    }

    [Theory, InlineData("stencil:smoothing=0.9:cut=1"), InlineData("drgb-feedback"), InlineData("rgb:motion=estimate")]
    public void Nothing_is_carried_across_a_reset(string text)
    {
        using FrameEncoder first = Encoder(MethodList.Parse(text));
        using FrameEncoder second = Encoder(MethodList.Parse(text));
        first.Encode(DeadLeaves.Scene(1));
        second.Encode(DeadLeaves.Scene(2));

        first.Reset();
        second.Reset();

        Assert.Equal(first.Encode(Scene).Data.Span, second.Encode(Scene).Data.Span);
    }

    [Fact]
    public void A_reset_mends_a_cut_that_the_optimiser_is_set_not_to_see()
    {
        using FrameEncoder told = Encoder(new Optimal3 { Cut = 1 });
        using FrameEncoder untold = Encoder(told.Method);
        Frame dark = Frames.Paint(DeadLeaves.Width, DeadLeaves.Height, (_, _) => (0.002, 0.001, 0.004));
        told.Encode(dark);
        untold.Encode(dark);

        told.Reset();

        Assert.InRange(Play(told, 1)[0].Error, 0, Math.Min(1, Play(untold, 1)[0].Error));
    }

    [Fact]
    public void Brightness_moves_in_even_steps()
    {
        using FrameEncoder encoder = Encoder(new SequentialRgb());
        encoder.Encode(Scene);

        encoder.ChangeBrightness(0.4, FadeSeconds);

        for (int index = 1; index <= FadeFrames + 2; index++)
        {
            double share = 1 - 0.6 * Math.Min(index, FadeFrames) / FadeFrames;
            Assert.Equal(share * Display.Backlight.TopCode, encoder.Encode(Scene).Bl[0], 1.01);
        }
    }

    [Fact]
    public void A_cap_is_reached_without_a_jump_and_given_up_again()
    {
        using FrameEncoder encoder = Encoder(new Optimal3());
        double free = Play(encoder, 5)[^1].Power;
        double cap = 0.6 * free;

        encoder.ChangeOptions(new Optimal3 { PowerCap = cap }, FadeSeconds);
        double[] falling = [free, .. Play(encoder, 2 * FadeFrames).Select(frame => frame.Power)];
        encoder.ChangeOptions(new Optimal3(), FadeSeconds);
        double[] rising = [falling[^1], .. Play(encoder, 60).Select(frame => frame.Power)];

        Assert.All(falling[FadeFrames..], power => Assert.InRange(power, 0.9 * cap, 1.001 * cap));
        Assert.InRange(rising[^1], 0.9 * free, 1.1 * free);
        foreach (double[] powers in (double[][])[falling, rising])
            Assert.InRange(powers.Zip(powers[1..], (a, b) => Math.Abs(a - b)).Max(), 0, (free - cap) / 4);
    }

    [Fact]
    public void Other_options_take_over_through_a_fade_on_which_the_picture_stays_right()
    {
        Method next = MethodList.Parse("stencil:dominant=mean");
        using FrameEncoder encoder = Encoder(MethodList.Parse("stencil:dominant=peak"));
        using var evaluator = new Evaluator(engine, encoder.Run, Scene.Format);
        int[] from = encoder.Encode(Scene).BlCodes();
        int[] to = engine.Encode(Scene, next, Display).BlCodes();

        encoder.ChangeOptions(next, FadeSeconds);

        int change = GreatestStep(from, to);
        Assert.InRange(change, 1000, int.MaxValue);
        for (int index = 0; index < FadeFrames; index++)
        {
            FieldPlanes planes = encoder.Encode(Scene);
            Assert.InRange(GreatestStep(from, planes.BlCodes()), 0, change / 4);
            evaluator.Show(Scene, planes);
            Assert.InRange(evaluator.Measure().Error, 0, 1);
            from = planes.BlCodes();
        }

        Assert.Equal(to, from);

        static int GreatestStep(int[] first, int[] second) => first.Zip(second, (a, b) => Math.Abs(a - b)).Max();
    }

    [Fact]
    public void A_change_that_is_refused_leaves_the_encoder_as_it_was()
    {
        using FrameEncoder encoder = Encoder(new Stencil());
        FieldPlanes before = encoder.Encode(Scene);

        Assert.Throws<SettingsException>(() => encoder.ChangeOptions(new Lpd(), 0));
        Assert.Throws<SettingsException>(() => encoder.ChangeOptions(new Stencil { Smoothing = 2 }, 0));
        Assert.Throws<SettingsException>(() => encoder.ChangeOptions(new Stencil { Smoothing = 0.5 }, 500));
        Assert.Throws<SettingsException>(() => encoder.ChangeBrightness(double.NaN, 0));

        Assert.Equal(before.Data.Span, encoder.Encode(Scene).Data.Span);
    }

    private FrameEncoder Encoder(Method method, DisplayModel? display = null) =>
        new(engine, display ?? Display, method, Scene.Format);

    private Figures[] Play(FrameEncoder encoder, int frames)
    {
        using var evaluator = new Evaluator(engine, encoder.Run, Scene.Format);
        var figures = new Figures[frames];
        for (int index = 0; index < frames; index++)
        {
            evaluator.Show(Scene, encoder.Encode(Scene));
            figures[index] = evaluator.Measure();
        }

        return figures;
    }
}
