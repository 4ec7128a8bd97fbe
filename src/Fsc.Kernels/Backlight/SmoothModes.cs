using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Fsc.Kernels;

/// <summary>
/// The few patterns along one axis of the zones that wide Gaussians let through: the leading eigenvectors of the sum of
/// their matrices.
/// </summary>
internal sealed class SmoothModes
{
    private readonly int zones;
    private readonly double[] widths;

    /// <param name="zones">Those along the axis.</param>
    /// <param name="phases">The samples in each.</param>
    /// <param name="widths">The Gaussians' 1/e radii.</param>
    /// <param name="leastGain">A pattern that none of them passes by this share is dropped.</param>
    public SmoothModes(int zones, int phases, double[] widths, double leastGain)
    {
        this.zones = zones;
        this.widths = widths;
        double[] scales = [.. widths.Select(width => 1 / Gaussian(width, 0).RowSums().Max())];
        Evd<double> parts = All(0).Evd(Symmetricity.Symmetric);
        double[] gains = [.. parts.EigenValues.Select(gain => gain.Real)];
        int[] kept =
        [
            .. Enumerable.Range(0, zones).Where(mode => gains[mode] > leastGain * gains.Max() / widths.Length),
        ];
        AtZones = Matrix<double>.Build.DenseOfColumnVectors(kept.Select(parts.EigenVectors.Column));

        // Between the zones' centres an eigenvector is what the Gaussians make of it there (Nyström's extension).
        Matrix<double> perGain = Matrix<double>.Build.DenseOfDiagonalArray([.. kept.Select(mode => 1 / gains[mode])]);
        AtPhases =
        [
            .. Enumerable.Range(0, phases).Select(phase => All((phase + 0.5) / phases - 0.5) * AtZones * perGain),
        ];

        Matrix<double> All(double offset) =>
            widths.Zip(scales, (width, scale) => Gaussian(width, offset) * scale).Aggregate((sum, next) => sum + next);
    }

    public int Count => AtZones.ColumnCount;

    /// <summary>As (zone, mode), with orthonormal columns.</summary>
    public Matrix<double> AtZones { get; }

    /// <summary>The same at each phase of the zones.</summary>
    public Matrix<double>[] AtPhases { get; }

    /// <summary>What one of the Gaussians does, from mode to mode.</summary>
    public double[,] Response(int term) =>
        AtZones.TransposeThisAndMultiply(Gaussian(widths[term], 0) * AtZones).ToArray();

    /// <summary>As (zone, lit zone), at an offset from the zones' centres.</summary>
    private Matrix<double> Gaussian(double width, double offset)
    {
        double[] byDistance =
        [
            .. Enumerable
                .Range(1 - zones, 2 * zones - 1)
                .Select(step => Math.Exp(-Math.Pow((step + offset) / width, 2))),
        ];
        return Matrix<double>.Build.Dense(zones, zones, (zone, lit) => byDistance[zone - lit + zones - 1]);
    }
}
