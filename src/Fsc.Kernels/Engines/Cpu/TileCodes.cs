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
        for (int plane = 0; plane < planes.Count; plane++)
        {
            float* source = transmittance + plane / planes.Copies * TileLight.Pitch;
            int row = planes.IndexOf(plane, left, y);
            codes.Prefetch(row + PrefetchRows * planes.Width, end);
            int i = start;

            // Two vectors at a time, so that the CPU can overlap their long chains of dependent instructions.
            for (; i + T.Count < end; i += 2 * T.Count)
                codes.StoreCodes(row + i, curve.Apply(T.Load(source + i)), curve.Apply(T.Load(source + i + T.Count)));
            if (i < end)
                codes.StoreCode(row + i, curve.Apply(T.Load(source + i)));
        }
    }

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
