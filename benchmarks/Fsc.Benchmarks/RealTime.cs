namespace Fsc.Benchmarks;

/// <summary>Playback on the real clock. The tests check the same things on a virtual one.</summary>
internal static class RealTime
{
    private static readonly DisplayModel Display = DisplayModel.Load("study-fsc");

    public static async Task PrintAsync()
    {
        using var engine = Engine.Create(DeviceKind.Cpu);
        using (VideoSource minute = await VideoSource.OpenAsync(Clip.Of(frames: 3600)))
            Console.WriteLine(await new Player().PlayAsync(engine, Display, new Stencil(), minute, new NullOutput()));
        await OverloadAsync(engine, milliseconds: 10);
        await OverloadAsync(engine, milliseconds: 20);
        await LiveAsync(engine);
        await SeeksAsync(engine, keyFrameInterval: 48);
        await SeeksAsync(engine, keyFrameInterval: 250);
    }

    /// <summary>Three seconds at 120 Hz, with a method that sleeps.</summary>
    private static async Task OverloadAsync(Engine engine, int milliseconds)
    {
        const int Seconds = 3;
        const int Rate = 120;
        var clock = new PlaybackClock();
        List<double> changes = [];
        double lastTime = double.NaN;
        using TestPattern source = TestPattern.Parse($"bars,size=64x36,rate={Rate},frames={Seconds * Rate}");
        var device = new Watcher(planes =>
        {
            if (planes.Time != lastTime)
                changes.Add(clock.Now);
            lastTime = planes.Time;
        });
        await new Player().PlayAsync(engine, new() { FrameRate = Rate }, new Sleeper(milliseconds), source, device);
        double gap = changes.Zip(changes.Skip(1), (a, b) => b - a).Max();
        Console.WriteLine(
            $"At {milliseconds} ms a frame: {changes.Count} shown of {1000 * Seconds / milliseconds} possible; "
                + $"the longest gap is {1000 * gap:F0} ms."
        );
    }

    private static async Task LiveAsync(Engine engine)
    {
        const int Frames = 500;
        using var live = new LiveSource(new Game(Clip.FirstFrames(Clip.Of(), 1)[0]));
        PlaybackReport report = await new Player { FrameLimit = Frames }.PlayAsync(
            engine,
            Display,
            new Stencil(),
            live,
            new NullOutput()
        );
        Console.WriteLine($"An application's live 1080p frames: {report}");
    }

    /// <summary>From the call until the device has the frame, at places spread evenly between key frames.</summary>
    private static async Task SeeksAsync(Engine engine, int keyFrameInterval)
    {
        const int Seeks = 20;
        const double Rate = 24;
        var clock = new PlaybackClock();
        var transport = new Transport();
        using var stop = new CancellationTokenSource();
        using Playlist list = await Playlist.OpenAsync([PlaylistItem.Of(Clip.Film(keyFrameInterval))]);
        Task playing = new Player { Transport = transport }.PlayAsync(
            engine,
            Display,
            new Stencil(),
            list,
            new NullOutput(),
            stop.Token
        );
        List<double> waits = [];
        for (int seek = 0; seek < Seeks; seek++)
        {
            await Task.Delay(TimeSpan.FromSeconds(1));

            // Until its frame is on show, the transport gives the time asked for, which lies before that frame.
            double target = (keyFrameInterval * (1 + seek / (double)Seeks) + 0.25) / Rate;
            double asked = clock.Now;
            transport.Seek(target);
            while (transport.Time == target)
                Thread.Sleep(1);
            waits.Add(clock.Now - asked);
        }

        await stop.CancelAsync();
        await playing;
        waits.Sort();
        Console.WriteLine(
            $"Seeks in 1080p H.264 with a key frame in {keyFrameInterval}: "
                + $"{waits[0]:F2} s at best, {waits[Seeks / 2]:F2} s in the middle, {waits[^1]:F2} s at worst."
        );
    }

    private sealed record Sleeper(int Milliseconds) : Method
    {
        private static readonly SequentialRgb Plain = new();

        public override string Name => "sleeper";

        public override IReadOnlyList<Field> Fields => Plain.Fields;

        protected internal override Action Start(MethodContext context)
        {
            Action work = Plain.Start(context);
            return () =>
            {
                Thread.Sleep(Milliseconds);
                work();
            };
        }
    }

    /// <summary>Gives one picture again and again, at an uneven rate of about 50 a second.</summary>
    private sealed class Game(Frame picture) : IFrameSource
    {
        private readonly Random random = new(1);

        public FrameFormat Format => picture.Format;

        public double? FrameRate => null;

        public long? ExpectedFrames => null;

        public bool Read(Frame frame, CancellationToken cancellation)
        {
            Thread.Sleep(random.Next(10, 30));
            picture.Data.CopyTo(frame.Data);
            return true;
        }
    }
}
