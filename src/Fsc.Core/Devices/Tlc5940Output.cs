namespace Fsc.Core;

/// <summary>
/// Drives a chain of TLC5940s through a stream, with one write for each latch: dot correction first, then every field.
/// It leaves the LEDs dark, and fails if the stream takes nothing for two seconds.
/// </summary>
/// <param name="stream">A serial port or an SPI device. The caller disposes it.</param>
public sealed class Tlc5940Output(Stream stream) : IOutputDevice
{
    // From the TLC5940's data sheet: 16 outputs, each with 12 bits of greyscale and 6 bits of dot correction.
    private const int ChannelsPerChip = 16;
    private const int GreyscaleBits = 12;
    private const int DotCorrectionBits = 6;
    private const int FullGreyscale = (1 << GreyscaleBits) - 1;
    private const int FullCurrent = (1 << DotCorrectionBits) - 1;

    // Our own packets start with these two bytes.
    private const byte FirstSyncByte = 0xA5;
    private const byte SecondSyncByte = 0x5A;

    private const string Name = "The chain of TLC5940s";

    private readonly Stream stream = Given.NotNull(stream);

    private readonly Lock sending = new();

    private RunInfo? run;
    private PortWriter? port;
    private IDisposable? blackout;

    // For each LED, the output of the chain that it is wired to.
    private int[] channels = [];

    // For each output of the chain, the value that the next latch sends.
    private int[] values = [];

    /// <summary>What a write holds. The value is the letter that marks its packet.</summary>
    private enum Payload
    {
        Blinking = 'B',
        DotCorrection = 'D',
        Greyscale = 'G',
    }

    /// <summary>
    /// Whether each latch goes in a packet with its kind, field, length and CRC, as a controller behind a serial line
    /// needs.
    /// </summary>
    public bool InPackets { get; init; }

    /// <summary>
    /// The bits a second of a serial line, by which a run that is too fast for it is refused; or null.
    /// </summary>
    public int? Baud { get; init; }

    /// <summary>Is called before each write, to set VPRG: true for dot correction.</summary>
    public Action<bool>? SelectRegister { get; init; }

    /// <summary>
    /// Is called after each write, to pulse XLAT. It gets the field's place in its frame, and may wait for that field.
    /// </summary>
    public Action<int>? Latch { get; init; }

    /// <inheritdoc/>
    public void Start(RunInfo run)
    {
        ArgumentNullException.ThrowIfNull(run);
        this.run = run;
        Backlight backlight = run.Display.Backlight;
        int leds = backlight.LedsPerZone;
        if (run.Blinking is not null && !InPackets)
            throw new SettingsException("A blinking backlight needs packets, which carry its frequency and duty.");
        channels =
        [
            .. Enumerable
                .Range(0, backlight.Zones * leds)
                .Select(led => (int?)backlight.Channels?[led / leds, led % leds] ?? led),
        ];
        int chips = channels.Max() / ChannelsPerChip + 1;
        values = new int[chips * ChannelsPerChip];
        LinkBudget.RequireControllersRate(Name, run);
        if (Baud is int baud)
        {
            long packetBytes = Packet(Payload.Greyscale, 0, PackValues(GreyscaleBits)).Length;
            LinkBudget.Require(Name, run, LinkBudget.SerialBitsPerByte * packetBytes, baud);
        }
        Close();
        port = new(stream, Name);
        Darken();
        for (int led = 0; led < channels.Length; led++)
            values[channels[led]] = (int?)backlight.DotCorrection?[led / leds, led % leds] ?? FullCurrent;
        Send(Payload.DotCorrection, field: 0);
        if (run.Blinking is not null)
            port.Write(Packet(Payload.Blinking, field: 0, BacklightRows.BlinkBytes(run.Blinking)));
        blackout = Blackout.Watch(Darken);
    }

    /// <inheritdoc/>
    public void Write(FieldPlanes planes, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(planes);
        using Lock.Scope turn = sending.EnterScope();
        if (run is null || port is null)
            throw new InvalidOperationException("The device has not been started.");
        Backlight backlight = run.Display.Backlight;
        planes.RequireLayout(run.Layout);
        for (int field = 0; field < run.Layout.Fields && !Blackout.IsOn; field++)
        {
            ReadOnlySpan<ushort> codes = planes.BlPlane(field);
            for (int led = 0; led < channels.Length; led++)
            {
                (int zone, int colour) = Math.DivRem(led, backlight.LedsPerZone);
                values[channels[led]] = ToGreyscale(backlight.CodeOf(codes[(3 * zone)..], colour), backlight.TopCode);
            }

            Send(Payload.Greyscale, field);
        }
    }

    /// <inheritdoc/>
    public void Stop(RunOutcome outcome)
    {
        try
        {
            Darken();
        }
        finally
        {
            Close();
        }
    }

    // Rounded up, as drives are everywhere: the panel can only take light away.
    private static int ToGreyscale(int code, int topCode) =>
        Math.Min(FullGreyscale, (code * FullGreyscale + topCode - 1) / topCode);

    private void Darken()
    {
        using Lock.Scope turn = sending.EnterScope();
        Array.Clear(values);
        for (int field = 0; port is { HasFailed: false } && field < run!.Layout.Fields; field++)
            Send(Payload.Greyscale, field);
    }

    private void Close()
    {
        using Lock.Scope turn = sending.EnterScope();
        blackout?.Dispose();
        port?.Close();
        port = null;
    }

    // The first bit travels farthest: it is the top bit of the last chip's OUT15.
    private byte[] PackValues(int bitsPerValue)
    {
        byte[] bytes = new byte[values.Length * bitsPerValue / 8];
        int written = 0;
        int pending = 0;
        int pendingBits = 0;
        for (int channel = values.Length - 1; channel >= 0; channel--)
        {
            pending = (pending << bitsPerValue) | values[channel];
            pendingBits += bitsPerValue;
            while (pendingBits >= 8)
            {
                pendingBits -= 8;
                bytes[written++] = (byte)(pending >> pendingBits);
            }
        }

        return bytes;
    }

    private void Send(Payload kind, int field)
    {
        bool dotCorrection = kind == Payload.DotCorrection;
        byte[] bytes = PackValues(dotCorrection ? DotCorrectionBits : GreyscaleBits);
        SelectRegister?.Invoke(dotCorrection);
        port!.Write(InPackets ? Packet(kind, field, bytes) : bytes);
        Latch?.Invoke(field);
    }

    private byte[] Packet(Payload kind, int field, byte[] data)
    {
        byte[] packet =
        [
            FirstSyncByte,
            SecondSyncByte,
            (byte)kind,
            (byte)field,
            (byte)run!.Layout.Fields,
            (byte)(data.Length >> 16),
            (byte)(data.Length >> 8),
            (byte)data.Length,
            .. data,
            0, // The place of the CRC.
        ];
        packet[^1] = Crc8.Of(packet.AsSpan(..^1));
        return packet;
    }
}
