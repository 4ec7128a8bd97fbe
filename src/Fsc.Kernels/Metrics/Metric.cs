namespace Fsc.Kernels;

/// <summary>A measure of how different two pictures look, pixel by pixel.</summary>
/// <remarks><see cref="MetricList"/> defines each, and gives an application's own metrics further values.</remarks>
public enum Metric
{
    /// <summary>CIEDE2000, on which the standard figures rest.</summary>
    Ciede2000,

    /// <summary>CIE 1976 ΔE*ab.</summary>
    Cielab,

    /// <summary>CIE 1976 ΔE*uv.</summary>
    Cieluv,

    /// <summary>
    /// The distance in (L*, u′, v′) that Chen (2009) sums. L* runs to 100 and u′v′ to under 1, so it is nearly ΔL*.
    /// </summary>
    ChenLuv,

    /// <summary>CIE 1994 ΔE94 with the graphic arts weights, from the first picture to the second.</summary>
    Cie94,

    /// <summary>Δu′v′, the distance in chromaticity alone. Black counts as the display's white point.</summary>
    Uv,

    /// <summary>ΔE ITP (ITU-R BT.2124), at the display's peak luminance.</summary>
    Itp,

    /// <summary>S-CIELAB (Zhang and Wandell 1996): ΔE*ab after the eye's spatial filters.</summary>
    SCielab,

    /// <summary>
    /// The RCS breakup index (Shieh 2010): 10 |ΔA| + |ΔC₁| + |ΔC₂| of the opponent signals, after S-CIELAB's filters.
    /// </summary>
    Rcs,

    /// <summary>
    /// <see cref="Rcs"/> against the first picture's chromaticity at the second's luminance, so that coloured fringes
    /// count and mere blur does not. It is one plausible reading of Shieh's index, and gives his ranking of methods.
    /// </summary>
    RcsChroma,

    /// <summary>
    /// LDR-FLIP (Andersson and others 2020), from 0 to 1. It takes the display's viewing distance, or where that states
    /// none its authors' 67 pixels a degree.
    /// </summary>
    Flip,

    /// <summary>
    /// PU21-PSNR (Mantiuk and Azimi 2021), at the display's peak luminance. The figure is
    /// <see cref="DifferenceFigures.Psnr"/>; the map is the root mean square difference of the three encoded colours.
    /// </summary>
    Pu21Psnr,

    /// <summary>
    /// LabPSNR (Korhonen and others 2012). The figure is <see cref="DifferenceFigures.Psnr"/>; the map is ΔE*ab.
    /// </summary>
    LabPsnr,

    /// <summary>
    /// Plain PSNR, of both pictures as sRGB signals from 0 to 1. The map is the root mean square difference of the
    /// three colours.
    /// </summary>
    Psnr,

    /// <summary>
    /// SSIM (Wang and others 2004) of the same signals, as the mean over the three colours. The map is 1 − SSIM.
    /// </summary>
    Ssim,

    /// <summary>
    /// The share of the pixels where light in excess of the target stands out from the eye's own glare (Hammer 2014).
    /// The map is that excess as a multiple of the least that does.
    /// </summary>
    VisibleHalo,
}
