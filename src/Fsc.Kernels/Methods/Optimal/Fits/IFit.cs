namespace Fsc.Kernels;

/// <summary>A pixel solver with its derivative. Of several fields, field 1 is the dominant one.</summary>
/// <remarks>
/// The fits' formulas share these symbols. w is the light that is needed, and field f has the backlight Lf and the
/// transmittance tf. A transmittance that is clamped at 0 or 1 does not follow the lights.
/// </remarks>
internal interface IFit : IPixelFit
{
    /// <summary>Takes the gradients by a sample's transmittances back to its lights.</summary>
    /// <returns>The gradient by the light that is needed.</returns>
    Rgb<T> Backpropagate<T>(in Samples samples, int index, in Rgb<T> needed)
        where T : struct, ILanes<T>;
}
