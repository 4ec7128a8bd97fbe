using System.Runtime.Intrinsics.X86;

namespace Fsc.Kernels;

/// <summary>LC quantisation: openness to the nearest code on the panel's curve, stored as bytes or words.</summary>
internal readonly struct LcCodes(PowerCurve curve, View<byte> destination, int codeBytes)
{
    private readonly View<ushort> words = codeBytes == 2 ? destination.Cast<ushort>() : default;

    public static PowerCurve CurveOf(Workspace memory, Panel panel) => new(memory, 1 / panel.Gamma, panel.TopCode);

    [MethodImpl(AggressiveInlining)]
    public PowerCurve.InLanes<T> Rounding<T>()
        where T : struct, ILanes<T> => curve.Spread<T>(0.5f);

    [MethodImpl(AggressiveInlining)]
    public void Store<T>(int index, T openness)
        where T : struct, ILanes<T> => StoreCode(index, Rounding<T>().Apply(openness));

    [MethodImpl(AggressiveInlining)]
    public void StoreCode<T>(int index, T code)
        where T : struct, ILanes<T>
    {
        if (codeBytes == 1)
            T.Store(destination, index, code);
        else
            T.Store(words, index, code);
    }

    [MethodImpl(AggressiveInlining)]
    public void StoreCodes<T>(int index, T first, T second)
        where T : struct, ILanes<T>
    {
        if (codeBytes == 1)
        {
            T.Store(destination, index, first);
            T.Store(destination, index + T.Count, second);
        }
        else
        {
            T.Store(words, index, first);
            T.Store(words, index + T.Count, second);
        }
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

/// <summary>Where a solver's planes go, with the fields put in the order shown.</summary>
internal readonly struct LcPlanes(LcCodes codes, PlaneLayout layout, FieldOrder order)
{
    public readonly LcCodes Codes = codes;
    public readonly int Count = layout.Fields * layout.Subpixels;
    public readonly int Width = layout.Width;
    private readonly int subpixels = layout.Subpixels;
    private readonly int height = layout.Height;

    [MethodImpl(AggressiveInlining)]
    public int IndexOf(int plane, int x, int y)
    {
        int shown = subpixels == 1 ? order.SlotOf(plane) : order.SlotOf(plane / subpixels) * subpixels + plane % subpixels;
        return (shown * height + y) * Width + x;
    }
}
