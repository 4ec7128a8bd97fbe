namespace Fsc.Tests;

/// <summary>Pausing, seeking, lists and changes on the way, as the device sees them.</summary>
public sealed class TransportTests : IDisposable
{
    private readonly Stage stage = new();

    private Transport Transport => stage.Transport;

    private int OnShow => stage.Shown[^1].Frame;

    public void Dispose() => stage.Dispose();

    [Fact]
    public async Task While_paused_the_device_is_fed_and_steps_go_both_ways()
    {
        using Playlist list = await Playlist.OpenAsync([stage.Item(60, 30)]);

        await stage.Play(list, script: () =>
        {
            After(0.5, () => Transport.Paused = true);
            After(0.1);
            int held = OnShow;
            After(2, () => Assert.Equal((held, held / 30.0), (OnShow, Transport.Time)));
            Transport.Step(3);
            After(0.1, () => Assert.Equal(held + 3, OnShow));
            Transport.Step(-1);
            After(0.5, () => Assert.Equal((held + 2, true), (OnShow, Transport.Paused)));
            Transport.Paused = false;
        });

        // Every frame has been shown, and one of them twice.
        Assert.Equal((60, 62), (stage.Shown.DistinctBy(one => one.Frame).Count(), stage.Firsts.Length));
        Assert.All(stage.Shown.CountBy(one => one.Frame).Where(one => one.Key > 20), one => Assert.Equal(2, one.Value));
        stage.AssertFedThroughout();
    }

    [Fact]
    public async Task The_keys_do_what_their_help_says()
    {
        using Playlist list = await Playlist.OpenAsync([stage.Item(3000, 30)]);

        await stage.Play(list, script: () =>
        {
            var keys = new TransportKeys(Transport, [], warn: null);
            After(0.5, () => keys.Press(' '));
            After(0.1);
            int held = OnShow;
            keys.Press(TransportKeys.Right);
            After(0.5, () => Assert.Equal((held + 1, true), (OnShow, Transport.Paused)));
            keys.Press(TransportKeys.PageUp);
            After(1, () => Assert.Equal(held + 1 + 60 * 30, OnShow));
            keys.Press(TransportKeys.Home);
            After(1, () => Assert.Equal(0, OnShow));
            Assert.Equal(["loop on", "brightness 95%", "volume 95%", "sound delay 10 ms"], "l-9]".Select(keys.Press));
            Assert.Equal((true, 0.95, 0.01), (Transport.Loop, Transport.Brightness, Transport.SoundDelay));
            stage.Stop.Cancel();
        });
    }

    [Fact]
    public async Task A_seek_holds_the_last_frame_until_the_right_one_and_plays_on_from_that()
    {
        using Playlist list = await Playlist.OpenAsync([stage.Item(300, 30, opening: 0.3)]);

        await stage.Play(list, script: () =>
        {
            After(1, () => Transport.Seek(4));
            Transport.Seek(Transport.Time + 5);
            Assert.Equal(9, Transport.Time);
        });

        Showing[] after = [.. stage.Firsts.Where(one => one.Frame > 31)];
        Assert.Equal(Enumerable.Range(270, 30), after.Select(one => one.Frame));
        Assert.InRange(after[0].Time, 1.3, 1.65);
        stage.AssertFedThroughout();
    }

    [Fact]
    public async Task A_seek_in_a_broadcast_whose_sound_starts_first_finds_the_frame_of_its_time()
    {
        // The picture starts a second after the sound, and frame n has the luma 16 + 2n.
        using var scratch = new Scratch();
        string clip = scratch.FFmpeg(
            "-f lavfi -i sine=d=6 -itsoffset 1 -f lavfi -i color=s=16x16:r=25:d=4,geq=lum=16+2*N:cb=128:cr=128 "
                + "-c:v mpeg2video -g 1 -q:v 1 -c:a mp2",
            "a.ts"
        );
        using Playlist list = await Playlist.OpenAsync([PlaylistItem.Of(clip)]);
        var frame = new Frame(list.Format);

        list.Seek(item: 0, time: 3);

        Assert.True(list.Read(frame, default));
        Assert.Equal(3, list.Origin.Time, 0.04);
        Assert.InRange(frame.Data.Span[0], 16 + 2 * 49, 16 + 2 * 51);
    }

