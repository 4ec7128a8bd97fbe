namespace Fsc.Kernels;

/// <summary>
/// PQ, HLG or scene-linear signals as absolute light in the display's gamut, then brought within its peak by BT.2390.
/// </summary>
/// <remarks>
/// For iCAM06, which needs the whole picture first, the codes hold the logarithm of the absolute light instead.
/// </remarks>
internal readonly struct HdrSignal : ISignalCurve
{
    // The intervals of each table, which is interpolated linearly.
    private const int Steps = 4096;

    // Logarithmic codes span 40 octaves, from 2⁻¹⁶ cd/m².
    private const float LeastLog = -16;
    private const float CodesPerOctave = Picture.TopCode / 40;

    // BT.2100: HLG's system gamma is 1.2 at a peak of 1000 cd/m², and rises by 0.42 for ten times the peak.
    private const double HlgNominalPeak = 1000;
    private const double HlgNominalGamma = 1.2;
    private const double HlgGammaPerDecade = 0.42;

    // BT.2100: the luminance of the scene, on which the system gamma acts.
    private const float Bt2100Red = 0.2627f;
    private const float Bt2100Green = 0.678f;
    private const float Bt2100Blue = 0.0593f;

    // Floors that only keep black from a division by zero or a logarithm of it.
    private const double LeastLevel = 1e-12;
    private const float LeastLuminance = 1e-20f;
    private const float LeastLoggedLight = 1e-9f;

    private readonly View<float> toLight;
    private readonly View<float> gains;
    private readonly ColourMatrix toDisplay;
    private readonly float unitLuminance;
    private readonly float systemGamma;
    private readonly float contentPeak;
    private readonly float redLuminance;
    private readonly float blueLuminance;
    private readonly int isTabulated;
    private readonly int isLogarithmic;

    public HdrSignal(Workspace memory, HdrCurve curve, Primaries primaries, DisplayModel display)
    {
        double displayPeak = display.PeakLuminance;
        double hlgPeak = Math.Max(displayPeak, HlgNominalPeak);

        // In cd/m²: what the curve's light 1 stands for, and the most that the content holds.
        (double unit, double top) = curve switch
        {
            PqCurve pq => (PqCurve.MaxLuminance, pq.ContentPeak),
            SceneLinearCurve linear => (linear.White, PqCurve.MaxLuminance),
            _ => (hlgPeak, hlgPeak),
        };
        Limits.Require("The content's peak luminance", top, 1, PqCurve.MaxLuminance);
        Limits.Require("The luminance of linear white", unit, 1e-6, 1e9);
        unitLuminance = (float)unit;
        contentPeak = (float)top;
        systemGamma =
            curve is HlgCurve ? (float)(HlgNominalGamma + HlgGammaPerDecade * Math.Log10(hlgPeak / HlgNominalPeak)) : 1;
        toDisplay = new(primaries.To(display.Primaries));
        isTabulated = curve is SceneLinearCurve ? 0 : 1;
        isLogarithmic = curve.ToneMapping == ToneMapping.Icam06 ? 1 : 0;
        redLuminance = (float)display.Primaries.ToXyz().Row2.X;
        blueLuminance = (float)display.Primaries.ToXyz().Row2.Z;
        toLight = Table(curve.ToLinear);
        gains = Table(ToneMapGain);

        // The gain from cd/m² to the display's light. The table goes by the fourth root of the level, which spends
        // more of its entries on dark tones.
        double ToneMapGain(double fourthRoot)
        {
            double light = Math.Max(Math.Pow(fourthRoot, 4), LeastLevel) * top;
            return PqCurve.Compress(light, top, displayPeak) / light / displayPeak;
        }

        // Both ends of the range, and the spare entry that interpolation reads.
        View<float> Table(Func<double, double> value) =>
            memory.Upload<float>([
                .. Enumerable.Range(0, Steps + 2).Select(i => (float)value(Math.Min(1, (double)i / Steps))),
            ]);
    }

    /// <summary>The light in cd/m² for a logarithmic code.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T FromLogCode<T>(T code)
        where T : struct, ILanes<T> => LaneMath.Exp2(T.MulAdd(code, 1 / CodesPerOctave, LeastLog));

    [MethodImpl(AggressiveOptimization)]
    public Rgb<T> ToCodes<T>(in Rgb<T> signal)
        where T : struct, ILanes<T>
    {
        Rgb<T> light = signal;
        if (isTabulated != 0)
            light = new(Lookup(toLight, signal.R), Lookup(toLight, signal.G), Lookup(toLight, signal.B));
        if (systemGamma > 1)
            light *= Power(light.Dot(new(Bt2100Red, Bt2100Green, Bt2100Blue)), systemGamma - 1);
        light = IntoGamut(toDisplay.Apply(light * unitLuminance), redLuminance, blueLuminance);
        if (isLogarithmic != 0)
            return new(ToLogCode(light.R), ToLogCode(light.G), ToLogCode(light.B));

        // One gain for all three colours keeps the hue. Light above the content's peak is scaled down to it.
        T level = light.Largest() / contentPeak;
        return Picture.ToCodes(light * (Lookup(gains, T.Sqrt(T.Sqrt(level))) / T.Max(level, 1f)));
    }

    /// <summary>Moves a colour towards the grey of its own luminance, until none of it is negative.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static Rgb<T> IntoGamut<T>(Rgb<T> light, float redLuminance, float blueLuminance)
        where T : struct, ILanes<T>
    {
        var weights = new Rgb<T>(redLuminance, 1 - redLuminance - blueLuminance, blueLuminance);
        T luminance = T.Max(light.Dot(weights), LeastLuminance);
        T least = T.Min(light.Smallest(), 0f);
        return ((light - Rgb<T>.Grey(least)) * (luminance / (luminance - least))).AtLeast(0f);
    }

    [MethodImpl(AggressiveOptimization)]
    private static T Lookup<T>(View<float> table, T share)
        where T : struct, ILanes<T> => LaneMath.Interpolate(table, 0, LaneMath.Clamp(share) * Steps);

    [MethodImpl(AggressiveOptimization)]
    private static T Power<T>(T value, float exponent)
        where T : struct, ILanes<T> => LaneMath.Pow<T>(value, exponent);

    /// <summary>The code for light in cd/m², plus a half so that storing it rounds.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static T ToLogCode<T>(T light)
        where T : struct, ILanes<T> =>
        T.Min(
            T.Max((LaneMath.Log2(T.AtLeast(light, LeastLoggedLight)) - LeastLog) * CodesPerOctave, 0f),
            Picture.TopCode
        ) + 0.5f;
}
