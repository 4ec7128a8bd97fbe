using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using MathNet.Numerics.Statistics;

namespace Fsc.Core;

/// <summary>Fits families of PSFs to one measurement, by the method of Levenberg and Marquardt.</summary>
/// <remarks>
/// Each squared residual is divided by the light there, as in Pearson's χ². By plain least squares a faint halo would
/// count for nothing, however much of the light it held.
/// </remarks>
internal sealed class PsfFitter
{
    // The parameters that all families share come first, and start at 0. The logarithms of the family's own follow,
    // which keeps those positive.
    private const int CentreXAt = 0;
    private const int CentreYAt = 1;
    private const int ExtraGainAt = 2;
    private const int FloorAt = 3;
    private const int LogAspectAt = 4;
    private const int SharedParameters = 5;

    private const int MostIterations = 40;

    // Added to every parameter at the start, since numerical derivatives take steps in proportion to the value.
    private const double Nudge = 1e-3;

    // Keeps a wild step from overflowing.
    private const double MostLogarithm = 20;

    // An aspect this near to 1 is reported as 1.
    private const double AspectTolerance = 0.005;

    // Light is trusted down to so many times the noise, and to this share of the peak. Both are our own.
    private const double LeastOverNoise = 30;
    private const double LeastLight = 1e-4;

    // The light is added up in rings that grow by this factor, where noise of up to so many deviations is forgiven.
    private const double RingRatio = 1.3;
    private const double Deviations = 2;

    // A halo's fit starts with this share of the measurement's radius, unless that is under so many of the core's
    // widths.
    private const double HaloShare = 0.4;
    private const double LeastHaloWidths = 2;

    private readonly PsfMeasurement measurement;
    private readonly PsfSample[] samples;
    private readonly double[] weights;
    private readonly double? mostRipple;
    private readonly double darkest;
    private readonly double trusted;

    public PsfFitter(PsfMeasurement measurement, double? mostRipple)
    {
        this.measurement = measurement;
        this.mostRipple = mostRipple;
        samples = measurement.Samples;
        darkest = samples.Min(sample => sample.Light);
        trusted = Math.Max(LeastLight, LeastOverNoise * measurement.Noise);
        weights = [.. samples.Select(sample => 1 / Math.Sqrt(sample.Light - darkest + trusted))];
    }

    /// <summary>Finds a family's best member: first freely, and then with the ripple penalty if there is one.</summary>
    /// <returns>The fit, and the root mean square that it has minimised.</returns>
    public (PsfFit Fit, double Misfit) Fit(PsfFamily family)
    {
        Vector<double> best = Starts(family)
            .Select(start => Minimise(start, Weighted))
            .MinBy(found => Weighted(found).L2Norm())!;
        if (mostRipple is not null)
            best = Minimise(best, Penalised);

        PointSpread psf = PsfOf(family, best);
        PointSpread reported = Math.Abs(psf.Aspect - 1) < AspectTolerance ? psf with { Aspect = 1 } : psf;
        double[] residuals = Residuals(family, best);
        (double gain, double floor) = (1 + best[ExtraGainAt], FloorOf(best));
        (double x, double y) = CentreOf(best);
        double[] radii = [.. samples.Select(sample => double.Hypot(sample.X - x, (sample.Y - y) / psf.Aspect))];
        var fit = new PsfFit(family.Shape, reported, residuals.RootMeanSquare(), PsfFit.RippleOf(psf))
        {
            LightError = LightError(residuals, radii, floor),
            Peak = gain,
            Floor = floor,
            Measured = [.. radii.Zip(samples, (radius, sample) => (radius, (sample.Light - floor) / gain))],
        };
        return (fit, Penalised(best).L2Norm() / Math.Sqrt(samples.Length));

        Vector<double> Weighted(Vector<double> trial) =>
            Vector<double>.Build.Dense(Residuals(family, trial)).PointwiseMultiply(Vector<double>.Build.Dense(weights));

        // The factor on the error of a PSF with more ripple than is allowed (Hammer 2014, Eq. 2.6).
        Vector<double> Penalised(Vector<double> trial) =>
            Weighted(trial)
            * (mostRipple is double most ? Math.Max(1, PsfFit.RippleOf(PsfOf(family, trial)) / most) : 1);
    }

