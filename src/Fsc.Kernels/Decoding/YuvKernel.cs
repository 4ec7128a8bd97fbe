namespace Fsc.Kernels;

/// <summary>Decodes Y′CbCr, with chroma interpolated linearly from where it is sited.</summary>
/// <remarks>Row y of the grid is pair y of <see cref="ChromaGrid"/>.</remarks>
internal readonly struct YuvKernel<TFrame, TCurve> : IRowKernel
    where TFrame : struct, IYuvFrame
    where TCurve : struct, ISignalCurve
{
    private readonly TFrame samples;
    private readonly TCurve curve;
    private readonly Picture picture;
    private readonly YuvToRgb matrix;
    private readonly ChromaGrid grid;

    public YuvKernel(TFrame samples, TCurve curve, FrameFormat format, Picture picture)
    {
        this.samples = samples;
        this.curve = curve;
        this.picture = picture;
        matrix = new(format);
        grid = new(format);
    }

    [MethodImpl(AggressiveInlining)]
    public void Run<T>(int left, int right, int y)
        where T : struct, ILanes<T>
    {
        // At the picture's top and bottom, a pair may be one row.
        int firstRow = Math.Max(2 * y - 1, 0);
        int secondRow = Math.Min(2 * y, picture.Height - 1);
        T firstWeight = grid.UpperWeight + (firstRow - 2 * y + 1) * grid.WeightStep;
        T secondWeight = grid.UpperWeight + (secondRow - 2 * y + 1) * grid.WeightStep;
        int upper = Math.Max(y * grid.ChromaRowsPerPair - 1, 0);
        int lower = Math.Min(y * grid.ChromaRowsPerPair, grid.ChromaHeight - 1);
        int lastWindow = grid.ChromaWidth - T.Count;

        // Local copies, which the JIT can keep in registers.
        PowerCurve.InLanes<T> power = curve.Power<T>();
        YuvToRgb.InLanes<T> toRgb = matrix.Spread<T>();
        TFrame frame = samples;
        Picture result = picture;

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
                if (matrix.Scale.Alpha > 0)
                {
                    T opacity = frame.Alpha<T>(x, row) * matrix.Scale.Alpha;
                    signal = signal.AtMost(1f) * opacity;
                }
                result.StoreCodes(x, row, curve.ToCodes(signal, power));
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
