using MathNet.Numerics.LinearAlgebra;

namespace Fsc.Kernels;

/// <summary>
/// The long tail of a PSF, as a sum of wide Gaussians. What is left without them reaches only a few zones, and they
/// themselves are smooth enough to be cheap: see <see cref="FarLight"/>.
/// </summary>
/// <param name="Terms">Each Gaussian's 1/e radius across, in pitches, and its value at the centre.</param>
/// <param name="Aspect">See <see cref="PointSpread.Aspect"/>.</param>
/// <param name="Reach">The zones to each side beyond which the Gaussians are all of the PSF.</param>
internal sealed record PsfTail((double Width, double Weight)[] Terms, double Aspect, int Reach)
{
    // The narrowest is at least this wide, and at least this share of the grid's mean side, which bounds the cost. Both
    // are our own.
    private const double LeastWidth = 2.5;
    private const double LeastShareOfGrid = 1 / 12.0;

    /// <summary>What plans drives by a zone's neighbours looks this far.</summary>
    private const int LeastReach = 3;

    private const double WidthRatio = 1.4;
    private const double ReachRatio = 1.1;

    /// <summary>
    /// The tail is worth its own steps only if the PSF reaches this many times as far as the rest does.
    /// </summary>
    private const double LeastSaving = 1.4;

    /// <summary>A price on each term's light, which keeps large terms from cancelling each other.</summary>
    private const double Ridge = 1e-7;

    /// <summary>
    /// The tail, with the least reach that meets the tolerance; or null where there is none worth having.
    /// </summary>
    /// <param name="backlight">The zones and their PSF.</param>
    /// <param name="wholeReach">The zones across and down, added up, that the whole PSF reaches.</param>
    /// <param name="tolerance">The share of the light that it may get wrong beyond the reach.</param>
    /// <param name="scale">See <see cref="SeparablePsf"/>. It has no say in the reach.</param>
    public static PsfTail? Of(Backlight backlight, int wholeReach, double tolerance, double scale)
    {
        // These are one separable term, which is cheap at any reach.
        if (
            backlight.Psf
            is GaussianSpread
                or BoxSpread
                or SuperGaussianSpread
                or WindowSpread
                or MeasuredSpread { Images.Count: > 1 }
        )
        {
            return null;
        }
        double narrowest =
            Math.Max(LeastWidth, LeastShareOfGrid * Math.Sqrt(backlight.Zones)) / Math.Min(1, backlight.Psf.Aspect);
        Fitter? fitter = null;
        for (
            int reach = LeastReach;
            2 * LeastSaving * reach <= wholeReach;
            reach = (int)Math.Ceiling(reach * ReachRatio)
        )
        {
            fitter ??= new(backlight, narrowest, scale: 1);
            (PsfTail tail, double error) = fitter.Beyond(reach);
            if (error <= tolerance)
                return scale == 1 ? tail : new Fitter(backlight, narrowest, scale).Beyond(reach).Tail;
        }

        return null;
    }

    public double At(double x, double y)
    {
        double squared = x * x + y * y / (Aspect * Aspect);
        double light = 0;
        foreach ((double width, double weight) in Terms)
            light += weight * Math.Exp(-squared / (width * width));
        return light;
    }

    /// <summary>Least squares at the zones' corners, where the light of an even backlight is least.</summary>
    private sealed class Fitter
    {
        private readonly double aspect;
        private readonly double[] widths;
        private readonly Point[] points;
        private readonly double light;

        public Fitter(Backlight backlight, double narrowest, double scale)
        {
            aspect = backlight.Psf.Aspect;
            double widest = WidthRatio * double.Hypot(backlight.Columns, backlight.Rows / aspect);
            int count = 1 + (int)Math.Max(1, Math.Log(widest / narrowest, WidthRatio));
            widths = [.. Enumerable.Range(0, count).Select(term => narrowest * Math.Pow(WidthRatio, term))];

            // The Gaussians are alike in all four quadrants, so those share a point.
            points =
            [
                .. from row in Enumerable.Range(0, backlight.Rows)
                from column in Enumerable.Range(0, backlight.Columns)
                let x = column + 0.5
                let y = row + 0.5
                let squared = x * x + y * y / (aspect * aspect)
                select new Point(
                    Math.Max(column, row),
                    squared,
                    [At(x, y), At(-x, y), At(x, -y), At(-x, -y)],
                    [.. widths.Select(width => Math.Exp(-squared / (width * width)))]
                ),
            ];
            light = points.Sum(point => point.Lights.Sum()) + SeparablePsf.LeastDivisor;

            double At(double x, double y) => backlight.Psf.At(x / scale, y / scale) / (scale * scale);
        }

        /// <returns>The fit, and the share of the light that it gets wrong.</returns>
        public (PsfTail Tail, double Error) Beyond(int reach)
        {
            Point[] outer = Array.FindAll(points, point => point.Ring >= reach);
            double[,] normal = new double[widths.Length, widths.Length];
            double[] moments = new double[widths.Length];
            foreach ((_, double squared, double[] lights, double[] bells) in outer)
            {
                // Weighting by the squared distance makes each ring count by its light, and not by its peak.
                double mean = lights.Average();
                for (int i = 0; i < widths.Length; i++)
                {
                    moments[i] += squared * bells[i] * mean;
                    for (int j = 0; j < widths.Length; j++)
                        normal[i, j] += squared * bells[i] * bells[j];
                }
            }

            for (int i = 0; i < widths.Length; i++)
                normal[i, i] += Ridge * Math.Pow(points.Sum(point => point.Bells[i]), 2);
            double[] weights =
            [
                .. Matrix<double>.Build.DenseOfArray(normal).Solve(Vector<double>.Build.Dense(moments)),
            ];
            double wrong = 0;
            foreach (Point point in outer)
            {
                double fitted = 0;
                for (int i = 0; i < weights.Length; i++)
                    fitted += weights[i] * point.Bells[i];
                foreach (double value in point.Lights)
                    wrong += Math.Abs(value - fitted);
            }

            return (new([.. widths.Zip(weights)], aspect, reach), wrong / light);
        }

        /// <param name="Ring">The whole zones between it and the lit zone's corner, along the longer axis.</param>
        /// <param name="Squared">Its squared distance.</param>
        /// <param name="Lights">The PSF there, in each quadrant.</param>
        /// <param name="Bells">Each Gaussian there.</param>
        private sealed record Point(int Ring, double Squared, double[] Lights, double[] Bells);
    }
}
