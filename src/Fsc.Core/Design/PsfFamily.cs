namespace Fsc.Core;

/// <summary>A kind of PSF with free parameters, for <see cref="PsfFitter"/>.</summary>
/// <param name="Shape">Its name in a display file.</param>
/// <param name="Start">The parameters from which a fit starts, for a measurement whose width is 1.</param>
/// <param name="Lengths">Which parameters are lengths, and so start in proportion to the measurement's width.</param>
/// <param name="Make">The PSF for some parameters, which it keeps in the ranges that a display file allows.</param>
internal sealed record PsfFamily(string Shape, double[] Start, int[] Lengths, Func<double[], PointSpread> Make)
{
    /// <summary>Every family that is tried. The starting values are our own.</summary>
    public static IReadOnlyList<PsfFamily> All { get; } =
    [
        new("gaussian", [1], Lengths: [0], values => new GaussianSpread(ClampWidth(values[0]))),
        new("sech", [1], Lengths: [0], values => new SechSpread(ClampWidth(values[0]))),
        new("super-gaussian", [1, 2.2], Lengths: [0], SuperGaussian),
        new("window", [0.7, 0.6], Lengths: [0, 1], Window),
        new("lorentzian", [1.2, 2, 2], Lengths: [0], Lorentzian),
        new("gaussians", [0.7, 0.3, 1.5], Lengths: [0, 2], GaussianSum),
        new("gaussians", [0.6, 0.4, 1.2, 0.05, 2.5], Lengths: [0, 2, 4], GaussianSum),
    ];

    /// <summary>Whether its last two parameters are the weight and the width of a further term.</summary>
    public bool IsSum => Shape == "gaussians";

    public static double ClampWidth(double width) => Math.Clamp(width, PointSpread.LeastWidth, PointSpread.MostWidth);

    private static double ClampPower(double power) => Math.Clamp(power, PointSpread.LeastPower, PointSpread.MostPower);

    private static SuperGaussianSpread SuperGaussian(double[] values) =>
        new(ClampWidth(values[0]), ClampPower(values[1]));

    private static WindowSpread Window(double[] values) => new(ClampWidth(values[0]), ClampWidth(values[1]));

    private static LorentzianSpread Lorentzian(double[] values)
    {
        double exponent = Math.Clamp(values[1], LorentzianSpread.LeastExponent, LorentzianSpread.MostExponent);
        return new(ClampWidth(values[0]), exponent, ClampPower(values[2]));
    }

    /// <summary>
    /// From the width of a first term, whose weight is 1, and then a weight and a width for each other.
    /// </summary>
    private static GaussianSumSpread GaussianSum(double[] values)
    {
        List<double[]> terms =
        [
            [ClampWidth(values[0]), 1],
        ];
        for (int i = 1; i < values.Length; i += 2)
            terms.Add([ClampWidth(values[i + 1]), values[i]]);
        return new(new([.. terms]));
    }
}
