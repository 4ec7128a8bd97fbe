using System.ComponentModel;
using ILGPU;
using ILGPU.Runtime;

namespace Fsc.Kernels;

/// <summary>
/// What an operation reads: a span, an array, an ILGPU view or an engine's own view. Each converts implicitly.
/// </summary>
/// <remarks>
/// A GPU engine copies host memory for the call. Memory that is on the device already is used in place, with no wait.
/// </remarks>
/// <typeparam name="T">The element type.</typeparam>
public readonly ref struct ReadOnlyOperand<T>
    where T : unmanaged
{
    // One of the two is set, and the other is empty.
    internal readonly ReadOnlySpan<T> Span;
    internal readonly View<T> View;

    private ReadOnlyOperand(ReadOnlySpan<T> span) => Span = span;

    private ReadOnlyOperand(View<T> view) => View = view;

    /// <summary>The number of elements.</summary>
    public int Length => Span.Length + View.Length;

    /// <summary>Host memory.</summary>
    public static implicit operator ReadOnlyOperand<T>(ReadOnlySpan<T> span) => new(span);

    /// <summary>Host memory.</summary>
    public static implicit operator ReadOnlyOperand<T>(Span<T> span) => new(span);

    /// <summary>Host memory.</summary>
    public static implicit operator ReadOnlyOperand<T>(T[] array) => new(array.AsSpan());

    /// <summary>The engine's own memory.</summary>
    public static implicit operator ReadOnlyOperand<T>(View<T> view) => new(view);

    /// <summary>Memory of the engine's accelerator.</summary>
    public static implicit operator ReadOnlyOperand<T>(ArrayView<T> view) => new(new View<T>(view));

    /// <summary>Memory of the engine's accelerator.</summary>
    public static implicit operator ReadOnlyOperand<T>(ArrayView1D<T, Stride1D.Dense> view) =>
        new(new View<T>(view.BaseView));

    /// <summary>Serves the <c>fixed</c> statement.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public ref readonly T GetPinnableReference() => ref Span.GetPinnableReference();

    internal ReadOnlyOperand<T> Slice(int start, int length) =>
        View.Length == 0 ? new(Span.Slice(start, length)) : new(View.Slice(start, length));

    /// <summary>The values where the host can read them, or else none. Lease the operand first.</summary>
    internal unsafe ReadOnlySpan<T> OnHost => View.Host is null ? Span : new(View.Host, View.Length);

    internal void RequireAligned(int bytes, string name)
    {
        if (View.DeviceOffset % bytes != 0)
            throw new ArgumentException($"An accelerator's view must start on a whole sample of {bytes} bytes.", name);
    }

    internal void RequireLength(long length, string name)
    {
        if (Length != length)
            throw new ArgumentException($"It holds {Length} values where {length} are needed.", name);
    }

    /// <summary>Checks that the operand has the length needed, and leases it to an engine.</summary>
    internal unsafe Lease<T> Lease(Engine engine, T* pinned, long length, bool isResult, string name)
    {
        RequireLength(length, name);
        return engine.Borrow(this, pinned, Length, isResult);
    }

    internal unsafe Lease<T> Lease(Engine engine, T* pinned, long length, string name) =>
        Lease(engine, pinned, length, isResult: false, name);
}
