namespace Fsc.Kernels;

/// <summary>The CPU back end: bands of rows over all cores, and vectors along each row.</summary>
internal sealed unsafe class CpuEngine<T>(VectorWidth vectors, Workers workers) : PixelEngine
    where T : struct, IHostLanes<T>
{
    public override string Description =>
        Shaders?.Device.Description ?? $"cpu ({vectors}, {workers.Threads} thread{(workers.Threads == 1 ? "" : "s")})";

    internal override bool IsGpu => false;

    public override void Launch<TKernel>(in TKernel kernel, int width, int height = 1)
    {
        using Lock.Scope turn = TakeTurn();
        if (KernelTrial.IsNeededFor(typeof(TKernel)))
            KernelTrial.Run(this, kernel, width, height);
        GridJob<T, AlongRow<TKernel>>.Run(workers, new(kernel), width, height);
    }

    public override void LaunchEach<TKernel>(in TKernel kernel, int width, int height = 1)
    {
        using Lock.Scope turn = TakeTurn();
        if (KernelTrial.IsNeededFor(typeof(TKernel)))
            KernelTrial.Run(this, kernel, width, height);
        GridJob<HostLane, AlongRow<TKernel>>.Run(workers, new(kernel), width, height);
    }

    public override void Write<TElement>(ReadOnlySpan<TElement> source, View<TElement> destination)
    {
        using Lock.Scope turn = TakeTurn();
        RequireCopy(destination, source.Length, nameof(source));
        source.CopyTo(new(destination.Host, destination.Length));
    }

    public override void Read<TElement>(View<TElement> source, Span<TElement> destination)
    {
        using Lock.Scope turn = TakeTurn();
        RequireCopy(source, destination.Length, nameof(destination));
        new Span<TElement>(source.Host, destination.Length).CopyTo(destination);
    }

    public override void Synchronize() => ThrowIfDisposed();

    internal override (View<TElement> View, IDisposable Owner) Allocate<TElement>(int length)
    {
        var memory = new HostMemory((long)length * sizeof(TElement));
        return (new((TElement*)memory.Pointer, length, memory.Serial), memory);
    }

    internal override void RequireUsable<TElement>(in View<TElement> view)
    {
        if (view.Host is null)
        {
            throw view.Length == 0
                ? UnsetView()
                : new ArgumentException(
                    "A CPU engine cannot reach an accelerator's memory. Create the engine on that accelerator."
                );
        }

        if (HostMemory.IsFreed(view.Serial))
            throw FreedView();
    }

    internal override void Sweep<TKernel>(in TKernel kernel, int width, int height, int taps = 1)
    {
        using Lock.Scope turn = TakeTurn();
        GridJob<T, TKernel>.Run(workers, kernel, width, height, taps);
    }

    internal override void SweepEach<TKernel>(in TKernel kernel, int width, int height)
    {
        using Lock.Scope turn = TakeTurn();
        GridJob<HostLane, TKernel>.Run(workers, kernel, width, height);
    }

    internal override void LaunchTasks<TKernel>(in TKernel kernel, int count) =>
        Run(new TaskJob<TKernel>(kernel), count);

    internal override void LaunchWide<TKernel>(in TKernel kernel, int width, int height) =>
        Run(new WideJob<T, TKernel>(kernel, width), height);

    internal override void ReduceStrips<TColumns, TCells>(
        in TColumns columns,
        in TCells cells,
        in Picture picture,
        View<int> stripRows,
        int cellsInStrip,
        IPendingRows? pending
    ) =>
        Run(
            new StripJob<T, TColumns, TCells>(columns, cells, picture, stripRows, cellsInStrip, pending),
            stripRows.Length / 2
        );

    internal override void RunOnHost(IHostPass pass, int parts) => Run(new PassJob(pass), parts);

    internal override void Copy(View<byte> source, View<byte> destination) =>
        Write(new ReadOnlySpan<byte>(source.Host, source.Length), destination);

    internal override Mirror CreateMirror(Memory<byte> pinned) => new HostMirror(pinned);

    internal override Lease<TElement> Borrow<TElement>(
        in ReadOnlyOperand<TElement> operand,
        TElement* pinned,
        int length,
        bool isResult
    )
    {
        if (operand.View.Length == 0)
            return new(new(pinned, length));
        RequireUsable(operand.View);
        return new(operand.View);
    }

    internal override void Solve<TSolver>(
        in TSolver solver,
        in PixelInputs inputs,
        in LcPlanes planes,
        IPendingRows? pending
    ) => Run(new SolveJob<T, TSolver>(solver, inputs, planes, pending), SolveJob<T, TSolver>.Parts(inputs));

    internal override void Measure<TMeasure>(
        in TMeasure measure,
        in PixelInputs inputs,
        in ColumnTotals totals,
        IPendingRows? pending
    ) => Run(new MeasureJob<T, TMeasure>(measure, inputs, totals, pending), totals.Strips);

    private protected override void Release() => workers.Dispose();

    private void Run<TJob>(in TJob job, int parts)
        where TJob : struct, IJob
    {
        using Lock.Scope turn = TakeTurn();
        workers.Run(job, parts);
    }

    private readonly struct PassJob(IHostPass pass) : IJob
    {
        public void Run(int part, float* scratch, bool isFirstOnThread) =>
            pass.Run<T>(part, new(scratch, Workers.ScratchFloats));
    }
}
