using System.Reflection;
using MathNet.Numerics.Distributions;

namespace Fsc.Benchmarks;

/// <summary>Searches for the optimiser's constants, and then switches each of its mechanisms off in turn.</summary>
/// <remarks>
/// The search is an evolution strategy on the constants' logarithms, with mirrored samples and weighted recombination
/// (Hansen 2016; Brockhoff and others 2010). It starts from the present values, and is seeded.
/// </remarks>
internal sealed class ConstantSearch(TuningSubject subject, string folder)
{
    private const int Pairs = 6;
    private const int Parents = 5;
    private const int LossesShown = 3;

    // The spread of the samples' logarithms falls from the first to the last over the generations.
    private const double FirstSpread = 0.22;
    private const double LastSpread = 0.1;

    /// <summary>Constants that must lie near 1, and so are searched in a quarter of the spread.</summary>
    private const double NarrowSpread = 0.25;

    private static readonly string[] Narrow =
    [
        nameof(OptimiserTuning.CoveredShare),
        nameof(OptimiserTuning.CoverMargin),
        nameof(OptimiserTuning.OuterMargin),
    ];

    /// <summary>Constants that must stay under 1.</summary>
    private static readonly string[] Shares =
    [
        nameof(OptimiserTuning.CoveredShare),
        nameof(OptimiserTuning.MeanRate),
        nameof(OptimiserTuning.SquareRate),
    ];

    private const double MostShare = 0.99;

    /// <summary>A constant so large that its mechanism never acts.</summary>
    private const float Endless = 1e9f;

    /// <summary>
    /// No figure of the suite bounds these: the first has no effect by default, and the second is a definition.
    /// </summary>
    private static readonly string[] Unsearched =
    [
        nameof(OptimiserTuning.ToleranceWeight),
        nameof(OptimiserTuning.Neutral),
    ];

    private static readonly PropertyInfo[] Constants =
    [
        .. typeof(OptimiserTuning)
            .GetProperties()
            .Where(one => one.PropertyType == typeof(float) && !Unsearched.Contains(one.Name)),
    ];

    private static readonly (string Mechanism, Func<OptimiserTuning, OptimiserTuning> Off)[] Ablations =
    [
        ("The weight of lightness", tuning => tuning with { BreakupLightness = 0 }),
        ("The square of the error", tuning => tuning with { ErrorSquare = 0 }),
        ("The worst pixel", tuning => tuning with { WorstWeight = 0 }),
        ("Its strictness on highlights", tuning => tuning with { ExtraStrictness = 0 }),
        ("Ghosts", tuning => tuning with { GhostWeight = 0 }),
        ("Steadiness", tuning => tuning with { Steadiness = 0 }),
        ("Holding grey places white", tuning => tuning with { Neutral = 0 }),
        ("Holding down the dominant field at the start", tuning => tuning with { LeastColour = Endless }),
        ("Turning the outer fields at the start", tuning => tuning with { IdleShare = 0 }),
        ("Carrying the drives with the motion", tuning => tuning with { MotionRange = 0 }),
        ("Choosing the start by place", tuning => tuning with { MarginPerCut = Endless }),
        ("Scaling steps by the dominant field", tuning => tuning with { DominantInScale = 0 }),
        ("The levels' share in a step's length", tuning => tuning with { LevelInChange = 0 }),
        ("Momentum", tuning => tuning with { MeanRate = 1 }),
    ];

    private readonly TuningSuite suite = new(subject, folder);
    private readonly TuningGoals goals = new(subject);

    /// <summary>Prints the best constants that so many generations find, and their ablation.</summary>
    public void Print(int generations)
    {
        OptimiserTuning best = Search(generations);
        foreach (PropertyInfo constant in Constants)
            Console.WriteLine($"{constant.Name} = {constant.GetValue(best)}");

        Dictionary<string, double>[] figures = Measure([best, .. Ablations.Select(ablation => ablation.Off(best))]);
        Console.WriteLine($"\nGoals missed: {string.Join("; ", goals.MissesOf(figures[0]))}\n");
        Console.WriteLine(
            $"| Switched off | Cost | What suffers most |\n|---|---|---|\n| Nothing | {goals.CostOf(figures[0]):F0} | |"
        );
        foreach (((string mechanism, _), Dictionary<string, double> without) in Ablations.Zip(figures.Skip(1)))
        {
            string losses = string.Join(", ", goals.LossesBetween(figures[0], without).Take(LossesShown));
            Console.WriteLine($"| {mechanism} | {goals.CostOf(without):F0} | {losses} |");
        }
    }

    private OptimiserTuning Search(int generations)
    {
        var random = new Random(1);
        double[] weights = [.. Enumerable.Range(1, Parents).Select(rank => Math.Log((Parents + 0.5) / rank))];
        OptimiserTuning middle = subject.Tuning;
        for (int generation = 0; generation < generations; generation++)
        {
            double spread = FirstSpread * Math.Pow(LastSpread / FirstSpread, (double)generation / generations);
            double[][] moves =
            [
                .. Enumerable
                    .Range(0, Pairs)
                    .Select(_ => Normal.Samples(random, 0, spread).Take(Constants.Length).ToArray()),
            ];
            moves = [.. moves, .. moves.Select(move => move.Select(part => -part).ToArray())];
            double[] costs = [.. Measure([.. moves.Select(move => Moved(middle, move))]).Select(goals.CostOf)];
            Array.Sort(costs, moves);
            middle = Moved(
                middle,
                [
                    .. Constants.Select(
                        (_, i) => weights.Zip(moves, (weight, move) => weight * move[i]).Sum() / weights.Sum()
                    ),
                ]
            );
            Console.Error.WriteLine($"Generation {generation + 1}: least cost {costs[0]:F1}, median {costs[Pairs]:F1}");
        }

        return middle;
    }

    /// <summary>Multiplies each constant by the exponential of its move, and rounds it to three digits.</summary>
    private static OptimiserTuning Moved(OptimiserTuning tuning, double[] move)
    {
        OptimiserTuning moved = tuning with { };
        foreach ((PropertyInfo constant, double part) in Constants.Zip(move))
        {
            double value =
                (float)constant.GetValue(tuning)!
                * Math.Exp(Narrow.Contains(constant.Name) ? part * NarrowSpread : part);
            value = Shares.Contains(constant.Name) ? Math.Min(value, MostShare) : value;
            constant.SetValue(moved, float.Parse($"{value:G3}", System.Globalization.CultureInfo.InvariantCulture));
        }

        return moved;
    }

    /// <summary>Each trial has a thread of its own, which is quicker than sharing each among all.</summary>
    private Dictionary<string, double>[] Measure(OptimiserTuning[] trials)
    {
        var figures = new Dictionary<string, double>[trials.Length];
        Parallel.For(0, trials.Length, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
        {
            using var engine = Engine.CreateCpu(VectorWidth.Widest, threads: 1);
            figures[i] = suite.Measure(engine, subject.With(trials[i]));
        });
        return figures;
    }
}
