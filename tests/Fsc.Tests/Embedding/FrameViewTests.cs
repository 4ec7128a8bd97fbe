using System.Runtime.InteropServices;

namespace Fsc.Tests;

/// <summary>Frames and planes in an application's own memory.</summary>
public sealed class FrameViewTests
{
    private const string Shaders = "Shaders";

    private static readonly PixelFormat[] Layouts =
    [
        new(PixelLayout.Yuv420),
        new(PixelLayout.Yuv444, 12, Alpha: true),
        new(PixelLayout.Grey, Alpha: true),
        new(PixelLayout.Nv12),
        new(PixelLayout.Nv12, 10),
        new(PixelLayout.Yuy2),
        new(PixelLayout.Uyvy),
        new(PixelLayout.PlanarGbr, 16) { IsHalf = true },
        new(PixelLayout.Bgr),
        new(PixelLayout.Bgrx, Alpha: true),
        new(PixelLayout.Rgbx, 10, Alpha: true),
        new(PixelLayout.Bgrx, 10),
        new(PixelLayout.Bgrx, 16, Alpha: true),
        new(PixelLayout.Rgbx, 16) { IsHalf = true },
        new(PixelLayout.Bgr, 32),
        new(PixelLayout.Rgbx, 32),
    ];

    private static readonly DisplayModel Display = Frames.Zoned(3, 2);

    public static TheoryData<string> EveryBackEnd =>
        [.. BackEnds.All, OutsideAttribute.If(true, new TheoryDataRow<string>(Shaders))];

    [Theory, MemberData(nameof(EveryBackEnd))]
    public void Every_layout_with_any_strides_gives_the_planes_of_the_plain_planar_picture(string backEnd) =>
        On(backEnd, engine =>
        {
            // Each size takes shaders of its own.
            var random = new Random(30);
            foreach (PixelFormat pixels in Layouts)
            {
                for (int trial = 0; trial < (backEnd == Shaders ? 1 : 6); trial++)
                {
                    (int width, int height) =
                        backEnd == Shaders ? (37, 19)
                        : trial == 0 ? (70, 34)
                        : (random.Next(1, 100), random.Next(1, 40));
                    using var picture = new StoredPicture(pixels, width, height, random.Next());
                    FieldPlanes expected = engine.Encode(picture.Planar, new Stencil(), Display);
                    using var encoder = new FrameEncoder(engine, Display, new Stencil(), picture.Format);
                    var planes = new FieldPlanes(encoder.Run.Layout);

                    encoder.Encode(picture.View, planes.Lc, planes.Bl);

                    Assert.True(
                        planes.Lc.SequenceEqual(expected.Lc) && planes.Bl.SequenceEqual(expected.Bl),
                        $"{picture.Format}"
                    );
                }
            }
        });

    [Theory, InlineData(8, "off"), InlineData(8, "estimate"), InlineData(10, "estimate")]
    public void A_clip_whose_strides_change_gives_the_planes_of_the_packed_one(int bits, string motion)
    {
        // Repeats let the CPU keep its tiles, and motion is searched for in the frame's own luma.
        using Engine engine = BackEnds.Cpu();
        using StoredPicture first = new(new(PixelLayout.Nv12, bits), 300, 96, 1),
            second = new(first.Format.Pixels, 300, 96, 2);
        Method method = new Stencil().With("motion", motion);
        using FrameEncoder strided = new(engine, Display, method, first.Format),
            packed = new(engine, Display, method, first.Planar.Format);
        var planes = new FieldPlanes(strided.Run.Layout);
        foreach (StoredPicture picture in (StoredPicture[])[first, first, first, second, second, second])
        {
            strided.Encode(picture.View, planes.Lc, planes.Bl);
            Assert.Equal(packed.Encode(picture.Planar).LcCodes(), planes.LcCodes());
        }
    }

    [Theory, MemberData(nameof(EveryBackEnd))]
    public void Every_half_float_is_read_as_its_single_and_nan_or_a_negative_as_black(string backEnd) =>
        On(backEnd, engine =>
        {
            var halves = new Frame(new(256, 256, new(PixelLayout.Grey, 16) { IsHalf = true }, ColourEncoding.Linear));
            var singles = new Frame(halves.Format with { Pixels = new(PixelLayout.Grey, 32) });
            for (int word = 0; word <= ushort.MaxValue; word++)
            {
                Half value = BitConverter.UInt16BitsToHalf((ushort)word);
                MemoryMarshal.Cast<byte, Half>(halves.Data.Span)[word] = value;
                MemoryMarshal.Cast<byte, float>(singles.Data.Span)[word] =
                    value > Half.Zero ? Math.Min((float)value, 1) : 0;
            }

            var display = new DisplayModel { Panel = new() { Bits = 16 } };
            Assert.Equal(
                engine.Encode(singles, new SequentialRgb(), display).LcCodes(),
                engine.Encode(halves, new SequentialRgb(), display).LcCodes()
            );
        });

