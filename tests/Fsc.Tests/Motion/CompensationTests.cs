using System.Runtime.InteropServices;
using Fsc.Benchmarks;

namespace Fsc.Tests;

/// <summary>Fields that are moved to their own times.</summary>
public class CompensationTests
{
    private static readonly Optimal3 Quick = new() { FirstSteps = 100 };

    public static TheoryData<string> Sequential =>
        [.. MethodList.All.OfType<SequentialMethod>().Select(method => method.Name)];

    [Theory, InlineData(40, 0, -12.5f, 30), InlineData(-9.3f, -21.7f, 28, -28)]
    public void Two_layers_keep_under_a_third_of_their_breakup(
        float backRight,
        float backDown,
        float frontRight,
        float frontDown
    )
    {
        using Engine engine = BackEnds.Cpu();
        float[][] pictures =
        [
            .. Needs
                .Kodak()
                .Select(Frames.Load)
                .Where(frame => frame.Format.Width == 768)
                .Take(2)
                .Select(frame => engine.Decode(frame)),
        ];
        var clip = new TwoLayers(pictures[0], pictures[1], 768, new(backRight, backDown), new(frontRight, frontDown));

        (_, double plain, double plainAtBorders) = clip.Measure(engine, Frames.StudyFsc, Quick);
        (_, double moved, double movedAtBorders) = clip.Measure(
            engine,
            Frames.StudyFsc,
            Quick with
            {
                Motion = MotionCompensation.Estimate,
            }
        );

        Assert.InRange(moved / plain, 0, 0.3);
        Assert.InRange(movedAtBorders / plainAtBorders, 0, 1);
    }

    [Theory, MemberData(nameof(Sequential))]
    public void With_true_vectors_a_pan_has_the_error_of_a_still(string name)
    {
        Method method = KernelTour.Methods.First(one => one.Name == name);
        using Engine engine = BackEnds.Cpu();

        // The fields then lie whole pixels apart.
        TwoLayers pan = Clips.Pan(4 * method.Fields.Count, -2 * method.Fields.Count);
        (double still, double plain, _) = pan.Measure(engine, DisplayFor(method, 12, 8), method);
        (double fringes, double moved, _) = pan.Measure(
            engine,
            DisplayFor(method, 12, 8),
            method.With("motion", "given")
        );

        Assert.True(moved < still + 0.2 && moved < plain, $"{moved} against {still}, from {plain}");
        Assert.True(fringes > still + 0.5, "A still eye must pay for it.");
    }

    [Theory, MemberData(nameof(Sequential))]
    public void A_still_picture_gives_the_planes_of_the_option_off(string name)
    {
        Method method = KernelTour.Methods.First(one => one.Name == name);
        Frame[] frames = [.. Enumerable.Repeat(Frames.Scene(150, 90), 3)];
        DisplayModel display = DisplayFor(method, 6, 4) with
        {
            Timing = name.Length % 2 == 0 ? null : new() { Response = 1 },
        };

        AssertSame(Clips.Last(method, frames, display), Clips.Last(method.With("motion", "estimate"), frames, display));
    }

    [Fact]
    public void Each_field_of_plain_rgb_moves_by_a_third_and_green_stays()
    {
        Frame frame = Frames.Paint(96, 32, (x, _) => x == 40 ? (1, 1, 1) : (0, 0, 0));
        frame.Motion = new(12, 0);

        foreach ((double strength, int shift) in ((double, int)[])[(1, 4), (0.5, 2), (0, 0)])
        {
            FieldPlanes planes = Clips.Last(
                new SequentialRgb { Motion = MotionCompensation.Given, MotionStrength = strength },
                [frame],
                new()
            );

            Assert.Equal(
                [40 - shift, 40, 40 + shift],
                Enumerable.Range(0, 3).Select(field => planes.LcPlane(field).IndexOf((byte)255))
            );
        }
    }

    [Fact]
    public void The_field_with_the_most_luminance_stays_even_if_it_is_red()
    {
        Frame frame = Frames.Paint(96, 32, (x, _) => x == 40 ? (1, 0, 1) : (0, 0, 0));
        frame.Motion = new(12, 0);

        FieldPlanes planes = Clips.Last(new SequentialRgb { Motion = MotionCompensation.Given }, [frame], new());

        Assert.Equal((40, 48), (planes.LcPlane(0).IndexOf((byte)255), planes.LcPlane(2).IndexOf((byte)255)));
    }

