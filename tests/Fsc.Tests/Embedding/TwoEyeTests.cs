namespace Fsc.Tests;

/// <summary>Two views that are planned together.</summary>
public class TwoEyeTests
{
    private const int Width = 96;
    private const int Height = 64;

    private static readonly DisplayModel Display = Frames.Zoned(4, 3);

    public static TheoryData<string> Methods => [.. MethodList.All.Select(method => method.Name)];

    [Theory, MemberData(nameof(Methods))]
    public void Equal_views_get_equal_codes_from_every_method(string name)
    {
        Method method = MethodList.Find(name);
        method = method is Blink blink ? blink with { AllowFlashing = true } : method;
        DisplayModel usual = Frames.UsualDisplay(method);
        DisplayModel display = usual with { Panel = usual.Panel with { Width = Width, Height = Height } };
        Frame frame = Frames.Scene(Width, Height);
        using Engine engine = BackEnds.Cpu();
        using var encoder = FrameEncoder.ForTwoEyes(engine, display, method, frame.Format);

        (FieldPlanes left, FieldPlanes right) = Encode(encoder, frame, frame);

        Assert.Equal(left.Lc, right.Lc);
        Assert.Contains(left.LcCodes(), code => code > 0);
    }

    [Theory, InlineData("stencil"), InlineData("lpd"), InlineData("optimal-3"), InlineData("rgb-dimmed")]
    public void One_backlight_shows_each_eye_its_own_picture(string name)
    {
        // Each has light where the other has little, and in another colour.
        Frame first = Frames.Paint(Width, Height, (x, _) => x < Width / 2 ? (0.7, 0.2, 0.1) : (0.02, 0.02, 0.02));
        Frame second = Frames.Paint(Width, Height, (_, y) => y < Height / 2 ? (0.02, 0.02, 0.02) : (0.1, 0.3, 0.8));
        using Engine engine = BackEnds.Cpu();
        using var encoder = FrameEncoder.ForTwoEyes(engine, Display, MethodList.Find(name), first.Format);

        (FieldPlanes left, FieldPlanes right) = Encode(encoder, first, second);

        // Sharing may cost half of the least difference that can be seen.
        Assert.InRange(Error(engine, encoder, first, left), 0, first.Measure(encoder.Method, Display).Error + 0.5);
        Assert.InRange(Error(engine, encoder, second, right), 0, second.Measure(encoder.Method, Display).Error + 0.5);
    }

    [Fact]
    public void The_backlight_of_max_is_the_greater_of_both_eyes_own()
    {
        (Frame first, Frame second) = (Frames.Scene(Width, Height, 1), Frames.Scene(Width, Height, 2));
        DisplayModel display = Frames.UsualDisplay(new MaxDimming()) with { Backlight = Display.Backlight };
        using Engine engine = BackEnds.Cpu();
        using var encoder = FrameEncoder.ForTwoEyes(engine, display, new MaxDimming(), first.Format);
        int[] Alone(Frame frame) => engine.Encode(frame, new MaxDimming(), display).BlCodes();

        Assert.Equal(Alone(first).Zip(Alone(second), Math.Max), Encode(encoder, first, second).Left.BlCodes());
    }

    [Theory, MemberData(nameof(BackEnds.All), MemberType = typeof(BackEnds))]
    public void Each_eye_keeps_its_own_slow_lc_and_motion(string backEnd)
    {
        // Plain RGB's backlight is the same for any picture, so each eye must get what it would alone.
        DisplayModel display = DisplayModel.Load("study-slow") with { Backlight = Display.Backlight };
        var method = new SequentialRgb { Motion = MotionCompensation.Given };
        FrameFormat format = Frames.Srgb(Width, Height);
        float[][] motions =
        [
            [6, 0],
            [-3, 3],
        ];
        BackEnds.Run(backEnd, engine =>
        {
            using var both = FrameEncoder.ForTwoEyes(engine, display, method, format);
            using var leftAlone = new FrameEncoder(engine, display, method, format);
            using var rightAlone = new FrameEncoder(engine, display, method, format);
            for (int index = 0; index < 3; index++)
            {
                (Frame first, Frame second) = (Frames.Noise(format, index), Frames.Noise(format, 10 + index));
                both.SetMotionOfEye(0, motions[0], 1, 1);
                both.SetMotionOfEye(1, motions[1], 1, 1);
                leftAlone.SetMotion(motions[0]);
                rightAlone.SetMotion(motions[1]);

                (FieldPlanes left, FieldPlanes right) = Encode(both, first, second);

                Assert.Equal(leftAlone.Encode(first).Lc, left.Lc);
                Assert.Equal(rightAlone.Encode(second).Lc, right.Lc);
            }
        });
    }

