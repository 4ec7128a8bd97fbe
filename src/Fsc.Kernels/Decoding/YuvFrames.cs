namespace Fsc.Kernels;

/// <summary>Reads the codes of one way to store Y′CbCr. Each load is of consecutive samples of a row.</summary>
internal interface IYuvFrame
{
    T Luma<T>(int x, int y)
        where T : struct, ILanes<T>;

    /// <summary>Cb and Cr, at a column and row of the chroma's own.</summary>
    T Chroma<T>(int x, int y, out T cr)
        where T : struct, ILanes<T>;

    /// <summary>Only planar frames have any.</summary>
    T Alpha<T>(int x, int y)
        where T : struct, ILanes<T>;
}

/// <summary>A plane for each channel.</summary>
internal readonly struct PlanarYuv<TSamples>(in FrameSamples frame) : IYuvFrame
    where TSamples : struct, IStoredSamples<TSamples>
{
    private readonly SamplePlane<TSamples> luma = new(frame[0]);
    private readonly SamplePlane<TSamples> blue = new(frame[1]);
    private readonly SamplePlane<TSamples> red = new(frame[2]);
    private readonly SamplePlane<TSamples> alpha = new(frame[3]);

    [MethodImpl(AggressiveInlining)]
    public T Luma<T>(int x, int y)
        where T : struct, ILanes<T> => luma.Load<T>(x, y);

    [MethodImpl(AggressiveInlining)]
    public T Chroma<T>(int x, int y, out T cr)
        where T : struct, ILanes<T>
    {
        cr = red.Load<T>(x, y);
        return blue.Load<T>(x, y);
    }

    [MethodImpl(AggressiveInlining)]
    public T Alpha<T>(int x, int y)
        where T : struct, ILanes<T> => alpha.Load<T>(x, y);
}

/// <summary>A plane of luma, and one of Cb and Cr by turns.</summary>
internal readonly struct SemiPlanarYuv<TSamples>(in FrameSamples frame) : IYuvFrame
    where TSamples : struct, IStoredSamples<TSamples>
{
    private readonly SamplePlane<TSamples> luma = new(frame[0]);
    private readonly SamplePlane<TSamples> chroma = new(frame[1]);

    [MethodImpl(AggressiveInlining)]
    public T Luma<T>(int x, int y)
        where T : struct, ILanes<T> => luma.Load<T>(x, y);

    [MethodImpl(AggressiveInlining)]
    public T Chroma<T>(int x, int y, out T cr)
        where T : struct, ILanes<T> => chroma.LoadPairs(2 * x, y, out cr);

    [MethodImpl(AggressiveInlining)]
    public T Alpha<T>(int x, int y)
        where T : struct, ILanes<T> => 0f;
}

/// <summary>Four bytes for each two pixels, with luma and chroma by turns.</summary>
internal readonly struct InterleavedYuv(in FrameSamples frame, PixelFormat pixels) : IYuvFrame
{
    private readonly View<byte> bytes = frame[0].Bytes;
    private readonly SamplePlane<ByteSamples> plane = new(frame[0]);
    private readonly int firstLuma = pixels.PlaceOf(0).First;

    [MethodImpl(AggressiveInlining)]
    public T Luma<T>(int x, int y)
        where T : struct, ILanes<T>
    {
        T even = plane.LoadPairs(2 * x, y, out T odd);
        return firstLuma == 0 ? even : odd;
    }

    [MethodImpl(AggressiveInlining)]
    public T Chroma<T>(int x, int y, out T cr)
        where T : struct, ILanes<T>
    {
        Rgb<T> first = T.LoadInterleaved(bytes, plane.IndexOf(4 * x, y), 4, out T fourth);
        cr = firstLuma == 0 ? fourth : first.B;
        return firstLuma == 0 ? first.G : first.R;
    }

    [MethodImpl(AggressiveInlining)]
    public T Alpha<T>(int x, int y)
        where T : struct, ILanes<T> => 0f;
}
