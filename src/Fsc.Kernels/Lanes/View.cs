using ILGPU;

namespace Fsc.Kernels;

/// <summary>
/// An engine's memory as a kernel sees it. It is valid while its buffer lives, and only on that buffer's engine.
/// </summary>
/// <remarks>
/// A view whose buffer has been freed is refused. Before each launch a kernel is tried on a few cells, which finds
/// indices that are out of range whatever the data. Vector lanes and GPUs check no others. An engine made with
/// <see cref="VectorWidth.Scalar"/> checks them all: try new kernels there.
/// </remarks>
/// <typeparam name="T">The element type.</typeparam>
public readonly unsafe struct View<T>
    where T : unmanaged
{
    // One of the two is set. Carrying both lets a kernel be the same struct on every back end.
    internal readonly ArrayView<T> Device;
    private readonly long address;

    internal View(ArrayView<T> device)
    {
        Device = device;
        Length = device.IntLength;
    }

    [MethodImpl(AggressiveInlining)]
    internal View(T* host, int length, int serial = 0)
    {
        address = (long)host;
        Serial = serial;
        Length = length;
    }

    /// <summary>The number of elements.</summary>
    public int Length { get; }

    /// <summary>
    /// The number of the host allocation, or 0 for memory that is only borrowed. It tells a freed buffer from a later
    /// one at the same address.
    /// </summary>
    internal int Serial { get; }

    internal T* Host
    {
        [MethodImpl(AggressiveInlining)]
        get => (T*)address;
    }

    /// <summary>The bytes before it in an accelerator's buffer; 0 on the host, which needs no alignment.</summary>
    internal long DeviceOffset => Device.IsValid ? OffsetOf(Device) : 0;

    /// <summary>A part of the view. For host code; kernels add offsets to their indices instead.</summary>
    public View<T> Slice(int start, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, Length - start);
        return address != 0 ? new(Host + start, length, Serial) : new(Device.SubView(start, length));
    }

    /// <summary>The view from <paramref name="start"/> to its end. For host code.</summary>
    public View<T> Slice(int start) => Slice(start, Length - start);

    /// <summary>The same bytes, read as another element type.</summary>
    internal View<TOther> Cast<TOther>()
        where TOther : unmanaged =>
        address != 0
            ? new((TOther*)address, (int)((long)Length * sizeof(T) / sizeof(TOther)), Serial)
            : new(Device.Cast<TOther>());

    // Generic, so that the view is not boxed.
    private static long OffsetOf<TView>(TView view)
        where TView : struct, IContiguousArrayView => view.IndexInBytes;
}
