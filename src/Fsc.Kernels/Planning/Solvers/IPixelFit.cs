namespace Fsc.Kernels;

/// <summary>
/// A pixel solver that is told the light that is needed, so that a slow LC's old state can be taken off.
/// </summary>
internal interface IPixelFit
{
    /// <summary>Sets a pixel's transmittances so that its fields add up to the light that is needed.</summary>
    void Show<T, TPixel>(ref TPixel pixel, in Rgb<T> needed)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>;
}
