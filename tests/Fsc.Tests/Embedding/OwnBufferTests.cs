namespace Fsc.Tests;

/// <summary>Panel forms and LED bytes in the caller's memory.</summary>
public class OwnBufferTests
{
    private const byte Untouched = 0xEE;

    // Each letter is a byte of a pixel: the first, second or third field, or 255.
    [Theory]
    [InlineData(PixelLayout.Rgb, "012", 0)]
    [InlineData(PixelLayout.Bgr, "210", 1)]
    [InlineData(PixelLayout.Rgbx, "012x", 5)]
    [InlineData(PixelLayout.Bgrx, "210x", 12)]
    public void Fields_go_into_the_channels_of_rows_with_any_stride(PixelLayout pixels, string order, int padding)
    {
        foreach ((int width, int height) in Frames.Sizes[..^1])
        {
            (RunInfo run, FieldPlanes planes) = Noise(width, height);
            int stride = order.Length * width + padding;
            foreach (bool isBottomUp in (bool[])[false, true])
            {
                byte[] expected = [.. Enumerable.Repeat(Untouched, stride * height)];
                byte[] found = [.. expected];
                for (int i = 0; i < width * height; i++)
                {
                    int at = (isBottomUp ? height - 1 - i / width : i / width) * stride + i % width * order.Length;
                    foreach (char letter in order)
                        expected[at++] = letter == 'x' ? byte.MaxValue : planes.LcPlane(letter - '0')[i];
                }

                new PanelPictures(run, PanelForm.Channels).Write(
                    planes,
                    0,
                    found,
                    pixels,
                    isBottomUp ? -stride : stride
                );

                Assert.Equal(expected, found);
            }
        }
    }

    [Theory, InlineData(95, 0), InlineData(200, 23), InlineData(100, -32)]
    public void A_picture_that_does_not_fit_is_refused_with_nothing_written(int length, int stride)
    {
        (RunInfo run, FieldPlanes planes) = Noise(8, 4);
        var pictures = new PanelPictures(run, PanelForm.Channels);
        byte[] picture = new byte[length];

        Assert.Throws<ArgumentException>(() => pictures.Write(planes, 0, picture, PixelLayout.Rgb, stride));

        Assert.Equal(new byte[length], picture);
    }

    [Fact]
    public void Led_bytes_follow_the_wiring()
    {
        var wiring = new LedWiring
        {
            Order = "grb",
            Serpentine = true,
            Skip = 1,
        };
        var chain = new LedChain(
            new()
            {
                Backlight = new()
                {
                    Columns = 2,
                    Rows = 2,
                    Bits = 8,
                    Wiring = wiring,
                },
            }
        );
        byte[] bytes = new byte[chain.ByteCount];

        chain.Write([11, 12, 13, 21, 22, 23, 31, 32, 33, 41, 42, 43], bytes);

        Assert.Equal([0, 0, 0, 12, 11, 13, 22, 21, 23, 42, 41, 43, 32, 31, 33], bytes);
    }

    private static (RunInfo, FieldPlanes) Noise(int width, int height)
    {
        var display = new DisplayModel
        {
            Panel = new() { Width = width, Height = height },
        };
        var planes = new FieldPlanes(new(display, 3));
        new Random(width).NextBytes(planes.Lc);
        return (new(display, planes.Layout, "test", new Dictionary<string, string>()), planes);
    }
}
