using System.Runtime.InteropServices;

namespace Fsc.Cli;

/// <summary>
/// Turns every signal that would end the process into cancellation, so that files are closed and LEDs go dark. They
/// also go dark while it is suspended.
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
        PosixSignal[] ending = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
        registrations =
        [
            .. ending
                .Concat(OtherEndings.Cast<PosixSignal>())
                .Select(signal => PosixSignalRegistration.Create(signal, Interrupt)),
            .. OperatingSystem.IsWindows()
                ? []
                : (PosixSignalRegistration[])[PosixSignalRegistration.Create(PosixSignal.SIGTSTP, Suspend)],
        ];
    }

    public CancellationToken Token => source.Token;

    /// <summary>
    /// SIGUSR2, SIGALRM, SIGXCPU and SIGVTALRM; and on Linux SIGUSR1 and SIGPWR. They have no names in .NET.
    /// </summary>
    private static int[] OtherEndings =>
        OperatingSystem.IsLinux() ? [10, 12, 14, 24, 26, 30]
        : OperatingSystem.IsMacOS() ? [31, 14, 24, 26]
        : [];

    private static int StopSignal => OperatingSystem.IsLinux() ? 19 : 17;

    public void Dispose()
    {
        foreach (PosixSignalRegistration registration in registrations)
            registration.Dispose();
        deadline.Dispose();
        source.Dispose();
    }

    private static void Suspend(PosixSignalContext context)
    {
        context.Cancel = true;
        Blackout.Begin();

        // It returns when the process is continued.
        _ = Raise(StopSignal);
        Blackout.End();
    }

    [DllImport("libc", EntryPoint = "raise")]
    private static extern int Raise(int signal);

    private void Interrupt(PosixSignalContext context)
    {
        context.Cancel = true;
        if (source.IsCancellationRequested)
            return;
        deadline.Change(TimeToStop, Timeout.InfiniteTimeSpan);
        source.Cancel();
    }
}
