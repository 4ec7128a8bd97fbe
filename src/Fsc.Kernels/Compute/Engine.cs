namespace Fsc.Kernels;

/// <summary>
/// A device that holds buffers and runs kernels, in the order given. Several threads may share an engine: their
/// launches and copies take turns.
/// </summary>
public abstract partial class Engine : IDisposable
{
    private readonly Lock turn = new();
    private volatile bool disposed;

    private protected Engine() { }

    /// <summary>The device in a few words, such as "cpu (Vector512, 2 threads)".</summary>
    public abstract string Description { get; }

    /// <summary>
    /// Whether the device works best on thousands of small tasks at neighbouring addresses, as a GPU does, and not on a
    /// few large ones.
    /// </summary>
    internal abstract bool IsGpu { get; }

    /// <summary>The graphics device on which encoders do their work on every pixel; null where kernels do it.</summary>
    internal ShaderSession? Shaders { get; private set; }

    /// <summary>Runs a kernel on a grid, with as many lanes as the device has.</summary>
    public abstract void Launch<TKernel>(in TKernel kernel, int width, int height = 1)
        where TKernel : struct, IKernel;

    /// <summary>
    /// Runs a kernel on a grid one cell at a time, so that it may branch on and index by a cell's own values.
    /// </summary>
    public abstract void LaunchEach<TKernel>(in TKernel kernel, int width, int height = 1)
        where TKernel : struct, IKernel;

    /// <summary>Copies values to the start of a view.</summary>
    public abstract void Write<T>(ReadOnlySpan<T> source, View<T> destination)
        where T : unmanaged;

    /// <summary>Waits for the kernels launched so far, and copies values from the start of a view.</summary>
    public abstract void Read<T>(View<T> source, Span<T> destination)
        where T : unmanaged;

    /// <summary>Waits for the kernels launched so far.</summary>
    public abstract void Synchronize();

    /// <summary>
    /// Releases the device, once a launch that is under way has ended. Whatever still uses the engine then throws
    /// <see cref="ObjectDisposedException"/>.
    /// </summary>
    public void Dispose()
    {
        lock (turn)
        {
            if (disposed)
                return;
            disposed = true;
            Release();
            Shaders?.Close();
        }

        GC.SuppressFinalize(this);
    }

    /// <inheritdoc cref="ShaderSession"/>
    internal Engine With(ShaderDevice device, Action<string>? warn, IDisposable? owned = null)
    {
        Shaders = new(device, turn, warn, owned);
        return this;
    }

    internal virtual void ThrowIfDisposed() => ObjectDisposedException.ThrowIf(disposed, typeof(Engine));

    /// <summary>Waits until no other thread is using the device, and keeps it until the scope ends.</summary>
    internal Lock.Scope TakeTurn()
    {
        Lock.Scope scope = turn.EnterScope();
        try
        {
            ThrowIfDisposed();
            return scope;
        }
        catch
        {
            scope.Dispose();
            throw;
        }
    }

    /// <summary>Frees a buffer between launches. This works on a disposed engine too.</summary>
    internal virtual void Free(IDisposable owner)
    {
        lock (turn)
            owner.Dispose();
    }

    /// <summary>Throws unless the view is of live memory that this device can reach.</summary>
    internal abstract void RequireUsable<T>(in View<T> view)
        where T : unmanaged;

    /// <summary>
    /// Runs a kernel once for each x below <paramref name="count"/>. Each run should be long enough to be worth a CPU
    /// thread.
    /// </summary>
    internal virtual void LaunchTasks<TKernel>(in TKernel kernel, int count)
        where TKernel : struct, IKernel => LaunchEach(kernel, count);

    /// <summary>
    /// Runs a kernel once for each cell of a grid, with all of the device's lanes for the work within that cell.
    /// </summary>
    internal virtual void LaunchWide<TKernel>(in TKernel kernel, int width, int height)
        where TKernel : struct, IKernel => LaunchEach(kernel, width, height);

    /// <summary>Runs a row kernel on a grid, with as many lanes as the device has.</summary>
    /// <remarks>Where each cell is a long sum, its taps tell the CPU that a small grid is worth its threads.</remarks>
    internal abstract void Sweep<TKernel>(in TKernel kernel, int width, int height, int taps = 1)
        where TKernel : struct, IRowKernel;

    /// <summary>Runs a row kernel on single lanes.</summary>
    internal virtual void SweepEach<TKernel>(in TKernel kernel, int width, int height)
        where TKernel : struct, IRowKernel => Sweep(kernel, width, height);

    /// <summary>Allocates zeroed memory, and returns it with the handle that frees it.</summary>
    internal abstract (View<T> View, IDisposable Owner) Allocate<T>(int length)
        where T : unmanaged;

    /// <summary>Creates the device's copy of a block of pinned host memory.</summary>
    internal abstract Mirror CreateMirror(Memory<byte> pinned);

    /// <summary>Makes a caller's memory available to the device for one operation.</summary>
    internal abstract unsafe Lease<T> Borrow<T>(in ReadOnlyOperand<T> operand, T* pinned, int length, bool isResult)
        where T : unmanaged;

    private protected static ObjectDisposedException FreedView() =>
        new("View", "The view's buffer has been freed, because its owner was disposed.");

    private protected static ArgumentException UnsetView() => new("The view is empty: it was never given a buffer.");

    /// <summary>Checks a copy of so many values between a view and the caller's span.</summary>
    private protected void RequireCopy<T>(in View<T> view, int values, string spanName)
        where T : unmanaged
    {
        RequireUsable(view);
        if (values > view.Length)
        {
            throw new ArgumentOutOfRangeException(
                spanName,
                $"It holds {values} values, and the view has only {view.Length}."
            );
        }
    }

    private protected abstract void Release();
}
