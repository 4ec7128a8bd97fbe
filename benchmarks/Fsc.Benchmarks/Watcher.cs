namespace Fsc.Benchmarks;

/// <summary>A device that passes its planes to a function.</summary>
internal sealed class Watcher(Action<FieldPlanes> onWrite) : IOutputDevice
{
    public void Start(RunInfo run) { }

    public void Write(FieldPlanes planes, CancellationToken cancellation) => onWrite(planes);

    public void Stop(RunOutcome outcome) { }
}
