namespace Fsc.Kernels;

/// <summary>ΔE ITP (ITU-R BT.2124), through the ICtCp of ITU-R BT.2100.</summary>
internal readonly struct Itp(DisplayModel display) : IDifference
{
    // BT.2124 scales the distance so that 1 is a just noticeable difference, and takes T as half of Ct.
    private const double JndScale = 720;
    private const double TPerCt = 0.5;

    // BT.2100 gives both matrices as whole numbers over 4096.
    private const double Denominator = 4096;

    private static readonly Matrix3 Bt2020ToLms = new(new(1688, 2146, 262), new(683, 2951, 462), new(99, 309, 3688));
    private static readonly Matrix3 LmsToIctcp = new(
        new(2048, 2048, 0),
        new(6610, -13613, 7003),
        new(17933, -17390, -543)
    );

    private readonly ColourMatrix toLms = new(
        Matrix3.Diagonal(new Triple(1, 1, 1).Times(display.PeakLuminance / PqCurve.MaxLuminance / Denominator))
            * Bt2020ToLms
            * display.Primaries.To(Primaries.Bt2020)
    );

    private readonly ColourMatrix toItp = new(
        Matrix3.Diagonal(new Triple(1, TPerCt, 1).Times(JndScale / Denominator)) * LmsToIctcp
    );

    // The last matrix is linear, so it is applied once, to the difference.
    [MethodImpl(AggressiveInlining)]
    public T Between<T>(in Rgb<T> first, in Rgb<T> second)
        where T : struct, ILanes<T> => LaneMath.Length(toItp.Apply(ConeSignals(second) - ConeSignals(first)));

    /// <summary>L′, M′ and S′: the red, green and blue cones' responses as PQ signals.</summary>
    [MethodImpl(AggressiveOptimization)]
    private Rgb<T> ConeSignals<T>(in Rgb<T> light)
        where T : struct, ILanes<T>
    {
        Rgb<T> cones = toLms.Apply(light);
        return new(ToPqSignal(cones.R), ToPqSignal(cones.G), ToPqSignal(cones.B));
    }

    /// <summary><see cref="PqCurve.ToSignal"/> over lanes, for light with 10,000 cd/m² at 1.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static T ToPqSignal<T>(T light)
        where T : struct, ILanes<T>
    {
        T power = LaneMath.Pow<T>(light, (float)PqCurve.M1);
        T ratio = T.MulAdd(power, (float)PqCurve.C2, (float)PqCurve.C1) / T.MulAdd(power, (float)PqCurve.C3, 1f);
        return LaneMath.Pow<T>(ratio, (float)PqCurve.M2);
    }
}
