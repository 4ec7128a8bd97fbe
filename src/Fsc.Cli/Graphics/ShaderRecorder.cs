using System.Text.Json.Nodes;

namespace Fsc.Cli;

/// <summary>A device that draws nothing, and notes what an encoder asks of it.</summary>
internal sealed class ShaderRecorder(ShaderLanguage language) : ShaderDevice
{
    public const string BindingsFile = "bindings.json";

    private readonly Dictionary<long, Texture> textures = [];
    private readonly Dictionary<string, string> sources = [];
    private readonly List<JsonArray> frames = [];

    /// <summary>What is read back is noise, so that all that follows from the picture is seen to change.</summary>
    private readonly Random noise = new(1);

    public override string Description => "a recorder of shaders";

    private string Ending => language == ShaderLanguage.Hlsl ? ".hlsl" : ".frag";

    public void StartFrame() => frames.Add([]);

    public override long CreateTexture(int width, int height, TexelFormat format)
    {
        textures[textures.Count + 1] = new();
        return textures.Count;
    }

    public override void DeleteTexture(long handle) { }

    public override void Write(ShaderImage texture, ReadOnlySpan<byte> texels)
    {
        Texture known = textures[texture.Handle];
        known.Changes |= known.Contents is not null;
        known.Contents = new byte[texture.Bytes];
        texels.CopyTo(known.Contents);
    }

    public override void Read(ShaderImage texture, Span<byte> texels)
    {
        // Each frame is darker than the last. Floats stay finite and small with their top two bits clear.
        noise.NextBytes(texels);
        foreach (ref byte value in texels)
            value >>= texture.Format == TexelFormat.FloatBits ? 2 : frames.Count - 1;
        frames[^1].Add(new JsonObject { ["read"] = NameOf(texture) });
    }

    public override void Draw(
        ShaderPass pass,
        ReadOnlySpan<ShaderImage> inputs,
        ReadOnlySpan<float> uniforms,
        ReadOnlySpan<ShaderImage> targets
    )
    {
        sources[pass.Name + Ending] = pass.Source(language);
        Array.ForEach(targets.ToArray(), target => textures.GetValueOrDefault(target.Handle)?.IsDrawn = true);
        frames[^1]
            .Add(
                new JsonObject
                {
                    ["draw"] = pass.Name + Ending,
                    ["inputs"] = inputs
                        .ToArray()
                        .Index()
                        .ToJsonArray(input => new JsonObject
                        {
                            ["name"] = pass.Inputs[input.Index],
                            ["binding"] = language == ShaderLanguage.Vulkan ? input.Index + 1 : input.Index,
                            ["texture"] = NameOf(input.Item),
                        }),
                    ["numbers"] = new JsonArray([.. uniforms.ToArray().Select(number => (JsonNode)number)]),
                    ["outputs"] = new JsonArray([.. targets.ToArray().Select(target => (JsonNode)NameOf(target))]),
                }
            );
    }

    /// <summary>Writes the shaders, the tables that never change, and <c>bindings.json</c>.</summary>
    /// <returns>The number of shaders.</returns>
    public int Save(string folder, JsonObject bindings)
    {
        foreach ((string file, string source) in sources)
            File.WriteAllText(Path.Combine(folder, file), source);
        bindings["textures"] = textures.Values.Where(texture => texture.Name is not null).ToJsonArray(Describe);
        bindings["firstFrame"] = frames[0];
        bindings["laterFrames"] = frames[^1];
        File.WriteAllText(Path.Combine(folder, BindingsFile), bindings.ToJsonString(JsonSection.Readable) + "\n");
        return sources.Count;

        JsonObject Describe(Texture texture)
        {
            string? file = texture is { Contents: not null, Changes: false, IsDrawn: false }
                ? texture.Name + ".bin"
                : null;
            if (file is not null)
                File.WriteAllBytes(Path.Combine(folder, file), texture.Contents!);
            return JsonSection.Object(
                ("name", texture.Name),
                ("width", texture.Image.Width),
                ("height", texture.Image.Height),
                ("format", FormatName(texture.Image.Format)),
                (
                    "from",
                    file is not null ? "file"
                    : texture.IsDrawn ? "pass"
                    : "planner"
                ),
                ("file", file)
            );
        }
    }

    private static string FormatName(TexelFormat format) =>
        format switch
        {
            TexelFormat.Colours => "RGBA8",
            TexelFormat.Words => "RGBA16UI",
            TexelFormat.FloatBits => "RGBA32UI",
            TexelFormat.OneByte => "R8UI",
            TexelFormat.OneWord => "R16UI",
            TexelFormat.OneInteger => "R32I",
            _ => "R32F",
        };

    /// <summary>A name of its own for each texture. Two that take turns have one name in the shaders.</summary>
    private string NameOf(ShaderImage image)
    {
        if (!textures.TryGetValue(image.Handle, out Texture? texture))
            return image.IsFramebuffer ? "output" : "frame";
        int namesakes = textures.Values.Count(other => other.Image.Name == image.Name);
        texture.Image = image;
        return texture.Name ??= namesakes == 0 ? image.Name! : $"{image.Name}-{namesakes + 1}";
    }

    private sealed class Texture
    {
        public string? Name { get; set; }

        public ShaderImage Image { get; set; }

        public byte[]? Contents { get; set; }

        public bool Changes { get; set; }

        public bool IsDrawn { get; set; }
    }
}
