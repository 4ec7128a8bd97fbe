using Fsc.Tests.Reference;
using Google.OrTools.LinearSolver;

namespace Fsc.Tests;

/// <summary>The real-time linear and quadratic programmes against OR-Tools' exact solutions.</summary>
public class ProgrammeTests
{
    private const int Columns = 8;
    private const int Rows = 5;
    private const int Zones = Columns * Rows;

    private static readonly DisplayModel Display = new()
    {
        Panel = new() { Filters = ColourFilters.Rgb },
        Backlight = new()
        {
            Columns = Columns,
            Rows = Rows,
            Bits = 16,
            Leds = LedKind.White,
        },
    };

    private static readonly QuadraticProgramme Published = new() { Slack = SlackKind.Shared, Penalty = 1 };

    /// <summary>A seed, and the samples along each side of a zone.</summary>
    public static TheoryData<int, int> Cases =>
        new()
        {
            { 1, 1 },
            { 2, 3 },
            { 3, 3 },
            { 4, 2 },
        };

    [Theory, MemberData(nameof(Cases))]
    public void The_linear_programme_is_within_one_percent_of_the_optimum(int seed, int phases)
    {
        (Frame frame, double[] wanted, double[][] weights) = Problem(seed, phases);
        using Solver solver = Solver.CreateSolver("GLOP");
        Variable[] drives = solver.MakeNumVarArray(Zones, 0, 1);
        Array.ForEach(drives, drive => solver.Objective().SetCoefficient(drive, 1));
        for (int i = 0; i < wanted.Length; i++)
            Light(solver.MakeConstraint(wanted[i], 2), drives, weights[i]);

        double[] found = Drives(frame, new LinearProgramme { Samples = phases * phases });

        Close.Relative(Least(solver), found.Sum(), 0.01);
        Assert.All(Errors(found, wanted, weights), error => Assert.InRange(error, -0.002, 1));
    }

    [Theory, MemberData(nameof(Cases))]
    public void The_quadratic_programme_is_within_one_percent_of_the_optimum(int seed, int phases)
    {
        (Frame frame, double[] wanted, double[][] weights) = Problem(seed, phases);
        var method = new QuadraticProgramme { Samples = phases * phases };
        using Solver solver = Solver.CreateSolver("GLOP");
        Variable[] drives = solver.MakeNumVarArray(Zones, 0, 1);
        for (int i = 0; i < wanted.Length; i++)
        {
            // The cost of the error as chords, which lie within 0.0001 of the parabola.
            Constraint row = Light(solver.MakeConstraint(wanted[i], wanted[i]), drives, weights[i]);
            for (int chord = 0; chord < 100; chord++)
            {
                Variable part = solver.MakeNumVar(0, 0.02, "");
                row.SetCoefficient(part, chord < 50 ? -1 : 1);
                solver
                    .Objective()
                    .SetCoefficient(part, 0.02 * (2 * (chord % 50) + 1) + (chord < 50 ? 0 : method.Penalty));
            }
        }

        Close.Relative(
            Least(solver),
            Errors(Drives(frame, method), wanted, weights)
                .Sum(error => error * error + method.Penalty * Math.Max(0, -error)),
            0.01
        );
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(2, 3, 1)]
    [InlineData(3, 3, 20)]
    [InlineData(4, 2, 0.1)]
    public void A_shared_slack_gives_the_optimum_of_hammers_equation(int seed, int phases, double penalty)
    {
        (Frame frame, double[] wanted, double[][] weights) = Problem(seed, phases);
        QuadraticProgramme method = Published with { Samples = phases * phases, Penalty = penalty };

        double found = SharedCost(Errors(Drives(frame, method), wanted, weights), penalty);

        Close.Relative(LeastSharedCost(wanted, weights, penalty, greatestDrive: 1), found, 0.003);
    }