    [Fact]
    public async Task Seeks_cannot_make_the_panel_flash()
    {
        using Playlist list = await Playlist.OpenAsync([stage.Item(3000, 30)]);

        await stage.Play(list, script: () =>
        {
            for (int i = 0; i < 60; i++)
                After(0.05, () => Transport.Seek(i % 2 == 0 ? 50 : 10));
            After(0.5, stage.Stop.Cancel);
        });

        Showing[] firsts = stage.Firsts;
        double[] jumps =
        [
            .. firsts.Skip(1).Where((one, i) => one.Frame != firsts[i].Frame + 1).Select(one => one.Time),
        ];
        Assert.InRange(jumps.Length, 3, 11);
        Assert.All(jumps.Zip(jumps[1..]), pair => Assert.True(pair.Second - pair.First > 1 / 3.0 - 1 / 60.0));
        Assert.InRange(OnShow, 300, 315);
    }

    [Fact]
    public async Task Changes_of_method_cannot_make_the_leds_flash()
    {
        Method[] methods = [new SequentialRgb().With("order", "grb"), new SequentialRgb()];

        await stage.Play(new Numbered(100, 30), script: () =>
        {
            // Each asks for the method that is not on show.
            for (int i = 0; i < 60; i++)
                After(0.05, () => Transport.ChangeMethodAsync(methods[stage.Shown[^1].Led == 0 ? 1 : 0]));
        });

        Assert.InRange(stage.Shown.Zip(stage.Shown.Skip(1)).Count(pair => pair.First.Led != pair.Second.Led), 5, 10);
    }

    [Fact]
    public async Task Items_follow_without_a_gap_at_their_own_rates_and_the_list_loops()
    {
        using Playlist list = await Playlist.OpenAsync([stage.Item(2, 30, first: 10), stage.Item(2, 20, first: 20)]);
        Transport.Loop = true;
        stage.OnWrite = _ => Transport.Loop = stage.Shown.Count < 7;

        await stage.Play(list);

        int[] lap = [10, 10, 11, 11, 20, 20, 20, 21, 21, 21];
        Assert.Equal([.. lap, .. lap], stage.Shown.Select(one => one.Frame));
        Assert.Equal([RunOutcome.Completed], stage.Outcomes);
    }

    [Fact]
    public async Task Items_are_gone_to_by_number_or_by_a_seek_past_the_end()
    {
        using Playlist list = await Playlist.OpenAsync([.. ((int[])[0, 100, 200]).Select(n => stage.Item(90, 30, n))]);

        await stage.Play(list, script: () =>
        {
            After(0.5, () => Transport.GoTo(2));
            After(0.5, () => Assert.Equal((2, 2), (Transport.Item, OnShow / 100)));
            Transport.GoTo(3);
            After(0.5, () => Assert.Equal(2, OnShow / 100));
            Transport.GoTo(0);
            After(0.5, () => Transport.Seek(1000));
            After(0.2, () => Assert.InRange(OnShow, 100, 106));
            stage.Stop.Cancel();
        });

        Assert.Equal([RunOutcome.Interrupted], stage.Outcomes);
    }

    [Fact]
    public async Task An_item_that_fails_gets_one_warning_however_many_laps_there_are()
    {
        List<string> warnings = [];
        var broken = new PlaylistItem("broken", (_, _) => throw new FscException("It is broken."));
        using Playlist list = await Playlist.OpenAsync([broken, stage.Item(3, 60), broken], warnings.Add);
        Transport.Loop = true;

        await stage.Play(list, script: () => After(0.2, stage.Stop.Cancel));

        Assert.Equal([0, 1, 2, 0, 1, 2, 0], stage.Shown.Take(7).Select(one => one.Frame));
        Assert.Equal((2, 2), (warnings.Count, list.Failures));
        await Assert.ThrowsAsync<FscException>(() => Playlist.OpenAsync([broken, broken]));
    }

