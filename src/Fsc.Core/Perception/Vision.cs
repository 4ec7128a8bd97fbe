namespace Fsc.Core;

/// <summary>Published limits of human vision.</summary>
public static class Vision
{
    // The glare formula of CIE 146:2002 holds from this angle on.
    private const double LeastGlareDegrees = 0.1;

    // Kelly (1979): sensitivity peaks at 45.9 / (speed + 2) radians a degree.
    private const double KellyPeakScale = 45.9;

    /// <summary>The fastest smooth pursuit, in degrees a second (Chen 2009).</summary>
    public static double FastestPursuit => 90;

    /// <summary>
    /// The gradient, as a share of the background in a degree, under which a zone's boundary is not seen (Chen 2009).
    /// </summary>
    public static double BoundaryGradient => Math.PI / 100;

    /// <summary>The default of FLIP's authors: a 4K monitor 0.7 m wide, seen from 0.7 m.</summary>
    internal static double FlipPixelsPerDegree => 3840 * Math.PI / 180;

    /// <summary>
    /// The glare of CIE 146:2002: veiling luminance over the illuminance that a source gives at the eye, in 1/sr.
    /// </summary>
    /// <param name="degrees">The angle from the source. It is held from 0.1 to 100.</param>
    /// <param name="age">The viewer's, in years.</param>
    /// <param name="pigment">From 0 for very dark eyes to 1.2 for very light ones.</param>
    public static double Glare(double degrees, double age = 25, double pigment = 0.5)
    {
        // The standard's general disability glare equation, over the angles for which it holds.
        double angle = Math.Clamp(degrees, LeastGlareDegrees, 100);
        return 10 / (angle * angle * angle)
            + (5 / (angle * angle) + 0.1 * pigment / angle) * (1 + Math.Pow(age / 62.5, 4))
            + 0.0025 * pigment;
    }

    /// <summary>A typical saccade, in degrees a second (Chen 2009).</summary>
    public static double SaccadeSpeed => 200;

    /// <summary>The rates in Hz at which red, green and blue fields stop flickering (Chen 2009, Table 3-1).</summary>
    public static Triple ColourFusion => new(30, 50, 35);

    /// <summary>
    /// The rate in Hz at which a light stops flickering: 9 log₁₀ L + 28 (Hsu, after Ferry and Porter).
    /// </summary>
    /// <param name="luminance">The mean luminance L, in cd/m².</param>
    public static double LuminanceFusion(double luminance) => Math.Max(0, 9 * Math.Log10(luminance) + 28);

    /// <summary>
    /// The spatio-velocity contrast sensitivity function (Kelly 1979): one over the least visible contrast.
    /// </summary>
    /// <param name="frequency">Cycles a degree.</param>
    /// <param name="speed">The pattern's speed over the retina, in degrees a second, above zero.</param>
    public static double ContrastSensitivity(double frequency, double speed)
    {
        // Kelly's fit to his measurements, with his constants.
        double k = 6.1 + 7.3 * Math.Pow(Math.Abs(Math.Log10(speed / 3)), 3);
        double falloff = Math.Exp(-4 * Math.PI * frequency * (speed + 2) / KellyPeakScale);
        return k * speed * Math.Pow(2 * Math.PI * frequency, 2) * falloff;
    }

    /// <summary>
    /// The frequency, in cycles a degree, at which <see cref="ContrastSensitivity"/> is greatest for a speed.
    /// </summary>
    public static double MostVisibleFrequency(double speed) => KellyPeakScale / (speed + 2) / (2 * Math.PI);

    /// <summary>
    /// The share of a square pixel's luminance that veils the place some pixels away. Light within 0.1°, where the
    /// formula ends, counts as the picture itself.
    /// </summary>
    internal static double VeilOfPixel(double pixels, double degreesPerPixel) =>
        pixels * degreesPerPixel < LeastGlareDegrees
            ? 0
            : Glare(pixels * degreesPerPixel) * Math.Pow(double.DegreesToRadians(degreesPerPixel), 2);
}
