using System.Runtime.InteropServices;

namespace Fsc.Tests;

/// <summary>Views as linear light, and many inputs at once.</summary>
public sealed class ResultsOutTests : IDisposable
{
    private const string Pattern = "mosaic,size=64x36,frames=2";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void NumPy_finds_the_fields_that_add_up_to_the_picture()
    {
        Simulate("--view fields -o fields.npy");
        Simulate("--view halo --crop 8,4,20,10 --frame 1 -o halo.npy");
        Tool.RunIn(scratch, "target", "pattern:" + Pattern, "-o", "t").Succeeded();
        const string Script = """
            import glob, numpy
            fields, target = numpy.load('fields.npy'), numpy.load(glob.glob('t/**/target.npy', recursive=True)[0])
            print(fields.shape, numpy.load('halo.npy').shape, abs(fields.sum(1) - target).max() < 2.2 / 510)
            """;

        Outcome outcome = Tool.RunProgram(Needs.Python(), ["-c", Script], scratch.Folder).Succeeded();

        Assert.Equal("(2, 3, 36, 64, 3) (1, 10, 20) True\n", outcome.Output);
    }

    [Fact]
    public void FFmpeg_reads_the_light_of_an_exr_file_and_of_its_layers()
    {
        Simulate("-o moving.exr");
        Simulate("--view fields -o fields.exr");
        float[][] expected = Seeing
            .Pattern(Pattern)
            .See(new SequentialRgb(), Frames.StudyFsc, new(), seen =>
                (float[][])[seen.Read(Sight.MovingEye), seen.Read(Sight.Field, 1)]
            );

        Assert.Equal(expected[0], Read("-i moving.exr", "a.raw"));
        Assert.Equal(expected[1], Read("-layer field-2 -i fields.exr", "b.raw"));

        float[] Read(string input, string name)
        {
            byte[] bytes = File.ReadAllBytes(scratch.FFmpeg($"{input} -f rawvideo -pix_fmt gbrpf32le", name));
            float[][] planes = [.. MemoryMarshal.Cast<byte, float>(bytes).ToArray().Chunk(64 * 36)];
            return [.. planes[2], .. planes[0], .. planes[1]];
        }
    }

    [Fact]
    public void A_sheet_is_not_light()
    {
        Tool.RunIn(scratch, "simulate", "pattern:" + Pattern, "-m", "rgb", "--view", "sheet", "-o", "a.npy")
            .Refused(2, "--view");

        Assert.Empty(scratch.Entries);
    }

    [Fact]
    public void Each_input_of_a_folder_or_a_list_gets_its_own_planes_and_a_bad_one_is_left_out()
    {
        Directory.CreateDirectory(scratch["in"]);
        scratch.Write("in/a.ppm", [.. "P6 2 1 255 "u8, 255, 0, 0, 0, 0, 0]);
        scratch.Write("in/broken.ppm", "P6 9 9 255 ");
        scratch.Write("in/c.ppm", [.. "P6 1 1 255 "u8, 0, 0, 255]);

        Outcome outcome = Tool.RunIn(scratch, "encode", "in", "pattern:" + Pattern, "-m", "rgb", "-o", "out");

        Assert.Equal(1, outcome.Code);
        Assert.Contains("broken.ppm", outcome.Errors, StringComparison.Ordinal);
        Assert.Equal(
            ["a", "c", Pattern],
            Directory.GetFileSystemEntries(scratch["out"]).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
        Assert.Equal([255, 0, 0, 0, 0, 0], CodesOf("out/a"));
        Assert.Equal([0, 0, 255], CodesOf("out/c"));
        Tool.RunIn(scratch, "encode", "in/a.ppm", "in/c.ppm", "-o", "-").Refused(2, "takes one input");
        Tool.RunIn(scratch, "encode", "in/a.ppm", "a.png", "-o", "x").Refused(2, "would share");

        int[] CodesOf(string folder)
        {
            using var recording = Recording.Open(scratch[folder]);
            var planes = new FieldPlanes(recording.Run.Layout);
            recording.Read(0, planes);
            return planes.LcCodes();
        }
    }

    private void Simulate(string flags) =>
        Tool.RunIn(scratch, ["simulate", "pattern:" + Pattern, "-m", "rgb", .. flags.Split(' ')]).Succeeded();
}
