using System.Runtime.ExceptionServices;

namespace Fsc.Core;

/// <summary>
/// Gives every frame to several devices in turn. If one fails, the others are stopped as interrupted.
/// </summary>
/// <param name="devices">The caller disposes them.</param>
public sealed class CombinedOutput(IReadOnlyList<IOutputDevice> devices) : IOutputDevice
{
    private readonly IReadOnlyList<IOutputDevice> devices = Given.NoNulls(devices);

    // How many devices have started, and so must be stopped.
    private int started;

    // The device that is being written to. If a write throws, this is the one that failed.
    private int writing = -1;

    internal IReadOnlyList<IOutputDevice> Devices => devices;

    /// <inheritdoc/>
    public void Start(RunInfo run)
    {
        ArgumentNullException.ThrowIfNull(run);
        writing = -1;
        try
        {
            for (started = 0; started < devices.Count; started++)
                devices[started].Start(run);
        }
        catch
        {
            Stop(RunOutcome.Interrupted);
            throw;
        }
    }

    /// <inheritdoc/>
    public void Write(FieldPlanes planes, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(planes);
        for (writing = 0; writing < devices.Count; writing++)
            devices[writing].Write(planes, cancellation);
    }

    /// <inheritdoc/>
    public void Stop(RunOutcome outcome)
    {
        Exception? firstError = null;
        for (int i = 0; i < started; i++)
        {
            try
            {
                devices[i].Stop(outcome == RunOutcome.Failed && i != writing ? RunOutcome.Interrupted : outcome);
            }
            catch (Exception error)
            {
                // The LEDs must go dark even if a file cannot be closed.
                firstError ??= error;
            }
        }

        started = 0;
        if (firstError is not null)
            ExceptionDispatchInfo.Throw(firstError);
    }
}
