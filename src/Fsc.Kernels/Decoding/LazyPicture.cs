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

/// <summary>A lazy picture with the reader and the curve that decode it.</summary>
internal sealed class LazyPicture<TReader, TCurve>(
    Engine engine,
    Picture picture,
    DecodedArea area,
    TCurve curve,
    Func<FrameSamples, TReader> readerOf
) : LazyPicture(picture), IHostPass
    where TReader : struct, ISignalReader
    where TCurve : struct, ISignalCurve
{
    /// <summary>The rows that a CPU thread takes at once.</summary>
    private const int RowsPerPart = 16;

    /// <summary>How far below the current row the frame is prefetched.</summary>
    private const int PrefetchRows = 2;

    public override bool FillsPicture => (area.Width, area.Height) == (Picture.Width, Picture.Height);

    public override void Decode()
    {
        if (engine.IsGpu)
        {
            engine.Sweep(
                new DecodeKernel<TReader, TCurve>(readerOf(Frame), curve, AreaOf(Picture)),
                area.Width,
                area.Height
            );
        }
        else
        {
            PixelEngine.Of(engine).RunOnHost(this, (area.Height - 1) / RowsPerPart + 1);
        }
    }

    public override void Decode<T>(in Picture destination, int top, int bottom)
    {
        top = Math.Max(top - area.Top, 0);
        bottom = Math.Min(bottom - area.Top, area.Height);
        if (top < bottom)
            DecodeRows<T>(AreaOf(destination), top, bottom);
    }

    public void Run<T>(int part, Span<float> scratch)
        where T : struct, ILanes<T> =>
        DecodeRows<T>(AreaOf(Picture), part * RowsPerPart, Math.Min((part + 1) * RowsPerPart, area.Height));

    [MethodImpl(AggressiveOptimization), SkipLocalsInit]
    private unsafe void DecodeRows<T>(in Picture destination, int top, int bottom)
        where T : struct, ILanes<T>
    {
        byte* unaligned = stackalloc byte[SignalTile.Floats * sizeof(float) + PinnedBytes.Alignment];
        float* values = (float*)(unaligned + (-(nint)unaligned & (PinnedBytes.Alignment - 1)));
        TReader reader = readerOf(Frame);
        TCurve toCodes = curve;
        FrameSamples frame = Frame;
        int tail = area.Narrow ? 0 : area.Width - area.Width % T.Count;
        for (int y = top; y < bottom; y++)
        {
            for (int left = 0; left < tail; left += SignalTile.Width)
            {
                int right = Math.Min(left + SignalTile.Width, tail);
                var tile = new SignalTile(values, left);
                tile.Read<T, TReader>(reader, right, y);

                // Another process has just written the frame, so it is in no cache of this core.
                float ahead = (y + PrefetchRows + (float)left / tail) / area.Height;
                foreach (ref readonly SampleRows plane in frame)
                    plane.Prefetch<T>(ahead, (float)(right - left) / tail / area.Height);
                tile.Store<T, TCurve>(toCodes, destination, right, y);
            }
        }

        if (tail < area.Width)
        {
            KernelLoop.RunWithTail<HostLane, DecodeKernel<TReader, TCurve>>(
                new(reader, curve, destination),
                tail,
                area.Width,
                top,
                bottom
            );
        }
    }

    private Picture AreaOf(in Picture whole) => whole.Crop(area.Left, area.Top, area.Width, area.Height);
}
