using System.Text.Json.Nodes;

namespace Fsc.Cli;

internal sealed class ShadersCommand : Command
{
    /// <summary>The first frame has shaders of its own, and the second shows what changes.</summary>
    private const int Frames = 3;

    private static readonly (int Width, int Height) UsualSize = (1920, 1080);

    private readonly Option<string> output = Choices.Output("DIR", "The folder to make.");
    private readonly Option<ShaderLanguage?> language = Choices.Of<ShaderLanguage>(
        "--language",
        "The language. [default: glsl330]",
        Spell
    );
    private readonly Option<(int Width, int Height)?> size = Choices.Size(
        "--size",
        "The size of the frames. [default: the panel's, or else 1920x1080]"
    );
    private readonly Option<bool> linear = new("--linear")
    {
        Description = "The frames hold linear light, and not sRGB.",
    };
    private readonly Option<bool> overwrite = Choices.Overwrite();
    private readonly MethodFlags methodFlags = new();

    public ShadersCommand()
        : base("shaders", "Write a method's shaders and their bindings, for Vulkan, Direct3D or a game engine.")
    {
        this.AddAll([output, language, size, linear, overwrite, .. methodFlags.All]);
        SetAction(Run);
    }

    private static string Spell(ShaderLanguage language) => language.ToString().ToLowerInvariant();

    private static bool AreShaders(string[] names) =>
        names.Contains(ShaderRecorder.BindingsFile)
        && names.All(name =>
            name == ShaderRecorder.BindingsFile || Path.GetExtension(name) is ".frag" or ".hlsl" or ".bin"
        );

    private void Run(ParseResult parsed)
    {
        (Method method, DisplayModel display) = methodFlags.Read(parsed);
        if (method.BelongsToInput)
            throw new SettingsException("Stored planes have no shaders. Give a method.");
        string given = parsed.GetRequiredValue(output);
        if (string.IsNullOrWhiteSpace(given))
            throw new SettingsException("The shaders need a folder.");
        using var draft = new DraftFolder(Path.TrimEndingDirectorySeparator(Path.GetFullPath(given)));
        draft.RequireReplaceable(AreShaders, ("shaders", "shaders"), parsed.GetValue(overwrite));
        ShaderLanguage chosen = parsed.GetValue(language) ?? ShaderLanguage.Glsl330;
        (int width, int height) = parsed.GetValue(size)
            ?? (display.Panel.Width ?? UsualSize.Width, display.Panel.Height ?? UsualSize.Height);
        var recorder = new ShaderRecorder(chosen);
        using var encoder = new TextureEncoder(recorder, display, method)
        {
            Colour = parsed.GetValue(linear) ? ColourEncoding.Linear : ColourEncoding.Srgb,
            Warn = Messages.Warn,
        };
        for (int frame = 0; frame < Frames; frame++)
        {
            recorder.StartFrame();
            encoder.Encode(new(Handle: 0, width, height));
        }

        PlaneLayout layout = encoder.Run.Layout;
        var bindings = new JsonObject
        {
            ["format"] = 1,
            ["method"] = method.ToString(),
            ["display"] = display.Name,
            ["language"] = Spell(chosen),
            ["frame"] = new JsonObject
            {
                ["width"] = width,
                ["height"] = height,
                ["colour"] = parsed.GetValue(linear) ? "linear" : "srgb",
            },
            ["codes"] = new JsonObject
            {
                ["fields"] = layout.Fields,
                ["subpixels"] = layout.Subpixels,
                ["topCode"] = display.Panel.TopCode,
            },
        };
        int shaders;
        try
        {
            draft.Create();
            shaders = recorder.Save(draft.Draft, bindings);
            draft.Publish();
        }
        catch (Exception error) when (WriteFailure.ReasonOf(error) is string reason)
        {
            throw new FscException($"Cannot write the shaders to '{given}': {reason}.", error);
        }

        Console.WriteLine(
            Messages.OneLine(
                $"Wrote {Messages.Count(shaders, "shader")} and {ShaderRecorder.BindingsFile} to '{given}'."
            )
        );
    }
}
