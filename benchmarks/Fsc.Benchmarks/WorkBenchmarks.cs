using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace Fsc.Benchmarks;

/// <summary>A call's mean time, half of its 99.9% confidence interval, and the bytes that it allocates.</summary>
internal sealed record Measured(Work Work, double Milliseconds, double Error, long Bytes)
{
    public override string ToString() => $"{Milliseconds:F1} ± {Error:F1}";
}

/// <summary>Gives any <see cref="Benchmarks.Work"/> to BenchmarkDotNet.</summary>
[MemoryDiagnoser]
public class WorkBenchmarks
{
    private const int WarmUps = 3;
    private const int Iterations = 15;
    private const int CallsPerIteration = 2;
    private const double NanosecondsPerMillisecond = 1e6;

    private Workspace? memory;
    private Action? call;

    public static IEnumerable<Work> Chosen { get; private set; } = FrameJobs.All();

    [ParamsSource(nameof(Chosen))]
    public Work? Work { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        memory = new(Work!.CreateEngine());
        call = Work.Prepare(memory) + memory.Engine.Synchronize;
        call();
    }

    [Benchmark]
    public void Call() => call!();

    [GlobalCleanup]
    public void Cleanup()
    {
        memory!.Dispose();
        memory.Engine.Dispose();
    }

    internal static Measured[] Measure(IEnumerable<Work> works)
    {
        Work[] all = [.. works];
        Chosen = all;
        Job job = Job
            .Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithWarmupCount(WarmUps)
            .WithIterationCount(Iterations)
            .WithInvocationCount(CallsPerIteration)
            .WithUnrollFactor(1)
            .WithEvaluateOverhead(false);
        IConfig config = ManualConfig
            .CreateEmpty()
            .AddJob(job)
            .AddLogger(NullLogger.Instance)
            .WithArtifactsPath("artifacts/benchmarks");
        Summary summary = BenchmarkRunner.Run<WorkBenchmarks>(config);
        return Array.ConvertAll(all, work =>
        {
            BenchmarkReport? report = summary.Reports.FirstOrDefault(one =>
                work.Equals(one.BenchmarkCase.Parameters[nameof(Work)])
            );
            return report?.ResultStatistics is not { } times
                ? throw new InvalidOperationException($"'{work}' failed. The log is {summary.LogFilePath}.")
                : new Measured(
                    work,
                    times.Mean / NanosecondsPerMillisecond,
                    times.ConfidenceInterval.Margin / NanosecondsPerMillisecond,
                    report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase) ?? 0
                );
        });
    }
}
