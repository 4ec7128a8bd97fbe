namespace Fsc.Core;

/// <summary>
/// One family of PSFs, fitted to a measurement by weighted least squares in linear light, after Hammer (2014, §2.4).
/// </summary>
/// <param name="Shape">The family's name in a display file.</param>
/// <param name="Psf">Its best member.</param>
/// <param name="Error">The root mean square of the residuals, as a share of the peak.</param>
/// <param name="Ripple">
/// How uneven a whole backlight of such zones would be: the range of its light over the mean.
/// </param>
public sealed record PsfFit(string Shape, PointSpread Psf, double Error, double Ripple)
{
    // Errors under this count as equal, so that of several exact fits the simplest wins.
    private const double LeastError = 1e-5;

    // A family's faults are much alike from one sample to the next, so the samples count as only this many.
    private const int IndependentSamples = 40;

    // Beyond either of these a fit does not describe its measurement. Both are our own.
    private const double MostError = 0.08;
    private const double MostLightError = 0.15;

    // Ripple is summed over the zones within this many pitches.
    private const int RippleReach = 8;

    /// <summary>
    /// The share of the measured light that the fit puts at a wrong distance from the centre, beyond what noise
    /// explains.
    /// </summary>
    public double LightError { get; init; }

    /// <summary>The fitted peak over the brightest sample. Well above 1, the measurement was clipped.</summary>
    public double Peak { get; init; } = 1;

    /// <summary>
    /// The even level that is taken for the meter's black and not for light, over the brightest sample.
    /// </summary>
    public double Floor { get; init; }

    /// <summary>Whether both errors are small enough for the PSF to stand for the measurement.</summary>
    public bool IsGood => Error <= MostError && LightError <= MostLightError;

    /// <summary>The samples by their distance in pitches, without the floor and with the fitted peak at 1.</summary>
    internal (double Radius, double Light)[] Measured { get; init; } = [];

    /// <summary>Fits every family, with a free centre, gain, floor and aspect.</summary>
    /// <param name="image">
    /// One lit zone, in linear light. One column, or two of position and light, are a profile; and three are x, y and
    /// light.
    /// </param>
    /// <param name="samplesPerPitch">Samples from one zone to the next.</param>
    /// <param name="mostRipple">
    /// Above this ripple, the error is multiplied by their ratio (Eq. 2.6); or null for no such penalty.
    /// </param>
    /// <returns>
    /// The best first, by the Bayesian information criterion, which penalises each further parameter.
    /// </returns>
    /// <exception cref="SettingsException">The measurement is too small, or shows no peak.</exception>
    public static IReadOnlyList<PsfFit> All(MeasuredTable image, double samplesPerPitch, double? mostRipple = null)
    {
        ArgumentNullException.ThrowIfNull(image);
        Limits.Require("The samples in a pitch", samplesPerPitch, 1e-6, 1e6);
        Limits.Require("The ripple allowed", mostRipple ?? 1, 1e-6, 10);
        var fitter = new PsfFitter(new(image, samplesPerPitch), mostRipple);
        return
        [
            .. PsfFamily
                .All.AsParallel()
                .AsOrdered()
                .Select(family => (Found: fitter.Fit(family), Parameters: family.Start.Length))
                .ToArray()
                .OrderBy(candidate => InformationCriterion(candidate.Found.Misfit, candidate.Parameters))
                .Select(candidate => candidate.Found.Fit),
        ];

        // n ln(error²) + k ln n, for n samples and k parameters.
        static double InformationCriterion(double misfit, int parameters) =>
            double.IsNaN(misfit)
                ? double.PositiveInfinity
                : 2 * IndependentSamples * Math.Log(Math.Max(LeastError, misfit))
                    + parameters * Math.Log(IndependentSamples);
    }

    /// <summary>The range over the mean of an even backlight's light, at a zone's centre, edges and corner.</summary>
    internal static double RippleOf(PointSpread psf)
    {
        double[] lights = [LightAt(0, 0), LightAt(0.5, 0), LightAt(0, 0.5), LightAt(0.5, 0.5)];
        return (lights.Max() - lights.Min()) / lights.Average();

        double LightAt(double x, double y)
        {
            double sum = 0;
            for (int row = -RippleReach; row <= RippleReach; row++)
            {
                for (int column = -RippleReach; column <= RippleReach; column++)
                    sum += psf.At(column + x, row + y);
            }

            return sum;
        }
    }
}
