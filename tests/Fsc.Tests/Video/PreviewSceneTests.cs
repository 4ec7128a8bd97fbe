using Fsc.Window;

namespace Fsc.Tests;

/// <summary>The preview's figures, against those of a plain simulation that is shown every frame.</summary>
public sealed class PreviewSceneTests : IDisposable
{
    private const int ClipFrames = 60;
    private const double Period = 1 / 50.0;

    // The method, the LC and the eye all keep state from frame to frame.
    private static readonly Method Smoothed = new Stencil { Smoothing = 0.9, Cut = 1 };
    private static readonly DisplayModel Slow = Frames.Zoned(4, 2) with { Timing = new() { Response = 2 } };

    private readonly Engine engine = BackEnds.Cpu();
    private readonly VirtualClock clock = new();
    private readonly Transport transport = new();

    public void Dispose() => engine.Dispose();

    [Fact]
    public Task Frames_that_are_not_drawn_still_reach_the_method_the_lc_and_the_eye() =>
        Play(scene =>
        {
            Pass(scene, 10.5 * Period);

            Assert.Equal(Simulated(Smoothed, 0, 10), Seen(scene));
            Assert.DoesNotContain("slowed", scene.Title(isPaused: false), StringComparison.Ordinal);
        });

    [Fact]
    public Task Where_encoding_cannot_keep_up_it_plays_slower_and_says_so() =>
        Play(
            scene =>
            {
                Pass(scene, 1.1);
                Pass(scene, 1);

                Assert.Equal(Simulated(Smoothed, 0, FrameOf(scene)), Seen(scene));
                Assert.Contains("slowed to 0.1×", scene.Title(isPaused: false), StringComparison.Ordinal);
            },
            secondsPerFrame: 10 * Period
        );

    [Fact]
    public Task Pausing_stepping_and_the_eyes_speed_keep_the_state() =>
        Play(scene =>
        {
            Pass(scene, 20.5 * Period);

            Pass(scene, 5, " ");
            int held = FrameOf(scene);
            Assert.InRange(held, 20, 22);
            Assert.Equal(Simulated(Smoothed, 0, held), Seen(scene));
            Pass(scene, 5, "→→");
            Assert.Equal(Simulated(Smoothed, 0, held + 2), Seen(scene));
            Pass(scene, 5, "↑");
            Assert.Equal(Simulated(Smoothed, 0, held + 2, speed: 6), Seen(scene));
            Pass(scene, 4 * Period, " ");
            Assert.Equal(Simulated(Smoothed, 0, held + 5, speed: 6), Seen(scene));
        });

    [Fact]
    public Task A_key_makes_the_eye_follow_the_content_and_back() =>
        Play(scene =>
        {
            Pass(scene, 10.5 * Period);
            double pursued = scene.Figures!.Breakup;

            Pass(scene, 0, "f");
            Assert.Contains("following up to", scene.Title(isPaused: false), StringComparison.Ordinal);
            Assert.NotEqual(pursued, scene.Figures.Breakup, 2);
            Pass(scene, 0, "f");
            Assert.Equal(pursued, scene.Figures.Breakup, 3);
        });

    [Fact]
    public Task Another_method_starts_from_the_time_in_the_title() =>
        Play(scene =>
        {
            transport.Step(14);
            Pass(scene, 1);

            Pass(scene, 1, "m");
            Pass(scene, 1, "......");

            int first = FrameOf(scene) - 6;
            Assert.Contains($"cfa3 from {first * Period:F2} s", scene.Title(isPaused: true), StringComparison.Ordinal);
            Assert.Equal(Simulated(new Cfa3(), first, first + 6), Seen(scene));
        });

    [Theory, InlineData(5L, 4), InlineData(1000L, ClipFrames - 1), InlineData(null, ClipFrames - 1)]
    public Task It_ends_on_the_last_frame_of_the_limit_or_of_the_clip(long? limit, int last) =>
        Play(
            scene =>
            {
                Pass(scene, 3);

                Assert.Equal(Simulated(Smoothed, 0, last), Seen(scene));
            },
            limit: limit
        );

    private static EvaluationOptions Eye(double speed) =>
        new()
        {
            Eye = new() { Speed = speed, Frames = 3 },
        };

    private static (double, double, double) Seen(PreviewScene scene) => Summary(scene.Figures!);

    private static (double, double, double) Summary(Figures figures) => (figures.Error, figures.Breakup, figures.Power);

    private static int FrameOf(PreviewScene scene) =>
        (int)
            Math.Round(
                double.Parse(
                    System
                        .Text.RegularExpressions.Regex.Match(scene.Title(isPaused: false), @"· ([\d.]+) s")
                        .Groups[1]
                        .Value,
                    System.Globalization.CultureInfo.InvariantCulture
                ) / Period
            );

    /// <summary>Does a script from the moment at which the first frame is shown.</summary>
    private async Task Play(Action<PreviewScene> script, double secondsPerFrame = 0, long? limit = null)
    {
        using var stop = new CancellationTokenSource();
        using var simulation = new PreviewSimulation(engine, Clip.At(0).Format, Eye(2), Slow);
        Method method =
            secondsPerFrame == 0
                ? Smoothed
                : new Hooked(Smoothed, _ => clock.Sleep(secondsPerFrame)) { Smoothing = 0.9, Cut = 1 };
        var scene = new PreviewScene(engine, simulation, Eye(2), new(transport, [method, new Cfa3()], warn: null));
        var player = new Player
        {
            Clock = clock,
            Transport = transport,
            FrameLimit = limit,
        };
        await clock.Play(
            () => player.PlayAsync(engine, Slow, method, new Clip(), simulation, stop.Token),
            () =>
            {
                try
                {
                    Pass(scene, secondsPerFrame + 1.51 / Slow.FrameRate);
                    script(scene);
                }
                finally
                {
                    stop.Cancel();
                }
            }
        );
    }

    private void Pass(PreviewScene scene, double seconds, string keys = "")
    {
        foreach (char key in keys)
            scene.Press(key);
        clock.Sleep(seconds);
        scene.Advance();
    }

    private (double, double, double) Simulated(Method method, int first, int last, double speed = 2)
    {
        using var simulation = new Simulation(engine, Slow, method, Clip.At(0).Format, Eye(speed));
        for (int index = first; index <= last; index++)
            simulation.Show(Clip.At(index));
        return Summary(simulation.Evaluator.Measure());
    }

    private sealed class Clip : IFrameSource
    {
        private int next;

        public FrameFormat Format { get; } = At(0).Format;

        public double? FrameRate => 1 / Period;

        public long? ExpectedFrames => ClipFrames;

        public static Frame At(int index) => Frames.Scene(48, 24, seed: index);

        public bool Read(Frame frame, CancellationToken cancellation)
        {
            if (next == ClipFrames)
                return false;
            At(next).Data.CopyTo(frame.Data);
            frame.Time = next++ * Period;
            return true;
        }
    }
}
