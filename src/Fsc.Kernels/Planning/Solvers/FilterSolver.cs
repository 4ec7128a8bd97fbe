namespace Fsc.Kernels;

/// <summary>
/// LC compensation for one field behind colour filters: transmittance is the target over the backlight.
/// </summary>
internal readonly struct FilterSolver(
    DisplayModel display,
    FilterSubpixels filters,
    LcCompensation compensation,
    LcClipping clipping,
    bool toneMap = false
) : IPlainSolver
{
    /// <summary>The transmittance above which soft clipping compresses. The value is our own.</summary>
    public const float Knee = 0.75f;

    // Keeps the soft-clipping curve finite over a backlight that is off.
    private const float GreatestTransmittance = 1e9f;

    private readonly float leak = compensation == LcCompensation.Colour ? (float)display.Panel.Leak : 0;
    private readonly float redLuminance = (float)display.Primaries.ToXyz().Row2.X;
    private readonly float blueLuminance = (float)display.Primaries.ToXyz().Row2.Z;
    private readonly int byLuminance = compensation == LcCompensation.Luminance ? 1 : 0;
    private readonly int whiteLeds = display.Backlight.Leds == LedKind.White ? 1 : 0;
    private readonly int ignoresLight = compensation == LcCompensation.None ? 1 : 0;
    private readonly int clipsSoftly = clipping == LcClipping.Soft ? 1 : 0;
    private readonly int toneMaps = toneMap ? 1 : 0;

    /// <summary>The level of the picture that a drive of 1 gives.</summary>
    public float LightScale
    {
        [MethodImpl(AggressiveInlining)]
        get;
        init;
    } = 1;

    [MethodImpl(AggressiveInlining)]
    public void Solve<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        Rgb<T> target = pixel.Target;

        // The light to compensate for. White LEDs give the same in every channel, so one is read.
        Rgb<T> light = Rgb<T>.Grey(pixel.Light(0, 1));
        Rgb<T> transmittance;
        if (ignoresLight != 0)
            light = Rgb<T>.Grey(1f);
        else if (whiteLeds == 0)
            light = new(pixel.Light(0, 0), light.G, pixel.Light(0, 2));
        if (byLuminance != 0)
            light = Rgb<T>.Grey(light.Dot(new(redLuminance, 1 - redLuminance - blueLuminance, blueLuminance)));

        light *= LightScale;
        if (whiteLeds != 0)
            transmittance = target * ((T)1f / light.G);
        else
            transmittance = target / light;
        if (clipsSoftly + toneMaps != 0)
            transmittance *= Gain(transmittance, target, light.Smallest(), filters, clipsSoftly, toneMaps);

        // A closed cell still passes the leak, so map transmittances from leak..1 to 0..1.
        T scale = 1 / (1 - leak);
        filters.Show(ref pixel, Rgb<T>.Grey(scale * -leak).Plus(transmittance, scale));
    }

    /// <summary>Tone mapping and soft clipping, as one factor for all three channels, so that hue holds.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static T Gain<T>(
        Rgb<T> transmittance,
        Rgb<T> target,
        T light,
        FilterSubpixels filters,
        int clipsSoftly,
        int toneMaps
    )
        where T : struct, ILanes<T>
    {
        T gain = 1f;
        T level = target.Largest();
        if (toneMaps != 0)
        {
            // Hammer 2014, Eq. 3.17 and 3.18: the light beyond what this colour needs at full level brightens it. The
            // gain fades in by a smoothstep from black to half of white, our own choice, so that dark pixels stay dark.
            T spare = T.Max(light * level / (filters.Need(target) + Floors.Divisor) - 1f, 0f);
            T ramp = T.Min(level * 2f, 1f);
            gain = T.MulAdd(spare, ramp * ramp * (3f - ramp * 2f), 1f);
        }

        if (clipsSoftly == 0)
            return gain;

        // Above the knee, the excess e becomes e / (1 + compression × e), which starts with a gradient of 1. The
        // compression is such that white under this light, or this pixel if it needs more, comes to exactly 1. Under
        // full light the compression is 0.
        T peak = T.Min(filters.Need(transmittance) * gain, GreatestTransmittance);
        T excess = T.Max(peak - Knee, 0f);
        T compression = (T)(1 / (1 - Knee)) - (T)1f / (T.Max((T)1f / light, T.Max(peak, 1f)) - Knee);
        return gain * (T.Min(peak, Knee) + excess / T.MulAdd(compression, excess, 1f)) / T.Max(peak, Floors.Divisor);
    }
}
