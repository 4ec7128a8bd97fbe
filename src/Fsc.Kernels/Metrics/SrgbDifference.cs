namespace Fsc.Kernels;

/// <summary>
/// The root mean square difference of red, green and blue as sRGB signals, on which plain PSNR rests.
/// </summary>
internal readonly struct SrgbDifference : IDifference
{
    // From light to an sRGB signal (IEC 61966-2-1): 12.92 L in the toe, and 1.055 L^(1/2.4) − 0.055 above it.
    public const float ToeEnd = 0.0031308f;
    public const float ToeSlope = 12.92f;
    public const double Gamma = 2.4;
    public const double Gain = 1.055;
    public const float Offset = 0.055f;

    // A kernel's struct cannot be empty on every GPU.
    private readonly float perColour;

    public SrgbDifference() => perColour = 1 / MathF.Sqrt(3);

    /// <summary>The signal of light, which is clipped at white.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static T Signal<T>(T light)
        where T : struct, ILanes<T>
    {
        T clipped = T.AtMost(T.AtLeast(light, 0f), 1f);
        T aboveToe = T.MulAdd(LaneMath.Pow<T>(clipped, (float)(1 / Gamma)), (float)Gain, -Offset);
        return T.IfLess(clipped, ToeEnd, clipped * ToeSlope, aboveToe);
    }

    [MethodImpl(AggressiveInlining)]
    public T Between<T>(in Rgb<T> first, in Rgb<T> second)
        where T : struct, ILanes<T> => LaneMath.Length(Signals(second) - Signals(first)) * perColour;

    [MethodImpl(AggressiveOptimization)]
    private static Rgb<T> Signals<T>(in Rgb<T> light)
        where T : struct, ILanes<T> => new(Signal(light.R), Signal(light.G), Signal(light.B));
}
