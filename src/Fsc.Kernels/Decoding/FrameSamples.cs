namespace Fsc.Kernels;

/// <summary>One plane's rows in a device's memory.</summary>
/// <param name="Bytes">From the row that comes first in memory to the end of the last.</param>
/// <param name="Top">Where the top row starts.</param>
/// <param name="Stride">The bytes from each row to the one below it; negative where they run upwards.</param>
internal readonly record struct SampleRows(View<byte> Bytes, int Top, int Stride)
{
    public int StartOf(int row) => Top + row * Stride;

    /// <summary>Asks a CPU to fetch a part of the plane, given as shares of it from the top.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Prefetch<T>(float start, float length)
        where T : struct, ILanes<T>
    {
        int first = (int)(Bytes.Length * (Stride < 0 ? 1 - start - length : start));
        for (int offset = 0, bytes = (int)(Bytes.Length * length); offset < bytes; offset += PinnedBytes.Alignment)
            T.Prefetch(Bytes, first + offset);
    }

    /// <summary>Copies so many bytes of so many rows, and leaves all else alone.</summary>
    public unsafe void CopyTo(in SampleRows destination, int rowBytes, int rows, Engine engine)
    {
        if (Bytes.Host is null)
        {
            engine.Launch(new CopyKernel(this, destination), rowBytes, rows);
            return;
        }

        for (int row = 0; row < rows; row++)
        {
            Buffer.MemoryCopy(
                Bytes.Host + StartOf(row),
                destination.Bytes.Host + destination.StartOf(row),
                rowBytes,
                rowBytes
            );
        }
    }

    internal readonly struct CopyKernel(SampleRows source, SampleRows destination) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> =>
            T.Store(destination.Bytes, destination.StartOf(y) + x, T.Load(source.Bytes, source.StartOf(y) + x));
    }
}

/// <summary>A frame as the passes see it: each plane of its format, wherever that lies.</summary>
[InlineArray(MostPlanes)]
internal struct FrameSamples
{
    public const int MostPlanes = 4;

    private SampleRows first;

    /// <summary>A frame whose rows and planes lie end to end.</summary>
    public static FrameSamples Packed(FrameFormat format, View<byte> bytes)
    {
        FrameSamples frame = default;
        for (int plane = 0; plane < format.Pixels.Planes; plane++)
        {
            int stride = format.RowBytes(plane);
            frame[plane] = new(bytes.Slice((int)format.StartOf(plane), stride * format.Rows(plane)), 0, stride);
        }

        return frame;
    }
}

/// <summary>A plane as a kernel reads it. Places in it are counted in samples.</summary>
internal readonly struct SamplePlane<TSamples>(SampleRows rows)
    where TSamples : struct, IStoredSamples<TSamples>
{
    public readonly TSamples Samples = rows.Bytes.Length == 0 ? default : TSamples.In(rows.Bytes);
    public readonly int Stride = rows.Stride / TSamples.Bytes;
    private readonly int top = rows.Top / TSamples.Bytes;

    [MethodImpl(AggressiveInlining)]
    public int IndexOf(int x, int y) => top + y * Stride + x;

    [MethodImpl(AggressiveInlining)]
    public T Load<T>(int x, int y)
        where T : struct, ILanes<T> => Samples.Load<T>(IndexOf(x, y));

    [MethodImpl(AggressiveInlining)]
    public T LoadPairs<T>(int x, int y, out T second)
        where T : struct, ILanes<T> => Samples.LoadPairs(IndexOf(x, y), out second);
}
