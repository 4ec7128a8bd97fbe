namespace Fsc.Core;

/// <summary>The many ways in which a serial port says that it is gone, as one message.</summary>
internal static class PortFailure
{
    public static bool Is(Exception error) =>
        error is IOException or TimeoutException or InvalidOperationException or UnauthorizedAccessException;

    /// <param name="device">The subject of the sentence.</param>
    /// <param name="error">What the port threw.</param>
    public static FscException Of(string device, Exception error) =>
        new($"{device} has stopped taking data ({error.Message.TrimEnd('.')}). It may have been unplugged.", error);
}
