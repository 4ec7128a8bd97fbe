namespace Fsc.Tests;

/// <summary>Fields are moved, and a slow LC is overdriven, for what the panel really shows and when.</summary>
public class PanelTimeTests
{
    // A film's pan of 480 pixels a second, over a texture that repeats.
    private const int Speed = 480;
    private const int FilmRate = 24;
    private const int Wavelength = 128;
    private const double PerField = Speed / 180.0;

    // The step of an 8-bit LC with a gamma of 2.2, at the lightest of the greys below.
    private const double OneCode = 0.0065;

    [Theory, InlineData(MotionCompensation.Estimate), InlineData(MotionCompensation.Given)]
    public async Task Each_field_of_a_film_lies_where_the_eye_is_at_its_time(MotionCompensation kind)
    {
        using var stage = new Stage();
        List<double> places = Watch(stage);

        await stage.Play(new Pan(12), new SequentialRgb { Motion = kind });

        // The first frame, which fills three of the panel's, has no estimate.
        Assert.Equal(3 * 30, places.Count);
        Assert.All(Steps(places[9..]), step => Assert.Equal(PerField, step, 0.3));
    }

    [Theory]
    [InlineData(24, 0.02, MotionCompensation.Estimate)]
    [InlineData(60, 0.04, MotionCompensation.Estimate)]
    [InlineData(24, 0.08, MotionCompensation.Given)]
    public async Task Where_frames_are_repeated_or_dropped_their_fields_are_still_a_fields_motion_apart(
        int rate,
        double cost,
        MotionCompensation kind
    )
    {
        using var stage = new Stage();
        List<double> places = Watch(stage);

        PlaybackReport report = await stage.Play(
            new Pan(frames: rate, rate),
            new Hooked(new SequentialRgb { Motion = kind }, _ => stage.Clock.Sleep(cost))
        );

        Assert.Equal(cost > 1.0 / rate, report.Dropped > 0);
        Assert.All(places.Chunk(3).Skip(20).SelectMany(Steps), step => Assert.Equal(PerField, step, 0.3));
    }

    [Fact]
    public async Task A_recording_of_playback_is_replayed_with_its_moved_repeats()
    {
        using var scratch = new Scratch();
        using var stage = new Stage();
        var method = new SequentialRgb { Motion = MotionCompensation.Given };
        using (var output = new RecordingOutput(scratch["r"]))
            await NewPlayer().PlayAsync(stage.Engine, stage.Display, method, new Pan(12), output);
        using var recording = Recording.Open(scratch["r"]);
        List<double> places = Watch(stage);

        await NewPlayer().ReplayAsync(recording, stage);

        Assert.Equal(3 * 30, places.Count);
        Assert.All(Steps(places), step => Assert.Equal(PerField, step, 0.3));

        static Player NewPlayer() => new() { Clock = PlaybackClock.CreateSimulated() };
    }

    [Fact]
    public async Task A_paused_picture_has_its_fields_in_one_place()
    {
        using var stage = new Stage();
        List<double> places = Watch(stage);

        await stage.Play(new Pan(24), new SequentialRgb { Motion = MotionCompensation.Estimate }, () =>
        {
            stage.Clock.Sleep(0.5);
            stage.Transport.Paused = true;
            stage.Clock.Sleep(0.1);
            stage.Stop.Cancel();
        });

        Assert.All(Steps(places[^6..]), step => Assert.Equal(0, step, 0.01));
    }

    [Theory]
    [InlineData(24, 0)]
    [InlineData(60, 0.022)]
    public async Task A_slow_lc_reaches_its_levels_although_frames_are_repeated_or_dropped(double rate, double cost)
    {
        // Only the first showing of each frame is looked at where the encoder has no time for the others.
        double[] errors = await LcErrors(rate, cost, everyShowing: cost == 0);

        Assert.InRange(errors.Skip(4).Max(), 0, OneCode);
    }

    [Fact]
    public async Task Planes_that_must_be_shown_again_are_driven_to_follow_themselves()
    {
        double[] errors = await LcErrors(rate: 12, cost: 0.03, everyShowing: true);

        // Each frame fills five of the panel's. The LC lags in the first, and is right once that has died away.
        Assert.All(errors.Chunk(5).Skip(2), showings => Assert.InRange(showings[2..].Max(), 0, OneCode));
    }

