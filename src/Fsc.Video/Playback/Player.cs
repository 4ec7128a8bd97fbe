namespace Fsc.Video;

/// <summary>
/// Plays to a device in real time, at the display's frame rate. When late it drops whole frames, so LC and BL planes
/// stay in step.
/// </summary>
public sealed class Player
{
    /// <summary>The time that it keeps.</summary>
    public PlaybackClock Clock
    {
        get;
        init => field = Given.NotNull(value, nameof(Clock));
    } = new();

    /// <summary>
    /// How many of the panel's frames ahead of its time a frame is computed. A longer lead absorbs slow frames, at the
    /// price of latency.
    /// </summary>
    public double Lead { get; init; } = 1.5;

    /// <summary>The most frames to take from the input, or null for all.</summary>
    public long? FrameLimit { get; init; }

    /// <summary>
    /// Encodes and plays a source: a file, or an application's own live frames. Each is due at its
    /// <see cref="Frame.Time"/>; but of a <see cref="LiveSource"/>, the newest is shown as soon as it can be.
    /// </summary>
    /// <returns>The report, also where it was cancelled, since that is how playback usually ends.</returns>
    public async Task<PlaybackReport> PlayAsync(
        Engine engine,
        DisplayModel display,
        Method method,
        IFrameSource source,
        IOutputDevice device,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(display);
        ArgumentNullException.ThrowIfNull(method);
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(device);
        // Kernels are compiled on their first use, which must not happen on the clock. Some serve only later frames.
        using (var warmUp = new FrameEncoder(engine, display, method, source.Format))
        {
            var blank = new Frame(source.Format);
            FieldPlanes planes = warmUp.Encode(blank);
            warmUp.InputIndex = 0;
            warmUp.Encode(blank, planes);
        }

        Pacer pacer = NewPacer(device, display, source.FrameRate);
        using var encoder = new FrameEncoder(engine, display, method, source.Format);
        if (source is LiveSource live)
        {
            var liveRun = new LiveRun(encoder, live, device, Clock);
            return await Task
                .Factory.StartNew(
                    () => liveRun.Run(FrameLimit ?? long.MaxValue, cancellation),
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
                .ConfigureAwait(false);
        }

        using var run = new PipelineRun(encoder, source, pacer, FrameLimit ?? long.MaxValue, null, cancellation)
        {
            Admit = pacer.Admit,
        };
        try
        {
            await run.RunAsync().ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested) { }

        return pacer.Report;
    }

    /// <summary>Plays a stored recording.</summary>
    /// <param name="recording">The caller disposes it.</param>
    /// <param name="device">Takes the planes.</param>
    /// <param name="loop">Whether to start again at the end.</param>
    /// <param name="cancellation">Ends playback.</param>
    public Task<PlaybackReport> ReplayAsync(
        Recording recording,
        IOutputDevice device,
        bool loop = false,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(recording);
        ArgumentNullException.ThrowIfNull(device);
        return Task.Run(() => Replay(recording, device, loop, cancellation), CancellationToken.None);
    }

    private static void Play(Recording recording, Pacer pacer, long frames, CancellationToken cancellation)
    {
        var planes = new FieldPlanes(recording.Run.Layout);
        for (long count = 0; count < frames; count++)
        {
            (long lap, long index) = Math.DivRem(count, recording.Frames);
            double lastFrameSeconds = 1 / (recording.Run.FrameRate ?? recording.Run.Display.FrameRate);
            double lapSeconds = recording.Times[^1] - recording.Times[0] + lastFrameSeconds;
            double time = recording.Times[(int)index] + lap * lapSeconds;
            if (!pacer.Admit(time, count + 1 < frames, cancellation))
                continue;
            recording.Read((int)index, planes);
            planes.Time = time;
            pacer.Write(planes, cancellation);
        }
    }

    private PlaybackReport Replay(Recording recording, IOutputDevice device, bool loop, CancellationToken cancellation)
    {
        Pacer pacer = NewPacer(device, recording.Run.Display, recording.Run.FrameRate);
        long available = loop && recording.Frames > 0 ? long.MaxValue : recording.Frames;
        RunOutcome outcome = RunOutcome.Failed;
        pacer.Start(loop ? recording.Run with { ExpectedFrames = null } : recording.Run);
        try
        {
            Play(recording, pacer, Math.Min(FrameLimit ?? long.MaxValue, available), cancellation);
            outcome = RunOutcome.Completed;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            outcome = RunOutcome.Interrupted;
        }
        finally
        {
            pacer.Stop(outcome);
        }

        return pacer.Report;
    }

    private Pacer NewPacer(IOutputDevice device, DisplayModel display, double? sourceRate)
    {
        Limits.Require("The lead", Lead, 0, 100);
        Limits.Require("The frame limit", FrameLimit ?? 1, 1, long.MaxValue);
        return new(device, Clock, display.FrameRate, sourceRate, Lead);
    }
}
