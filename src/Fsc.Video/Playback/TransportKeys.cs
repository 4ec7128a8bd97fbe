using static System.FormattableString;

namespace Fsc.Video;

/// <summary>
/// The keys that work a transport, from a window or a terminal. Most are mpv's. M goes through the methods, of which
/// the first is playing.
/// </summary>
internal sealed class TransportKeys(Transport transport, IReadOnlyList<Method> methods, Action<string>? warn)
{
    // Keys that type nothing go by their usual symbols.
    public const char Left = '←';
    public const char Right = '→';
    public const char Up = '↑';
    public const char Down = '↓';
    public const char PageUp = '⇞';
    public const char PageDown = '⇟';
    public const char Home = '⇱';
    public const char Escape = '\e';

    public const string Help =
        "Space pause, ← → seek or (paused) step, PgUp PgDn a minute, Home restart, N P next and previous, L loop, "
        + "M method, - + brightness, 9 0 volume, [ ] sound delay";

    // In seconds.
    private const double ShortSeek = 5;
    private const double LongSeek = 60;
    private const double DelayStep = 0.01;

    // The steps from nothing to full brightness or volume.
    private const int Levels = 20;

    private int method;

    public static bool Quits(char key) => key is Escape or 'q';

    /// <summary>Does what a key stands for. Letters are in lower case.</summary>
    /// <returns>A few words on a setting that has changed; or null.</returns>
    public string? Press(char key)
    {
        switch (key)
        {
            case ' ':
                transport.Paused = !transport.Paused;
                return null;
            case '.' or ',':
            case Right or Left when transport.Paused:
                transport.Step(key is '.' or Right ? 1 : -1);
                return null;
            case Right or Left:
                transport.Seek(transport.Time + (key == Right ? ShortSeek : -ShortSeek));
                return null;
            case PageUp or PageDown:
                transport.Seek(transport.Time + (key == PageUp ? LongSeek : -LongSeek));
                return null;
            case Home:
                transport.GoTo(transport.Item);
                return null;
            case 'n' or 'p':
                transport.GoTo(transport.Item + (key == 'n' ? 1 : -1));
                return null;
            case 'l':
                transport.Loop = !transport.Loop;
                return transport.Loop ? "loop on" : "loop off";
            case 'm' when methods.Count > 1:
                return NextMethod();
            case '-' or '+' or '=':
                transport.Brightness = Stepped(transport.Brightness, up: key != '-');
                return Invariant($"brightness {100 * transport.Brightness:0}%");
            case '9' or '0':
                transport.Volume = Stepped(transport.Volume, up: key == '0');
                return Invariant($"volume {100 * transport.Volume:0}%");
            case '[' or ']':
                double delay = transport.SoundDelay + (key == ']' ? DelayStep : -DelayStep);
                transport.SoundDelay = Math.Clamp(delay, -Transport.MostSoundDelay, Transport.MostSoundDelay);
                return Invariant($"sound delay {Math.Round(1000 * transport.SoundDelay) + 0} ms");
            default:
                return null;
        }
    }

    private static double Stepped(double level, bool up) =>
        Math.Clamp(Math.Round(level * Levels) + (up ? 1 : -1), 0, Levels) / Levels;

    private string NextMethod()
    {
        Method next = methods[method = (method + 1) % methods.Count];
        transport
            .ChangeMethodAsync(next)
            .ContinueWith(
                change => Telemetry.Warn(warn, change.Exception!.GetBaseException().Message),
                CancellationToken.None,
                TaskContinuationOptions.OnlyOnFaulted,
                TaskScheduler.Default
            );
        return $"method {next.Name}";
    }
}
