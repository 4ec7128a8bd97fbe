namespace Fsc.Tests;

/// <summary>Playback in real time, on a clock that the tests move.</summary>
public class PlaybackTests
{
    private static readonly DisplayModel Display = new()
    {
        Panel = new() { Width = 32, Height = 16 },
    };

    [Theory] // Six numbered frames on a 60 Hz panel. A tick is one refresh.
    [InlineData(60, 0, "0 1 2 3 4 5")]
    [InlineData(30, 0, "0 0 1 1 2 2 3 3 4 4 5 5")]
    [InlineData(24, 0, "0 0 0 1 1 2 2 2 3 3 4 4 4 5 5")]
    [InlineData(120, 0, "0 1 3 5")]
    [InlineData(60, 2, "0 2 4 5")]
    public async Task Frames_are_repeated_or_dropped_whole_to_keep_the_panels_rate(
        double rate,
        double ticksPerWrite,
        string expected
    )
    {
        using var scratch = new Scratch();
        using Recording recording = Numbered(scratch, rate);
        var clock = new FakeClock();
        List<double> ticks = [];
        var device = new MemoryOutput { OnWrite = _ => ticks.Add(60 * clock.Pass(ticksPerWrite / 60) - 1.5) };

        PlaybackReport report = await new Player { Clock = clock }.ReplayAsync(
            recording,
            device,
            cancellation: TestContext.Current.CancellationToken
        );

        Assert.Equal(expected, string.Join(' ', device.Written.Select(planes => planes.Lc[0])));
        Assert.All(device.Written, planes =>
            Assert.Equal((planes.Lc[0], planes.Lc[0]), (planes.Lc[^1], planes.Bl[^1]))
        );
        Close.All([.. ticks.Select((_, i) => i * Math.Max(1, ticksPerWrite))], ticks, 1e-6);
        Assert.Equal(
            (6, ticksPerWrite == 0 ? 0 : 2, ticksPerWrite == 0 ? 0 : 1),
            (report.Shown + report.Dropped + report.Skipped, report.Dropped, report.Late)
        );
        Assert.Equal(ticksPerWrite == 0 ? 25 : 75, report.LatencyP99.TotalMilliseconds, 0.11);
    }

    [Fact]
    public async Task A_slow_device_gets_fewer_frames_in_order_with_their_own_backlights()
    {
        var clock = new FakeClock();
        var device = new MemoryOutput { OnWrite = _ => clock.Pass(0.1) };
        var source = new NoiseSource(40);
        using Engine engine = BackEnds.Cpu();

        PlaybackReport report = await new Player { Clock = clock }.PlayAsync(
            engine,
            Frames.Zoned(4, 2),
            new Stencil(),
            source,
            device,
            TestContext.Current.CancellationToken
        );

        Assert.Equal(40, report.Shown + report.Dropped);
        Assert.Equal(
            device.Written.Select(planes => planes.Time).Order(),
            device.Written.Select(planes => planes.Time)
        );
        Assert.All(device.Written, planes =>
        {
            FieldPlanes expected = Frames
                .Noise(source.Format, (int)Math.Round(50 * planes.Time))
                .Encode(new Stencil(), Frames.Zoned(4, 2));
            Assert.Equal(
                [.. expected.LcCodes(), .. expected.BlCodes()],
                (int[])[.. planes.LcCodes(), .. planes.BlCodes()]
            );
        });
    }

    [Fact]
    public async Task Stored_planes_stay_with_their_frames_when_some_are_dropped_and_when_they_loop()
    {
        using var scratch = new Scratch();
        Numbered(scratch, 50).Dispose();
        StoredPlanes stored = new StoredPlanes(scratch["r"]) { Loops = true }.For("noise", Display);
        var clock = new FakeClock();
        var device = new MemoryOutput { OnWrite = _ => clock.Pass(0.08) };
        using Engine engine = BackEnds.Cpu();

        PlaybackReport report = await new Player { Clock = clock }.PlayAsync(
            engine,
            Display,
            stored,
            new NoiseSource(40),
            device,
            TestContext.Current.CancellationToken
        );

        Assert.InRange(report.Dropped, 1, 39);
        Assert.All(device.Written, planes => Assert.Equal(Math.Round(50 * planes.Time) % 6, planes.Lc[0]));
    }

    [Fact]
    public async Task Loops_run_on_in_time()
    {
        using var scratch = new Scratch();
        using Recording recording = Numbered(scratch, 60);
        var device = new MemoryOutput();
        await new Player { Clock = new FakeClock(), FrameLimit = 9 }.ReplayAsync(
            recording,
            device,
            loop: true,
            TestContext.Current.CancellationToken
        );
        using var source = new LoopingSource(Open(), () => Task.FromResult(Open()));
        var frame = new Frame(source.Format);

        Assert.Equal([0, 1, 2, 3, 4, 5, 0, 1, 2], device.Written.Select(planes => (int)planes.Lc[0]));
        Close.All(
            [0, 0.1, 0.2, 0.3, 0.4],
            [.. Enumerable.Range(0, 5).Select(_ => source.Read(frame, default) ? frame.Time : -1)],
            1e-9
        );

        static FrameSource Open() => TestPattern.Parse("patch,size=8x8,frames=2,rate=10");
    }

    /// <summary>Six frames, each with its own number in every code.</summary>
    private static Recording Numbered(Scratch scratch, double rate)
    {
        var planes = new FieldPlanes(new(Display, 3));
        using var output = new RecordingOutput(scratch["r"]);
        output.Start(new(Display, planes.Layout, "mine", new Dictionary<string, string>()) { FrameRate = rate });
        for (byte index = 0; index < 6; index++)
        {
            planes.Lc.Fill(index);
            planes.Bl.Fill(index);
            planes.Time = index / rate;
            output.Write(planes, default);
        }

        output.Stop(RunOutcome.Completed);
        return Recording.Open(scratch["r"]);
    }

    private sealed class FakeClock : PlaybackClock
    {
        private readonly Lock gate = new();
        private double now;

        public override double Now => Pass(0);

        /// <summary>Moves the clock on, and gives the time before that.</summary>
        public double Pass(double seconds)
        {
            lock (gate)
                return (now += seconds) - seconds;
        }

        public override void WaitUntil(double time, CancellationToken cancellation)
        {
            lock (gate)
                now = Math.Max(now, time);
        }
    }
}
