using System.IO.Ports;
using System.Text.RegularExpressions;

namespace Fsc.Cli;

/// <summary>An open serial port of 8 data bits, no parity and one stop bit.</summary>
internal sealed partial class SerialLine : IDisposable
{
    // Closing a port throws away what its adapter has not sent yet, which would be the dark frame.
    private const int DrainMilliseconds = 100;

    private readonly SerialPort port;

    /// <summary>Opens a port, and raises those of its <paramref name="lines"/> that are true.</summary>
    public SerialLine(string name, int baud, (bool Dtr, bool Rts) lines)
    {
        if (!OperatingSystem.IsWindows() && !File.Exists(name))
            throw Unusable(name, "there is no such port");
        port = new(name.Replace(@"\\.\", "", StringComparison.Ordinal), baud)
        {
            DtrEnable = lines.Dtr,
            RtsEnable = lines.Rts,
        };
        try
        {
            Open();
            Stream = port.BaseStream;
        }
        catch (Exception error) when (PortFailure.Is(error) || error is ArgumentException)
        {
            port.Dispose();
            throw Unusable(name, error.Message.TrimEnd('.'));
        }
    }

    /// <summary>Whether it has DTR and RTS. A virtual port has none, and so no board that they could reset.</summary>
    public bool HasLines { get; private set; } = true;

    public Stream Stream { get; }

    /// <summary>Whether a name can only be a port's, so that no file must be made under it.</summary>
    public static bool IsPortName(string name) =>
        WindowsPort().IsMatch(name) || (name.StartsWith("/dev/", StringComparison.Ordinal) && !File.Exists(name));

    /// <summary>Whether it is the name of a real port, and not of a pseudo-terminal, a pipe or a file.</summary>
    public static bool IsUnixPort(string name) =>
        ((string[])["/dev/tty", "/dev/cu.", "/dev/serial"]).Any(start =>
            name.StartsWith(start, StringComparison.Ordinal)
        );

    /// <summary>
    /// Waits for a board that has been reset, until it greets as Adalight's firmware does, or the time is up.
    /// </summary>
    public void AwaitBoard(TimeSpan longest)
    {
        string heard = "";
        try
        {
            SpinWait.SpinUntil(
                () => (heard += port.ReadExisting()).Contains("Ada\n", StringComparison.Ordinal),
                longest
            );
        }
        catch (Exception error) when (PortFailure.Is(error))
        {
            // The first write will report it.
        }
    }

    public void Dispose()
    {
        Thread.Sleep(DrainMilliseconds);
        try
        {
            // SerialPort.Dispose first waits for its queue to empty, which that of an unplugged port never does.
            Stream.Dispose();
            port.Dispose();
        }
        catch (Exception error) when (PortFailure.Is(error))
        {
            // It has been unplugged, which has been reported.
        }
    }

    private static FscException Unusable(string name, string cause) =>
        new(
            $"Cannot open the serial port '{name}': {cause}. "
                + (
                    SerialPort.GetPortNames() is { Length: > 0 } known
                        ? $"The ports here are {string.Join(", ", known.Order(StringComparer.Ordinal))}."
                        : "No port was found here."
                )
        );

    private void Open()
    {
        try
        {
            port.Open();
        }
        catch (IOException) when (port.DtrEnable || port.RtsEnable)
        {
            HasLines = port.DtrEnable = port.RtsEnable = false;
            port.Open();
        }
    }

    [GeneratedRegex(@"^(\\\\\.\\)?COM[0-9]+$", RegexOptions.IgnoreCase)]
    private static partial Regex WindowsPort();
}
