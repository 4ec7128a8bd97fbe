namespace Fsc.Kernels;

/// <summary>
/// The terms <b>error</b> and <b>breakup</b>: the difference between a pixel's target and what a still or a moving eye
/// gathers there.
/// </summary>
/// <remarks>
/// The cost is linear × (√(ΔE² + rounding²) − rounding) + square × ΔE². The rounding keeps it smooth at 0, and the
/// square makes one large error worse than many small ones.
/// </remarks>
internal readonly struct EyeTerm(float linear, float square, float rounding, float lightness)
{
    public static EyeTerm Error(IOptimalSettings method, OptimiserTuning tuning)
    {
        float weight = (float)method.ErrorWeight;
        return new(weight * tuning.ErrorLinear, weight * tuning.ErrorSquare, tuning.ErrorRounding, lightness: 0);
    }

    public static EyeTerm Breakup(IOptimalSettings method, OptimiserTuning tuning) =>
        new((float)method.BreakupWeight * tuning.BreakupLinear, 0, tuning.BreakupRounding, tuning.BreakupLightness);

    /// <summary>Returns the term's value, and if asked its gradient by the colour that is seen.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Evaluate<T>(in CheapLab lab, in Rgb<T> wanted, in Rgb<T> seen, int differentiate, out Rgb<T> bySeen)
        where T : struct, ILanes<T>
    {
        T squared = lab.Squared(wanted, seen, lightness, differentiate, out bySeen);
        T rounded = T.Sqrt(squared + rounding * rounding);
        bySeen *= (T)(0.5f * linear) / rounded + square;
        return T.MulAdd(rounded - rounding, linear, squared * square);
    }
}
