namespace Fsc.Kernels;

/// <summary>Decodes Y′CbCr, with chroma interpolated linearly from where it is sited.</summary>
/// <remarks>Row y of the grid is the picture's rows 2y − 1 and 2y, which lie between the same two rows of chroma.</remarks>
internal readonly struct YuvKernel<TSamples, TCurve> : IKernel
    where TSamples : struct, IWholeSamples
    where TCurve : struct, ISignalCurve
{
    private readonly TSamples samples;
    private readonly TCurve curve;
    private readonly Picture picture;
    private readonly SignalScale scale;
    private readonly int chromaWidth, chromaHeight, cbPlane, crPlane, alphaPlane, chromaRowsPerPair, columnShift;
    private readonly float chromaPerColumn, firstColumn, upperWeight, weightStep, neutral;
    private readonly float redPerCr, greenPerCb, greenPerCr, bluePerCb;

    public YuvKernel(TSamples samples, TCurve curve, FrameFormat format, Picture picture)
    {
        (this.samples, this.curve, this.picture, scale) = (samples, curve, picture, new(format));
        (chromaWidth, chromaHeight) = (format.ChromaWidth, format.ChromaHeight);
        cbPlane = format.Width * format.Height;
        crPlane = cbPlane + chromaWidth * chromaHeight;
        alphaPlane = format.Pixels.Alpha ? crPlane + chromaWidth * chromaHeight : 0;
        neutral = 1 << (format.Pixels.Bits - 1);

        ChromaSiting siting = format.Colour.Siting;
        columnShift = format.Pixels.Layout == PixelLayout.Yuv444 ? 0 : 1;
        chromaPerColumn = 1f / (1 << columnShift);
        firstColumn = columnShift == 1 && siting is ChromaSiting.Centre or ChromaSiting.Top or ChromaSiting.Bottom ? -0.25f : 0;
        (chromaRowsPerPair, upperWeight, weightStep) = format.Pixels.Layout != PixelLayout.Yuv420 ? (2, 0f, 1f) : siting switch
        {
            ChromaSiting.Top or ChromaSiting.TopLeft => (1, 0.5f, 0.5f),
            ChromaSiting.Bottom or ChromaSiting.BottomLeft => (1, 0f, 0.5f),
            _ => (1, 0.25f, 0.5f),
        };

        (double red, double blue) = format.Colour.Matrix switch
        {
            YuvMatrix.Bt601 => (0.299, 0.114),
            YuvMatrix.Bt2020 => (0.2627, 0.0593),
            YuvMatrix.Smpte240 => (0.212, 0.087),
            YuvMatrix.Fcc => (0.30, 0.11),
            _ => (0.2126, 0.0722),
        };
        redPerCr = (float)(2 * (1 - red) * scale.Chroma);
        bluePerCb = (float)(2 * (1 - blue) * scale.Chroma);
        greenPerCr = (float)(-red * redPerCr / (1 - red - blue));
        greenPerCb = (float)(-blue * bluePerCb / (1 - red - blue));
    }

    public void Launch(Engine engine)
    {
        // A vector reads a window of chroma as wide as itself.
        if (chromaWidth >= 16)
            engine.Launch(this, picture.Width, picture.Height / 2 + 1);
        else
            engine.LaunchEach(this, picture.Width, picture.Height / 2 + 1);
    }

    [MethodImpl(AggressiveInlining)]
    public void Run<T>(int x, int y)
        where T : struct, ILanes<T>
    {
        int window = Math.Max(0, Math.Min((x - columnShift) >> columnShift, chromaWidth - T.Count));
        T position = T.Max(T.MulAdd(T.Index + x, chromaPerColumn, firstColumn), 0f) - window;
        T left = T.Floor(position), right = T.Min(left + 1f, chromaWidth - 1 - window), fraction = position - left;

        int upper = Math.Max(y * chromaRowsPerPair - 1, 0) * chromaWidth + window;
        int lower = Math.Min(y * chromaRowsPerPair, chromaHeight - 1) * chromaWidth + window;
        T cbUpper = Chroma(cbPlane + upper, left, right, fraction), cbStep = Chroma(cbPlane + lower, left, right, fraction) - cbUpper;
        T crUpper = Chroma(crPlane + upper, left, right, fraction), crStep = Chroma(crPlane + lower, left, right, fraction) - crUpper;
        cbUpper -= neutral;
        crUpper -= neutral;

        int last = Math.Min(2 * y, picture.Height - 1);
        T weight = y == 0 ? upperWeight + weightStep : upperWeight;
        for (int row = Math.Max(2 * y - 1, 0); row <= last; row++, weight += weightStep)
        {
            T cb = T.MulAdd(cbStep, weight, cbUpper), cr = T.MulAdd(crStep, weight, crUpper);
            T luma = scale.Apply(samples.Load<T>(row * picture.Width + x));
            var signal = new Rgb<T>(T.MulAdd(cr, redPerCr, luma), T.MulAdd(cb, greenPerCb, T.MulAdd(cr, greenPerCr, luma)), T.MulAdd(cb, bluePerCb, luma));
            if (alphaPlane != 0)
                signal = signal.AtMost(1f) * (samples.Load<T>(alphaPlane + row * picture.Width + x) * scale.Alpha);
            picture.StoreCodes(x, row, curve.ToCodes(signal));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private T Chroma<T>(int window, T left, T right, T fraction)
        where T : struct, ILanes<T>
    {
        T first = samples.LoadNear(window, left);
        return T.MulAdd(samples.LoadNear(window, right) - first, fraction, first);
    }
}
