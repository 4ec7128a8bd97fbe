namespace Fsc.Kernels;

/// <summary>Lanes of the CPU, which the CPU engine also loads and stores through plain pointers.</summary>
internal unsafe interface IHostLanes<T> : ILanes<T>
    where T : struct, IHostLanes<T>
{
    static abstract T Load(float* source);

    static abstract T Load(ushort* source);

    static abstract void Store(float* destination, T value);

    /// <summary>a × b + the floats at an address. The JIT would give a separate load a register of its own.</summary>
    [MethodImpl(AggressiveInlining)]
    static virtual T MulAdd(T a, T b, float* addend) => T.MulAdd(a, b, T.Load(addend));
}
