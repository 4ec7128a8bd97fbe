using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Fsc.Kernels;

/// <summary>
/// The few patterns along one axis of the zones that wide Gaussians let through: the leading eigenvectors of the sum of
/// their matrices.
/// </summary>
internal sealed class SmoothModes
{
    /// <summary>
    /// The patterns run on for so many zones past each end. Otherwise the light of the panel's outer half zones would
    /// be extrapolated, which is several times less exact.
    /// </summary>
    private const int Margin = 2;

    private readonly int points;
    private readonly Matrix<double> modes;
    private readonly double[] widths;

    /// <summary>The widths are 1/e radii. A pattern that no Gaussian passes by the least gain is dropped.</summary>
    public SmoothModes(int zones, int phases, double[] widths, double leastGain)
    {
        points = zones + 2 * Margin;
        this.widths = widths;
        double[] scales = [.. widths.Select(width => 1 / Gaussian(width, 0).RowSums().Max())];
        Evd<double> parts = All(0).Evd(Symmetricity.Symmetric);
        double[] gains = [.. parts.EigenValues.Select(gain => gain.Real)];
        int[] kept =
        [
            .. Enumerable.Range(0, points).Where(mode => gains[mode] > leastGain * gains.Max() / widths.Length),
        ];
        modes = Matrix<double>.Build.DenseOfColumnVectors(kept.Select(parts.EigenVectors.Column));
        AtZones = OnPanel(modes);

        // Between the zones' centres an eigenvector is what the Gaussians make of it there (Nyström's extension).
        Matrix<double> perGain = Matrix<double>.Build.DenseOfDiagonalArray([.. kept.Select(mode => 1 / gains[mode])]);
        AtPhases =
        [
            .. Enumerable
                .Range(0, phases)
                .Select(phase => OnPanel(All((phase + 0.5) / phases - 0.5) * modes * perGain)),
        ];

        Matrix<double> OnPanel(Matrix<double> all) => all.SubMatrix(Margin, zones, 0, all.ColumnCount);

        Matrix<double> All(double offset) =>
            widths.Zip(scales, (width, scale) => Gaussian(width, offset) * scale).Aggregate((sum, next) => sum + next);
    }

    public int Count => AtZones.ColumnCount;

    /// <summary>As (zone, mode).</summary>
    public Matrix<double> AtZones { get; }

    /// <summary>The same at each phase of the zones.</summary>
    public Matrix<double>[] AtPhases { get; }

    /// <summary>What one of the Gaussians does, from mode to mode.</summary>
    public double[,] Response(int term) => modes.TransposeThisAndMultiply(Gaussian(widths[term], 0) * modes).ToArray();

    /// <summary>As (zone, lit zone), at an offset from the zones' centres.</summary>
    private Matrix<double> Gaussian(double width, double offset)
    {
        double[] byDistance =
        [
            .. Enumerable
                .Range(1 - points, 2 * points - 1)
                .Select(step => Math.Exp(-Math.Pow((step + offset) / width, 2))),
        ];
        return Matrix<double>.Build.Dense(points, points, (zone, lit) => byDistance[zone - lit + points - 1]);
    }
}