    [Fact]
    public void The_halves_of_a_side_by_side_frame_serve_as_the_views()
    {
        (double, double, double) Light(int x, int y) => (x / (2.0 * Width), y / (double)Height, x % 7 / 7.0);
        Frame whole = Frames.Paint(2 * Width, Height, Light);
        Frame first = Frames.Paint(Width, Height, Light);
        Frame second = Frames.Paint(Width, Height, (x, y) => Light(Width + x, y));
        using Engine engine = BackEnds.Cpu();
        using var apart = FrameEncoder.ForTwoEyes(engine, Display, new Stencil(), first.Format);
        using var together = FrameEncoder.ForTwoEyes(engine, Display, new Stencil(), first.Format);
        (FieldPlanes left, FieldPlanes right) = (new(apart.Run.Layout), new(apart.Run.Layout));
        var view = FrameView.Packed(whole.Format, whole.Data.Span);

        together.Encode(view.Crop(first.Format, 0, 0), view.Crop(first.Format, Width, 0), left.Lc, right.Lc, left.Bl);

        (FieldPlanes expectedLeft, FieldPlanes expectedRight) = Encode(apart, first, second);
        Assert.Equal(expectedLeft.Bl, left.Bl);
        Assert.Equal(expectedLeft.Lc, left.Lc);
        Assert.Equal(expectedRight.Lc, right.Lc);
    }

    [Fact]
    public void A_pair_of_textures_gives_what_a_pair_of_frames_does()
    {
        using var graphics = new Graphics();
        FrameFormat format = Frames.Srgb(Width, Height);
        (Frame first, Frame second) = (Frames.Noise(format, 1), Frames.Noise(format, 2));
        using var ofFrames = FrameEncoder.ForTwoEyes(graphics.Engine, Display, new RgbDimmed(), format);
        (FieldPlanes left, FieldPlanes right) = Encode(ofFrames, first, second);
        using var app = new GlApplication(graphics);
        using var encoder = new TextureEncoder(app.Device, Display, new RgbDimmed());

        Assert.Equal(left.Bl, encoder.EncodePair(app.Upload(first), app.Upload(second)));

        foreach ((int eye, FieldPlanes planes) in new[] { left, right }.Index())
        {
            ShaderImage target = app.NewFramebuffer(0, 0, Width, Height);
            encoder.Draw(PanelForm.Channels, 0, target, eye);
            Assert.Equal(planes.Lc.ToArray(), app.Planes(target));
        }
    }

    [Fact]
    public void The_wrong_number_of_views_is_refused()
    {
        Frame frame = Frames.Scene(Width, Height);
        using Engine engine = BackEnds.Cpu();
        using var one = new FrameEncoder(engine, Display, new Stencil(), frame.Format);
        using var two = FrameEncoder.ForTwoEyes(engine, Display, new Stencil(), frame.Format);

        Assert.Throws<InvalidOperationException>(() => Encode(one, frame, frame));
        Assert.Throws<InvalidOperationException>(() => two.Encode(frame));
    }

    private static (FieldPlanes Left, FieldPlanes Right) Encode(FrameEncoder encoder, Frame first, Frame second)
    {
        (FieldPlanes left, FieldPlanes right) = (new(encoder.Run.Layout), new(encoder.Run.Layout));
        encoder.Encode(
            FrameView.Packed(first.Format, first.Data.Span),
            FrameView.Packed(second.Format, second.Data.Span),
            left.Lc,
            right.Lc,
            left.Bl
        );
        left.Bl.CopyTo(right.Bl);
        return (left, right);
    }

    private static double Error(Engine engine, FrameEncoder encoder, Frame frame, FieldPlanes planes)
    {
        using var evaluator = new Evaluator(engine, encoder.Run, frame.Format);
        evaluator.Show(frame, planes);
        return evaluator.Measure().Error;
    }
}
