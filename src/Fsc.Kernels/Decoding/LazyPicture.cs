namespace Fsc.Kernels;

/// <summary>A picture that is decoded when it is first needed in a frame.</summary>
internal abstract class LazyPicture(Picture picture) : IPendingRows
{
    private bool pending;

    /// <summary>
    /// The picture. It holds the current frame after <see cref="Finish"/>, or after a pass that took
    /// <see cref="TakePending"/>.
    /// </summary>
    public Picture Picture { get; } = picture;

    public FrameSamples Frame { get; private set; }

    /// <summary>Takes the next frame, which must stay in place until it has been decoded.</summary>
    public void Begin(in FrameSamples frame)
    {
        Frame = frame;
        pending = true;
    }

    /// <summary>Hands what is left of the decoding to a pass that visits every row.</summary>
    public virtual IPendingRows? TakePending()
    {
        IPendingRows? rows = pending ? this : null;
        pending = false;
        return rows;
    }

    /// <summary>Decodes the frame, unless that has been done or handed over.</summary>
    public void Finish() => TakePending()?.Decode();

    public abstract bool FillsPicture { get; }

    public abstract void Decode();

    public abstract void Decode<T>(in Picture destination, int top, int bottom)
        where T : struct, ILanes<T>;
}

/// <summary>A picture that is kept up to date by other means.</summary>
internal sealed class DecodedPicture(Picture picture) : LazyPicture(picture)
{
    public override bool FillsPicture => false;

    public override void Decode() { }

    public override void Decode<T>(in Picture destination, int top, int bottom) { }
}

/// <summary>A lazy picture with the kernel that decodes it.</summary>
internal sealed class LazyPicture<TKernel>(
    Engine engine,
    Picture picture,
    DecodedArea area,
    Func<FrameSamples, Picture, TKernel> kernel
) : LazyPicture(picture)
    where TKernel : struct, IRowKernel
{
    public override bool FillsPicture => (area.Width, area.Height) == (Picture.Width, Picture.Height);

    public override void Decode()
    {
        int rows = area.GridRow(area.Height - 1) + 1;
        if (area.Narrow)
            engine.LaunchEach(new CellByCell<TKernel>(KernelFor(Picture)), area.Width, rows);
        else
            engine.Sweep(KernelFor(Picture), area.Width, rows);
    }

    // Two bands may both decode the pair of rows between them. They write the same values.
    public override void Decode<T>(in Picture destination, int top, int bottom)
    {
        top = Math.Max(top - area.Top, 0);
        bottom = Math.Min(bottom - area.Top, area.Height);
        if (top >= bottom)
            return;
        TKernel decoder = KernelFor(destination);
        int firstRow = area.GridRow(top);
        int endRow = area.GridRow(bottom - 1) + 1;
        if (area.Narrow)
            KernelLoop.RunWithTail<HostLane, TKernel>(decoder, 0, area.Width, firstRow, endRow);
        else
            KernelLoop.RunWithTail<T, TKernel>(decoder, 0, area.Width, firstRow, endRow);
    }

    private TKernel KernelFor(in Picture destination) =>
        kernel(Frame, destination.Crop(area.Left, area.Top, area.Width, area.Height));
}
