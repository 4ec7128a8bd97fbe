namespace Fsc.Kernels;

/// <summary>
/// Where a frame's LC codes go: the rows of each plane of <see cref="FieldPlanes.Lc"/> in turn, all with one stride.
/// </summary>
/// <param name="bytes">The caller's memory, or the device's. What lies between the rows is left alone.</param>
/// <param name="stride">
/// The bytes from one row to the next, or 0 for no padding. Where it is negative, each plane's bottom row comes first.
/// </param>
public readonly ref struct OutputPlane(Operand<byte> bytes, int stride)
{
    /// <summary>Rows in unmanaged memory.</summary>
    /// <param name="start">Their lowest address.</param>
    /// <param name="length">The bytes that may be written from there.</param>
    /// <param name="stride">The bytes from one row to the next, as in the other constructor.</param>
    public OutputPlane(nint start, int length, int stride)
        : this(Strides.SpanAt(start, length), stride) { }

    internal ReadOnlyOperand<byte> Bytes { get; } = bytes.Memory;

    internal int Stride => stride;

    /// <summary>Rows with no padding.</summary>
    public static implicit operator OutputPlane(Span<byte> bytes) => new(bytes, 0);

    /// <summary>Rows with no padding.</summary>
    public static implicit operator OutputPlane(byte[] bytes) => new(Given.NotNull(bytes), 0);

    /// <summary>Serves the <c>fixed</c> statement.</summary>
    internal ref readonly byte GetPinnableReference() => ref Bytes.GetPinnableReference();
}
