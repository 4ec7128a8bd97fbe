namespace Fsc.Core;

/// <summary>The many ways in which a serial port says that it is gone.</summary>
internal static class PortFailure
{
    /// <summary>How long any link may refuse data.</summary>
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(2);

    public static bool Is(Exception error) =>
        error is IOException or TimeoutException or InvalidOperationException or UnauthorizedAccessException;
}
