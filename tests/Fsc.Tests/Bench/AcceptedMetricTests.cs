using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>FLIP, the two PSNRs, and the videos for ColorVideoVDP.</summary>
public sealed class AcceptedMetricTests
{
    // The expected values are from the tool of FLIP's authors, at 67 pixels a degree.
    [Theory]
    [InlineData(2, 2, 2, 1, 0.114795)]
    [InlineData(-8, 0, 8, 1, 0.204249)]
    [InlineData(0, 0, 0, 8, 0.097599)]
    public void Flip_meets_its_authors_values(int red, int green, int blue, int step, double expected)
    {
        const int Width = 768;
        const int Height = 512;
        using var scratch = new Scratch();
        File.Copy(Needs.Data("kodak/kodim23.png"), scratch["a.png"]);
        byte[] codes = File.ReadAllBytes(scratch.FFmpeg("-i a.png -f rawvideo -pix_fmt rgb24", "a.rgb"));
        int[] shifts = [red, green, blue];

        DifferenceFigures figures = Compare(
            Light((c, x) => x, 1),
            Light((c, x) => (x - shifts[c] + Width) % Width, step),
            Metric.Flip
        );

        Close.Relative(expected, figures.Mean, 0.0005);

        Image Light(Func<int, int, int> column, int quantum) =>
            new(Width, Height, (c, x, y) =>
                Decoding.SrgbToLinear(codes[3 * (y * Width + column(c, x)) + c] / quantum * quantum / 255.0)
            );
    }

    [Theory, InlineData(null, 67.0206), InlineData(0.3, 30)]
    public void Flip_matches_its_definition_at_every_pixel(double? metres, double pixelsPerDegree)
    {
        float[] noise = Frames.Floats(2 * 3 * 40 * 30);
        var first = new Image(40, 30, (c, x, y) => noise[(c * 30 + y / 6) * 40 + x / 7]);
        var second = new Image(40, 30, (c, x, y) =>
            x < 12 ? first[c, x, y] : 1.2 * noise[3600 + (c * 30 + y / 3) * 40 + x / 9]
        );
        float[] map = new float[40 * 30];

        // The diagonal is 50 pixels, and a pixel takes a hundredth of a degree of a metre's circle.
        var display = new DisplayModel
        {
            Panel = new() { Diagonal = 50 * 0.01 * Math.PI / 180 / 0.0254 },
            ViewingDistance = metres,
        };
        Compare(first, second, Metric.Flip, display, map);

        Close.All(FlipReference.Map(first, second, pixelsPerDegree), map, 0.002);
        Assert.Equal(0, Compare(first, first, Metric.Flip, display).Max);
    }

    [Fact]
    public void The_psnrs_come_out_as_calculated_by_hand()
    {
        var white = new Image(4, 2, (_, _, _) => 1);
        var display = new DisplayModel { PeakLuminance = 10_000 };

        // A quarter of the pixels lose 58 of L*, so the root mean square is 29.
        Assert.Equal(
            20 * Math.Log10(100 / 29.0),
            Compare(white, new(4, 2, (_, x, _) => x == 0 ? 0.125 : 1), Metric.LabPsnr).Score,
            1e-3
        );

        // PU21 runs from 0 at 0.005 cd/m² to 595.39 at 10,000. One colour of three changes by all of that.
        Assert.Equal(
            10 * Math.Log10(3 * Math.Pow(256 / 595.39, 2)),
            Compare(white, new(4, 2, (c, _, _) => c == 1 ? 0 : 1), Metric.Pu21Psnr, display).Score,
            1e-3
        );

        // It puts 100 cd/m² near 256.
        Assert.Equal(595.39 - 256, Compare(white, new(4, 2, (_, _, _) => 0.01), Metric.Pu21Psnr, display).Mean, 0.5);
        Assert.Equal(100, Compare(white, white, Metric.Pu21Psnr).Psnr);
    }

    [Fact]
    public void The_exported_views_hold_absolute_light_and_the_geometry()
    {
        using var scratch = new Scratch();
        scratch.Write("d.json", """{"panel": {"filters": "rgb", "contrast": 10}, "peakLuminance": 1000}""");

        Tool.RunIn(scratch, "export pattern:patch,size=64x48,width=20,frames=2 -m full-on -d d.json -o e".Split(' '))
            .Succeeded();

        // PQ puts 1,000 cd/m² at 0.7518, and the 100 that leak at 0.5081.
        Close.All([0, 0.7518, 0.5081, 0.7518], [.. Signals("target"), .. Signals("still")], 2e-4);
        JsonNode model = JsonNode.Parse(File.ReadAllText(scratch["e/display_models.json"]))!["fsc"]!;

        // Three picture heights, of which the diagonal has 80 / 48.
        Assert.Equal(
            3 * 0.6 * 0.0254 * (double)model["diagonal_size_inches"]!,
            (double)model["viewing_distance_meters"]!,
            1e-9
        );
        Assert.Matches("(?i)pq", Tool.RunIn(scratch, "probe", "e/moving.mov").Succeeded().Output);

        // ColorVideoVDP reads these two from ffprobe, and fails without the count.
        string[] probe = "-v error -show_entries stream=color_space,nb_frames -of csv=p=0 e/moving.mov".Split(' ');
        Assert.Equal("bt2020nc,2", Tool.RunProgram("ffprobe", probe, scratch.Folder).Succeeded().Output.Trim());

        double[] Signals(string view)
        {
            ushort[] codes = MemoryMarshal
                .Cast<byte, ushort>(File.ReadAllBytes(scratch.FFmpeg($"-i e/{view}.mov -f rawvideo", "raw")))
                .ToArray();
            Assert.Equal(2 * 3 * 64 * 48, codes.Length);
            return [(codes[0] / 256.0 - 16) / 219, (codes[24 * 64 + 32] / 256.0 - 16) / 219];
        }
    }

    private static DifferenceFigures Compare(
        Image first,
        Image second,
        Metric metric,
        DisplayModel? display = null,
        float[]? map = null
    )
    {
        display ??= new();
        using Engine engine = BackEnds.Cpu();
        using var comparer = new PictureComparer(
            engine,
            display with
            {
                Panel = display.Panel with { Width = first.Width, Height = first.Height },
            }
        );
        return comparer.Compare(Floats(first), Floats(second), metric, map ?? new float[first.Width * first.Height]);

        static float[] Floats(Image image) => [.. image.Values.Select(value => (float)value)];
    }
}
