using System.Diagnostics.CodeAnalysis;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;

namespace Fsc.Kernels;

/// <summary>The ILGPU back end: one thread for each cell, with neighbouring threads on neighbouring columns.</summary>
[RequiresUnreferencedCode(GpuSupport.Need), RequiresDynamicCode(GpuSupport.Need)]
internal sealed unsafe class GpuEngine : PixelEngine
{
    private readonly Accelerator accelerator;
    private readonly bool ownsAccelerator;
    private readonly Dictionary<Type, Delegate> launchers = [];
    private readonly StagingPool staging;
    private readonly HashSet<GpuMirror> mirrors = [];

    private GpuEngine(Accelerator accelerator, bool ownsAccelerator)
    {
        this.accelerator = accelerator;
        this.ownsAccelerator = ownsAccelerator;
        staging = new(this);
    }

    public override string Description =>
        accelerator.AcceleratorType switch
        {
            AcceleratorType.Cuda => $"cuda ({accelerator.Name})",
            AcceleratorType.OpenCL => $"opencl ({accelerator.Name})",
            _ => $"ILGPU emulator ({accelerator.Name})",
        };

    public GpuTraffic Traffic { get; } = new();

    /// <summary>The kernels that have been compiled so far.</summary>
    public IReadOnlyCollection<Type> Kernels => launchers.Keys;

    internal override bool IsGpu => true;

    public static GpuEngine On(Accelerator accelerator, bool ownsAccelerator) => new(accelerator, ownsAccelerator);

    public override void Launch<TKernel>(in TKernel kernel, int width, int height = 1)
    {
        using Lock.Scope turn = TakeTurn();
        if (width <= 0 || height <= 0)
            return;
        if (KernelTrial.IsNeededFor(typeof(TKernel)))
            KernelTrial.Run(this, kernel, width, height);
        if (!launchers.TryGetValue(typeof(TKernel), out Delegate? launcher))
            launchers[typeof(TKernel)] = launcher = GpuCompiler.Compile<TKernel>(accelerator, Description);
        var launch = (Action<AcceleratorStream, Index1D, int, KernelArgument<TKernel>>)launcher;
        try
        {
            launch(accelerator.DefaultStream, checked(width * height), width, new(kernel));
        }
        catch (AcceleratorException error)
        {
            throw DriverFault.Of(Description, error);
        }

        Traffic.Launched((long)width * height);
    }

    public override void LaunchEach<TKernel>(in TKernel kernel, int width, int height = 1) =>
        Launch(kernel, width, height);

    public override void Write<T>(ReadOnlySpan<T> source, View<T> destination)
    {
        using Lock.Scope turn = TakeTurn();
        if (source.IsEmpty)
            return;
        RequireCopy(destination, source.Length, nameof(source));
        fixed (T* host = source)
            Copy(destination.Slice(0, source.Length), host, toDevice: true, accelerator.DefaultStream);
    }

    public override void Read<T>(View<T> source, Span<T> destination)
    {
        using Lock.Scope turn = TakeTurn();
        if (destination.IsEmpty)
            return;
        RequireCopy(source, destination.Length, nameof(destination));
        fixed (T* host = destination)
            Copy(source.Slice(0, destination.Length), host, toDevice: false, accelerator.DefaultStream);
    }

    public override void Synchronize()
    {
        using Lock.Scope turn = TakeTurn();
        Wait(accelerator.DefaultStream);
    }

    /// <summary>Copies a whole view from or to pinned memory, and waits for the stream. It takes no turn.</summary>
    internal void Copy<T>(View<T> view, T* host, bool toDevice, AcceleratorStream stream)
        where T : unmanaged
    {
        try
        {
            if (toDevice)
                view.Device.CopyFromCPUUnsafeAsync(stream, ref *host, view.Length);
            else
                view.Device.CopyToCPUUnsafeAsync(stream, ref *host, view.Length);
        }
        catch (AcceleratorException error)
        {
            throw DriverFault.Of(Description, error);
        }

        Wait(stream);
        Traffic.Copied((long)view.Length * sizeof(T), toDevice);
    }

    internal override void ThrowIfDisposed()
    {
        base.ThrowIfDisposed();
        ObjectDisposedException.ThrowIf(accelerator.IsDisposed, accelerator);
    }