    [Theory, MemberData(nameof(BackEnds.All), MemberType = typeof(BackEnds))]
    public void Motion_may_come_from_a_buffer_and_holds_for_one_frame(string backEnd) => BackEnds.Run(backEnd, engine =>
        {
            Frame frame = Frames.Scene(100, 60);
            var method = new SequentialRgb { Motion = MotionCompensation.Given };
            using var memory = new Workspace(engine);
            using var encoder = new FrameEncoder(engine, new(), method, frame.Format);

            encoder.SetMotion(memory.Upload<float>([9, -3, 9, -3]), columns: 2);
            (FieldPlanes moved, FieldPlanes next) = (encoder.Encode(frame), encoder.Encode(frame));
            encoder.SetMotion((float[])[float.NaN, float.PositiveInfinity]);

            AssertSame(Clips.Last(new SequentialRgb(), [frame], new()), next);
            AssertSame(next, encoder.Encode(frame));
            frame.Motion = new(9, -3);
            AssertSame(Clips.Last(method, [frame], new()), moved);
        });

    [Fact]
    public void Vectors_count_in_the_frames_pixels_and_may_be_absurd()
    {
        Frame frame = Frames.Paint(48, 16, (x, _) => x < 20 ? (1, 1, 1) : (0, 0, 0));
        var method = new SequentialRgb { Motion = MotionCompensation.Given };
        var twiceAsLarge = new DisplayModel
        {
            Panel = new() { Width = 96, Height = 32 },
        };
        frame.Motion = new(6, 0);

        FieldPlanes planes = Clips.Last(method, [frame], twiceAsLarge);

        Assert.Equal(4, planes.LcPlane(2).IndexOf((byte)0) - planes.LcPlane(1).IndexOf((byte)0));
        frame.Motion = new(1e30f, -1e30f);
        AssertSame(
            Clips.Last(new SequentialRgb(), [frame], twiceAsLarge),
            BackEnds.Run("Scalar", engine => engine.Encode(frame, method, twiceAsLarge))
        );
    }

    [Theory, InlineData(20, 0, 28), InlineData(-6, 3, 16), InlineData(4, -30, 22), InlineData(2, 0, 40)]
    public void Subtitles_over_a_pan_stay_as_they_are(float right, float down, int height)
    {
        TwoLayers pan = Clips.Pan(right, down, seed: 3);
        using Engine engine = BackEnds.Cpu();
        float[] text = engine.Decode(
            Seeing.Pattern(
                $"subtitles,size={pan.Width}x{pan.Height},height={height},background=black,text=Sharp and white. "
                    + "It is!",
                index: 20
            )
        );
        Frame[] frames = [.. Enumerable.Range(0, 4).Select(pan.FrameAt)];
        foreach (Frame frame in frames)
        {
            Span<float> light = MemoryMarshal.Cast<byte, float>(frame.Data.Span);
            for (int i = 0; i < light.Length; i++)
                light[i] = float.Lerp(light[i], 1, text[i]);
        }

        float[] plain = Errors(new SequentialRgb());
        float[] moved = Errors(new SequentialRgb { Motion = MotionCompensation.Estimate });

        int[] letters = [.. Enumerable.Range(0, plain.Length).Where(i => text[i] > 0.5)];
        Assert.True(letters.Length > 100 && moved.Average() > plain.Average() + 0.5);
        Assert.Equal(0, letters.Count(i => moved[i] > plain[i] + 1));

        float[] Errors(Method method)
        {
            using var simulation = new Simulation(engine, DisplayFor(method, 12, 8), method, frames[0].Format, new());
            Array.ForEach(frames, simulation.Show);
            return simulation.Evaluator.Read(Sight.ErrorMap);
        }
    }

    [Fact]
    public void Film_at_24_frames_a_second_is_left_as_it_is()
    {
        TwoLayers pan = Clips.Pan(25, 5);
        Frame[] film = [.. ((int[])[0, 0, 1, 1, 1, 2, 2, 3]).Select(pan.FrameAt)];

        Assert.All(
            Clips.All(new Stencil(), film).Zip(Clips.All(new Stencil { Motion = MotionCompensation.Estimate }, film)),
            pair => AssertSame(pair.First, pair.Second)
        );
    }

    [Fact]
    public void Only_a_method_that_is_to_be_given_motion_takes_any()
    {
        using Engine engine = BackEnds.Cpu();
        using var encoder = new FrameEncoder(engine, new(), new SequentialRgb(), Frames.Srgb(8, 8));

        Assert.Throws<InvalidOperationException>(() => encoder.SetMotion((float[])[1, 2]));
        Assert.Throws<SettingsException>(() => new MaxDimming().With("motion", "estimate"));
    }

    private static void AssertSame(FieldPlanes expected, FieldPlanes found)
    {
        Close.All(expected.BlCodes(), found.BlCodes(), 0, "BL");
        Close.All(expected.LcCodes(), found.LcCodes(), 0, "LC");
    }

    private static DisplayModel DisplayFor(Method method, int columns, int rows) =>
        Frames.Zoned(columns, rows) with
        {
            Panel = Frames.UsualDisplay(method).Panel,
        };
}
