namespace Fsc.Cli;

/// <summary>A simulation with its input and its engine, while <see cref="SimulationFlags"/> has them open.</summary>
internal sealed record OpenSimulation(
    Simulation Simulation,
    FrameSource Source,
    Engine Engine,
    CancellationToken Cancellation
)
{
    public Evaluator Evaluator => Simulation.Evaluator;

    public bool Timed => Simulation.Timed;

    public string Conditions => Video.Conditions.Of(Evaluator, Engine);

    /// <summary>Shows the input's frames, with a progress bar.</summary>
    public Task RunAsync(Action<Frame> onShow, long? frameLimit) =>
        ProgressBar.ShowAsync(progress => Simulation.RunAsync(Source, onShow, frameLimit, progress, Cancellation));
}
