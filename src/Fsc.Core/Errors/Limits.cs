using static System.FormattableString;

namespace Fsc.Core;

/// <summary>
/// The largest things that the library accepts. Anything larger is refused before memory is taken for it.
/// </summary>
public static class Limits
{
    /// <summary>Pixels along one side of a picture or a panel.</summary>
    public static int Side => 16_384;

    /// <summary>Pixels in a picture or a panel: four times 8K.</summary>
    public static int Pixels => 1 << 27;

    /// <summary>Backlight zones.</summary>
    public static int Zones => 65_536;

    /// <summary>Ambient light in lux: more than full sunlight.</summary>
    internal static int Lux => 200_000;

    /// <summary>Fields in a frame.</summary>
    public static int Fields => 6;

    /// <summary>Bytes in one frame of input, or in one frame's planes.</summary>
    public static int FrameBytes => 2_000_000_000;

    /// <summary>Refuses a value outside a range, with an error that names it.</summary>
    /// <exception cref="SettingsException">The value is out of range or not a number.</exception>
    public static void Require(string name, double value, double least, double most)
    {
        ArgumentNullException.ThrowIfNull(name);
        // Written as a negation so that NaN is refused too.
        if (!(value >= least && value <= most))
            throw new SettingsException(Invariant($"{name} must be from {least} to {most}, not {value}."));
    }

    /// <summary>Refuses a picture size that is empty or past the limits.</summary>
    /// <exception cref="SettingsException">The size is out of range.</exception>
    public static void RequireSize(string name, int width, int height)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (width < 1 || height < 1 || width > Side || height > Side || (long)width * height > Pixels)
        {
            throw new SettingsException(
                Invariant(
                    $"{name} is {width}×{height}; the limits are 1 to {Side:N0} pixels a side and {Pixels:N0} in all."
                )
            );
        }
    }
}