    [Fact]
    public void A_shared_slack_boosts_to_the_optimum_on_an_rgbw_panel()
    {
        DisplayModel display = Display with
        {
            Panel = new() { Filters = ColourFilters.Rgbw },
            Backlight = Display.Backlight with { Headroom = 2 },
        };
        (Frame frame, double[] green, double[][] weights) = Problem(seed: 5, phases: 3);

        // A primary needs twice its own light (Hammer's Eq. 3.17).
        double[] wanted = Array.ConvertAll(green, light => 2 * light);
        FieldPlanes planes = frame.Encode(new RgbwBoost { Slack = SlackKind.Shared, Penalty = 20 }, display);
        double[] drives = Optics.Drives(planes, display)[0].Values[..Zones];

        Assert.InRange(drives.Max(), 1.1, 2);
        Close.Relative(LeastSharedCost(wanted, weights, 20, 2), SharedCost(Errors(drives, wanted, weights), 20), 0.003);
    }

    [Fact]
    public void A_shared_slack_is_near_the_optimum_on_the_frame_after_a_cut()
    {
        (Frame frame, double[] wanted, double[][] weights) = Problem(seed: 2, phases: 3);
        using Engine engine = BackEnds.Cpu();
        using var encoder = new FrameEncoder(engine, Display, Published, frame.Format);
        encoder.Encode(Problem(seed: 3, phases: 3).Frame);

        double[] drives = Optics.Drives(encoder.Encode(frame), Display)[0].Values[..Zones];

        Close.Relative(LeastSharedCost(wanted, weights, 1, 1), SharedCost(Errors(drives, wanted, weights), 1), 0.01);
    }

    [Fact]
    public void A_shared_slack_has_the_power_of_hammers_table_on_his_sinusoids() =>
        Assert.Equal(0.691, PowerOnSinusoids(Published, DisplayModel.Load("study-dimming")), 0.02);

    [Outside]
    [Fact]
    public void A_step_with_a_shared_slack_is_six_launches() => BackEnds.Run(BackEnds.OpenCL, engine =>
        {
            Frame frame = Problem(seed: 1, phases: 3).Frame;
            Assert.Equal(6, Launches(Published with { Steps = 3 }) - Launches(Published with { Steps = 2 }));

            long Launches(Method method)
            {
                using var encoder = new FrameEncoder(engine, Display, method, frame.Format);
                encoder.Encode(frame);
                ((GpuEngine)engine).Traffic.Take();
                encoder.Encode(frame);
                return ((GpuEngine)engine).Traffic.Take().Launches;
            }
        });

    [Fact]
    public void The_linear_programme_is_within_one_percent_of_the_optimum_under_a_psf_with_gain()
    {
        // Absolute light at whole pitches, which adds up to 1.2 away from the edges.
        double[] taps = [0.2, 0.6, 0.2];
        double[][] image = Array.ConvertAll(taps, down => Array.ConvertAll(taps, across => 1.2 * down * across));
        var psf = new MeasuredSpread([new(image)], SamplesPerPitch: 1) { Normalise = false };
        DisplayModel display = Display with { Backlight = Display.Backlight with { Psf = psf } };
        (Frame frame, double[] wanted, _) = Problem(seed: 1, phases: 1);
        using Solver solver = Solver.CreateSolver("GLOP");
        Variable[] drives = solver.MakeNumVarArray(Zones, 0, 1);
        Array.ForEach(drives, drive => solver.Objective().SetCoefficient(drive, 1));
        for (int sample = 0; sample < Zones; sample++)
        {
            // A sample at an edge may want more than full drive gives, and then gets all of that.
            double[] weights = [.. Enumerable.Range(0, Zones).Select(zone => Weight(sample, zone))];
            Light(solver.MakeConstraint(Math.Min(wanted[sample], weights.Sum() - 1e-9), 2), drives, weights);
        }

        FieldPlanes planes = frame.Encode(new LinearProgramme { Samples = 1 }, display);

        Close.Relative(Least(solver), Optics.Drives(planes, display)[0].Values[..Zones].Sum(), 0.01);

        double Weight(int sample, int zone) =>
            image
                .ElementAtOrDefault(sample / Columns - zone / Columns + 1)
                ?.ElementAtOrDefault(sample % Columns - zone % Columns + 1)
            ?? 0;
    }

