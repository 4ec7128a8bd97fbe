namespace Fsc.Kernels;

/// <summary>One plane of a frame, in the caller's memory or on the engine's device.</summary>
/// <param name="bytes">From the row that comes first in memory. The last row needs no padding.</param>
/// <param name="stride">
/// The bytes from one row to the next, or 0 for no padding. It is negative where the bottom row comes first.
/// </param>
public readonly ref struct InputPlane(ReadOnlyOperand<byte> bytes, int stride)
{
    /// <summary>A plane in unmanaged memory.</summary>
    /// <param name="start">Its lowest address, also where the bottom row comes first.</param>
    /// <param name="length">The bytes that may be read from there.</param>
    /// <param name="stride">The bytes from one row to the next, as in the other constructor.</param>
    public InputPlane(nint start, int length, int stride)
        : this(Strides.SpanAt(start, length), stride) { }

    internal ReadOnlyOperand<byte> Bytes { get; } = bytes;

    internal int Stride => stride;

    /// <summary>Serves the <c>fixed</c> statement.</summary>
    internal ref readonly byte GetPinnableReference() => ref Bytes.GetPinnableReference();
}
