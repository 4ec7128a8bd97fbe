namespace Fsc.Tests;

/// <summary>Which frame each of the panel's frames shows, where encoding, decoding and the device take time.</summary>
public class ScheduleTests
{
    [Theory]
    [InlineData(120, 120, 0.010, 1.5)]
    [InlineData(120, 120, 0.020, 1.5)]
    [InlineData(120, 120, 0.010, 0)]
    [InlineData(120, 120, 0.150, 8)]
    [InlineData(60, 24, 0.050, 1.5)]
    [InlineData(60, 240, 0.030, 1.5)]
    public async Task Under_overload_nearly_all_that_can_be_encoded_is_shown(
        double panelRate,
        double inputRate,
        double cost,
        double lead
    )
    {
        const double Seconds = 3;
        using var stage = new Stage
        {
            Display = new() { FrameRate = panelRate },
            Lead = lead,
        };
        List<long> encoded = [];
        int frames = (int)(Seconds * inputRate);

        PlaybackReport report = await stage.Play(new Numbered(frames, inputRate), Costing(stage, () => cost, encoded));

        Showing[] firsts = stage.Firsts;
        Assert.InRange(firsts.Length, 0.9 * Seconds / cost, Seconds / cost + 3);
        Assert.InRange(LongestGap(firsts), 0, 2 * cost + 1 / panelRate);
        Assert.Equal(encoded.Distinct(), firsts.Select(one => (long)one.Frame));
        Assert.Equal((firsts.Length, frames), (report.Shown, report.Shown + report.Dropped + report.Skipped));
        stage.AssertFedThroughout();

        // Once the cost is known, each frame is shown at its own time, or else in that of the frame.
        Assert.All(firsts[3..^1], one =>
            Assert.InRange(
                one.Time - firsts[0].Time - one.Frame / inputRate,
                -1 / panelRate,
                1 / inputRate + 1 / panelRate
            )
        );
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3), InlineData(4), InlineData(5), InlineData(6)]
    public async Task With_any_rates_and_uneven_costs_the_encoder_is_used_and_no_frame_is_early(int seed)
    {
        const double Seconds = 4;
        var random = new Random(seed);
        double panelRate = random.GetItems([50.0, 60, 120], 1)[0];
        double inputRate = random.GetItems([23.976, 30, 60, 144], 1)[0];
        double mean = 0.005 + 0.05 * random.NextDouble();
        using var stage = new Stage { Display = new() { FrameRate = panelRate } };
        int frames = (int)(Seconds * inputRate);

        PlaybackReport report = await stage.Play(
            new Numbered(frames, inputRate),
            Costing(stage, () => mean * (0.5 + random.NextDouble()), [])
        );

        Showing[] firsts = stage.Firsts;
        double possible = Seconds * Math.Min(1 / mean, Math.Min(panelRate, inputRate));
        Assert.InRange(firsts.Length, 0.7 * possible, frames);
        Assert.InRange(LongestGap(firsts), 0, Math.Max(5 * mean, 1 / inputRate + 2 / panelRate));
        Assert.Equal(frames, report.Shown + report.Dropped + report.Skipped);
        Assert.Equal(firsts.OrderBy(one => one.Frame), firsts);
        Assert.All(firsts, one => Assert.True(one.Time - firsts[0].Time > one.Frame / inputRate - 0.61 / panelRate));
        stage.AssertFedThroughout();
    }

    [Fact]
    public async Task An_encoder_that_is_slower_than_the_panel_still_keeps_a_films_cadence()
    {
        using var stage = new Stage();

        PlaybackReport report = await stage.Play(new Numbered(48, 24), Costing(stage, () => 0.03, []));

        // The second frame is late, because nothing has told yet how long one takes.
        Assert.Equal((48, 0, 1), (report.Shown, report.Dropped, report.Late));
        Assert.All(stage.Shown.CountBy(one => one.Frame).Skip(2), one => Assert.Equal(3 - one.Key % 2, one.Value));
    }

    [Fact]
    public async Task A_device_that_takes_a_whole_frame_over_each_write_overlaps_with_the_encoder()
    {
        using var stage = new Stage();
        stage.OnWrite = _ => stage.Clock.Sleep(1 / 60.0);

        PlaybackReport report = await stage.Play(new Numbered(60, 60), Costing(stage, () => 0.014, []));

        Assert.Equal((60, 0), (report.Shown, report.Repeats));
    }

    [Fact]
    public async Task Times_that_were_rounded_to_milliseconds_give_an_even_cadence()
    {
        // At 60 on 72, every fifth frame lies on the very boundary between two ticks.
        using var stage = new Stage { Display = new() { FrameRate = 72 } };

        await stage.Play(new Numbered(60, 60) { TimeOf = index => Math.Round(index / 60.0, 3) });

        int[] repeated = [.. stage.Shown.CountBy(one => one.Frame).Where(one => one.Value > 1).Select(one => one.Key)];
        Assert.All(repeated.Zip(repeated[1..]), pair => Assert.Equal(5, pair.Second - pair.First));
    }

    [Fact]
    public async Task A_pause_in_the_input_is_kept()
    {
        using var stage = new Stage();

        await stage.Play(new Numbered(10, 10) { TimeOf = index => index / 10.0 + (index > 4 ? 2 : 0) });

        Assert.Equal([6, 6, 6, 6, 126, 6, 6, 6, 6, 6], stage.Shown.CountBy(one => one.Frame).Select(one => one.Value));
    }

    [Fact]
    public async Task While_the_decoder_stalls_the_device_is_fed_and_then_no_frame_is_lost()
    {
        using var stage = new Stage();
        var source = new Numbered(60, 30) { OnRead = (index, _) => stage.Clock.Sleep(index == 30 ? 2 : 0) };

        PlaybackReport report = await stage.Play(source);

        Assert.Equal((60, 0), (report.Shown, report.Dropped));
        stage.AssertFedThroughout();
    }

    [Fact]
    public async Task A_source_that_fails_has_its_frames_shown_and_then_its_error_thrown()
    {
        using var stage = new Stage();
        var source = new Numbered(60, 30)
        {
            OnRead = (index, _) => _ = index < 10 ? default(CancellationToken) : throw new FscException("Broken."),
        };

        FscException error = await Assert.ThrowsAsync<FscException>(() => stage.Play(source));

        Assert.Equal(("Broken.", 10), (error.Message, stage.Firsts.Length));
        Assert.Equal([RunOutcome.Interrupted], stage.Outcomes);
    }

    [Theory, InlineData(7), InlineData(24), InlineData(45), InlineData(60), InlineData(61), InlineData(240)]
    public async Task An_applications_live_frame_reaches_the_device_within_a_panel_frame_and_the_encode(double rate)
    {
        const double Cost = 0.004;
        using var stage = new Stage();
        var random = new Random(1);
        List<double> made = [];
        var game = new Numbered((int)(3 * rate), rate)
        {
            OnRead = (_, _) =>
            {
                stage.Clock.Sleep((0.8 + 0.4 * random.NextDouble()) / rate);
                made.Add(stage.Clock.Now);
            },
        };
        LiveSource? live = null;

        PlaybackReport report = await stage.Play(() => live = new(game, stage.Clock), Costing(stage, () => Cost, []));

        live!.Dispose();
        Assert.All(stage.Firsts[1..], one => Assert.InRange(one.Time - made[one.Frame], Cost - 1e-9, 1 / 60.0 + Cost));
        Assert.InRange(report.Shown, 0.95 * 3 * Math.Min(rate, 60), 3 * 67);
        Assert.All(stage.Shown.Zip(stage.Shown.Skip(1)), pair =>
            Assert.InRange(60 * (pair.Second.Time - pair.First.Time), 0.89, 1.51)
        );
    }

    [Fact]
    public void An_applications_source_can_be_live_with_its_motion_and_can_loop()
    {
        var frame = new Frame(Stage.Format);
        using var live = new LiveSource(new Moving());
        using var laps = new LoopingSource(new Moving(), () => Task.FromResult<IFrameSource>(new Moving()));

        Assert.True(live.Read(frame, default));
        Assert.Same(Moving.Motion, frame.Motion);
        Assert.Equal([0, 0.5, 1], Enumerable.Range(0, 3).Select(_ => laps.Read(frame, default) ? frame.Time : -1));
    }

    private static Hooked Costing(Stage stage, Func<double> seconds, List<long> encoded) =>
        new(new SequentialRgb(), index =>
        {
            encoded.Add(index);
            stage.Clock.Sleep(seconds());
        });

    private static double LongestGap(Showing[] firsts) => firsts.Zip(firsts[1..], (a, b) => b.Time - a.Time).Max();

    /// <summary>One frame, with its motion.</summary>
    private sealed class Moving : IFrameSource
    {
        private bool isGiven;

        public static MotionField Motion { get; } = new(3, 4);

        public FrameFormat Format => Stage.Format;

        public double? FrameRate => 2;

        public long? ExpectedFrames => 1;

        public bool Read(Frame frame, CancellationToken cancellation)
        {
            frame.Motion = Motion;
            return !Interlocked.Exchange(ref isGiven, true);
        }
    }
}
