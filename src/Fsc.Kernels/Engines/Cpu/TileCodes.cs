namespace Fsc.Kernels;

/// <summary>Turns a tile row's transmittance into LC codes. It is compiled once for all solvers.</summary>
internal static unsafe class TileCodes
{
    /// <summary>How far below the current row the codes are prefetched.</summary>
    private const int PrefetchRows = 2;

    /// <remarks>The curve and the packing are two loops, whose shorter chains of instructions overlap better.</remarks>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Store<T>(
        in LcPlanes planes,
        float* transmittance,
        float* spareRow,
        int left,
        int y,
        int start,
        int end
    )
        where T : struct, IHostLanes<T>
    {
        if (planes.Codes.IsMeasured)
        {
            StoreMeasured<T>(planes, transmittance, left, y, start, end);
            return;
        }

        LcCodes codes = planes.Codes;
        PowerCurve.InLanes<T> curve = codes.Rounding<T>();
        nint count = end - start;
        float* source = transmittance + start;
        for (int first = 0; first < planes.Count; first += planes.Copies, source += TileLight.Pitch)
        {
            ApplyCurve(curve, source, spareRow, count);
            for (int plane = first; plane < first + planes.Copies; plane++)
            {
                int index = planes.IndexOf(plane, left + start, y);
                codes.Prefetch(index + PrefetchRows * planes.Width, (int)count);
                if (codes.CodeBytes == 1)
                    Pack<T>(spareRow, codes.Bytes.Host + index, count);
                else
                    Pack<T>(spareRow, (ushort*)codes.Bytes.Host + index, count);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static void ApplyCurve<T>(in PowerCurve.InLanes<T> curve, float* source, float* destination, nint count)
        where T : struct, ILanes<T>
    {
        for (nint i = 0; i < count; i += T.Count)
            T.Store(new View<float>(destination + i, T.Count), 0, curve.Apply(VectorAt<T>(source + i, 0)));
    }

    /// <summary>Stores whole vectors of codes as words, dropping their fractions.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Pack<T>(float* codes, ushort* words, nint count)
        where T : struct, ILanes<T>
    {
        nint i = 0;
        for (; i + 2 * T.Count <= count; i += 2 * T.Count)
            T.StoreTwo(new(words + i, 2 * T.Count), VectorAt<T>(codes + i, 0), VectorAt<T>(codes + i, 1));
        if (i < count)
            T.Store(new View<ushort>(words + i, T.Count), 0, VectorAt<T>(codes + i, 0));
    }

    [MethodImpl(AggressiveInlining)]
    private static void Pack<T>(float* codes, byte* bytes, nint count)
        where T : struct, ILanes<T>
    {
        nint i = 0;
        for (; i + 4 * T.Count <= count; i += 4 * T.Count)
        {
            float* four = codes + i;
            T.StoreFour(
                new(bytes + i, 4 * T.Count),
                VectorAt<T>(four, 0),
                VectorAt<T>(four, 1),
                VectorAt<T>(four, 2),
                VectorAt<T>(four, 3)
            );
        }

        for (; i < count; i += T.Count)
            T.Store(new View<byte>(bytes + i, T.Count), 0, VectorAt<T>(codes + i, 0));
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