    /// <summary>The family's own start; and for a sum, another whose last term is a halo.</summary>
    private IEnumerable<Vector<double>> Starts(PsfFamily family)
    {
        double[] own =
        [
            .. family.Start.Select((value, i) => family.Lengths.Contains(i) ? value * measurement.Width : value),
        ];
        yield return Parameters(own);
        double halo = HaloShare * samples.Max(sample => double.Hypot(sample.X, sample.Y));
        if (!family.IsSum || halo < LeastHaloWidths * measurement.Width)
            yield break;
        double light =
            samples.OrderBy(sample => Math.Abs(double.Hypot(sample.X, sample.Y) - halo)).First().Light - darkest;
        yield return Parameters([.. own[..^2], Math.E * Math.Max(light, LeastLight), halo]);

        static Vector<double> Parameters(double[] values) =>
            Vector<double>.Build.Dense([.. new double[SharedParameters], .. values.Select(value => Math.Log(value))]);
    }

    private Vector<double> Minimise(Vector<double> start, Func<Vector<double>, Vector<double>> residuals)
    {
        // The minimiser fits a model to observations, so the residuals are its model and the observations are zeros.
        Vector<double> zeros = Vector<double>.Build.Dense(samples.Length);
        IObjectiveModel model = ObjectiveFunction.NonlinearModel(
            (trial, _) => residuals(trial),
            zeros,
            zeros,
            accuracyOrder: 1
        );
        var minimiser = new LevenbergMarquardtMinimizer(functionTolerance: 0, maximumIterations: MostIterations);
        return minimiser.FindMinimum(model, start + Nudge).MinimizingPoint;
    }

    private PointSpread PsfOf(PsfFamily family, Vector<double> parameters)
    {
        IEnumerable<double> logarithms = parameters.Skip(SharedParameters);
        double[] own = [.. logarithms.Select(log => Math.Exp(Math.Clamp(log, -MostLogarithm, MostLogarithm)))];
        double aspect = Math.Clamp(Math.Exp(parameters[LogAspectAt]), PointSpread.LeastAspect, PointSpread.MostAspect);
        return family.Make(own) with { Aspect = measurement.IsProfile ? 1 : aspect };
    }

    private double FloorOf(Vector<double> parameters) => darkest + parameters[FloorAt] * trusted;

    private (double X, double Y) CentreOf(Vector<double> parameters) =>
        (measurement.HasFreeCentre ? parameters[CentreXAt] : 0, measurement.IsProfile ? 0 : parameters[CentreYAt]);

    private double[] Residuals(PsfFamily family, Vector<double> parameters)
    {
        PointSpread psf = PsfOf(family, parameters);
        double gain = (1 + parameters[ExtraGainAt]) / psf.At(0, 0);
        double floor = FloorOf(parameters);
        (double x, double y) = CentreOf(parameters);
        return Array.ConvertAll(samples, sample =>
        {
            double excess = gain * psf.At(sample.X - x, sample.Y - y) + floor - sample.Light;
            return measurement.MayBeClipped && sample.Light == 1 ? Math.Min(0, excess) : excess;
        });
    }

    private double LightError(double[] residuals, double[] radii, double floor)
    {
        double wrong = Enumerable
            .Range(0, samples.Length)
            .GroupBy(i => (int)Math.Log(1 + radii[i] / measurement.Width, RingRatio))
            .Sum(ring =>
                Math.Max(
                    0,
                    Math.Abs(ring.Sum(i => samples[i].Area * residuals[i]))
                        - Deviations * measurement.Noise * Math.Sqrt(ring.Sum(i => Math.Pow(samples[i].Area, 2)))
                )
            );
        double light = samples.Sum(sample => sample.Area * (sample.Light - floor));
        return light > wrong ? wrong / light : 1;
    }
}
