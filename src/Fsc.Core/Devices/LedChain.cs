namespace Fsc.Core;

/// <summary>
/// Puts LED codes into the bytes of a chain of addressable LEDs, as <see cref="Backlight.Wiring"/> says.
/// </summary>
public sealed class LedChain
{
    private const int MostBits = 8;

    private readonly Backlight backlight;

    /// <summary>For each byte, its zone, or −1 for a dark one, and its LED.</summary>
    private readonly (int Zone, int Led)[] sources;

    /// <summary>Lays out the chain of a backlight.</summary>
    /// <exception cref="SettingsException">
    /// Its LEDs have more than 8 bits, so the LC would be solved against other light than the chain gives.
    /// </exception>
    public LedChain(DisplayModel display)
        : this(display, "A chain of LEDs") { }

    internal LedChain(DisplayModel display, string name)
    {
        ArgumentNullException.ThrowIfNull(display);
        display.Validate();
        backlight = display.Backlight;
        if (backlight.Bits > MostBits)
        {
            throw new SettingsException(
                $"{name} takes {MostBits} bits, and these planes were solved for {backlight.Bits}. "
                    + $"Make them for a display whose backlight.bits is {MostBits}."
            );
        }

        LedWiring wiring = backlight.Wiring ?? new();
        BytesPerLed = Math.Max(3, backlight.LedsPerZone);
        int[] colours =
        [
            .. wiring.Order.ToLowerInvariant().Select(letter => "rgb".IndexOf(letter, StringComparison.Ordinal)),
        ];
        colours = BytesPerLed == 3 ? colours : [.. colours, 3];
        sources =
        [
            .. wiring
                .ZonesOfLeds(backlight.Columns, backlight.Rows)
                .SelectMany(zone => colours.Select(colour => (zone, colour))),
        ];
    }

    /// <summary>3, or 4 where each has a white LED too.</summary>
    public int BytesPerLed { get; }

    /// <summary>The bytes of one field, those of LEDs that stay dark included.</summary>
    public int ByteCount => sources.Length;

    /// <summary>Writes one field's bytes, from the first LED of the chain. It allocates nothing.</summary>
    /// <param name="codes">The field's codes, as in <see cref="FieldPlanes.BlPlane"/>.</param>
    /// <param name="bytes">Receives <see cref="ByteCount"/> bytes.</param>
    public void Write(ReadOnlySpan<ushort> codes, Span<byte> bytes)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(codes.Length, 3 * backlight.Zones, nameof(codes));
        ArgumentOutOfRangeException.ThrowIfLessThan(bytes.Length, ByteCount, nameof(bytes));
        int topCode = backlight.TopCode;
        for (int i = 0; i < sources.Length; i++)
        {
            (int zone, int led) = sources[i];
            int code = zone < 0 ? 0 : Math.Min(backlight.CodeOf(codes[(3 * zone)..], led), topCode);
            bytes[i] = (byte)((code * byte.MaxValue + topCode / 2) / topCode);
        }
    }
}
