namespace Fsc.Kernels;

/// <summary>A frame's samples, read as floats whatever type they are stored in.</summary>
internal interface ISamples
{
    T Load<T>(int index)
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
internal readonly struct ByteSamples(View<byte> view) : IWholeSamples
{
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
internal readonly struct WordSamples(View<ushort> view) : IWholeSamples
{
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
internal readonly struct FloatSamples(View<float> view) : ISamples
{
    /// <summary>Stands for infinity. It is far above any real light, and its cube is still finite.</summary>
    private const float Ceiling = 1e12f;

    [MethodImpl(AggressiveInlining)]
    public T Load<T>(int index)
        where T : struct, ILanes<T> => Sane(T.Load(view, index));

    [MethodImpl(AggressiveInlining)]
    public static T Sane<T>(T value)
        where T : struct, ILanes<T> => T.Min(T.IfLess(0f, value, value, 0f), Ceiling);
}
