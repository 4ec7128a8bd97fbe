using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace Fsc.Core;

/// <summary>Where an application hears the library's warnings and measurements.</summary>
public static partial class Telemetry
{
    /// <summary>The name of the <see cref="Meter"/>, and the category of the log.</summary>
    public const string Name = "Fsc.Gpu";

    private static ILogger? logger;

    /// <summary>
    /// Gets every warning of the process, beside any <c>Warn</c> callback. Null, at first, logs nothing.
    /// </summary>
    public static ILoggerFactory? LoggerFactory
    {
        get;
        set
        {
            logger = value?.CreateLogger(Name);
            field = value;
        }
    }

    /// <summary>Logs a warning, and tells it to the callback of whatever it concerns.</summary>
    internal static void Warn(Action<string>? callback, string text)
    {
        if (logger is ILogger listening)
            LogWarning(listening, text);
        callback?.Invoke(text);
    }

    [LoggerMessage(EventId = 1, EventName = "Warning", Level = LogLevel.Warning, Message = "{Text}")]
    private static partial void LogWarning(ILogger logger, string text);
}
