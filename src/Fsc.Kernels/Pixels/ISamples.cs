namespace Fsc.Kernels;

/// <summary>A frame's samples, read as floats whatever type they are stored in.</summary>
internal interface ISamples
{
    T Load<T>(int index)
        where T : struct, ILanes<T>;
}

/// <summary>Samples that can be made from the bytes that hold them.</summary>
internal interface IStoredSamples<TSelf> : ISamples
    where TSelf : struct, IStoredSamples<TSelf>
{
    static abstract int Bytes { get; }

    static abstract TSelf In(View<byte> bytes);

    /// <summary>The first sample of each of consecutive pairs, and the second.</summary>
    T LoadPairs<T>(int index, out T second)
        where T : struct, ILanes<T>;
}

/// <summary>Integer samples, with the further loads of <see cref="ILanes{T}"/> that chroma subsampling needs.</summary>
internal interface IWholeSamples : ISamples
{
    T LoadNear<T>(int index, T offset)
        where T : struct, ILanes<T>;

    T LoadGreaterOfPairs<T>(int index)
        where T : struct, ILanes<T>;

    T LoadLesserOfPairs<T>(int index)
        where T : struct, ILanes<T>;

    T LoadSumOfPairs<T>(int index)
        where T : struct, ILanes<T>;
}

/// <summary>Samples of 8 bits.</summary>
internal readonly struct ByteSamples(View<byte> view) : IWholeSamples, IStoredSamples<ByteSamples>
{
    public static int Bytes => sizeof(byte);

    public static ByteSamples In(View<byte> bytes) => new(bytes);

    [MethodImpl(AggressiveInlining)]
    public T LoadPairs<T>(int index, out T second)
        where T : struct, ILanes<T> => T.LoadPairs(view, index, out second);

    [MethodImpl(AggressiveInlining)]
    public T Load<T>(int index)
        where T : struct, ILanes<T> => T.Load(view, index);

    [MethodImpl(AggressiveInlining)]
    public T LoadNear<T>(int index, T offset)
        where T : struct, ILanes<T> => T.LoadNear(view, index, offset);

    [MethodImpl(AggressiveInlining)]
    public T LoadGreaterOfPairs<T>(int index)
        where T : struct, ILanes<T> => T.LoadGreaterOfPairs(view, index);

    [MethodImpl(AggressiveInlining)]
    public T LoadLesserOfPairs<T>(int index)
        where T : struct, ILanes<T> => T.LoadLesserOfPairs(view, index);

    [MethodImpl(AggressiveInlining)]
    public T LoadSumOfPairs<T>(int index)
        where T : struct, ILanes<T> => T.LoadSumOfPairs(view, index);
}

/// <summary>Samples in 16-bit words.</summary>
internal readonly struct WordSamples(View<ushort> view) : IWholeSamples, IStoredSamples<WordSamples>
{
    public static int Bytes => sizeof(ushort);

    public static WordSamples In(View<byte> bytes) => new(bytes.Cast<ushort>());

    [MethodImpl(AggressiveInlining)]
    public T LoadPairs<T>(int index, out T second)
        where T : struct, ILanes<T> => T.LoadPairs(view, index, out second);

    [MethodImpl(AggressiveInlining)]
    public T Load<T>(int index)
        where T : struct, ILanes<T> => T.Load(view, index);

    [MethodImpl(AggressiveInlining)]
    public T LoadNear<T>(int index, T offset)
        where T : struct, ILanes<T> => T.LoadNear(view, index, offset);

    [MethodImpl(AggressiveInlining)]
    public T LoadGreaterOfPairs<T>(int index)
        where T : struct, ILanes<T> => T.LoadGreaterOfPairs(view, index);

    [MethodImpl(AggressiveInlining)]
    public T LoadLesserOfPairs<T>(int index)
        where T : struct, ILanes<T> => T.LoadLesserOfPairs(view, index);

    [MethodImpl(AggressiveInlining)]
    public T LoadSumOfPairs<T>(int index)
        where T : struct, ILanes<T> => LoadGreaterOfPairs<T>(index) + LoadLesserOfPairs<T>(index);
}

/// <summary>Floats, with NaN and negative values read as 0 and infinity as a large number.</summary>
internal readonly struct FloatSamples(View<float> view) : IStoredSamples<FloatSamples>
{
    /// <summary>Stands for infinity. It is far above any real light, and its cube is still finite.</summary>
    public const float Ceiling = 1e12f;

    public static int Bytes => sizeof(float);

    public static FloatSamples In(View<byte> bytes) => new(bytes.Cast<float>());

    [MethodImpl(AggressiveInlining)]
    public static T Sane<T>(T value)
        where T : struct, ILanes<T> => T.Min(T.IfLess(0f, value, value, 0f), Ceiling);

    [MethodImpl(AggressiveInlining)]
    public T Load<T>(int index)
        where T : struct, ILanes<T> => Sane(T.Load(view, index));

    [MethodImpl(AggressiveInlining)]
    public T LoadPairs<T>(int index, out T second)
        where T : struct, ILanes<T> => T.Unzip(Load<T>(index), Load<T>(index + T.Count), out second);

    [MethodImpl(AggressiveInlining)]
    public T Gather<T>(int index, T offset)
        where T : struct, ILanes<T> => Sane(T.Gather(view, index, offset));
}
