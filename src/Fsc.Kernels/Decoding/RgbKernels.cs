namespace Fsc.Kernels;

/// <summary>Where a pixel's samples lie in a frame of R′G′B′ or grey.</summary>
internal static class RgbSamples
{
    /// <summary>The samples from one pixel to the next.</summary>
    public static int StepOf(FrameFormat format) =>
        !format.Pixels.IsInterleaved ? 1
        : format.Pixels.Layout is PixelLayout.Rgb or PixelLayout.Bgr ? 3
        : 4;

    /// <summary>The places of the first pixel's samples.</summary>
    public static (int Red, int Green, int Blue, int Alpha) StartsOf(FrameFormat format)
    {
        int plane = format.Width * format.Height;
        return format.Pixels.Layout switch
        {
            PixelLayout.Grey => (0, 0, 0, plane),
            PixelLayout.PlanarGbr => (2 * plane, 0, plane, 3 * plane),
            PixelLayout.Bgr or PixelLayout.Bgrx => (2, 1, 0, 3),
            _ => format.Pixels.IsInterleaved ? (0, 1, 2, 3) : (0, plane, 2 * plane, 3 * plane),
        };
    }
}

/// <summary>Decodes planes of R′, G′ and B′, or one plane of grey.</summary>
internal readonly struct PlanarKernel<TSamples, TCurve> : IKernel
    where TSamples : struct, ISamples
    where TCurve : struct, ISignalCurve
{
    private readonly TSamples samples;
    private readonly TCurve curve;
    private readonly Picture picture;
    private readonly SignalScale scale;

    // Where each plane starts, in samples.
    private readonly int redPlane;
    private readonly int greenPlane;
    private readonly int bluePlane;
    private readonly int alphaPlane;

    public PlanarKernel(TSamples samples, TCurve curve, FrameFormat format, Picture picture)
    {
        this.samples = samples;
        this.curve = curve;
        this.picture = picture;
        scale = new(format);
        (redPlane, greenPlane, bluePlane, alphaPlane) = RgbSamples.StartsOf(format);
    }

    [MethodImpl(AggressiveInlining)]
    public void Run<T>(int x, int y)
        where T : struct, ILanes<T>
    {
        int index = y * picture.Width + x;
        Rgb<T> signal = scale.Apply(
            new Rgb<T>(
                samples.Load<T>(redPlane + index),
                samples.Load<T>(greenPlane + index),
                samples.Load<T>(bluePlane + index)
            )
        );
        if (scale.Alpha > 0)
            signal *= T.Min(samples.Load<T>(alphaPlane + index) * scale.Alpha, 1f);
        picture.StoreCodes(x, y, curve.ToCodes(signal, curve.Power<T>()));
    }
}

/// <summary>Decodes pixels of three or four bytes.</summary>
internal readonly struct InterleavedKernel<TCurve>(View<byte> bytes, TCurve curve, FrameFormat format, Picture picture)
    : IKernel
    where TCurve : struct, ISignalCurve
{
    private readonly SignalScale scale = new(format);
    private readonly int pixelBytes = RgbSamples.StepOf(format);
    private readonly int isBlueFirst = RgbSamples.StartsOf(format).Blue == 0 ? 1 : 0;

    [MethodImpl(AggressiveInlining)]
    public void Run<T>(int x, int y)
        where T : struct, ILanes<T>
    {
        Rgb<T> signal = scale.Apply(
            T.LoadInterleaved(bytes, (y * picture.Width + x) * pixelBytes, pixelBytes, out T alpha)
        );
        if (isBlueFirst != 0)
            signal = new(signal.B, signal.G, signal.R);
        if (scale.Alpha > 0)
            signal *= alpha * scale.Alpha;
        picture.StoreCodes(x, y, curve.ToCodes(signal, curve.Power<T>()));
    }
}
