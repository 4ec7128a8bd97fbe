using System.Runtime.InteropServices;

namespace Fsc.Cli;

/// <summary>Takes keys from the terminal, on a thread of its own, until it is disposed.</summary>
internal sealed class TerminalKeys : IDisposable
{
    private const int StandardInput = 0;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(20);

    private readonly ManualResetEventSlim closed = new();
    private readonly Thread reader;

    /// <param name="pressed">Is given each key, as <see cref="TransportKeys"/> takes it.</param>
    public TerminalKeys(Action<char> pressed)
    {
        reader = new(() => Read(pressed)) { IsBackground = true, Name = "Fsc keys" };
        reader.Start();
    }

    /// <summary>Whether standard input is a terminal.</summary>
    public static bool Exist => !Console.IsInputRedirected;

    // The system stops a job in the background that touches its terminal.
    private static bool IsInForeground => OperatingSystem.IsWindows() || ForegroundGroup(StandardInput) == OwnGroup();

    public void Dispose()
    {
        closed.Set();
        reader.Join();
        closed.Dispose();
    }

    private static char SymbolOf(ConsoleKeyInfo key) =>
        key.Key switch
        {
            ConsoleKey.LeftArrow => TransportKeys.Left,
            ConsoleKey.RightArrow => TransportKeys.Right,
            ConsoleKey.PageUp => TransportKeys.PageUp,
            ConsoleKey.PageDown => TransportKeys.PageDown,
            ConsoleKey.Home => TransportKeys.Home,
            _ => char.ToLowerInvariant(key.KeyChar),
        };

    [DllImport("libc", EntryPoint = "tcgetpgrp")]
    private static extern int ForegroundGroup(int terminal);

    [DllImport("libc", EntryPoint = "getpgrp")]
    private static extern int OwnGroup();

    private void Read(Action<char> pressed)
    {
        try
        {
            while (!closed.Wait(BetweenLooks))
            {
                while (!closed.IsSet && IsInForeground && Console.KeyAvailable)
                    pressed(SymbolOf(Console.ReadKey(intercept: true)));
            }
        }
        catch (Exception error) when (error is IOException or InvalidOperationException)
        {
            // The terminal has gone, and playback goes on without keys.
        }
    }
}
