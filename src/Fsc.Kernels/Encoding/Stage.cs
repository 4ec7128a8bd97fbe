using System.Diagnostics;

namespace Fsc.Kernels;

/// <summary>One step of a frame, under the name by which its time is reported.</summary>
internal sealed record Stage(string Name, Action Work)
{
    public static Stage[] Those(params Stage?[] stages) => [.. stages.OfType<Stage>()];
}

/// <summary>Runs stages, and reports each one's own time, without that of any stages that it has called.</summary>
internal sealed class StageRunner
{
    /// <summary>The ticks that all stages so far have been charged.</summary>
    private long charged;

    /// <summary>False for a rehearsal, whose times mean nothing.</summary>
    public bool Reports { get; set; } = true;

    public void Run(Stage[] stages)
    {
        foreach (Stage stage in stages)
        {
            if (Reports && Instruments.StageDuration.Enabled)
                RunTimed(stage);
            else
                stage.Work();
        }
    }

    private void RunTimed(Stage stage)
    {
        long start = Stopwatch.GetTimestamp() - charged;
        stage.Work();
        long own = Stopwatch.GetTimestamp() - charged - start;
        charged += own;
        Instruments.StageDuration.Record(
            (double)own / Stopwatch.Frequency,
            new KeyValuePair<string, object?>("stage", stage.Name)
        );
    }
}
