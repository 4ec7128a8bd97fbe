using System.ComponentModel;
using ILGPU;
using ILGPU.Runtime;

namespace Fsc.Kernels;

/// <summary>
/// What an operation writes: a span, an array, an ILGPU view or an engine's own view. Each converts implicitly.
/// </summary>
/// <remarks>
/// Host memory is filled when the call returns. Device memory is filled in the order of the engine's other work.
/// </remarks>
/// <typeparam name="T">The element type.</typeparam>
public readonly ref struct Operand<T>
    where T : unmanaged
{
    private readonly ReadOnlyOperand<T> memory;

    private Operand(ReadOnlyOperand<T> memory) => this.memory = memory;

    /// <summary>The number of elements.</summary>
    public int Length => memory.Length;

    /// <summary>Host memory.</summary>
    public static implicit operator Operand<T>(Span<T> span) => new(span);

    /// <summary>Host memory.</summary>
    public static implicit operator Operand<T>(T[] array) => new(array);

    /// <summary>The engine's own memory.</summary>
    public static implicit operator Operand<T>(View<T> view) => new(view);

    /// <summary>Memory of the engine's accelerator.</summary>
    public static implicit operator Operand<T>(ArrayView<T> view) => new(view);

    /// <summary>Memory of the engine's accelerator.</summary>
    public static implicit operator Operand<T>(ArrayView1D<T, Stride1D.Dense> view) => new(view);

    /// <summary>Serves the <c>fixed</c> statement.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public ref readonly T GetPinnableReference() => ref memory.GetPinnableReference();

    internal ReadOnlyOperand<T> Memory => memory;

    internal ReadOnlySpan<T> OnHost => memory.OnHost;

    internal unsafe Lease<T> Lease(Engine engine, T* pinned, long length, string name) =>
        memory.Lease(engine, pinned, length, isResult: true, name);
}
