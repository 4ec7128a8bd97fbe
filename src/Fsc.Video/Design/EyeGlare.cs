namespace Fsc.Video;

/// <summary>The figures that Hammer (2014, ch. 6) takes of the eye's glare.</summary>
internal static class EyeGlare
{
    // Keeps the contrast of a black picture finite.
    private const double LeastLuminance = 1e-9;

    /// <summary>The veil along one row of pixels that is lit alone.</summary>
    public static float[] VeilOfRow(float[] row, double degreesPerPixel)
    {
        double[] psf = [.. row.Select((_, distance) => Vision.VeilOfPixel(distance, degreesPerPixel))];
        return [.. row.Select((_, x) => (float)row.Select((light, from) => light * psf[Math.Abs(from - x)]).Sum())];
    }

    /// <summary>The greatest luminance on the retina over the least.</summary>
    public static double Contrast(float[] luminance, float[] veil)
    {
        float[] retina = [.. luminance.Zip(veil, (direct, scattered) => direct + scattered)];
        return retina.Max() / Math.Max(LeastLuminance, retina.Min());
    }
}
