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

    /// <summary>Returns the term's value at a solved pixel, and adds its gradient to the samples' if asked.</summary>
    [MethodImpl(AggressiveOptimization)]
    public T Evaluate<T>(
        in Samples samples,
        in CheapLab lab,
        in EyePath path,
        in Rgb<T> wanted,
        T weight,
        int differentiate
    )
        where T : struct, ILanes<T>
    {
        if (linear + square == 0)
            return 0f;
        T squared = lab.Squared(wanted, samples.Seen<T>(path), lightness, out Rgb<T> bySeen);
        T rounded = T.Sqrt(squared + rounding * rounding);
        if (differentiate != 0)
            samples.AddBySeen(path, bySeen * ((T)(0.5f * linear) / rounded + square) * weight);
        return T.MulAdd(rounded - rounding, linear, squared * square) * weight;
    }
}
