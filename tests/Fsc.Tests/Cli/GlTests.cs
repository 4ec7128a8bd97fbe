using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Fsc.Tests;

/// <summary>
/// The tool with <c>--device gl</c> on an X server of the test's own, and the shaders that it writes.
/// </summary>
[Outside]
public sealed class GlTests : IDisposable
{
    private const string Input = "pattern:scene,size=320x180,frames=1";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_panel_shows_the_planes_that_a_recording_gets()
    {
        using var screen = new VirtualScreen(scratch, "320x180");
        Run(screen, $"encode {Input} -m stencil-180 --device gl -o r").Succeeded();
        using var recording = Recording.Open(scratch["r"]);
        var planes = new FieldPlanes(recording.Run.Layout);
        recording.Read(0, planes);
        int pixels = 320 * 180;
        byte[] expected = [.. Enumerable.Range(0, 3 * pixels).Select(i => planes.Lc[i % 3 * pixels + i / 3])];

        Process tool = screen.Play(Input, "-m", "stencil-180", "--device", "gl", "--loop", "-o", "panel:channels");

        VirtualScreen.Await("the three fields", () => screen.Screenshot().AsSpan().SequenceEqual(expected));
        screen.Run("xdotool", "windowfocus", "--sync", screen.AwaitWindow("fsc-gpu"), "key", "q");
        Assert.Contains("Showed", Tool.Finish(tool).Succeeded().Output, StringComparison.Ordinal);
    }

    [Fact]
    public void The_report_checks_and_times_it_under_es_where_there_is_no_desktop_gl()
    {
        using var screen = new VirtualScreen(scratch, "320x180");

        string report = Run(screen, "devices --report --device gl --size 96x64", ("MESA_GL_VERSION_OVERRIDE", "2.1"))
            .Succeeded()
            .Output;

        Assert.Matches(@"PASS gl \(.*ES 3", report);
        Assert.Matches(@"\| gl \(.*\| encode optimal-3 \|", report);
    }

    [Theory]
    [InlineData("SDL_VIDEO_DRIVER=dummy", "Cannot get a context of OpenGL 3.3 or ES 3.0")]
    [InlineData("MESA_GL_VERSION_OVERRIDE=2.1 MESA_GLES_VERSION_OVERRIDE=2.0", "OpenGL 3.3 or ES 3.0")]
    [InlineData("MESA_GL_VERSION_OVERRIDE=3.3 MESA_GLSL_VERSION_OVERRIDE=150", "cannot compile the shader 'decode'")]
    public void A_driver_that_cannot_serve_gives_one_line_and_leaves_nothing(string settings, string cause)
    {
        using var screen = new VirtualScreen(scratch, "320x180");
        (string, string)[] variables =
        [
            .. settings.Split(' ').Select(pair => (pair.Split('=')[0], pair.Split('=')[1])),
        ];

        Run(screen, $"encode {Input} --device gl -o r", variables).Refused(1, cause);

        Assert.False(Path.Exists(scratch["r"]));
    }

    [Theory]
    [InlineData("glsl330", "-m optimal-3", "")]
    [InlineData("essl300", "-m optimal-3:motion=estimate -d study-slow", "")]
    [InlineData("vulkan", "-m oled-thermal", "-V")]
    [InlineData("hlsl", "-m stencil:motion=estimate -d study-slow", "-V -D -e main -S frag")]
    public void Exported_shaders_compile_and_their_bindings_are_whole(string language, string method, string flags)
    {
        Needs.That(File.Exists("/usr/bin/glslangValidator"), "glslangValidator is not installed");

        Tool.RunIn(scratch, $"shaders {method} --language {language} --size 640x360 -o s".Split(' ')).Succeeded();

        JsonNode bindings = JsonNode.Parse(File.ReadAllText(scratch["s/bindings.json"]))!;
        Dictionary<string, JsonNode> textures = bindings["textures"]!
            .AsArray()
            .ToDictionary(one => (string)one!["name"]!, one => one!);
        JsonNode[] draws =
        [
            .. bindings["firstFrame"]!
                .AsArray()
                .Concat(bindings["laterFrames"]!.AsArray())
                .OfType<JsonNode>()
                .Where(step => step["draw"] is not null),
        ];
        string[] shaders = Directory.GetFiles(scratch["s"], language == "hlsl" ? "*.hlsl" : "*.frag");
        Assert.Equal(
            shaders.Select(Path.GetFileName).Order(),
            draws.Select(draw => (string?)draw["draw"]).Distinct().Order()
        );
        Assert.All(draws.SelectMany(draw => draw["inputs"]!.AsArray()), input =>
            Assert.Contains((string)input!["texture"]!, textures.Keys.Append("frame"))
        );
        Assert.All(textures.Values.Where(one => (string?)one["from"] == "file"), one =>
            Assert.Equal(
                4L * (int)one["width"]! * (int)one["height"]!,
                new FileInfo(scratch[$"s/{one["file"]}"]).Length
            )
        );
        Assert.All(shaders, file =>
            Tool.RunProgram(
                    "glslangValidator",
                    [.. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), file],
                    scratch["."]
                )
                .Succeeded()
        );
    }

    [Fact]
    public void An_export_replaces_only_an_earlier_one_and_only_when_told_to()
    {
        string[] export = ["shaders", "-m", "rgb", "-o", "s"];
        Tool.RunIn(scratch, export).Succeeded();

        Tool.RunIn(scratch, export).Refused(1, "--overwrite");
        Tool.RunIn(scratch, [.. export, "--overwrite"]).Succeeded();
        scratch.Write("s/notes.txt", "mine");
        Tool.RunIn(scratch, [.. export, "--overwrite"]).Refused(1, "never replaced");
    }

    private Outcome Run(VirtualScreen screen, string commandLine, params (string Name, string Value)[] variables) =>
        Tool.RunProgram(
            Tool.Host,
            [Tool.Assembly, .. commandLine.Split(' ')],
            scratch["."],
            [.. screen.Environment, .. variables]
        );
}
