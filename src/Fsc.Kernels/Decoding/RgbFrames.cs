namespace Fsc.Kernels;

/// <summary>Reads the codes of one way to store R′G′B′ or grey.</summary>
internal interface IRgbFrame
{
    /// <summary>Consecutive pixels of a row. Samples that lie side by side come in their order in memory.</summary>
    Rgb<T> Load<T>(int x, int y, out T fourth)
        where T : struct, ILanes<T>;
}

/// <summary>A plane for each channel, or one for all three.</summary>
internal readonly struct PlanarRgb<TSamples>(in FrameSamples frame, PixelFormat pixels) : IRgbFrame
    where TSamples : struct, IStoredSamples<TSamples>
{
    private readonly SamplePlane<TSamples> red = new(frame[pixels.PlaceOf(0).Plane]);
    private readonly SamplePlane<TSamples> green = new(frame[pixels.PlaceOf(1).Plane]);
    private readonly SamplePlane<TSamples> blue = new(frame[pixels.PlaceOf(2).Plane]);
    private readonly SamplePlane<TSamples> alpha = new(frame[pixels.PlaceOf(3).Plane]);

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Load<T>(int x, int y, out T fourth)
        where T : struct, ILanes<T>
    {
        fourth = alpha.Stride == 0 ? default : alpha.Load<T>(x, y);
        return new(red.Load<T>(x, y), green.Load<T>(x, y), blue.Load<T>(x, y));
    }
}

/// <summary>Pixels of three or four bytes.</summary>
internal readonly struct BytePixels(in FrameSamples frame, PixelFormat pixels) : IRgbFrame
{
    private readonly View<byte> bytes = frame[0].Bytes;
    private readonly int top = frame[0].Top;
    private readonly int stride = frame[0].Stride;
    private readonly int step = pixels.PlaceOf(0).Step;

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Load<T>(int x, int y, out T fourth)
        where T : struct, ILanes<T> => T.LoadInterleaved(bytes, top + y * stride + x * step, step, out fourth);
}

/// <summary>Pixels of four words or floats.</summary>
internal readonly struct WidePixels<TSamples>(in FrameSamples frame) : IRgbFrame
    where TSamples : struct, IStoredSamples<TSamples>
{
    private readonly SamplePlane<TSamples> plane = new(frame[0]);

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Load<T>(int x, int y, out T fourth)
        where T : struct, ILanes<T>
    {
        T lowerEven = plane.LoadPairs(4 * x, y, out T lowerOdd);
        T upperEven = plane.LoadPairs(4 * x + 2 * T.Count, y, out T upperOdd);
        T first = T.Unzip(lowerEven, upperEven, out T third);
        return new(first, T.Unzip(lowerOdd, upperOdd, out fourth), third);
    }
}

/// <summary>Pixels of three floats.</summary>
internal readonly struct FloatTriples(in FrameSamples frame) : IRgbFrame
{
    private readonly SamplePlane<FloatSamples> plane = new(frame[0]);

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Load<T>(int x, int y, out T fourth)
        where T : struct, ILanes<T>
    {
        int at = plane.IndexOf(3 * x, y);
        T pixel = T.Index * 3f;
        fourth = default;
        return new(
            plane.Samples.Gather(at, pixel),
            plane.Samples.Gather(at + 1, pixel),
            plane.Samples.Gather(at + 2, pixel)
        );
    }
}

/// <summary>Pixels of 10, 10, 10 and 2 bits.</summary>
internal readonly struct TenBitPixels(in FrameSamples frame) : IRgbFrame
{
    private readonly SamplePlane<WordSamples> plane = new(frame[0]);

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Load<T>(int x, int y, out T fourth)
        where T : struct, ILanes<T> => RgbCodes.OfTenBits(plane.LoadPairs(2 * x, y, out T high), high, out fourth);
}