    [Theory, MemberData(nameof(EveryBackEnd))]
    public void Codes_are_written_with_a_stride_and_nothing_between_the_rows(string backEnd) => On(backEnd, engine =>
        {
            Frame frame = Frames.Noise(Frames.Yuv420(37, 19));
            foreach ((int bits, int stride) in ((int, int)[])[(8, 40), (8, -37), (10, -80)])
            {
                DisplayModel display = Display with { Panel = new() { Bits = bits } };
                FieldPlanes expected = engine.Encode(frame, new Stencil(), display);
                int rowBytes = 37 * expected.Layout.CodeBytes;
                byte[] wanted = [.. Enumerable.Repeat((byte)7, (4 * 19 - 1) * Math.Abs(stride) + rowBytes)];
                byte[] written = [.. wanted];
                for (int row = 0; row < 4 * 19; row++)
                {
                    int place = stride > 0 ? row : row / 19 * 19 + 18 - row % 19;
                    expected.Lc.Slice(row * rowBytes, rowBytes).CopyTo(wanted.AsSpan(place * Math.Abs(stride)));
                }

                using var encoder = new FrameEncoder(engine, display, new Stencil(), frame.Format);
                encoder.Encode(
                    FrameView.Packed(frame.Format, frame.Data.Span),
                    new OutputPlane(written, stride),
                    expected.Bl
                );

                Assert.Equal(wanted, written);
            }
        });

    [Fact]
    public void A_crop_is_the_part_of_the_picture_whichever_way_its_rows_run()
    {
        using Engine engine = BackEnds.Cpu();
        foreach ((int seed, PixelFormat pixels) in Layouts.Index())
        {
            using var picture = new StoredPicture(pixels, 61, 23, seed);
            FrameFormat part = picture.Format with { Width = 35, Height = 13 };
            using var encoder = new FrameEncoder(engine, new(), new SequentialRgb(), part);
            var planes = new FieldPlanes(encoder.Run.Layout);
            byte[] whole = engine.Encode(picture.Planar, new SequentialRgb(), new()).Lc.ToArray();

            encoder.Encode(picture.View.Crop(part, left: 26, top: 10), planes.Lc, planes.Bl);

            // The first row of 4:2:0 takes chroma from above it in the whole picture.
            for (int row = 0; row < 3 * 13; row++)
            {
                int start = (row / 13 * 23 + 10 + row % 13) * 61 + 26;
                Assert.True(
                    row % 13 == 0 || planes.Lc.Slice(35 * row, 35).SequenceEqual(whole.AsSpan(start, 35)),
                    $"{pixels}"
                );
            }
        }
    }

    [Theory]
    [InlineData(64 * 3 + 19, 64, 40, "holds 211 bytes, and 4 rows with a stride of 64 need 212")]
    [InlineData(999, 18, 40, "stride of 18 bytes is less than a row, which takes 20")]
    [InlineData(999, -18, 40, "less than a row")]
    [InlineData(999, 21, 40, "whole sample of 2 bytes")]
    [InlineData(999, int.MinValue, 40, "need 6442450964")]
    [InlineData(999, 20, 39, "holds 39 bytes")]
    [InlineData(999, 20, 0, "have 2 plane(s)")]
    public void A_plane_that_does_not_fit_is_refused(int lumaBytes, int stride, int chromaBytes, string words)
    {
        var p010 = new FrameFormat(10, 4, new(PixelLayout.Nv12, 10), ColourEncoding.Bt709);

        ArgumentException error = Assert.Throws<ArgumentException>(() =>
            _ = new FrameView(p010, new(new byte[lumaBytes], stride), new(new byte[chromaBytes], 0))
        );

        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Other_misuse_is_refused_before_anything_is_encoded()
    {
        using Engine engine = BackEnds.Cpu();
        Frame frame = Frames.Noise(Frames.Yuv420(8, 4));
        FrameFormat half = frame.Format with { Width = 4 };
        using var encoder = new FrameEncoder(engine, new(), new SequentialRgb(), frame.Format);
        ushort[] bl = new ushort[9];

        Assert.Throws<ArgumentException>(() => encoder.Encode(default(FrameView), new byte[96], bl));
        Assert.Throws<ArgumentException>(() => encoder.Encode(View(), new byte[95], bl));
        Assert.Throws<ArgumentException>(() => encoder.Encode(View(), new OutputPlane(new byte[999], 7), bl));
        Assert.Throws<ArgumentException>(() => encoder.Encode(View(), new byte[96], new ushort[8]));
        Assert.Throws<InvalidOperationException>(() => encoder.Encode(View(), View(), new byte[96], new byte[96], bl));
        Assert.Throws<ArgumentException>(() => _ = View().Crop(half, left: 6, top: 0));
        Assert.Throws<ArgumentException>(() => _ = View().Crop(half, left: 1, top: 0));
        Assert.Throws<ArgumentNullException>(() => _ = new InputPlane(0, 96, 8));
        Assert.Equal(0, encoder.Encode(frame).Index);

        FrameView View() => FrameView.Packed(frame.Format, frame.Data.Span);
    }

    private static void On(string backEnd, Action<Engine> work)
    {
        using Graphics? graphics = backEnd == Shaders ? new() : null;
        if (graphics is null)
            BackEnds.Run(backEnd, work);
        else
            work(graphics.Engine);
    }
}