    [Fact]
    public async Task A_source_that_cannot_be_sought_in_plays_on_with_a_warning()
    {
        await stage.Play(new Numbered(30, 30), script: () => After(0.5, () => Transport.Seek(0)));

        Assert.Equal(Enumerable.Range(0, 30), stage.Firsts.Select(one => one.Frame));
        Assert.Contains("no seeking", Assert.Single(stage.Warnings), StringComparison.Ordinal);
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task Another_method_takes_over_with_no_frame_dark_late_or_lost(bool paused)
    {
        // Its first frames are slow, as an optimiser's are. It shows green first, so its first LED code is 0.
        int frames = 0;
        var other = new Hooked(new SequentialRgb().With("order", "grb"), _ =>
            stage.Clock.Sleep(frames++ == 0 ? 0.8 : 0.005)
        );
        Task? change = null;

        await stage.Play(new Numbered(120, 30) { First = 1 }, script: () =>
        {
            After(1, () => Transport.Paused = paused);
            change = Transport.ChangeMethodAsync(other);
            After(0.7, () => Assert.False(change.IsCompleted));
            After(0.2, () => Assert.Equal((true, 0), (change.IsCompletedSuccessfully, stage.Shown[^1].Led)));
            Transport.Paused = false;
        });

        Assert.Equal(Enumerable.Range(1, 120), stage.Firsts.Select(one => one.Frame));
        Assert.Equal(1, stage.Shown.Zip(stage.Shown.Skip(1)).Count(pair => pair.First.Led != pair.Second.Led));
        stage.AssertFedThroughout();
    }

    [Fact]
    public async Task A_method_that_would_flash_where_the_device_has_not_agreed_to_it_is_refused()
    {
        using var dimming = new Stage { Display = DisplayModel.Load(MethodList.UsualDisplay(new MaxDimming())) };
        List<Task> changes = [];

        PlaybackReport report = await dimming.Play(
            new NoiseSource(50) { Format = Frames.Yuv420(64, 32) },
            new MaxDimming(),
            () =>
            {
                foreach (Method method in (Method[])[new Blink { AllowFlashing = true }, new SequentialRgb()])
                {
                    changes.Add(dimming.Transport.ChangeMethodAsync(method));
                    dimming.Clock.Sleep(0.4);
                }
            }
        );

        Assert.Equal(50, report.Shown);
        foreach (Task change in changes)
            await Assert.ThrowsAsync<SettingsException>(() => change);
    }

    [Fact]
    public async Task Brightness_changes_the_leds_of_a_paused_picture()
    {
        Transport.Paused = true;
        int top = stage.Display.Backlight.TopCode;

        await stage.Play(new Numbered(9, 30) { First = 5 }, script: () =>
        {
            After(0.2, () => Assert.Equal((5, top), (OnShow, stage.Shown[^1].Led)));
            Transport.Brightness = 0.2;
            After(0.05, () => Assert.Equal((5, (int)Math.Ceiling(top / 5.0)), (OnShow, stage.Shown[^1].Led)));
            stage.Stop.Cancel();
        });

        stage.AssertFedThroughout();
    }

    [Theory]
    [InlineData(" ", 2, true)]
    [InlineData("→→←", 7, false)]
    [InlineData("⇞⇞⇟", 62, false)]
    [InlineData("⇞⇱", 0, false)]
    [InlineData(" →→.", 2.3, true)]
    [InlineData(",", 1.9, true)]
    public async Task Keys_work_the_transport(string presses, double time, bool paused)
    {
        using Playlist list = await Playlist.OpenAsync([stage.Item(2000, 10)]);
        var keys = new TransportKeys(Transport, [], warn: null);

        await stage.Play(list, script: () =>
        {
            After(2.05);

            // A seek that was taken between two presses would hold back the next.
            lock (Transport.Gate)
                Assert.All(presses, key => Assert.Null(keys.Press(key)));
            After(0.08, () => Assert.Equal((time, paused), (OnShow / 10.0, Transport.Paused)));
            stage.Stop.Cancel();
        });
    }

    private void After(double seconds, Action? action = null)
    {
        stage.Clock.Sleep(seconds);
        action?.Invoke();
    }
}
