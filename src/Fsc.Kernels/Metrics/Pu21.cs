namespace Fsc.Kernels;

/// <summary>
/// The root mean square difference of red, green and blue in PU21 (Mantiuk and Azimi 2021), with the parameters for
/// banding and glare that they advise.
/// </summary>
internal readonly struct Pu21(DisplayModel display) : IDifference
{
    /// <summary>
    /// The peak signal of the PSNR: about the value of 100 cd/m², so that decibels are like those of 8-bit pictures.
    /// </summary>
    public const double PeakSignal = 256;

    // The encoding holds between these luminances, in cd/m².
    private const float Darkest = 0.005f;
    private const float Brightest = 10_000;

    // V = p₇ (((p₁ + p₂ Y^p₄) / (1 + p₃ Y^p₄))^p₅ − p₆). The offset p₆ cancels in a difference.
    private const float P1 = 0.353487901f;
    private const float P2 = 0.3734658629f;
    private const float P3 = 8.277049286e-5f;
    private const float P4 = 0.9062562627f;
    private const float P5 = 0.09150303166f;
    private const float P7 = 596.3148142f;

    private const float Sqrt3 = 1.7320508f;

    private readonly float white = (float)display.PeakLuminance;

    [MethodImpl(AggressiveInlining)]
    public T Between<T>(in Rgb<T> first, in Rgb<T> second)
        where T : struct, ILanes<T> => LaneMath.Length(Encode(second * white) - Encode(first * white)) * (P7 / Sqrt3);

    [MethodImpl(AggressiveOptimization)]
    private static Rgb<T> Encode<T>(in Rgb<T> luminance)
        where T : struct, ILanes<T> => new(Encode(luminance.R), Encode(luminance.G), Encode(luminance.B));

    [MethodImpl(AggressiveOptimization)]
    private static T Encode<T>(T luminance)
        where T : struct, ILanes<T>
    {
        T power = LaneMath.Pow<T>(T.AtMost(T.AtLeast(luminance, Darkest), Brightest), P4);
        return LaneMath.Pow<T>(T.MulAdd(power, P2, P1) / T.MulAdd(power, P3, 1f), P5);
    }
}
