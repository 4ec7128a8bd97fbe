using System.Runtime.InteropServices;

namespace Fsc.Cli;

/// <summary>
/// Turns Ctrl+C, a closed terminal and a request to end into cancellation, so that files are closed and LEDs go dark.
/// </summary>
/// <remarks>
/// System.CommandLine listens only once a command has returned its task, which one that keeps the main thread for its
/// windows never does.
/// </remarks>
internal sealed class Interruption : IDisposable
{
    private const int ExitCode = 130;

    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(10);

    private readonly CancellationTokenSource source = new();
    private readonly Timer deadline = new(_ => Environment.Exit(ExitCode));
    private readonly PosixSignalRegistration[] registrations;

    public Interruption()
    {
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];
        registrations = [.. signals.Select(signal => PosixSignalRegistration.Create(signal, Interrupt))];
    }

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        foreach (PosixSignalRegistration registration in registrations)
            registration.Dispose();
        deadline.Dispose();
        source.Dispose();
    }

    private void Interrupt(PosixSignalContext context)
    {
        context.Cancel = true;
        if (source.IsCancellationRequested)
            return;
        deadline.Change(TimeToStop, Timeout.InfiniteTimeSpan);
        source.Cancel();
    }
}
