using System.Runtime.Intrinsics.X86;

namespace Fsc.Kernels;

/// <summary>
/// LC quantisation: transmittance to the nearest code on the panel's curve, stored as bytes or words.
/// </summary>
internal readonly struct LcCodes(LcCurve curve, View<byte> destination, int codeBytes)
{
    private readonly View<ushort> words = codeBytes == 2 ? destination.Cast<ushort>() : default;

    public View<byte> Bytes => destination;

    public int CodeBytes => codeBytes;

    public bool IsMeasured
    {
        [MethodImpl(AggressiveInlining)]
        get => curve.IsMeasured != 0;
    }

    /// <summary>
    /// The power law plus 0.5, so that a truncating store rounds to nearest. Not for a measured curve.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public PowerCurve.InLanes<T> Rounding<T>()
        where T : struct, ILanes<T> => curve.Power.Spread<T>(0.5f);

    /// <summary>Quantises a transmittance and stores its code.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Store<T>(int index, int subpixel, T transmittance)
        where T : struct, ILanes<T>
    {
        T code = IsMeasured
            ? LaneMath.Interpolate(curve.Table, subpixel * LcCurve.TableLength, curve.Power.Apply(transmittance))
            : Rounding<T>().Apply(transmittance);
        StoreCode(index, code);
    }

    /// <summary>Stores a code, dropping its fraction.</summary>
    [MethodImpl(AggressiveInlining)]
    public void StoreCode<T>(int index, T code)
        where T : struct, ILanes<T>
    {
        if (codeBytes == 1)
            T.Store(destination, index, code);
        else
            T.Store(words, index, code);
    }

    /// <summary>Asks the CPU to fetch codes that are about to be written.</summary>
    [MethodImpl(AggressiveInlining)]
    public unsafe void Prefetch(int index, int count)
    {
        if (!Sse.IsSupported)
            return;
        byte* start = destination.Host + (long)index * codeBytes;
        for (int offset = 0; offset < count * codeBytes; offset += PinnedBytes.Alignment)
            Sse.Prefetch0(start + offset);
    }
}
