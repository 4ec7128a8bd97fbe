namespace Fsc.Kernels;

/// <summary>Turns a tile row's transmittance into LC codes. It is compiled once for all solvers.</summary>
internal static unsafe class TileCodes
{
    /// <summary>How far below the current row the codes are prefetched.</summary>
    private const int PrefetchRows = 2;

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Store<T>(in LcPlanes planes, float* transmittance, int left, int y, int start, int end)
        where T : struct, IHostLanes<T>
    {
        if (planes.Codes.IsMeasured)
        {
            StoreMeasured<T>(planes, transmittance, left, y, start, end);
            return;
        }

        LcCodes codes = planes.Codes;
        PowerCurve.InLanes<T> curve = codes.Rounding<T>();
        int count = end - start;
        float* source = transmittance + start;
        for (int first = 0; first < planes.Count; first += planes.Copies, source += TileLight.Pitch)
        {
            byte* original = null;
            for (int plane = first; plane < first + planes.Copies; plane++)
            {
                int index = planes.IndexOf(plane, left + start, y);
                codes.Prefetch(index + PrefetchRows * planes.Width, count);
                byte* row = codes.Bytes.Host + (long)index * codes.CodeBytes;
                if (plane > first)
                    Unsafe.CopyBlock(row, original, (uint)(count * codes.CodeBytes));
                else if (codes.CodeBytes == 1)
                    StoreBytes(curve, source, row, count);
                else
                    StoreWords(curve, source, (ushort*)row, count);
                original = row;
            }
        }
    }

    /// <summary>Takes whole vectors through a curve, and stores them as words without their fractions.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void StoreWords<T>(in PowerCurve.InLanes<T> curve, float* source, ushort* words, int count)
        where T : struct, ILanes<T>
    {
        float* end = source + count;
        for (; source + T.Count < end; source += 2 * T.Count, words += 2 * T.Count)
        {
            T first = curve.Apply(VectorAt<T>(source, 0));
            T second = curve.Apply(VectorAt<T>(source, 1));
            T.StoreTwo(new(words, 2 * T.Count), first, second);
        }

        if (source < end)
            T.Store(new View<ushort>(words, T.Count), 0, curve.Apply(VectorAt<T>(source, 0)));
    }

    [MethodImpl(AggressiveInlining)]
    private static void StoreBytes<T>(in PowerCurve.InLanes<T> curve, float* source, byte* bytes, int count)
        where T : struct, ILanes<T>
    {
        float* end = source + count;
        for (float* last = end - 4 * T.Count; source <= last; source += 4 * T.Count, bytes += 4 * T.Count)
        {
            T first = curve.Apply(VectorAt<T>(source, 0));
            T second = curve.Apply(VectorAt<T>(source, 1));
            T third = curve.Apply(VectorAt<T>(source, 2));
            T fourth = curve.Apply(VectorAt<T>(source, 3));
            T.StoreFour(new(bytes, 4 * T.Count), first, second, third, fourth);
        }

        for (; source < end; source += T.Count, bytes += T.Count)
            T.Store(new View<byte>(bytes, T.Count), 0, curve.Apply(VectorAt<T>(source, 0)));
    }

    [MethodImpl(AggressiveInlining)]
    private static T VectorAt<T>(float* start, int vector)
        where T : struct, ILanes<T> => T.Load(new View<float>(start + vector * T.Count, T.Count), 0);

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void StoreMeasured<T>(in LcPlanes planes, float* transmittance, int left, int y, int start, int end)
        where T : struct, IHostLanes<T>
    {
        for (int plane = 0; plane < planes.Count; plane++)
        {
            for (int i = start, row = planes.IndexOf(plane, left, y); i < end; i += T.Count)
            {
                planes.Codes.Store(
                    row + i,
                    plane % planes.Subpixels,
                    T.Load(transmittance + plane / planes.Copies * TileLight.Pitch + i)
                );
            }
        }
    }
}
