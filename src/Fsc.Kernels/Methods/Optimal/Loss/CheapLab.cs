namespace Fsc.Kernels;

/// <summary>A stand-in for CIEDE2000 that is cheap to differentiate. Its form and its constants are our own.</summary>
/// <remarks>
/// With f(v) = 38 v + 56 v / (v + 0.09) in the place of CIELAB's 116 v^⅓:
/// <code>
/// L = f(Y), a = 1.5 × 500/116 × (f(X) − f(Y)), b = 1.15 × 200/116 × (f(Y) − f(Z))
/// ΔE² = 0.7 ΔL² + (k ΔL² + ΔC²) / (1 + (C / vivid chroma)²) + ΔH² / (1 + (C / vivid hue)²)
/// </code>
/// C is the chroma of the two colours' mean. ΔC is the part of (Δa, Δb) along that mean, and ΔH the part across it.
/// </remarks>
internal readonly struct CheapLab(DisplayModel display, OptimiserTuning tuning)
{
    private const float Slope = 38;
    private const float Rise = 56;
    private const float Knee = 0.09f;

    /// <summary>
    /// On a display that is brighter than so many cd/m², the knee keeps its luminance, so shadows count as much.
    /// </summary>
    private const double SdrPeak = 200;

    /// <summary>Stands for CIEDE2000's 1 / SL², which runs from 1 at mid grey to a third at black and white.</summary>
    private const float Lightness = 0.7f;

    private const float RedGreen = 1.5f * 500 / 116;
    private const float YellowBlue = 1.15f * 200 / 116;

    private readonly ColourMatrix toXyz = new(RelativeXyz(display.Primaries));
    private readonly ColourMatrix toXyzTransposed = new(RelativeXyz(display.Primaries).Transposed());
    private readonly float chromaRate = 1 / (4 * tuning.VividChroma * tuning.VividChroma);
    private readonly float hueRate = 1 / (4 * tuning.VividHue * tuning.VividHue);
    private readonly float knee = Knee * (float)Math.Min(1, SdrPeak / display.PeakLuminance);

    /// <summary>L, a and b, held in R, G and B.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Rgb<T> Of<T>(in Rgb<T> light)
        where T : struct, ILanes<T> => Lab(light, out _);

    /// <summary>ΔE², with the weight <paramref name="lightness"/> as k, and if asked its gradient.</summary>
    [MethodImpl(AggressiveOptimization)]
    public T Squared<T>(in Rgb<T> wanted, in Rgb<T> seen, float lightness, int differentiate, out Rgb<T> bySeen)
        where T : struct, ILanes<T>
    {
        Rgb<T> lab = Lab(seen, out Rgb<T> slopes);
        Rgb<T> delta = lab - wanted;
        T sumA = lab.G + wanted.G;
        T sumB = lab.B + wanted.B;
        T sumSquared = T.MulAdd(sumA, sumA, sumB * sumB);
        T overChroma = T.MulAdd(sumSquared, chromaRate, 1f);
        T overHue = T.MulAdd(sumSquared, hueRate, 1f);
        T perBoth = 1f / (overChroma * overHue);
        T radial = T.MulAdd(delta.G, sumA, delta.B * sumB);
        T ofRadial = radial * (hueRate - chromaRate);
        T extra = delta.R * delta.R * lightness;
        T planar = T.MulAdd(delta.G, delta.G, delta.B * delta.B);
        T colour = T.MulAdd(extra, overHue, T.MulAdd(planar, overChroma, radial * ofRadial)) * perBoth;
        T squared = T.MulAdd(delta.R * Lightness, delta.R, colour);
        if (differentiate == 0)
        {
            bySeen = default;
            return squared;
        }

        T bySum = T.MulAdd(
            T.MulAdd(colour, -overChroma, extra),
            hueRate,
            T.MulAdd(colour, -overHue, planar) * chromaRate
        );
        T byX =
            T.MulAdd(sumA, bySum, T.MulAdd(delta.G, overChroma, lab.G * (ofRadial + ofRadial)))
            * perBoth
            * (2 * RedGreen);
        T byZ =
            T.MulAdd(sumB, bySum, T.MulAdd(delta.B, overChroma, lab.B * (ofRadial + ofRadial)))
            * perBoth
            * (-2 * YellowBlue);
        T byY = delta.R * T.MulAdd(overHue * perBoth, 2 * lightness, 2 * Lightness) - byX - byZ;
        bySeen = toXyzTransposed.Apply(new Rgb<T>(byX, byY, byZ) * slopes);
        return squared;
    }

    private static Matrix3 RelativeXyz(Primaries primaries) =>
        Matrix3.Diagonal(primaries.White.ToXyz()).Inverse() * primaries.ToXyz();

    [MethodImpl(AggressiveInlining)]
    private Rgb<T> Lab<T>(in Rgb<T> light, out Rgb<T> slopes)
        where T : struct, ILanes<T>
    {
        Rgb<T> xyz = toXyz.Apply(light);
        Rgb<T> perSum = Rgb<T>.Grey(1f) / (xyz + Rgb<T>.Grey(knee));
        Rgb<T> f = xyz * Rgb<T>.Grey(Slope).Plus(perSum, Rise);
        slopes = Rgb<T>.Grey(Slope).Plus(perSum * perSum, Rise * knee);
        return new(f.G, (f.R - f.G) * RedGreen, (f.G - f.B) * YellowBlue);
    }
}
