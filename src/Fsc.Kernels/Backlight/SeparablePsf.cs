using System.Runtime.Intrinsics;

namespace Fsc.Kernels;

/// <summary>
/// A low-rank approximation of a PSF: PSF(x, y) ≈ Σ down(y) × across(x), over a few terms. It is sampled a whole
/// number of times in each zone pitch, and the position of a sample within its zone is its phase.
/// </summary>
/// <remarks>
/// <para>
/// The samples form a matrix with a column for each x. Each step takes the longest column of the residual, normalised,
/// as a term's down(y). Every column's projection on it is the term's across(x), and is subtracted. This is
/// Gram-Schmidt QR with column pivoting, which comes close to the truncated SVD at a small part of its cost. It stops
/// when the residual's absolute sum is within the tolerance.
/// </para>
/// <para>
/// Where each zone has a measured shape of its own, their matrices stand side by side. All zones then share down(y),
/// and each has its own across(x).
/// </para>
/// <para>A long <see cref="Tail"/> is taken out first, and the terms are those of the rest.</para>
/// </remarks>
internal sealed class SeparablePsf
{
    /// <summary>
    /// Added to a sum of a PSF's values, which may be 0, before dividing by it. It changes no other sum that matters.
    /// </summary>
    public const double LeastDivisor = 1e-300;

    /// <summary>The tolerance for light that is shown.</summary>
    public const double Fine = 2e-4;

    /// <summary>The tolerance for choosing drives, whose real light is worked out finely afterwards.</summary>
    public const double Coarse = 1e-2;

    /// <summary>The share of the light that the reach may leave out.</summary>
    private const double ReachTolerance = 1e-4;

    /// <summary>
    /// A smaller share of the light counts as none, which keeps far tails from becoming denormal floats.
    /// </summary>
    private const double NegligibleShare = 1e-12;

    /// <summary>Bounds the cost of a PSF that is far from separable, such as a noisy measurement.</summary>
    private const int MostTerms = 48;

    /// <summary>Bounds the reach, in zones.</summary>
    private const int MostReach = 128;

    /// <summary>Bounds the sampled PSF to 800 MB of doubles.</summary>
    private const double MostSamples = 1e8;

    private readonly Backlight backlight;
    private readonly double[] scales;
    private readonly List<double[]> down = [];
    private readonly List<double[]> across = [];

    /// <param name="backlight">The zones and their PSF.</param>
    /// <param name="phases">The samples in a pitch.</param>
    /// <param name="tolerance">The share of the light that the terms may get wrong, and the tail again.</param>
    /// <param name="scale">A factor of at most 1 on the PSF's width, which leaves its total light the same.</param>
    public SeparablePsf(Backlight backlight, int phases, double tolerance = Fine, double scale = 1)
    {
        this.backlight = backlight;
        Phases = phases;
        Tolerance = tolerance;
        Shapes = backlight.Psf is MeasuredSpread measured ? measured.Images.Count : 1;
        (int wholeX, int wholeY) = FindReach();
        Tail = PsfTail.Of(backlight, wholeX + wholeY, tolerance, scale);
        (ReachX, ReachY) = Tail is null
            ? (wholeX, wholeY)
            : (Math.Min(backlight.Columns - 1, Tail.Reach), Math.Min(backlight.Rows - 1, Tail.Reach));
        int width = (2 * ReachX + 1) * phases;
        int height = (2 * ReachY + 1) * phases;
        Limits.Require("The samples of the PSF", (double)Shapes * width * height, 1, MostSamples);

        (double[][] residual, scales) = Sample(phases, ReachX, ReachY, scale);
        double light = residual.Sum(column => column.Sum());
        for (int x = 0; Tail is not null && x < width; x++)
        {
            for (int y = 0; y < height; y++)
                residual[x][y] -= TailAt(y % phases * phases + x % phases, x / phases - ReachX, y / phases - ReachY);
        }

        do
        {
            TakeTerm(residual);
        } while (Terms < MostTerms && residual.Sum(column => column.Sum(Math.Abs)) > Tolerance * light);
    }

    /// <summary>The samples in a pitch, along each axis.</summary>
    public int Phases { get; }

    public double Tolerance { get; }

    /// <summary>1, or the number of zones where each has its own shape.</summary>
    public int Shapes { get; }

    /// <summary>How many zones to each side a zone's light still counts.</summary>
    public int ReachX { get; }

    /// <summary>The same upwards and downwards.</summary>
    public int ReachY { get; }

    public int Terms => down.Count;

    /// <summary>The part of the PSF that the terms leave to <see cref="FarLight"/>; or null.</summary>
    public PsfTail? Tail { get; }

    /// <summary>The factor on the PSF at a sample of the zones, which the terms have in them already.</summary>
    public double Scale(int sample) => scales[sample];

    /// <summary>
    /// A term's vertical factor, at a phase of the zone that lies <paramref name="zonesBelow"/> rows below the lit one.
    /// </summary>
    public double Down(int term, int phase, int zonesBelow) => down[term][(zonesBelow + ReachY) * Phases + phase];

    /// <summary>
    /// A term's horizontal factor, at a phase of the zone that lies <paramref name="zonesRight"/> columns to the right
    /// of the lit one.
    /// </summary>
    public double Across(int term, int phase, int zonesRight, int litZone) =>
        across[term][((litZone % Shapes * (2 * ReachX + 1)) + zonesRight + ReachX) * Phases + phase];

