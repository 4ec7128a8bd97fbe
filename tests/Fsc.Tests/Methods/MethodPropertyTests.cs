using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>What holds for every method in the list.</summary>
public class MethodPropertyTests
{
    public static TheoryData<string> Methods => [.. KernelTour.Methods.Select(Comparison.Label)];

    public static TheoryData<string> LosslessMethods =>
        [.. KernelTour.Methods.Where(method => method.Lossless).Select(Comparison.Label)];

    public static Method WithOptions(string label) =>
        KernelTour.Methods.Single(method => Comparison.Label(method) == label);

    public static DisplayModel DisplayFor(Method method, int columns = 7, int rows = 5, int bits = 8)
    {
        DisplayModel usual = KernelTour.DisplayFor(method);
        return new()
        {
            Panel = new()
            {
                Bits = bits,
                Filters = usual.Panel.Filters,
                FilterList = usual.Panel.FilterList,
            },
            PeakLuminance = usual.PeakLuminance,
            Backlight = usual.Backlight with { Columns = columns, Rows = rows },
        };
    }

    [Outside]
    [Theory, MemberData(nameof(Methods))]
    public void Back_ends_agree_at_every_size_with_grids_that_do_not_divide(string name)
    {
        Method method = WithOptions(name);
        foreach (
            (int width, int height, int bits) in Frames
                .Sizes.Select(size => (size.Width, size.Height, 8))
                .Append((97, 61, 10))
        )
        {
            Frame frame = Frames.Noise(Frames.Yuv420(width, height), width);
            DisplayModel display = DisplayFor(method, bits: bits);
            FieldPlanes expected = BackEnds.Run("Scalar", engine => engine.Encode(frame, method, display, times: 2));
            Assert.True(
                expected.LcCodes().Max() <= display.Panel.TopCode
                    && expected.BlCodes().Max() <= display.Backlight.TopCode
            );

            // All solvers store wide codes by the same code, and PoCL would compile each of them again for that.
            bool takesOpenCL = bits == 8 || name is "rgb" or "stencil" or "max";
            foreach (
                string backEnd in BackEnds.Names.Where(one =>
                    one != "Scalar" && (takesOpenCL || one != BackEnds.OpenCL)
                )
            )
            {
                FieldPlanes found = BackEnds.Run(backEnd, engine => engine.Encode(frame, method, display, times: 2));
                Close.All(expected.BlCodes(), found.BlCodes(), 0, $"BL, {backEnd}, {width}×{height}");
                Close.All(expected.LcCodes(), found.LcCodes(), 0, $"LC, {backEnd}, {width}×{height}");
            }
        }
    }

    [Outside]
    [Theory, MemberData(nameof(Methods))]
    public void Black_stays_black(string name)
    {
        Method method = WithOptions(name);
        Frame black = Frames.BlackVideo(66, 48);
        foreach (string backEnd in BackEnds.Names)
        {
            FieldPlanes planes = BackEnds.Run(backEnd, engine =>
                engine.Encode(black, method, DisplayFor(method), times: 2)
            );
            Assert.Equal(0, planes.LcCodes().Max());
        }
    }

    [Theory, MemberData(nameof(LosslessMethods))]
    public void A_lossless_method_rebuilds_any_picture_to_within_quantisation(string name)
    {
        Method method = WithOptions(name);
        foreach (int bits in new[] { 8, 12, 16 })
        {
            Frame frame = Frames.Noise(Frames.Srgb(53, 41), bits);
            DisplayModel display = DisplayFor(method, bits: bits);

            // Half a code at the top of a 2.2 curve, in each of the fields that share a colour;
            // and the target's own 16 bits.
            double tolerance = 2 * 1.1 / display.Panel.TopCode + 7e-5;
            Close.All(
                Decoding.ToLinear(frame).Values,
                Optics.Shown(frame.Encode(method, display), display).Values,
                tolerance,
                $"{bits} bits"
            );
        }
    }

    [Theory, MemberData(nameof(Methods))]
    public void Nothing_is_allocated_after_the_first_frames(string name)
    {
        Method method = WithOptions(name);
        using Engine engine = BackEnds.Cpu();
        Frame frame = Frames.Noise(Frames.Yuv420(320, 180));
        using var encoder = new FrameEncoder(engine, DisplayFor(method), method, frame.Format);
        FieldPlanes planes = encoder.Encode(frame);
        encoder.Encode(frame, planes);
        long before = GC.GetAllocatedBytesForCurrentThread();
        encoder.Encode(frame, planes);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 512);
    }

    [Theory, MemberData(nameof(Methods))]
    public void Options_survive_being_written_and_read(string name)
    {
        Method method = WithOptions(name);
        Assert.NotEmpty(method.Summary);
        Assert.Equal(method, method.Options.Aggregate(method, (copy, option) => copy.With(option.Name, option.Value)));
    }
}
