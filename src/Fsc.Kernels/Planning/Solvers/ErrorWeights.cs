namespace Fsc.Kernels;

/// <summary>How much an error in each colour counts, for solvers that fit by least squares.</summary>
internal static class ErrorWeights
{
    // The weights and the offset are our own. Red's weight is 1. The three are near to luminance, but with enough blue
    // that a blue pixel is not matched by a trace of green.
    public const float GreenWeight = 2f;
    public const float BlueWeight = 0.5f;

    // Below about a hundredth of white, a channel's weight stops growing.
    private const float DarkOffset = 0.01f;

    [MethodImpl(AggressiveInlining)]
    public static T Brightness<T>(in Rgb<T> light)
        where T : struct, ILanes<T> => T.MulAdd(light.G, GreenWeight, T.MulAdd(light.B, BlueWeight, light.R));

    /// <summary>
    /// Weights in proportion to 1 / (wanted + offset), because an error shows most in the darkest channel. All are
    /// multiplied by the product of the three divisors, which saves the divisions.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> Of<T>(in Rgb<T> wanted)
        where T : struct, ILanes<T>
    {
        Rgb<T> level = wanted + Rgb<T>.Grey(DarkOffset);
        return new(level.G * level.B, level.R * level.B * GreenWeight, level.R * level.G * BlueWeight);
    }

    /// <summary>Takes a gradient by the weights of <see cref="Of"/> back to the wanted colour.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static Rgb<T> Backpropagate<T>(in Rgb<T> wanted, in Rgb<T> byWeights)
        where T : struct, ILanes<T>
    {
        Rgb<T> level = wanted + Rgb<T>.Grey(DarkOffset);
        Rgb<T> by = new(byWeights.R, byWeights.G * GreenWeight, byWeights.B * BlueWeight);
        return new(by.G * level.B + by.B * level.G, by.R * level.B + by.B * level.R, by.R * level.G + by.G * level.R);
    }

    /// <summary>
    /// The square roots of the weights, scaled to a length of 1. Colours times these need no weights.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> Roots<T>(in Rgb<T> wanted)
        where T : struct, ILanes<T>
    {
        Rgb<T> weight = Of(wanted);
        weight *= 1f / weight.Sum();
        return new(T.Sqrt(weight.R), T.Sqrt(weight.G), T.Sqrt(weight.B));
    }
}