    /// <summary>The light of a zone, at a sample of the zone that lies at this offset from it.</summary>
    public double At(int sample, int zonesRight, int zonesBelow, int litZone = 0) =>
        TailAt(sample, zonesRight, zonesBelow)
        + Enumerable
            .Range(0, Terms)
            .Sum(term => Down(term, sample / Phases, zonesBelow) * Across(term, sample % Phases, zonesRight, litZone));

    [MethodImpl(AggressiveOptimization)]
    public static double Dot(double[] a, double[] b)
    {
        // One width on every machine, which keeps the rounding the same.
        int whole = a.Length - a.Length % Vector256<double>.Count;
        Vector256<double> sums = default;
        for (int i = 0; i < whole; i += Vector256<double>.Count)
            sums += Vector256.Create(a, i) * Vector256.Create(b, i);
        double sum = sums[0] + sums[1] + sums[2] + sums[3];
        for (int i = whole; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    private double TailAt(int sample, int zonesRight, int zonesBelow) =>
        Scale(sample)
            * Tail?.At(
                zonesRight + (sample % Phases + 0.5) / Phases - 0.5,
                zonesBelow + (sample / Phases + 0.5) / Phases - 0.5
            )
        ?? 0;

    /// <summary>Adds one term, and subtracts it from the residual's columns.</summary>
    private void TakeTerm(double[][] residual)
    {
        double[] pivot = residual.MaxBy(column => Dot(column, column))!;
        double length = Math.Sqrt(Dot(pivot, pivot)) + LeastDivisor;
        double[] basis = Array.ConvertAll(pivot, value => value / length);
        double[] projections = new double[residual.Length];
        for (int x = 0; x < residual.Length; x++)
        {
            double[] column = residual[x];
            double projection = Dot(column, basis);
            for (int y = 0; y < column.Length; y++)
                column[y] -= projection * basis[y];
            projections[x] = projection;
        }

        down.Add(basis);
        across.Add(projections);
    }

    /// <summary>How many zones away, along each axis, the PSF still has light that counts.</summary>
    private (int X, int Y) FindReach()
    {
        int x = Math.Min(backlight.Columns - 1, MostReach);
        int y = Math.Min(backlight.Rows - 1, MostReach);
        if (backlight.Psf is MeasuredSpread measured)
        {
            // A measured PSF ends with its image: half its size, and half a sample more, from the centre.
            double halfSample = 0.5 / measured.SamplesPerPitch;
            double halfWidth = (measured.Images.Max(image => image.Columns) + 1) * halfSample;
            double halfHeight = (measured.Images.Max(image => image.Rows) + 1) * halfSample * measured.Aspect;
            return (Math.Min(x, (int)(halfWidth + 0.5)), Math.Min(y, (int)(halfHeight + 0.5)));
        }

        // At two samples in a pitch there are four phases, which each sum to 1. So the light is 4 in all, and each axis
        // may lose 2 × ReachTolerance of that.
        double[][] columns = Sample(phases: 2, x, y, scale: 1).Columns;
        double[] lightByColumn = [.. columns.Select(column => column.Sum())];
        double[] lightByRow =
        [
            .. Enumerable.Range(0, columns[0].Length).Select(row => columns.Sum(column => column[row])),
        ];
        return (Trim(x, lightByColumn), Trim(y, lightByRow));

        // Cuts a zone, which is two samples, off both ends for as long as little light is lost.
        static int Trim(int reach, double[] light)
        {
            int cut = 0;
            while (cut < reach && light[..(2 * cut + 2)].Sum() + light[^(2 * cut + 2)..].Sum() < 2 * ReachTolerance)
                cut++;
            return reach - cut;
        }
    }

    /// <summary>The PSF's samples, as a column for each x of each shape; and the factor on each phase.</summary>
    /// <remarks>
    /// For a normalised PSF each phase is scaled to sum to 1, so that the dim places between narrow lights are fitted
    /// as well as the bright ones.
    /// </remarks>
    private (double[][] Columns, double[] Scales) Sample(int phases, int reachX, int reachY, double scale)
    {
        int width = (2 * reachX + 1) * phases;
        int height = (2 * reachY + 1) * phases;
        double[][] columns = new double[Shapes * width][];
        double[,] phaseSums = new double[phases, phases];
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i] = new double[height];
            for (int row = 0; row < height; row++)
            {
                double right = (i % width + 0.5) / phases - reachX - 0.5;
                double below = (row + 0.5) / phases - reachY - 0.5;
                columns[i][row] = backlight.Psf.At(right / scale, below / scale, i / width) / (scale * scale);
                phaseSums[i % phases, row % phases] += columns[i][row] / Shapes;
            }
        }

        if (!backlight.Psf.IsNormalised)
            return (columns, [.. Enumerable.Repeat(1.0, phases * phases)]);
        for (int i = 0; i < columns.Length; i++)
        {
            for (int row = 0; row < height; row++)
            {
                double share = columns[i][row] / (phaseSums[i % phases, row % phases] + LeastDivisor);
                columns[i][row] = share > NegligibleShare ? share : 0;
            }
        }

        return (
            columns,
            [
                .. Enumerable
                    .Range(0, phases * phases)
                    .Select(i => 1 / (phaseSums[i % phases, i / phases] + LeastDivisor)),
            ]
        );
    }
}
