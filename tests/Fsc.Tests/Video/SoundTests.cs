namespace Fsc.Tests;

/// <summary>
/// Sound against picture, on a virtual clock. The clips flash every two seconds, and their sound is a ramp that passes
/// its middle then, so that each sample tells its own time.
/// </summary>
[Outside]
public sealed class SoundTests : IDisposable
{
    private const double Cycle = 2;
    private const string Flashes = "color=black:size=16x2:rate=25,format=gray,geq=lum='255*not(mod(N,50))'";

    private readonly Scratch scratch = new();
    private readonly Stage stage = new();

    public void Dispose()
    {
        stage.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public async Task The_picture_keeps_to_a_sound_card_that_runs_fast_for_ten_minutes()
    {
        // Left to itself, the picture would end over a second behind.
        var card = new Card(stage.Clock) { Pace = 1.002 };

        double[] offsets = await Offsets(card, [Clip("long.mkv", seconds: 600)]);

        Assert.InRange(offsets.Length, 200, 300);
        Assert.All(offsets, offset => Assert.InRange(offset, -0.02, 0.02));
        Assert.Empty(stage.Warnings);
    }

    [Theory]
    [InlineData("a.mkv", "-c:a flac")]
    [InlineData("a.mp4", "-c:v mpeg4 -q:v 1 -c:a alac")]
    [InlineData("a.ts", "-vf scale=16:16 -c:v mpeg2video -g 1 -c:a s302m -strict -2 -ar 48000")]
    public async Task They_stay_together_across_seeks_a_pause_and_the_items_of_a_list(string name, string coding)
    {
        // The sound of the second item starts late in its file.
        var card = new Card(stage.Clock) { Pace = 0.995 };
        string[] clips = [Clip(name, 20, coding), Clip("late" + name, 5, "-af atrim=start=0.3 " + coding)];

        double[] offsets = await Offsets(card, clips, () =>
        {
            foreach (double time in (double[])[11.3, 3.7, 15.01])
            {
                stage.Clock.Sleep(2.5);
                stage.Transport.Seek(time);
            }

            stage.Clock.Sleep(0.5);
            stage.Transport.Paused = true;
            stage.Clock.Sleep(1.234);
            Assert.Equal(0, card.Heard[^1].Sample);
            stage.Transport.Paused = false;
        });

        Assert.InRange(offsets.Length, 4, 9);
        Assert.All(offsets, offset => Assert.InRange(offset, -0.02, 0.02));
        Assert.Empty(stage.Warnings);
    }

    [Fact]
    public async Task A_card_that_asks_at_very_uneven_times_does_not_make_the_picture_judder()
    {
        // In a minute it loses 30 ms, which is two of the panel's frames.
        stage.Sound = new Card(stage.Clock) { Pace = 0.9995, MostJitter = 0.02 };
        string clip = scratch.FFmpeg(
            "-f lavfi -i color=size=16x2:rate=60 -f lavfi -i sine=r=8000 -t 60 -c:v ffv1 -c:a flac",
            "a.mkv"
        );
        using Playlist list = await Playlist.OpenAsync([PlaylistItem.Of(clip)]);

        PlaybackReport report = await stage.Play(list);

        Assert.InRange(report.Repeats + report.Dropped + report.Skipped, 1, 5);
    }

    [Theory, InlineData(0.1), InlineData(-0.1)]
    public async Task A_delay_moves_the_sound(double delay)
    {
        stage.Transport.SoundDelay = delay;

        double[] offsets = await Offsets(new(stage.Clock), [Clip("a.mkv", 9)]);

        Assert.NotEmpty(offsets);
        Assert.All(offsets, offset => Assert.Equal(delay, offset, 0.02));
    }

    [Theory, InlineData(null, 1, 0.25), InlineData(1, 1, 0.5), InlineData(1, 0.5, 0.0625)]
    public async Task The_stream_and_the_volume_are_chosen(int? stream, double volume, double expected)
    {
        string clip = scratch.FFmpeg(
            $"-f lavfi -i {Flashes} -f lavfi -i aevalsrc=0.25|0.25 -f lavfi -i aevalsrc=0.5|0.5 "
                + "-t 1 -map 0 -map 1 -map 2 -c:v ffv1 -c:a flac",
            "two.mkv"
        );
        var card = new Card(stage.Clock);
        (stage.Sound, stage.Transport.Volume) = (card, volume);
        using Playlist list = await Playlist.OpenAsync([PlaylistItem.Of(clip, soundStream: stream)]);

        await stage.Play(list);

        Assert.Equal(
            expected,
            card.Heard.Select(one => one.Sample).Where(sample => sample != 0).Order().Skip(2).First(),
            0.01
        );
    }

    [Theory]
    [InlineData("-af atrim=end=1", null, true, "ends by 1.0 s")]
    [InlineData("", 2, true, "has no sound stream 2")]
    [InlineData("", null, false, "There is no card. The picture plays without sound.")]
    [InlineData("-an", null, false, null)]
    public async Task Sound_that_is_missing_gets_one_line_and_the_picture_plays_on(
        string coding,
        int? stream,
        bool hasCard,
        string? warning
    )
    {
        // The device takes its time over the first frame, so that the decoder has surely come to the end of the sound.
        stage.Sound = new Card(stage.Clock) { Exists = hasCard };
        stage.OnWrite = _ => Thread.Sleep(stage.Shown.Count == 60 ? 300 : 0);
        var item = PlaylistItem.Of(Clip("a.mkv", 3, coding + " -c:a flac"), soundStream: stream);
        using Playlist list = await Playlist.OpenAsync([item, item]);

        PlaybackReport report = await stage.Play(list);

        Assert.Equal(150, report.Shown);
        Assert.Equal(warning is null ? 0 : 1, stage.Warnings.Count);
        Assert.All(stage.Warnings, line => Assert.Contains(warning!, line, StringComparison.Ordinal));
    }

    private string Clip(string name, int seconds, string coding = "-c:a flac") =>
        scratch.FFmpeg(
            $"-f lavfi -i {Flashes} -f lavfi -i aevalsrc='0.1+0.4*mod(t+1,2)':sample_rate=8000:channel_layout=stereo "
                + $"-t {seconds} -c:v ffv1 {coding}",
            name
        );

    /// <summary>The seconds by which the sound came after each flash, where any was heard.</summary>
    private async Task<double[]> Offsets(Card card, string[] clips, Action? script = null)
    {
        stage.Sound = card;
        using Playlist list = await Playlist.OpenAsync([.. clips.Select(clip => PlaylistItem.Of(clip))]);

        await stage.Play(list, script: script);

        // Virtual time can outrun the decoder, which then gives silence. The first flash may be heard in part.
        double[] times = [.. card.Heard.Select(one => one.Time)];
        return
        [
            .. from flash in stage.Firsts.Skip(1)
            where flash.Frame != 0
            let place = Array.BinarySearch(times, flash.Time + 0.03)
            let heard = card.Heard[Math.Min(place < 0 ? ~place : place, times.Length - 1)]
            where heard.Sample != 0
            select heard.Time - ((heard.Sample - 0.1) / 0.4 - Cycle / 2) - flash.Time,
        ];
    }

    /// <summary>A sound card that asks at uneven times, and keeps the first sample of each buffer.</summary>
    private sealed class Card(VirtualClock clock) : ISoundDevice
    {
        private const int Samples = 1024;
        private const double Latency = 0.04;

        private volatile bool isStopped;
        private Task? asking;

        /// <summary>Its speed, as a share of the right one.</summary>
        public double Pace { get; init; } = 1;

        public double MostJitter { get; init; } = 0.008;

        public bool Exists { get; init; } = true;

        public List<(double Time, float Sample)> Heard { get; } = [];

        public void Start(Action<Span<float>, double> fill) =>
            asking = Exists ? clock.Run(() => Ask(fill)) : throw new FscException("There is no card.");

        public void Stop()
        {
            isStopped = true;
            asking!.Wait();
        }

        private void Ask(Action<Span<float>, double> fill)
        {
            var random = new Random(1);
            float[] buffer = new float[Samples * ISoundDevice.Channels];
            for (double due = clock.Now + MostJitter; !isStopped; due += Samples / Pace / ISoundDevice.SampleRate)
            {
                clock.WaitUntil(due + MostJitter * (random.NextDouble() - 0.5), default);
                fill(buffer, Latency);
                Heard.Add((due + Latency, buffer[0]));

                // Silence may mean that FFmpeg, which works in real time, needs to catch up.
                if (buffer[^1] == 0)
                    Thread.Sleep(5);
            }
        }
    }
}
