namespace Fsc.Kernels;

/// <summary>
/// The figures by which local dimming is judged. Each is null where the frames or the display do not define it.
/// </summary>
public sealed record DimmingFigures
{
    /// <summary>
    /// The share of pixels in which a colour falls short of the target by more than 2% of it plus 0.002.
    /// </summary>
    public double Clipped { get; init; }

    /// <summary>The mean luminance of the pixels that should be black, in cd/m².</summary>
    public double? BlackLevel { get; init; }

    /// <summary>The luminance of the brightest such pixel less that of the darkest, in cd/m².</summary>
    public double? Halo { get; init; }

    /// <summary>The greatest luminance on the screen over the least.</summary>
    public double? Contrast { get; init; }

    /// <summary>
    /// The mean absolute change in the backlight since the frame measured before (Hammer 2014, Eq. 3.13), summed over
    /// fields.
    /// </summary>
    /// <remarks>
    /// Frames that are shown but not measured do not count. So where each input frame is held, this is the change from
    /// one input frame to the next, and not the little that is left between two copies. For the change between
    /// successive frames on the screen, measure both.
    /// </remarks>
    public double? BacklightChange { get; init; }

    /// <summary>The display's power by its own model, summed over its LEDs, each at its own drive.</summary>
    public double? Watts { get; init; }

    /// <summary>What the LEDs draw in their brightest field, by <see cref="Backlight.Current"/>.</summary>
    public double? Amps { get; init; }

    /// <summary>
    /// The LEDs' power for a given luminance of white, counting what the filters absorb and each LED's efficacy. Plain
    /// RGB without filters is 1, and a full-on backlight behind RGB filters 3.
    /// </summary>
    public double PowerAtEqualLuminance { get; init; }
}
