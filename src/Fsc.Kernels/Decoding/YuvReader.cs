namespace Fsc.Kernels;

/// <summary>Reads Y′CbCr, with chroma interpolated linearly from where it is sited.</summary>
/// <remarks>Row y of the grid is pair y of <see cref="ChromaGrid"/>.</remarks>
internal readonly struct YuvReader<TFrame>(TFrame samples, FrameFormat format) : ISignalReader
    where TFrame : struct, IYuvFrame
{
    private readonly YuvToRgb matrix = new(format);
    private readonly ChromaGrid grid = new(format);
    private readonly int height = format.Height;
    private readonly int hasAlpha = format.Pixels.Alpha ? 1 : 0;

    [MethodImpl(AggressiveInlining)]
    public void Read<T, TSink>(int left, int right, int y, TSink sink)
        where T : struct, ILanes<T>
        where TSink : struct, ISignalSink
    {
        // At the picture's top and bottom, a pair may be one row.
        int firstRow = Math.Max(2 * y - 1, 0);
        int secondRow = Math.Min(2 * y, height - 1);
        T firstWeight = grid.UpperWeight + (firstRow - 2 * y + 1) * grid.WeightStep;
        T secondWeight = grid.UpperWeight + (secondRow - 2 * y + 1) * grid.WeightStep;
        int upper = Math.Max(y * grid.ChromaRowsPerPair - 1, 0);
        int lower = Math.Min(y * grid.ChromaRowsPerPair, grid.ChromaHeight - 1);
        int lastWindow = grid.ChromaWidth - T.Count;

        // Local copies, which the JIT can keep in registers.
        YuvToRgb.InLanes<T> toRgb = matrix.Spread<T>();
        TFrame frame = samples;

        // A vector reads a window of T.Count chroma samples. Each lane lies a fraction of the way from its near
        // sample in that window to its far one.
        T near = default;
        T far = default;
        T fraction = default;
        for (int x = left; x < right; x += T.Count)
        {
            // Away from the edges, every vector finds its chroma at the same places in its window.
            int window = (x - grid.ColumnShift) >> grid.ColumnShift;
            if (T.Count == 1 || x <= left + T.Count || window >= lastWindow)
            {
                window = Math.Max(0, Math.Min(window, lastWindow));
                T position = T.Max(T.MulAdd(T.Index + x, grid.ChromaPerColumn, grid.FirstColumn), 0f) - window;
                near = T.Floor(position);
                far = T.Min(near + 1f, grid.ChromaWidth - 1 - window);
                fraction = position - near;
            }

            // Interpolate along both rows of chroma here, and between them for each row of luma below.
            T cb = Chroma(ref frame, window, upper, near, far, fraction, out T cr);
            T cbStep = Chroma(ref frame, window, lower, near, far, fraction, out T crStep) - cb;
            crStep -= cr;
            cb -= toRgb.Neutral;
            cr -= toRgb.Neutral;
            T weight = firstWeight;
            for (int row = firstRow; row <= secondRow; row++, weight = secondWeight)
            {
                Rgb<T> signal = toRgb.Apply(
                    frame.Luma<T>(x, row),
                    T.MulAdd(cbStep, weight, cb),
                    T.MulAdd(crStep, weight, cr)
                );
                if (hasAlpha != 0)
                {
                    T opacity = frame.Alpha<T>(x, row) * matrix.Scale.Alpha;
                    signal = signal.AtMost(1f) * opacity;
                }
                sink.Take(x, row, signal);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static T Chroma<T>(ref TFrame frame, int window, int row, T near, T far, T fraction, out T cr)
        where T : struct, ILanes<T>
    {
        // A single lane has no window, and loads each sample from its own place.
        T nearCb = frame.Chroma(T.Count > 1 ? window : window + T.FirstWhole(near), row, out T nearCr);
        T farCr = nearCr;
        T farCb = T.Count > 1 ? nearCb : frame.Chroma(window + T.FirstWhole(far), row, out farCr);
        cr = Between(T.Shuffle(nearCr, near), T.Shuffle(farCr, far), fraction);
        return Between(T.Shuffle(nearCb, near), T.Shuffle(farCb, far), fraction);
    }

    [MethodImpl(AggressiveInlining)]
    private static T Between<T>(T near, T far, T fraction)
        where T : struct, ILanes<T> => T.MulAdd(far - near, fraction, near);
}
