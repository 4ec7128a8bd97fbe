namespace Fsc.Tests;

public sealed class EncodeCommandTests : IDisposable
{
    // The definitions of the recording and of emitted light, in NumPy alone.
    private const string Rebuild = """
        import json, numpy as np
        lc, bl = np.load('out/lc.npy', mmap_mode='r'), np.load('out/bl.npy')
        print(lc.shape, lc.dtype, bl.shape, bl.dtype, len(json.load(open('out/recording.json'))['times']))
        def weights(pixels, zones):
            w = np.exp(-((np.arange(pixels)[:, None] + 0.5) * zones / pixels - np.arange(zones) - 0.5) ** 2)
            return w / w.sum(1, keepdims=True)
        light = np.einsum('yr,frkc,xk->fyxc', weights(240, 24), bl[0] / 4095, weights(320, 32), optimize=True)
        shown = (light * (lc[0, :, 0, :, :, None] / 255) ** 2.2).sum(0)
        signal = np.fromfile('picture.rgb', np.uint8).reshape(240, 320, 3) / 255
        target = np.where(signal <= 0.04045, signal / 12.92, ((signal + 0.055) / 1.055) ** 2.4)
        print(np.abs(shown - target).mean() < 0.002)
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void NumPy_opens_a_recording_and_rebuilds_the_picture()
    {
        string python = Needs.Python();
        scratch.FFmpeg("-f lavfi -i mandelbrot=size=320x240 -frames:v 1 -pix_fmt rgb24", "picture.png");
        scratch.FFmpeg("-i picture.png -f rawvideo -pix_fmt rgb24", "picture.rgb");
        Outcome encoded = RunTool("encode picture.png -o out --method stencil --display study-fsc").Succeeded();
        Assert.Equal("", encoded.Errors);
        Assert.Contains("1 frame of 320×240", encoded.Output, StringComparison.Ordinal);
        Assert.Equal(
            "(1, 4, 1, 240, 320) uint8 (1, 4, 24, 32, 3) uint16 1\nTrue\n",
            Tool.RunProgram(python, ["-c", Rebuild], scratch.Folder).Succeeded().Output
        );
    }

    [Fact]
    public void Flags_reach_the_recording_and_null_leaves_nothing()
    {
        scratch.Clip();
        RunTool("encode clip.mkv -o null --device cpu").Succeeded();
        Assert.Equal(["clip.mkv"], scratch.Entries);

        scratch.Write("my panel.json", """{ "panel": { "width": 48, "height": 48, "bits": 10 } }""");
        RunTool("encode clip.mkv -o out").Succeeded();
        string[] settings = ["--method", "rgbw", "--display", "my panel.json", "--set", "order=RWGB"];
        string[] again = ["encode", "clip.mkv", "-o", "out", "--frames", "2", .. settings];
        Tool.RunIn(scratch, again).Refused(1, "--overwrite");
        Tool.RunIn(scratch, [.. again, "--overwrite"]).Succeeded();
        using Recording recording = Recording.Open(scratch["out"]);
        Assert.Equal(2, recording.Frames);
        Assert.Equal("my panel", recording.Run.Display.Name);
        Assert.Equal(48, recording.Run.Layout.Height);
        Assert.Equal(2, recording.Run.Layout.CodeBytes);
        Assert.Equal("RWGB", recording.Run.Options["order"]);
    }

    [Theory]
    [InlineData("encode gone.mp4 -o out", 1, "'gone.mp4' does not exist")]
    [InlineData("encode text.mp4 -o out", 1, "'text.mp4' is not a video")]
    [InlineData("encode notes.txt -o out", 1, "'notes.txt' is not a video")]
    [InlineData("encode clip.mkv -o out --method stencl", 2, "Did you mean 'stencil'?")]
    [InlineData(
        "encode clip.mkv -o out --method stencil --display study-dimming",
        2,
        "needs a panel without colour filters"
    )]
    [InlineData("encode clip.mkv -o out --display nothing", 2, "Unknown display 'nothing'")]
    [InlineData("encode clip.mkv -o out --display gone.json", 1, "'gone.json' does not exist")]
    [InlineData("encode clip.mkv -o out --set order", 2, "key=value")]
    [InlineData("encode clip.mkv -o out --frames 0", 2, "--frames takes a whole number")]
    [InlineData("encode clip.mkv -o out --device tpu", 2, "one of auto, cpu, cuda, opencl")]
    [InlineData("encode clip.mkv -o out --fast", 2, "--fast")]
    [InlineData("encode clip.mkv", 2, "--output")]
    [InlineData("decode", 2, "decode")]
    public void Bad_input_gets_one_line_and_leaves_nothing(string arguments, int code, string cause)
    {
        scratch.Clip();
        scratch.Write("text.mp4", "not a video");
        scratch.Write("notes.txt", string.Concat(Enumerable.Repeat("A line of plain text.\n", 200)));
        RunTool(arguments).Refused(code, cause);
        Assert.Equal(["clip.mkv", "notes.txt", "text.mp4"], scratch.Entries);
    }

    [Fact]
    public void A_missing_ffmpeg_is_named_with_the_remedy()
    {
        string[] arguments = [Tool.Assembly, "encode", scratch.Clip(), "-o", "null"];
        Outcome outcome = Tool.RunProgram(Tool.Host, arguments, scratch.Folder, ("PATH", scratch.Folder));
        outcome.Refused(1, "FFmpeg is not installed");
    }

    [Fact]
    public void Devices_are_listed() =>
        Assert.StartsWith("cpu", Tool.Run("devices").Succeeded().Output, StringComparison.Ordinal);

    /// <summary>Runs the tool in the scratch folder. No argument may hold a space.</summary>
    private Outcome RunTool(string commandLine) => Tool.RunIn(scratch, commandLine.Split(' '));
}
