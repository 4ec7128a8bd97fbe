namespace Fsc.Kernels;

/// <summary>One small job, run on a device and on the CPU path.</summary>
/// <param name="Name">The job.</param>
/// <param name="Identical">Whether both gave the same bits.</param>
/// <param name="Problem">What is wrong, or null where they agree as well as a GPU's rounding allows.</param>
public sealed record DeviceCheck(string Name, bool Identical, string? Problem)
{
    // These bounds are our own. Codes may be one step apart, and other values a thousandth; both a little more where
    // they are large.
    private const double CodeTolerance = 1;
    private const double ValueTolerance = 1e-3;
    private const double RelativeTolerance = 0.002;

    // A last-bit difference now and then moves a nearly dark code, or a searching method's choice, by more than that.
    private const int ValuesPerOutlier = 50;

    /// <summary>Runs jobs that between them launch every kernel, one as each result is asked for.</summary>
    public static IEnumerable<DeviceCheck> Run(Engine engine) => RunEach(Given.NotNull(engine));

    private static IEnumerable<DeviceCheck> RunEach(Engine engine)
    {
        using Engine reference = Engine.CreateCpu(VectorWidth.Scalar, threads: 1);
        foreach (TourStop stop in engine.Shaders is null ? KernelTour.Cases : KernelTour.ShaderCases)
        {
            DeviceCheck check;
            try
            {
                check = stop.FigureTolerance is double share
                    ? CompareFigures(stop.Name, stop.Run(reference), stop.Run(engine), share)
                    : Compare(stop.Name, stop.Run(reference), stop.Run(engine));
            }
            catch (FscException error)
            {
                check = new(stop.Name, false, error.Message);
            }

            yield return check;
        }
    }

    internal static DeviceCheck CompareFigures(string name, float[] expected, float[] found, double share) =>
        new(
            name,
            expected.AsSpan().SequenceEqual(found),
            expected.Zip(found).All(pair => Math.Abs(pair.Second - pair.First) <= share * pair.First)
                ? null
                : FormattableString.Invariant(
                    $"they are {string.Join(", ", found)}, and on the CPU {string.Join(", ", expected)}"
                )
        );

    internal static DeviceCheck Compare(string name, float[] expected, float[] found)
    {
        double step = expected.All(float.IsInteger) ? CodeTolerance : ValueTolerance;
        int wrong = expected
            .Zip(found)
            .Count(pair => !(Math.Abs(pair.First - pair.Second) <= step + RelativeTolerance * Math.Abs(pair.First)));
        return new(
            name,
            expected.AsSpan().SequenceEqual(found),
            wrong <= expected.Length / ValuesPerOutlier && found.All(float.IsFinite)
                ? null
                : $"{wrong} of {expected.Length} values differ"
        );
    }
}
