namespace Fsc.Core;

/// <summary>Published limits of human vision.</summary>
public static class Vision
{
    /// <summary>The fastest smooth pursuit, in degrees a second (Chen 2009).</summary>
    public static double FastestPursuit => 90;

    /// <summary>A typical saccade, in degrees a second (Chen 2009).</summary>
    public static double SaccadeSpeed => 200;

    /// <summary>The rates in Hz at which red, green and blue fields stop flickering (Chen 2009, Table 3-1).</summary>
    public static Triple ColourFusion => new(30, 50, 35);

    /// <summary>The rate in Hz at which a light stops flickering: 9 log₁₀ L + 28 (Hsu, after Ferry and Porter).</summary>
    /// <param name="luminance">The mean luminance L, in cd/m².</param>
    public static double LuminanceFusion(double luminance) => Math.Max(0, 9 * Math.Log10(luminance) + 28);

    /// <summary>The spatio-velocity contrast sensitivity function (Kelly 1979): one over the least visible contrast.</summary>
    /// <param name="frequency">Cycles a degree.</param>
    /// <param name="speed">The pattern's speed over the retina, in degrees a second, above zero.</param>
    public static double ContrastSensitivity(double frequency, double speed)
    {
        double k = 6.1 + 7.3 * Math.Pow(Math.Abs(Math.Log10(speed / 3)), 3);
        return k * speed * Math.Pow(2 * Math.PI * frequency, 2) * Math.Exp(-4 * Math.PI * frequency * (speed + 2) / 45.9);
    }

    /// <summary>The frequency, in cycles a degree, at which <see cref="ContrastSensitivity"/> is greatest for a speed.</summary>
    public static double MostVisibleFrequency(double speed) => 45.9 / (speed + 2) / (2 * Math.PI);
}
