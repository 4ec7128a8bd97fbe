namespace Fsc.Video;

/// <summary>
/// Runs frames from a source through a method to an output device. Reading, computing and writing overlap.
/// </summary>
public sealed class FramePipeline
{
    private readonly Engine engine;
    private readonly DisplayModel display;
    private readonly Method method;

    /// <summary>Checks that the method suits the display.</summary>
    /// <exception cref="SettingsException">It does not, or a value is impossible.</exception>
    public FramePipeline(Engine engine, DisplayModel display, Method method)
    {
        ArgumentNullException.ThrowIfNull(engine);
        ArgumentNullException.ThrowIfNull(display);
        ArgumentNullException.ThrowIfNull(method);
        display.Validate();
        method.Check(display);
        this.engine = engine;
        this.display = display;
        this.method = method;
    }

    /// <summary>The most frames to take from the source, or null for all.</summary>
    public long? FrameLimit { get; init; }

    /// <summary>
    /// Runs until the source ends. Every frame that is read gives exactly one frame of planes. LEDs and a panel's video
    /// have a steady rate, so for them planes are repeated or left out to keep their times.
    /// </summary>
    /// <param name="source">The frames. The caller disposes it.</param>
    /// <param name="output">Takes the planes. The caller disposes it.</param>
    /// <param name="progress">Is told after each frame, on the output's thread.</param>
    /// <param name="cancellation">Stops the run; the task is then cancelled, after the device has been stopped.</param>
    /// <returns>The frames written and the time taken. What the source or the device throws comes out here.</returns>
    public async Task<RunProgress> RunAsync(
        IFrameSource source,
        IOutputDevice output,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(output);
        if (FrameLimit is long limit)
            Limits.Require("The frame limit", limit, 1, long.MaxValue);
        cancellation.ThrowIfCancellationRequested();
        using var encoder = new FrameEncoder(engine, display, method, source.Format);
        IOutputDevice timed = SteadyOutput.Around(output, source);
        using var run = new PipelineRun(encoder, source, timed, FrameLimit ?? long.MaxValue, progress, cancellation);
        return await run.RunAsync().ConfigureAwait(false);
    }
}
