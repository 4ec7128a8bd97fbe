namespace Fsc.Video;

/// <summary>Keeps frames to their times on a steady device, by repeating them or leaving them out.</summary>
/// <param name="device">The device.</param>
/// <param name="inputRate">A steady rate that holds the input's frames; or null.</param>
internal sealed class SteadyOutput(ISteadyDevice device, double? inputRate) : IOutputDevice
{
    private Cadence cadence = new(1);
    private double lastSeconds;
    private FieldPlanes? held;

    /// <summary>An output in which each steady device is kept to time.</summary>
    public static IOutputDevice Around(IOutputDevice output, IFrameSource source) =>
        output switch
        {
            // Live frames come at their times already, and repeats would only hold them up.
            ISteadyDevice { KeepsDisplaysRate: true } when source is LiveSource => output,
            ISteadyDevice steady => new SteadyOutput(steady, (source as FrameSource)?.SteadyRate ?? source.FrameRate),
            CombinedOutput all => new CombinedOutput([.. all.Devices.Select(one => Around(one, source))]),
            _ => output,
        };

    public void Start(RunInfo run)
    {
        double rate = (device.KeepsDisplaysRate ? null : inputRate) ?? run.Display.FrameRate;
        (cadence, lastSeconds) = (new(rate), 1 / (inputRate ?? rate));
        device.Start(run with { FrameRate = rate });
    }

    public void Write(FieldPlanes planes, CancellationToken cancellation)
    {
        if (cadence.Place(planes.Time) is long repeats)
        {
            Repeat(repeats, cancellation);
            device.Write(planes, cancellation);
        }

        // A frame that was left out is still the one that a pause after it holds.
        planes.CopyTo(held ??= new(planes.Layout));
    }

    public void Stop(RunOutcome outcome)
    {
        try
        {
            if (outcome == RunOutcome.Completed && held is not null)
                Repeat(cadence.TicksBefore(held.Time + lastSeconds), default);
        }
        catch
        {
            device.Stop(RunOutcome.Failed);
            throw;
        }

        device.Stop(outcome);
    }

    private void Repeat(long times, CancellationToken cancellation)
    {
        for (long time = 0; time < times; time++)
        {
            cancellation.ThrowIfCancellationRequested();
            device.Write(held!, cancellation);
        }
    }
}
