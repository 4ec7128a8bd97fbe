using static System.FormattableString;

namespace Fsc.Core;

/// <summary>Whether a line is fast enough for a run's fields.</summary>
internal static class LinkBudget
{
    /// <summary>A serial line adds a start bit and a stop bit to each byte.</summary>
    public const int SerialBitsPerByte = 10;

    /// <summary>Requires a line of so many bits a second to carry the run, at so many bits a field.</summary>
    /// <exception cref="SettingsException">It is too slow.</exception>
    public static void Require(string device, RunInfo run, long bits, double capacity)
    {
        double rate = UpdatesOf(run);
        if (rate * bits > capacity)
        {
            throw new SettingsException(
                Invariant(
                    $"{device} needs {rate:0.##} updates a second of {bits} bits each, which is {rate * bits:0} bit/s. "
                )
                    + Invariant($"Its link has {capacity:0} bit/s, enough for {capacity / bits:0.#} updates. ")
                    + "Use a faster link, fewer LEDs or a lower frameRate."
            );
        }
    }

    /// <exception cref="SettingsException">The run is faster than <see cref="LedWiring.Rate"/>.</exception>
    public static void RequireControllersRate(string device, RunInfo run)
    {
        if (run.Display.Backlight.Wiring?.Rate is double most && UpdatesOf(run) > most)
        {
            throw new SettingsException(
                Invariant($"{device} would get {UpdatesOf(run):0.##} updates a second, and shows at most {most:0.##} ")
                    + "(backlight.wiring.rate). Use a faster controller, fewer fields or a lower frameRate."
            );
        }
    }

    public static double UpdatesOf(RunInfo run) => run.Display.FrameRate * run.Layout.Fields;
}
