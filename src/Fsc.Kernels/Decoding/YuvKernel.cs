namespace Fsc.Kernels;

/// <summary>Decodes Y′CbCr, with chroma interpolated linearly from where it is sited.</summary>
/// <remarks>Row y of the grid is pair y of <see cref="YuvPlanes"/>.</remarks>
internal readonly struct YuvKernel<TSamples, TCurve> : IRowKernel
    where TSamples : struct, IWholeSamples
    where TCurve : struct, ISignalCurve
{
    private readonly TSamples samples;
    private readonly TCurve curve;
    private readonly Picture picture;
    private readonly YuvToRgb matrix;
    private readonly YuvPlanes planes;

    public YuvKernel(TSamples samples, TCurve curve, FrameFormat format, Picture picture)
    {
        this.samples = samples;
        this.curve = curve;
        this.picture = picture;
        matrix = new(format);
        planes = new(format);
    }

    [MethodImpl(AggressiveInlining)]
    public void Run<T>(int left, int right, int y)
        where T : struct, ILanes<T>
    {
        // At the picture's top and bottom, a pair may be one row.
        int firstRow = Math.Max(2 * y - 1, 0);
        int secondRow = Math.Min(2 * y, picture.Height - 1);
        T firstWeight = planes.UpperWeight + (firstRow - 2 * y + 1) * planes.WeightStep;
        T secondWeight = planes.UpperWeight + (secondRow - 2 * y + 1) * planes.WeightStep;
        int upper = Math.Max(y * planes.ChromaRowsPerPair - 1, 0) * planes.ChromaWidth;
        int lower = Math.Min(y * planes.ChromaRowsPerPair, planes.ChromaHeight - 1) * planes.ChromaWidth;
        int lastWindow = planes.ChromaWidth - T.Count;

        // Local copies, which the JIT can keep in registers.
        PowerCurve.InLanes<T> power = curve.Power<T>();
        YuvToRgb.InLanes<T> toRgb = matrix.Spread<T>();
        TSamples frame = samples;
        Picture result = picture;

        // A vector reads a window of T.Count chroma samples. Each lane lies a fraction of the way from its near
        // sample in that window to its far one.
        T near = default;
        T far = default;
        T fraction = default;
        for (int x = left; x < right; x += T.Count)
        {
            // Away from the edges, every vector finds its chroma at the same places in its window.
            int window = (x - planes.ColumnShift) >> planes.ColumnShift;
            if (T.Count == 1 || x <= left + T.Count || window >= lastWindow)
            {
                window = Math.Max(0, Math.Min(window, lastWindow));
                T position = T.Max(T.MulAdd(T.Index + x, planes.ChromaPerColumn, planes.FirstColumn), 0f) - window;
                near = T.Floor(position);
                far = T.Min(near + 1f, planes.ChromaWidth - 1 - window);
                fraction = position - near;
            }

            // Interpolate along both rows of chroma here, and between them for each row of luma below.
            T cb = Chroma(frame, planes.Cb + upper + window, near, far, fraction);
            T cbStep = Chroma(frame, planes.Cb + lower + window, near, far, fraction) - cb;
            T cr = Chroma(frame, planes.Cr + upper + window, near, far, fraction);
            T crStep = Chroma(frame, planes.Cr + lower + window, near, far, fraction) - cr;
            cb -= toRgb.Neutral;
            cr -= toRgb.Neutral;
            T weight = firstWeight;
            for (int row = firstRow; row <= secondRow; row++, weight = secondWeight)
            {
                Rgb<T> signal = toRgb.Apply(
                    frame.Load<T>(row * result.Width + x),
                    T.MulAdd(cbStep, weight, cb),
                    T.MulAdd(crStep, weight, cr)
                );
                if (planes.Alpha != 0)
                {
                    T opacity = frame.Load<T>(planes.Alpha + row * result.Width + x) * matrix.Scale.Alpha;
                    signal = signal.AtMost(1f) * opacity;
                }
                result.StoreCodes(x, row, curve.ToCodes(signal, power));
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static T Chroma<T>(in TSamples frame, int window, T near, T far, T fraction)
        where T : struct, ILanes<T>
    {
        T first = frame.LoadNear(window, near);
        return T.MulAdd(frame.LoadNear(window, far) - first, fraction, first);
    }
}