    [Fact]
    public void Dimmed_leds_round_up_and_the_lc_makes_up_for_it()
    {
        var display = new DisplayModel { Backlight = new() { Bits = 4 } };
        Frame grey = Frames.Paint(16, 8, (_, _) => (0.5, 0.5, 0.5));
        using Engine engine = BackEnds.Cpu();
        using var encoder = new FrameEncoder(engine, display, new SequentialRgb(), grey.Format) { Brightness = 0.1 };

        FieldPlanes planes = encoder.Encode(grey);

        // A tenth of 15 codes rounds up to 2.
        Assert.Equal(2, planes.Bl[0]);
        Assert.Equal(0.05, 2 / 15.0 * display.Panel.TransmittanceAboveLeak(planes.Lc[0], 0), 0.001);
        encoder.Brightness = 0;
        Assert.All(encoder.Encode(grey).BlCodes(), code => Assert.Equal(0, code));
    }

    /// <summary>How far each of the panel's frames is from its grey, in the worst field, on a first-order LC.</summary>
    private static async Task<double[]> LcErrors(double rate, double cost, bool everyShowing)
    {
        using var stage = new Stage { Display = new() { Timing = new() { Response = 7 } } };
        FieldBudget budget = stage.Display.Timing!.Budget(180);
        List<double> errors = [];
        double state = Greys.LevelOf(0);
        double lastTime = -1;
        stage.OnWrite = planes =>
        {
            double worst = 0;
            for (int field = 0; field < 3; field++)
            {
                double command = stage.Display.Panel.TransmittanceAboveLeak(planes.LcPlane(field)[0], 0);
                double inFlash = command + (state - command) * budget.LagInFlash;
                state = command + (state - command) * budget.LagAtEnd;
                worst = Math.Max(worst, Math.Abs(inFlash - Greys.LevelOf((int)Math.Round(planes.Time * rate))));
            }

            if (everyShowing || planes.Time != lastTime)
                errors.Add(worst);
            lastTime = planes.Time;
        };

        await stage.Play(new Greys(rate), new Hooked(new SequentialRgb(), _ => stage.Clock.Sleep(cost)));
        return [.. errors];
    }

    /// <summary>Keeps the place of each field that is shown, from the phase of the texture's longest wave.</summary>
    private static List<double> Watch(Stage stage)
    {
        List<double> places = [];
        stage.OnWrite = planes =>
        {
            for (int field = 0; field < 3; field++)
            {
                System.Numerics.Complex sum = 0;
                for (int x = Wavelength; x < 2 * Wavelength; x++)
                {
                    int code = planes.LcPlane(field)[Pan.Height / 2 * Pan.Width + x];
                    double light = stage.Display.Panel.TransmittanceAboveLeak(code, 0);
                    sum += System.Numerics.Complex.FromPolarCoordinates(light, Math.Tau * x / Wavelength);
                }

                places.Add(sum.Phase / Math.Tau * Wavelength);
            }
        };
        return places;
    }

    private static IEnumerable<double> Steps(IList<double> places) =>
        places.Zip(places.Skip(1), (a, b) => Math.IEEERemainder(b - a, Wavelength));

    private sealed class Pan(int frames, int rate = FilmRate) : IFrameSource
    {
        public const int Width = 3 * Wavelength;
        public const int Height = 128;

        private const int Patch = 8;

        private static readonly float[] Shades = Frames.Floats(Wavelength / Patch * Height);

        private int next;

        public FrameFormat Format { get; } = Paint(0).Format;

        public double? FrameRate => rate;

        public long? ExpectedFrames => frames;

        public bool Read(Frame frame, CancellationToken cancellation)
        {
            Paint(next * Speed / rate).Data.CopyTo(frame.Data);
            (frame.Time, frame.Motion) = ((double)next / rate, new(Speed / rate, 0));
            return next++ < frames;
        }

        private static Frame Paint(int shift) => Frames.Paint(Width, Height, (x, y) =>
            {
                int at = (x + Wavelength - shift % Wavelength) % Wavelength;
                double shade = Shades[y / Patch * (Wavelength / Patch) + at / Patch];
                double grey = 0.3 + 0.2 * Math.Sin(Math.Tau * at / Wavelength) + 0.4 * shade;
                return (grey, grey, grey);
            });
    }

    /// <summary>Greys that are near enough to each other for a slow LC to be driven from one to the next.</summary>
    private sealed class Greys(double rate) : IFrameSource
    {
        private int next;

        public FrameFormat Format { get; } = Paint(0).Format;

        public double? FrameRate => rate;

        public long? ExpectedFrames => 30;

        public static double LevelOf(int index) => 0.4 + 0.05 * (index * 3 % 5);

        public bool Read(Frame frame, CancellationToken cancellation)
        {
            Paint(next).Data.CopyTo(frame.Data);
            frame.Time = next / rate;
            return next++ < ExpectedFrames;
        }

        private static Frame Paint(int index) =>
            Frames.Paint(16, 2, (_, _) => (LevelOf(index), LevelOf(index), LevelOf(index)));
    }
}
