using System.Text;
using static System.FormattableString;

namespace Fsc.Kernels;

/// <summary>The languages in which shaders are written.</summary>
public enum ShaderLanguage
{
    /// <summary>GLSL 3.30, for desktop OpenGL.</summary>
    Glsl330,

    /// <summary>GLSL ES 3.00, for OpenGL ES and WebGL 2.</summary>
    Essl300,

    /// <summary>GLSL 4.50 for Vulkan.</summary>
    Vulkan,

    /// <summary>HLSL of shader model 5, with the entry point <c>main</c>.</summary>
    Hlsl,
}

/// <summary>A fragment shader that has been traced from the library's pixel maths.</summary>
public sealed class ShaderPass
{
    private const string HlslPrelude = """
        #define vec4 float4
        #define uvec4 uint4
        #define floatBitsToUint asuint
        #define uintBitsToFloat asfloat
        #define FETCH(image, x, y) image.Load(int3(x, y, 0))
        """;

    private const string GlslFetch = "#define FETCH(image, x, y) texelFetch(image, ivec2(x, y), 0)";

    private readonly IReadOnlyList<ShaderImage> inputs;
    private readonly IReadOnlyList<TexelFormat> outputs;
    private readonly string body;
    private readonly string?[] sources = new string?[Enum.GetValues<ShaderLanguage>().Length];

    internal ShaderPass(string name, ShaderImage[] inputs, TexelFormat[] outputs, int uniformVectors, string body)
    {
        Name = name;
        Inputs = [.. inputs.Select(input => input.Name!)];
        UniformVectors = uniformVectors;
        this.inputs = inputs;
        this.outputs = outputs;
        this.body = body;
    }

    /// <summary>A name that no other pass of its encoder has, and that is the same in every run.</summary>
    public string Name { get; }

    /// <summary>
    /// The textures' names. Number n has the binding n + 1 in Vulkan's set 0, and the register tn in HLSL.
    /// </summary>
    public IReadOnlyList<string> Inputs { get; }

    /// <summary>
    /// The length of the array of uniforms, <c>numbers</c>, or 0. It has Vulkan's binding 0, and HLSL's register b0.
    /// </summary>
    public int UniformVectors { get; }

    /// <summary>The shader's text.</summary>
    public string Source(ShaderLanguage language) => sources[(int)language] ??= Write(language);

    private string Write(ShaderLanguage language)
    {
        var text = new StringBuilder();
        Line(Prelude(language));
        if (UniformVectors > 0)
            Line(UniformsIn(language));
        foreach ((int number, ShaderImage input) in inputs.Index())
            Line(InputIn(language, number, input));
        string[] declared =
        [
            .. outputs.Select(
                (format, i) => Invariant($"out {(format == TexelFormat.Colours ? "" : "u")}vec4 target{i}")
            ),
        ];
        if (language == ShaderLanguage.Hlsl)
        {
            string targets = string.Concat(declared.Select((output, i) => Invariant($", {output} : SV_Target{i}")));
            Line($"\nvoid main(vec4 place : SV_Position{targets})\n{{");
        }
        else
        {
            Line(string.Concat(declared.Select((output, i) => Invariant($"layout(location = {i}) {output};\n"))));
            Line("void main()\n{\n    vec4 place = gl_FragCoord;");
        }

        return text.Append(body).Append("}\n").ToString();

        void Line(string line) => text.Append(line).Append('\n');
    }

    private static string Prelude(ShaderLanguage language) =>
        language switch
        {
            ShaderLanguage.Glsl330 => $"#version 330 core\n{GlslFetch}",
            ShaderLanguage.Essl300 => $"#version 300 es\nprecision highp float;\nprecision highp int;\n{GlslFetch}",
            ShaderLanguage.Vulkan => $"#version 450\n{GlslFetch}",
            _ => HlslPrelude,
        };

    private string UniformsIn(ShaderLanguage language)
    {
        string array = Invariant($"vec4 numbers[{UniformVectors}];");
        return language switch
        {
            ShaderLanguage.Hlsl => $"cbuffer Numbers : register(b0) {{ {array} }};",
            ShaderLanguage.Vulkan => $"layout(set = 0, binding = 0) uniform Numbers {{ {array} }};",
            _ => $"uniform {array}",
        };
    }

    private static string InputIn(ShaderLanguage language, int number, ShaderImage input)
    {
        (string prefix, string scalar) = input.Format switch
        {
            TexelFormat.Colours or TexelFormat.OneFloat => ("", "float"),
            TexelFormat.OneInteger => ("i", "int"),
            _ => ("u", "uint"),
        };
        string sampler = $"uniform highp {prefix}sampler2D {input.Name};";
        return language switch
        {
            ShaderLanguage.Hlsl => Invariant($"Texture2D<{scalar}4> {input.Name} : register(t{number});"),
            ShaderLanguage.Vulkan => Invariant($"layout(set = 0, binding = {number + 1}) {sampler}"),
            _ => sampler,
        };
    }
}
