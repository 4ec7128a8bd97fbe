using System.Runtime.InteropServices;

namespace Fsc.Kernels;

/// <summary>A pass whose maths is traced in every frame, and written as a shader whenever the trace is new.</summary>
/// <remarks>
/// Tracing takes microseconds, and nothing that the host has changed can be missed. Other operations give another
/// shader, and a number that changes becomes a uniform.
/// </remarks>
internal sealed class TracedPass(string name, ShaderTables tables)
{
    /// <summary>What OpenGL ES 3.0 promises. More targets take more draws.</summary>
    private const int MostTargets = 4;

    /// <summary>Each takes a compilation, so maths that never repeats itself is better left to the CPU.</summary>
    private const int MostVariants = 16;

    private readonly Trace trace = new(tables);
    private readonly List<Variant> variants = [];
    private readonly List<ShaderImage> inputs = [];
    private readonly List<float> uniforms = [];
    private int shaders;

    public Trace Trace => trace;

    public Trace Begin()
    {
        trace.Begin();
        return trace;
    }

    /// <summary>Draws the results of the trace, four to each target.</summary>
    /// <exception cref="UntraceableException">No shader can do that.</exception>
    public void Draw(params ReadOnlySpan<ShaderImage> targets)
    {
        Variant variant = KnownVariant() ?? NewVariant();
        if (variant.NoteChanges(trace.Numbers) || variant.Draws.Count == 0)
            WriteShaders(variant, targets);
        tables.Update(trace.Inputs);
        for (int draw = 0; draw < variant.Draws.Count; draw++)
        {
            ShaderWriter shader = variant.Draws[draw];
            inputs.Clear();
            uniforms.Clear();
            foreach (int input in shader.Inputs)
                inputs.Add(trace.Inputs[input]);
            foreach (int number in shader.Uniforms)
                uniforms.Add(trace.Numbers[number]);
            CollectionsMarshal.SetCount(uniforms, ShaderWriter.Channels * shader.Pass.UniformVectors);
            using ShaderSession.Use use = tables.Session.Open();
            use.Device.Draw(
                shader.Pass,
                CollectionsMarshal.AsSpan(inputs),
                CollectionsMarshal.AsSpan(uniforms),
                TargetsOf(draw, targets)
            );
        }
    }

    private static ReadOnlySpan<ShaderImage> TargetsOf(int draw, ReadOnlySpan<ShaderImage> all) =>
        all[(draw * MostTargets)..Math.Min(all.Length, (draw + 1) * MostTargets)];

    private Variant? KnownVariant()
    {
        foreach (Variant variant in variants)
        {
            if (variant.Matches(trace))
                return variant;
        }

        return null;
    }

    private Variant NewVariant()
    {
        if (variants.Count == MostVariants)
            throw new UntraceableException("takes other branches in every frame");
        variants.Add(new(trace));
        return variants[^1];
    }

    private void WriteShaders(Variant variant, ReadOnlySpan<ShaderImage> targets)
    {
        variant.Draws.Clear();
        for (int draw = 0; draw * MostTargets < targets.Length; draw++)
        {
            TexelFormat[] formats = [.. TargetsOf(draw, targets).ToArray().Select(target => target.Format)];
            string numbered = ++shaders == 1 ? name : FormattableString.Invariant($"{name}-{shaders}");
            variant.Draws.Add(new(numbered, trace, variant.Varies, draw * MostTargets, formats));
        }
    }

    /// <summary>One sequence of operations, with the numbers that it first had.</summary>
    private sealed class Variant(Trace first)
    {
        private readonly Node[] nodes = [.. first.Nodes];
        private readonly int[] results = [.. first.Results];
        private readonly float[] numbers = [.. first.Numbers];

        /// <summary>For each number, whether it is a uniform.</summary>
        public bool[] Varies { get; } =
        [
            .. first
                .Nodes.Where(node => node.Operation is Operation.Number or Operation.Uniform)
                .Select(node => node.Operation == Operation.Uniform),
        ];

        public List<ShaderWriter> Draws { get; } = [];

        public bool Matches(Trace trace) =>
            MemoryMarshal
                .AsBytes(CollectionsMarshal.AsSpan(trace.Nodes))
                .SequenceEqual(MemoryMarshal.AsBytes(nodes.AsSpan()))
            && CollectionsMarshal.AsSpan(trace.Results).SequenceEqual(results);

        /// <summary>Makes a uniform of each literal that has changed, and tells whether there was any.</summary>
        public bool NoteChanges(List<float> now)
        {
            bool hasChanged = false;
            for (int i = 0; i < numbers.Length; i++)
            {
                if (!Varies[i] && !numbers[i].Equals(now[i]))
                    hasChanged = Varies[i] = true;
            }

            return hasChanged;
        }
    }
}