    /// <summary>The mean drive over Hammer's sinusoids: 1 to 24 cycles, in four phases.</summary>
    private static double PowerOnSinusoids(Method method, DisplayModel display)
    {
        using Engine engine = BackEnds.Cpu();
        return Enumerable.Range(0, 24 * 4).Average(i => Power(cycles: 1 + i / 4, quarterTurns: i % 4));

        double Power(int cycles, int quarterTurns)
        {
            Frame frame = Frames.Paint(480, 27, (x, _) =>
                (0, 0.5 + 0.5 * double.SinPi(quarterTurns / 2.0 + 2 * cycles * (x + 0.5) / 480), 0)
            );
            return engine.Encode(frame, method, display).BlCodes().Average() / display.Backlight.TopCode;
        }
    }

    /// <summary>The cost in Hammer's Eq. 3.16, with the least slack that the errors allow.</summary>
    private static double SharedCost(IEnumerable<double> errors, double penalty) =>
        errors.Sum(error => error * error) + penalty * Math.Max(0, -errors.Min());

    private static double LeastSharedCost(double[] wanted, double[][] weights, double penalty, double greatestDrive)
    {
        const int chords = 50;
        double width = greatestDrive / chords;
        using Solver solver = Solver.CreateSolver("GLOP");
        Variable[] drives = solver.MakeNumVarArray(Zones, 0, greatestDrive);
        Variable slack = solver.MakeNumVar(0, 10, "c");
        solver.Objective().SetCoefficient(slack, penalty);
        for (int i = 0; i < wanted.Length; i++)
        {
            Light(solver.MakeConstraint(wanted[i], double.PositiveInfinity), drives, weights[i])
                .SetCoefficient(slack, 1);

            // The squared error as chords of the parabola, on either side of 0.
            Constraint row = Light(solver.MakeConstraint(wanted[i], wanted[i]), drives, weights[i]);
            for (int chord = 0; chord < 2 * chords; chord++)
            {
                Variable part = solver.MakeNumVar(0, width, "");
                row.SetCoefficient(part, chord < chords ? -1 : 1);
                solver.Objective().SetCoefficient(part, width * (2 * (chord % chords) + 1));
            }
        }

        return Least(solver);
    }

    private static double Least(Solver solver)
    {
        solver.Objective().SetMinimization();
        Assert.Equal(Solver.ResultStatus.OPTIMAL, solver.Solve());
        return solver.Objective().Value();
    }

    private static Constraint Light(Constraint row, Variable[] drives, double[] weights)
    {
        for (int zone = 0; zone < Zones; zone++)
            row.SetCoefficient(drives[zone], weights[zone] < 1e-9 ? 0 : weights[zone]);
        return row;
    }

    private static IEnumerable<double> Errors(double[] drives, double[] wanted, double[][] weights) =>
        wanted.Select((light, i) => weights[i].Zip(drives, (a, b) => a * b).Sum() - light);

    private static double[] Drives(Frame frame, Method method) =>
        Optics.Drives(frame.Encode(method, Display), Display)[0].Values[..Zones];

    private static (Frame Frame, double[] Wanted, double[][] Weights) Problem(int seed, int phases)
    {
        int across = Columns * phases;
        double[] wanted = [.. Frames.Floats(Zones * phases * phases, seed).Select(value => 0.95 * Math.Pow(value, 4))];
        double[][] weights = [.. Enumerable.Range(0, wanted.Length).Select(WeightsAt)];

        // Each sample is a square of 4×4 pixels.
        Frame frame = Frames.Paint(4 * across, 4 * Rows * phases, (x, y) => (0, wanted[y / 4 * across + x / 4], 0));
        return (frame, wanted, weights);

        // Each zone's share of the light at a sample, under a Gaussian PSF that is one pitch wide.
        double[] WeightsAt(int sample)
        {
            double x = (sample % across + 0.5) / phases - 0.5;
            double y = (sample / across + 0.5) / phases - 0.5;
            double[] row = new double[Zones];
            for (int zone = 0; zone < Zones; zone++)
                row[zone] = Math.Exp(-Math.Pow(x - zone % Columns, 2) - Math.Pow(y - zone / Columns, 2));
            double sum = row.Sum();
            return Array.ConvertAll(row, weight => weight / sum);
        }
    }
}
