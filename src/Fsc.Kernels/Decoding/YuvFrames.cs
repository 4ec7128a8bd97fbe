namespace Fsc.Kernels;

/// <summary>Reads the codes of one way to store Y′CbCr. Each load is of consecutive samples of a row.</summary>
internal interface IYuvFrame
{
    /// <summary>Where a row of luma starts. A loop finds that once, which the JIT would not do for it.</summary>
    int LumaRow(int y);

    /// <summary>Where Cb and Cr start, in a row of the chroma's own.</summary>
    (int Cb, int Cr) ChromaRow(int y);

    T Luma<T>(int row, int x)
        where T : struct, ILanes<T>;

    /// <summary>Cb and Cr, at a column of the chroma's own.</summary>
    T Chroma<T>((int Cb, int Cr) row, int x, out T cr)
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
    public int LumaRow(int y) => luma.IndexOf(0, y);

    [MethodImpl(AggressiveInlining)]
    public (int Cb, int Cr) ChromaRow(int y) => (blue.IndexOf(0, y), red.IndexOf(0, y));

    [MethodImpl(AggressiveInlining)]
    public T Luma<T>(int row, int x)
        where T : struct, ILanes<T> => luma.Samples.Load<T>(row + x);

    [MethodImpl(AggressiveInlining)]
    public T Chroma<T>((int Cb, int Cr) row, int x, out T cr)
        where T : struct, ILanes<T>
    {
        cr = red.Samples.Load<T>(row.Cr + x);
        return blue.Samples.Load<T>(row.Cb + x);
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
    public int LumaRow(int y) => luma.IndexOf(0, y);

    [MethodImpl(AggressiveInlining)]
    public (int Cb, int Cr) ChromaRow(int y) => (chroma.IndexOf(0, y), chroma.IndexOf(1, y));

    [MethodImpl(AggressiveInlining)]
    public T Luma<T>(int row, int x)
        where T : struct, ILanes<T> => luma.Samples.Load<T>(row + x);

    [MethodImpl(AggressiveInlining)]
    public T Chroma<T>((int Cb, int Cr) row, int x, out T cr)
        where T : struct, ILanes<T> => chroma.Samples.LoadPairs(row.Cb + 2 * x, out cr);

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
    public int LumaRow(int y) => plane.IndexOf(0, y);

    [MethodImpl(AggressiveInlining)]
    public (int Cb, int Cr) ChromaRow(int y) => (LumaRow(y), LumaRow(y));

    [MethodImpl(AggressiveInlining)]
    public T Luma<T>(int row, int x)
        where T : struct, ILanes<T>
    {
        T even = plane.Samples.LoadPairs(row + 2 * x, out T odd);
        return firstLuma == 0 ? even : odd;
    }

    [MethodImpl(AggressiveInlining)]
    public T Chroma<T>((int Cb, int Cr) row, int x, out T cr)
        where T : struct, ILanes<T>
    {
        Rgb<T> first = T.LoadInterleaved(bytes, row.Cb + 4 * x, 4, out T fourth);
        cr = firstLuma == 0 ? fourth : first.B;
        return firstLuma == 0 ? first.G : first.R;
    }

    [MethodImpl(AggressiveInlining)]
    public T Alpha<T>(int x, int y)
        where T : struct, ILanes<T> => 0f;
}
