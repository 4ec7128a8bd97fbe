using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace Fsc.Kernels;

/// <summary>Writes the part of a trace that some targets need as a shader, with each operation just once.</summary>
internal sealed class ShaderWriter
{
    public const int Channels = 4;

    // What OpenGL ES 3.0 promises a fragment shader.
    private const int MostInputs = 16;
    private const int MostUniformVectors = 224;

    private const string ChannelNames = "rgba";

    private readonly Trace trace;
    private readonly bool[] varies;
    private readonly string[] names;
    private readonly Dictionary<string, string> variables = [];
    private readonly StringBuilder body = new();

    /// <summary><c>varies</c> tells which numbers have changed. The targets are numbered from <c>first</c>.</summary>
    public ShaderWriter(string name, Trace trace, bool[] varies, int first, TexelFormat[] targets)
    {
        this.trace = trace;
        this.varies = varies;
        names = new string[trace.Nodes.Count];
        int[] results =
        [
            .. Enumerable
                .Range(Channels * first, Channels * targets.Length)
                .Select(channel => trace.Results.ElementAtOrDefault(channel)),
        ];
        foreach (int node in NeededBy(results))
            names[node] = Write(trace.Nodes[node]);
        foreach ((int target, int[] channels) in results.Chunk(Channels).Index())
        {
            string vector = $"vec4({string.Join(", ", channels.Select(node => names[node]))})";
            string texel = targets[target] switch
            {
                TexelFormat.Colours => vector,
                TexelFormat.Words => $"uvec4({vector})",
                _ => $"floatBitsToUint({vector})",
            };
            body.Append(Invariant($"    target{target} = {texel};\n"));
        }

        int vectors = (Uniforms.Count + Channels - 1) / Channels;
        if (Inputs.Count > MostInputs || vectors > MostUniformVectors)
            throw new UntraceableException("reads more buffers or changing values than a shader may");
        Pass = new(name, [.. Inputs.Select(InputAt)], targets, vectors, body.ToString());
    }

    public ShaderPass Pass { get; }

    /// <summary>For each input of the pass, its place among the trace's.</summary>
    public List<int> Inputs { get; } = [];

    /// <summary>For each uniform of the pass, its place among the trace's numbers.</summary>
    public List<int> Uniforms { get; } = [];

    private static string Literal(float value)
    {
        if (!float.IsFinite(value))
            return Invariant($"uintBitsToFloat({BitConverter.SingleToUInt32Bits(value)}u)");
        string digits = value.ToString("R", CultureInfo.InvariantCulture);
        digits += digits.AsSpan().ContainsAny('.', 'E') ? "" : ".0";
        return float.IsNegative(value) ? $"({digits})" : digits;
    }

    private static int PlaceIn(List<int> list, int item)
    {
        if (!list.Contains(item))
            list.Add(item);
        return list.IndexOf(item);
    }

    private ShaderImage InputAt(int index) => trace.Inputs[index] with { Name = trace.Inputs[index].Name ?? "frame" };

    private IEnumerable<int> NeededBy(int[] results)
    {
        bool[] isNeeded = new bool[trace.Nodes.Count];
        Array.ForEach(results, node => isNeeded[node] = true);
        for (int index = isNeeded.Length - 1; index > 0; index--)
        {
            Node node = trace.Nodes[index];
            if (isNeeded[index])
                isNeeded[node.A] = isNeeded[node.B] = isNeeded[node.C] = isNeeded[node.D] = true;
        }

        return Enumerable.Range(0, isNeeded.Length).Where(node => isNeeded[node]);
    }

    /// <summary>Writes what a node takes, and returns the text that then stands for its value.</summary>
    private string Write(Node node)
    {
        switch (node.Operation)
        {
            case Operation.Number when !varies[node.Index]:
                return Literal(trace.Numbers[node.Index]);
            case Operation.Number or Operation.Uniform:
                (int vector, int channel) = Math.DivRem(PlaceIn(Uniforms, node.Index), Channels);
                return Invariant($"numbers[{vector}].{ChannelNames[channel]}");
            case Operation.Channel:
                return $"{names[node.A]}.{ChannelNames[node.Index]}";
            case Operation.Texel:
                string texel = Fetch(node, $"int({names[node.A]})", $"int({names[node.B]})");
                bool areBits = trace.Inputs[node.Index].Format == TexelFormat.FloatBits;
                return Variable("vec4", $"{(areBits ? "uintBitsToFloat" : "vec4")}({texel})");
            case Operation.Entry:
                string row = node.Pitch == 0 ? "" : Invariant($" + int({names[node.A]}) * {node.Pitch}");
                string index = Variable("int", Invariant($"{node.Start}{row} + int({names[node.B]})"));
                string column = Invariant($"{index} & {ShaderTable.MostWidth - 1}");
                return Variable(
                    "float",
                    $"float({Fetch(node, column, Invariant($"{index} >> {ShaderTable.WidthBits}"))}.r)"
                );
            default:
                return Variable(
                    "float",
                    Formula(node.Operation, names[node.A], names[node.B], names[node.C], names[node.D])
                );
        }
    }

    private static string Formula(Operation operation, string a, string b, string c, string d) =>
        operation switch
        {
            Operation.Column => "floor(place.x)",
            Operation.Row => "floor(place.y)",
            Operation.Add => $"{a} + {b}",
            Operation.Subtract => $"{a} - {b}",
            Operation.Multiply => $"{a} * {b}",
            Operation.Divide => $"{a} / {b}",
            Operation.Negate => $"-{a}",
            Operation.MulAdd => $"{a} * {b} + {c}",
            Operation.Min => $"min({a}, {b})",
            Operation.Max => $"max({a}, {b})",
            Operation.Abs => $"abs({a})",
            Operation.Sqrt => $"sqrt({a})",
            Operation.Floor => $"floor({a})",
            Operation.Exp2 => $"exp2({a})",
            Operation.IfLess => $"{a} < {b} ? {c} : {d}",
            Operation.Mantissa => Invariant(
                $"uintBitsToFloat((floatBitsToUint({a}) & {FloatBits.MantissaMask}u) | {FloatBits.One}u)"
            ),
            Operation.Exponent => Invariant(
                $"float(int(floatBitsToUint({a}) >> {FloatBits.MantissaBits}) - {FloatBits.ExponentBias})"
            ),
            Operation.PowerOfTwo => Invariant(
                $"uintBitsToFloat(uint(int({a}) + {FloatBits.ExponentBias}) << {FloatBits.MantissaBits})"
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };

    private string Fetch(Node node, string column, string row)
    {
        PlaceIn(Inputs, node.Index);
        return $"FETCH({InputAt(node.Index).Name}, {column}, {row})";
    }

    private string Variable(string type, string formula)
    {
        if (variables.TryGetValue(formula, out string? known))
            return known;
        string name = variables[formula] = Invariant($"v{variables.Count}");
        body.Append(CultureInfo.InvariantCulture, $"    {type} {name} = {formula};\n");
        return name;
    }
}
