using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>An LC that lags, against <see cref="SlowPanel"/>.</summary>
public class SlowLcTests
{
    private const int Width = 37;
    private const int Height = 3;
    private const int ClipFrames = 5;

    private static readonly DisplayModel Sequential = DisplayModel.Load("study-slow") with
    {
        Backlight = new() { Columns = 3 },
    };

    private static readonly DisplayModel Filtered = Sequential with
    {
        Panel = new()
        {
            Filters = ColourFilters.Rgb,
            Bits = 10,
            Contrast = 500,
        },
        Timing = new() { Addressing = 4, Response = 14 },
    };

    [Theory, MemberData(nameof(BackEnds.All), MemberType = typeof(BackEnds))]
    public void A_moving_clip_emits_what_small_steps_of_time_give(string backEnd) => BackEnds.Run(backEnd, engine =>
        {
            Check(Sequential, new Stencil());
            Check(Sequential with { Timing = new() { Response = 20 } }, new SequentialRgb());
            Check(Filtered, new MaxDimming());

            void Check(DisplayModel display, Method method)
            {
                using var encoder = new FrameEncoder(engine, display, method, Stripes(0).Format);
                using var evaluator = new Evaluator(engine, encoder.Run, encoder.Format);
                var panel = new SlowPanel(display);
                for (int index = 0; index < ClipFrames; index++)
                {
                    FieldPlanes planes = encoder.Encode(Stripes(index));
                    evaluator.Show(Stripes(index), planes);
                    Image[] fields = panel.Show(planes);

                    // Frames that nobody looks at must count too.
                    if (index is 1 or 2)
                        continue;
                    for (int field = 0; field < fields.Length; field++)
                    {
                        Close.All(
                            fields[field].Values,
                            evaluator.Read(Sight.Field, field),
                            2e-5,
                            $"{method.Name} {index}"
                        );
                    }
                }
            }
        });

    [Fact]
    public void An_eye_that_gathers_frames_sees_each_from_its_own_start()
    {
        using Engine engine = BackEnds.Cpu();
        using var encoder = new FrameEncoder(engine, Sequential, new Stencil(), Stripes(0).Format);
        var options = new EvaluationOptions
        {
            Eye = new() { Speed = 0, Frames = 3 },
        };
        using var evaluator = new Evaluator(engine, encoder.Run, encoder.Format, options);
        var panel = new SlowPanel(Sequential);
        List<Image> frames = [];
        for (int index = 0; index < ClipFrames; index++)
        {
            FieldPlanes planes = encoder.Encode(Stripes(index));
            evaluator.Show(Stripes(index), planes);
            frames.Add(Image.Sum(panel.Show(planes)));
        }

        double[] mean = [.. Image.Sum([.. frames[^3..]]).Values.Select(sum => sum / 3)];
        Close.All(mean, evaluator.Read(Sight.MovingEye), 2e-5);
        Close.All(frames[^1].Values, evaluator.Read(Sight.StillEye), 2e-5);
    }

    [Theory, InlineData("rgb"), InlineData("full-on")]
    public void Overdrive_gives_each_frame_of_a_moving_clip_its_own_light(string name)
    {
        // The stripes keep clear of black and white, so there is room. An 8-bit code there is under 0.007 wide.
        DisplayModel display = name == "rgb" ? Sequential : Filtered;
        Method method = MethodList.Find(name);

        Assert.InRange(WorstMiss(method), 0, 0.005);
        Assert.InRange(WorstMiss(method with { Overdrive = false }), 0.02, 1);

        double WorstMiss(Method one)
        {
            using Engine engine = BackEnds.Cpu();
            using var encoder = new FrameEncoder(engine, display, one, Stripes(0).Format);
            var panel = new SlowPanel(display);
            return Enumerable
                .Range(0, ClipFrames)
                .Select(Stripes)
                .Max(frame =>
                {
                    Image shown = Image.Sum(panel.Show(encoder.Encode(frame)));
                    Image target = Decoding.ToLinear(frame);
                    return shown.Values.Zip(target.Values, (seen, wanted) => Math.Abs(seen - wanted)).Max();
                });
        }
    }

    [Fact]
    public void The_state_is_each_cells_transmittance_without_the_leak()
    {
        // With this response, half of a step is left after each of two fields of 10 ms.
        var display = new DisplayModel
        {
            Panel = new()
            {
                Width = 2,
                Height = 1,
                Contrast = 10,
            },
            FrameRate = 50,
            Timing = new() { Response = 10 * Math.Log(9) / Math.Log(2) },
        };
        var layout = new PlaneLayout(display, 2);
        using Engine engine = BackEnds.Cpu();
        using var memory = new Workspace(engine);
        LcState state = LcState.For(memory, display, layout)!;

        // Open and closed by turns, a cell swings between 1/3 and 2/3.
        Close.All([1 / 3.0, 2 / 3.0], After([255, 0, 0, 255]), 1e-6);
        Close.All([1 / 12.0, 11 / 12.0], After([0, 255, 0, 255]), 1e-6);
        Assert.Null(LcState.For(memory, display with { Timing = new() { Addressing = 1 } }, layout));

        float[] After(byte[] codes)
        {
            state.Advance(PixelEngine.Of(memory.Engine), memory.Upload<byte>(codes));
            float[] transmittance = new float[2];
            engine.Read<float>(state.Transmittance, transmittance);
            return transmittance;
        }
    }

    [Fact]
    public void A_comparison_remembers_the_frames_before_the_one_that_it_draws()
    {
        const string Clip = "bars,size=96x8,frames=6,speed=9";
        using Engine engine = BackEnds.Cpu();
        using var source = TestPattern.Parse(Clip);
        var comparison = new Comparison(engine, Filtered, [new FullOn()]) { Frame = 5 };

        Figures drawn = comparison.Draw(source).Figures[0];

        Close.Relative(Seeing.Play(Clip, new FullOn(), Filtered)[5].Error, drawn.Error, 1e-4);
    }

    /// <summary>Stripes of 0.25 and 0.6, whose colours move at different speeds.</summary>
    private static Frame Stripes(int index) => Frames.Paint(Width, Height, (x, y) =>
        {
            return (Level(x + 2 * index), Level(x + y + 3 * index), Level(x + 5 * index));

            static double Level(int place) => place / 4 % 2 == 0 ? 0.25 : 0.6;
        });
}