    internal override void Free(IDisposable owner)
    {
        try
        {
            base.Free(owner);
        }
        catch (AcceleratorException)
        {
            // A device that has failed says so again here, which would hide the first report.
        }

        if (owner is GpuMirror mirror)
        {
            lock (mirrors)
                mirrors.Remove(mirror);
        }
    }

    internal override void RequireUsable<T>(in View<T> view)
    {
        if (view.Length == 0)
            throw UnsetView();
        if (!view.Device.IsValid || view.Device.GetAccelerator() != accelerator)
            throw new ArgumentException("The view belongs to another device.");
        if (BufferOf(view.Device).IsDisposed)
            throw FreedView();
    }

    internal override (View<T> View, IDisposable Owner) Allocate<T>(int length)
    {
        using Lock.Scope turn = TakeTurn();
        MemoryBuffer buffer = NewBuffer<T>(length, zeroed: true);
        return (new(buffer.AsArrayView<T>(0, length)), buffer);
    }

    internal override void Sweep<TKernel>(in TKernel kernel, int width, int height, int taps = 1) =>
        Launch(new CellByCell<TKernel>(kernel), width, height);

    internal override void Copy(View<byte> source, View<byte> destination) =>
        Launch(new CopyKernel(source, destination), source.Length);

    internal override Mirror CreateMirror(Memory<byte> pinned)
    {
        using Lock.Scope turn = TakeTurn();
        MemoryBuffer buffer = NewBuffer<byte>(pinned.Length, zeroed: false);
        try
        {
            var mirror = new GpuMirror(this, buffer, pinned);
            lock (mirrors)
                mirrors.Add(mirror);
            return mirror;
        }
        catch (AcceleratorException error)
        {
            DriverFault.Release(buffer);
            throw DriverFault.Of(Description, error);
        }
    }

    internal override Lease<T> Borrow<T>(in ReadOnlyOperand<T> operand, T* pinned, int length, bool isResult)
    {
        if (length == 0)
            return new(default(View<T>));
        if (operand.View.Length == 0)
            return staging.Stage(pinned, length, isResult);
        RequireUsable(operand.View);
        return new(operand.View);
    }

    internal override void Solve<TSolver>(
        in TSolver solver,
        in PixelInputs inputs,
        in LcPlanes planes,
        IPendingRows? pending
    )
    {
        pending?.Decode();
        Launch(new SolveKernel<TSolver>(solver, inputs, planes), inputs.Picture.Width, inputs.Picture.Height);
    }

    internal override void Measure<TMeasure>(
        in TMeasure measure,
        in PixelInputs inputs,
        in ColumnTotals totals,
        IPendingRows? pending
    )
    {
        pending?.Decode();
        Launch(new MeasureKernel<TMeasure>(measure, inputs, totals), inputs.Picture.Width, totals.Strips);
    }

    private protected override void Release()
    {
        // Mirrors copy outside the engine's turns, so they are closed before the device goes.
        lock (mirrors)
        {
            foreach (GpuMirror mirror in mirrors)
                mirror.Dispose();
        }

        staging.Dispose();
        if (ownsAccelerator)
            DriverFault.Release(accelerator);
    }

    private void Wait(AcceleratorStream stream)
    {
        try
        {
            stream.Synchronize();
            Traffic.Waited();
        }
        catch (AcceleratorException error)
        {
            throw DriverFault.Of(Description, error);
        }
    }

    private MemoryBuffer NewBuffer<T>(long length, bool zeroed)
        where T : unmanaged
    {
        MemoryBuffer? buffer = null;
        try
        {
            Traffic.Allocated();
            buffer = accelerator is CudaAccelerator cuda
                ? CudaBuffer.Allocate(cuda, length, sizeof(T))
                : accelerator.AllocateRaw(length, sizeof(T));
            if (zeroed)
                buffer.MemSet(accelerator.DefaultStream, 0, 0, buffer.LengthInBytes);
            return buffer;
        }
        catch (AcceleratorException error)
        {
            DriverFault.Release(buffer);
            if (!DriverFault.IsOutOfMemory(error))
                throw DriverFault.Of(Description, error);
            throw new FscException(
                $"The device {Description} is out of memory: it has no room for another "
                    + $"{Math.Ceiling(length * sizeof(T) / 1e6)} MB. Close other programs that use it, or use the CPU.",
                error
            );
        }
    }

    // Generic, so that the view is not boxed.
    private static MemoryBuffer BufferOf<TView>(TView view)
        where TView : struct, IArrayView => view.Buffer;
}
