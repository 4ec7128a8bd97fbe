namespace Fsc.Kernels;

internal enum Operation
{
    /// <summary>The trace's number at the node's index. It is a literal until it is seen to change.</summary>
    Number,

    /// <summary>The same, but a uniform from the start.</summary>
    Uniform,

    Column,
    Row,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    MulAdd,
    Min,
    Max,
    Abs,
    Sqrt,
    Floor,
    IfLess,
    Mantissa,
    Exponent,
    PowerOfTwo,
    Exp2,

    /// <summary>The four channels in column A and row B of the input at the node's index.</summary>
    Texel,

    /// <summary>The channel at the node's index of texel A.</summary>
    Channel,

    /// <summary>Entry start + A × pitch + B of the table that is the input at the node's index.</summary>
    Entry,
}

/// <summary>One operation of a <see cref="Trace"/>. A to D are earlier nodes; node 0 is the number 0.</summary>
internal readonly record struct Node(Operation Operation, int A = 0, int B = 0, int C = 0, int D = 0)
{
    public int Index { get; init; }

    public int Start { get; init; }

    public int Pitch { get; init; }
}

/// <summary>Pixel maths does something that a fragment shader cannot. The message says what, after "it".</summary>
internal sealed class UntraceableException(string reason) : Exception(reason);
