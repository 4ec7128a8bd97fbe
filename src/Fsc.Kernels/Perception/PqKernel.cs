namespace Fsc.Kernels;

/// <summary>Turns a display's light into 16-bit Y′CbCr of ITU-R BT.2100: PQ, BT.2020 primaries, narrow range.</summary>
internal readonly struct PqKernel(DisplayModel display, View<float> light, View<ushort> codes, int pixels) : IKernel
{
    // BT.2100, Tables 6 and 9.
    private const float RedLuma = 0.2627f;
    private const float BlueLuma = 0.0593f;
    private const float Black = 16 * 256;
    private const float LumaRange = 219 * 256;
    private const float Neutral = 128 * 256;
    private const float ChromaRange = 224 * 256;

    private readonly ColourMatrix toBt2020 = new(
        Matrix3.Diagonal(new Triple(1, 1, 1).Times(display.PeakLuminance / PqCurve.MaxLuminance))
            * display.Primaries.To(Primaries.Bt2020)
    );

    [MethodImpl(AggressiveOptimization)]
    public void Run<T>(int x, int y)
        where T : struct, ILanes<T>
    {
        Rgb<T> linear = toBt2020.Apply(Rgb<T>.Load(light, x, pixels)).AtMost(1f);
        var signal = new Rgb<T>(Itp.ToPqSignal(linear.R), Itp.ToPqSignal(linear.G), Itp.ToPqSignal(linear.B));
        T luma = signal.Dot(new(RedLuma, 1 - RedLuma - BlueLuma, BlueLuma));

        // A store drops the fraction, so half a code is added.
        T.Store(codes, x, T.MulAdd(luma, LumaRange, Black + 0.5f));
        T.Store(codes, x + pixels, T.MulAdd(signal.B - luma, ChromaRange / (2 - 2 * BlueLuma), Neutral + 0.5f));
        T.Store(codes, x + 2 * pixels, T.MulAdd(signal.R - luma, ChromaRange / (2 - 2 * RedLuma), Neutral + 0.5f));
    }
}
