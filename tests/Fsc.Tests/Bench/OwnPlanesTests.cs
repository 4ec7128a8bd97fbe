using System.Text.Json.Nodes;

namespace Fsc.Tests;

/// <summary>Someone's own results, saved by NumPy, as a method.</summary>
[Outside]
public sealed class OwnPlanesTests : IDisposable
{
    private const string Dimming = """
        {"name": "d", "panel": {"filters": "rgb", "contrast": 500},
         "backlight": {"leds": "white", "columns": 5, "rows": 4}}
        """;

    private readonly Scratch scratch = new();

    public OwnPlanesTests()
    {
        scratch.Write("dim.json", Dimming);
        scratch.Write("fsc.json", """{"backlight": {"columns": 5, "rows": 4}}""");
        scratch.Write("slow.json", """{"backlight": {"columns": 5, "rows": 4}, "timing": {"response": 3}}""");
        scratch.Clip(frames: 3);
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_way_of_saving_gives_the_same_planes()
    {
        Run("encode clip.mkv -m max -d dim.json -o r").Succeeded();
        Python(
            """
            bl, lc = np.load('r/bl.npy'), np.load('r/lc.npy')
            grey = bl[:, 0, :, :, 0]
            save('floats', bl / 4095, np.float32(lc / 255))
            save('fortran', np.asfortranarray(bl.astype('>i4')), np.asfortranarray(lc.astype(np.int64)))
            save('pictures', grey.astype(np.uint64), lc[:, 0].transpose(0, 2, 3, 1))
            save('half', bl[:, 0].astype(np.int16), np.float16(lc / 255))
            save('solved', np.float32(grey / 4095))
            """
        );

        foreach (string form in (string[])["floats", "fortran", "pictures", "half", "solved"])
        {
            Run($"encode clip.mkv -m planes:{form} -d dim.json -o again --overwrite").Succeeded();
            Assert.Equal(File.ReadAllBytes(scratch["r/bl.npy"]), File.ReadAllBytes(scratch["again/bl.npy"]));
            Assert.Equal(File.ReadAllBytes(scratch["r/lc.npy"]), File.ReadAllBytes(scratch["again/lc.npy"]));
        }
    }

    [Fact]
    public void A_recording_scores_as_its_method_does_and_brings_its_display()
    {
        Run("encode clip.mkv -m stencil -d slow.json -o mine/clip").Succeeded();

        JsonNode expected = Figures("-m stencil -d slow.json");
        JsonNode found = Figures("-m planes:mine");

        Assert.All(["error", "breakup", "power"], name => Assert.Equal((double)expected[name]!, (double)found[name]!));
        Run("compare clip.mkv -m planes:mine,rgb --frame 2 --hold 2 -o a.png").Succeeded();
        Run("simulate clip.mkv -m planes:mine --frame 2 --hold 2 -o b.png").Succeeded();
        Run("play clip.mkv -m planes:mine --loop --frames 7 -o null").Succeeded();
        Assert.Equal((double)expected["power"]!, (double)Figures("-m planes:mine --hold 3")["power"]!);
    }

    [Theory]
    [InlineData("rgb", "study-fsc")]
    [InlineData("stencil", "study-fsc")]
    [InlineData("lpd", "study-fsc")]
    [InlineData("two-field", "study-fsc")]
    [InlineData("optimal-3", "study-fsc")]
    [InlineData("optimal-3", "study-slow")]
    [InlineData("optimal-4", "study-slow")]
    public async Task The_solved_lc_is_as_good_as_the_methods_own(string name, string displayName)
    {
        bool isOptimal = name.StartsWith("optimal", StringComparison.Ordinal);
        string pattern = isOptimal ? "mosaic,size=480x270,frames=1" : "scene,size=192x108,frames=1";

        (Figures own, Figures solved) = await OwnAndSolvedAsync(name, displayName, pattern);

        // A published rule has an LC of its own. Ours is the one that the optimal methods get.
        Assert.InRange(solved.Error, 0, isOptimal ? own.Error + 1e-4 : 1.1 * own.Error + 0.03);
        Assert.InRange(solved.Breakup, 0, isOptimal ? own.Breakup + 1e-4 : 1.1 * own.Breakup);
    }

    // Stencil's own LC takes no heed of the lag, which mixes its colours and so also pales their fringes.
    [Fact]
    public async Task On_a_slow_panel_the_solved_lc_gets_the_colours_right_and_pays_a_little_in_breakup()
    {
        (Figures own, Figures solved) = await OwnAndSolvedAsync("stencil", "study-slow", "scene,size=192x108,frames=1");

        Assert.InRange(solved.Error, 0, own.Error / 2);
        Assert.InRange(solved.Breakup - own.Breakup, double.MinValue, own.Error - solved.Error);
    }

    [Fact]
    public void What_does_not_fit_is_refused_with_what_was_expected()
    {
        Python(
            """
            ones = np.ones((3, 4, 5))
            save('turned', np.ones((3, 5, 4)))
            save('small', ones, np.ones((3, 10, 10, 3)))
            save('bright', ones * 255)
            save('nan', ones * np.nan)
            save('deep', np.int32(ones * 4096))
            save('short', ones[:2])
            save('long', np.ones((4, 4, 5)))
            save('complex', ones * 1j)
            save('coloured', ones[..., None] * [1, 0, 0])
            save('bytes', np.uint8(ones * 255))
            """
        );

        Evaluate("turned").Refused(1, "(3, 5, 4), but display 'd' calls for (frames, 1 to 6, 4, 5, 3)");
        Evaluate("small").Refused(1, "calls for (3, 1, 3, 64, 96)");
        Evaluate("bright").Refused(1, "holds 255 in frame 0");
        Evaluate("nan").Refused(1, "holds NaN");
        Evaluate("deep").Refused(1, "codes from 0 to 4095");
        Evaluate("short").Refused(1, "give --frames 2");
        Evaluate("long").Refused(1, "they have 4 frames");
        Evaluate("complex").Refused(1, "<c16");
        Evaluate("coloured").Refused(1, "white LEDs");
        Evaluate("absent").Refused(1, "bl.npy' does not exist");
        Assert.Contains("divide by 255", Evaluate("bytes").Succeeded().Errors, StringComparison.Ordinal);

        Outcome Evaluate(string folder) => Run($"evaluate clip.mkv -d dim.json -m planes:{folder}");
    }

    [Fact]
    public void A_study_notices_changed_planes_and_takes_a_display_by_name()
    {
        const string Line = "study clip.mkv -m full-on,planes:mine -o s";
        Python("save('mine', np.full((3, 9, 16), 0.25))");
        scratch.Write("mine/clip/recording.json", """{"display": "study-dimming"}""");
        Assert.StartsWith("Computed 2 cells", Run(Line).Succeeded().Output, StringComparison.Ordinal);
        Assert.StartsWith("Computed 0 cells", Run(Line).Succeeded().Output, StringComparison.Ordinal);

        Python("save('mine', np.full((3, 9, 16), 0.75))");

        Assert.StartsWith("Computed 1 cells", Run(Line).Succeeded().Output, StringComparison.Ordinal);
        Assert.Equal(0.75, Csv.Rows(scratch["s/results.csv"])[1].Number("power"), 1e-3);
    }

    [Fact]
    public void The_target_is_the_linear_picture()
    {
        scratch.FFmpeg("-f lavfi -i mandelbrot=size=33x20 -frames:v 1 -pix_fmt rgb24", "a.png");
        scratch.FFmpeg("-i a.png -f rawvideo -pix_fmt rgb24", "a.rgb");

        Run("target a.png clip.mkv -o t").Succeeded();

        Python(
            """
            code = np.fromfile('a.rgb', np.uint8).reshape(1, 20, 33, 3) / 255
            light = np.where(code < 0.04045, code / 12.92, ((code + 0.055) / 1.055) ** 2.4)
            np.testing.assert_allclose(np.load('t/a/target.npy'), light, atol=1e-4)
            assert np.load('t/clip/target.npy').shape == (3, 64, 96, 3)
            """
        );
        Run("target a.png a.rgb -o u").Refused(2, "would share the folder 'a'");
    }

    [Fact]
    public void The_python_sample_ends_in_a_ranked_report()
    {
        Needs.Unix();
        string tool = scratch.Write("fsc-gpu", $"#!/bin/sh\nexec '{Tool.Host}' '{Tool.Assembly}' \"$@\"\n");
        Tool.RunProgram("chmod", ["+x", tool]).Succeeded();
        Directory.CreateDirectory(scratch["photos"]);
        scratch.FFmpeg("-f lavfi -i mandelbrot=size=160x90 -frames:v 1", "photos/a.png");
        scratch.Clip("photos/b.mkv", frames: 2, size: "160x90");
        string sample = Path.Combine(Needs.Root, "samples", "own_dimming.py");

        Tool.RunProgram(
                Needs.Python(),
                [sample, "photos"],
                scratch.Folder,
                ("PATH", $"{scratch.Folder}:{Environment.GetEnvironmentVariable("PATH")}")
            )
            .Succeeded();

        string[] ranking = File.ReadAllLines(scratch["report/tables/ranking.md"]);
        Assert.Equal(2 + 9, ranking.Length);
        Assert.Single(ranking, row => row.StartsWith("| planes:mine |", StringComparison.Ordinal));
    }

    /// <summary>A method's figures, and those of its drives alone as a guest.</summary>
    private async Task<(Figures Own, Figures Solved)> OwnAndSolvedAsync(string name, string displayName, string pattern)
    {
        (Method method, DisplayModel display) = (MethodList.Find(name), DisplayModel.Load(displayName));
        using Engine engine = BackEnds.Cpu();
        using var source = TestPattern.Parse(pattern);
        using (var output = new RecordingOutput(scratch["guest"]))
        {
            await new FramePipeline(engine, display, method).RunAsync(
                source,
                output,
                cancellation: TestContext.Current.CancellationToken
            );
        }
        File.Delete(scratch["guest/lc.npy"]);
        Frame frame = Seeing.Pattern(pattern);

        Figures own = frame.Measure(method, display);
        Figures solved = frame.Measure(
            MethodList.Parse("planes:" + scratch["guest"]).For("pattern:" + pattern, display, isOnlyInput: true),
            display
        );

        return (own, solved);
    }

    private void Python(string script)
    {
        const string Helpers = """
            import os, numpy as np
            def save(folder, bl, lc=None):
                os.makedirs(f'{folder}/clip', exist_ok=True)
                np.save(f'{folder}/clip/bl.npy', bl)
                if lc is not None: np.save(f'{folder}/clip/lc.npy', lc)

            """;
        Tool.RunProgram(Needs.Python(), ["-c", Helpers + script], scratch.Folder).Succeeded();
    }

    private JsonNode Figures(string flags) =>
        JsonNode.Parse(Run($"evaluate clip.mkv --json {flags}").Succeeded().Output)!;

    private Outcome Run(string line) => Tool.RunIn(scratch, line.Split(' '));
}
