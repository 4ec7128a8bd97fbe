using System.IO.Ports;
using System.Text.RegularExpressions;

namespace Fsc.Cli;

/// <summary>An open serial port of 8 data bits, no parity and one stop bit.</summary>
internal sealed partial class SerialLine : IDisposable
{
    private const int WriteTimeoutMilliseconds = 2000;

    // Closing a port throws away what its adapter has not sent yet, which would be the dark frame.
    private const int DrainMilliseconds = 100;

    private readonly SerialPort port;

    public SerialLine(string name, int baud)
    {
        if (!OperatingSystem.IsWindows() && !File.Exists(name))
            throw Unusable(name, "there is no such port");
        port = new(name.Replace(@"\\.\", "", StringComparison.Ordinal), baud)
        {
            WriteTimeout = WriteTimeoutMilliseconds,
        };
        try
        {
            port.Open();
            Stream = port.BaseStream;
        }
        catch (Exception error) when (PortFailure.Is(error) || error is ArgumentException)
        {
            port.Dispose();
            throw Unusable(name, error.Message.TrimEnd('.'));
        }
    }

    public Stream Stream { get; }

    /// <summary>Whether a name can only be a port's, so that no file must be made under it.</summary>
    public static bool IsPortName(string name) =>
        WindowsPort().IsMatch(name) || (name.StartsWith("/dev/", StringComparison.Ordinal) && !File.Exists(name));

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

    [GeneratedRegex(@"^(\\\\\.\\)?COM[0-9]+$", RegexOptions.IgnoreCase)]
    private static partial Regex WindowsPort();
}
