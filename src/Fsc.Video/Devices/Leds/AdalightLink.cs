namespace Fsc.Video;

/// <summary>
/// Adalight on a serial line: "Ada", the count of LEDs less one, a check of that count, and the colours.
/// </summary>
internal sealed class AdalightLink(Stream line, int baud, string port)
    : LedLink($"The Adalight controller on {port}", baud)
{
    private const int HeaderBytes = 6;
    private const int MostLeds = 1 << 16;
    private const int CheckMask = 0x55;

    private byte[] message = [];
    private PortWriter? writer;

    public override long BitsFor(int leds)
    {
        if (BytesPerLed != 3)
            throw new SettingsException("Adalight has no white channel. Use ddp or sacn, or a display with rgb LEDs.");
        Limits.Require("The number of Adalight LEDs", leds, 1, MostLeds);
        return LinkBudget.SerialBitsPerByte * (HeaderBytes + 3L * leds);
    }

    public override void Open() => writer = new(line, Name);

    public override void Send(ReadOnlySpan<byte> colours)
    {
        int last = colours.Length / 3 - 1;
        Array.Resize(ref message, HeaderBytes + colours.Length);
        "Ada"u8.CopyTo(message);
        (message[3], message[4]) = ((byte)(last >> 8), (byte)last);
        message[5] = (byte)(message[3] ^ message[4] ^ CheckMask);
        colours.CopyTo(message.AsSpan(HeaderBytes));
        writer!.Write(message);
    }

    public override void Close() => writer?.Close();
}
