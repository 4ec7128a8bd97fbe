using System.Buffers.Binary;

namespace Fsc.Video;

/// <summary>Streaming ACN (ANSI E1.31) by unicast, with 170 LEDs in each universe.</summary>
internal sealed class SacnLink(string host, int port, int firstUniverse, double capacity)
    : UdpLink("sACN", host, port, capacity)
{
    public const int UsualPort = 5568;
    public const int LastUniverse = 63_999;

    private const int SlotsPerUniverse = 512;

    // Places in a packet. Each of its three layers starts with its flags and its length.
    private const int RootAt = 16;
    private const int SourceIdAt = 22;
    private const int FramingAt = 38;
    private const int SourceNameAt = 44;
    private const int PriorityAt = 108;
    private const int SequenceAt = 111;
    private const int OptionsAt = 112;
    private const int UniverseAt = 113;
    private const int PropertiesAt = 115;
    private const int CountAt = 123;
    private const int DataAt = 126;

    private const int LayerFlags = 0x7000;
    private const int RootIsData = 4;
    private const int FramingIsData = 2;
    private const byte UsualPriority = 100;
    private const byte StreamTerminated = 0x40;

    private readonly byte[] packet = NewPacket();

    private int LedsPerUniverse => SlotsPerUniverse / BytesPerLed;

    public override long BitsFor(int leds)
    {
        int universes = (leds + LedsPerUniverse - 1) / LedsPerUniverse;
        Limits.Require("The last sACN universe", firstUniverse + universes - 1, 1, LastUniverse);
        return 8L * (BytesPerLed * leds + universes * (DataAt + Overhead));
    }

    public override void Send(ReadOnlySpan<byte> colours)
    {
        packet[SequenceAt]++;
        int mostSlots = BytesPerLed * LedsPerUniverse;
        for (int offset = 0, universe = firstUniverse; offset < colours.Length; offset += mostSlots, universe++)
        {
            int slots = Math.Min(mostSlots, colours.Length - offset);
            foreach (int layer in (ReadOnlySpan<int>)[RootAt, FramingAt, PropertiesAt])
                Write(layer, LayerFlags | (DataAt + slots - layer));
            Write(UniverseAt, universe);

            // The start code counts too.
            Write(CountAt, slots + 1);
            colours.Slice(offset, slots).CopyTo(packet.AsSpan(DataAt));
            SendPacket(packet.AsSpan(0, DataAt + slots));
        }
    }

    /// <summary>
    /// A receiver ignores the data of the packets that end a stream, so those come after the real ones.
    /// </summary>
    public override void SendLast(ReadOnlySpan<byte> colours)
    {
        base.SendLast(colours);
        packet[OptionsAt] = StreamTerminated;
        base.SendLast(colours);
        packet[OptionsAt] = 0;
    }

    private static byte[] NewPacket()
    {
        byte[] packet = new byte[DataAt + SlotsPerUniverse];
        "\0\u0010\0\0ASC-E1.17"u8.CopyTo(packet);
        BinaryPrimitives.WriteInt32BigEndian(packet.AsSpan(RootAt + 2), RootIsData);
        Guid.NewGuid().TryWriteBytes(packet.AsSpan(SourceIdAt), bigEndian: true, out _);
        BinaryPrimitives.WriteInt32BigEndian(packet.AsSpan(FramingAt + 2), FramingIsData);
        "Fsc.Gpu"u8.CopyTo(packet.AsSpan(SourceNameAt));
        packet[PriorityAt] = UsualPriority;

        // Set properties of one byte each, from address 0 in steps of 1.
        ((ReadOnlySpan<byte>)[0x02, 0xA1, 0, 0, 0, 1]).CopyTo(packet.AsSpan(PropertiesAt + 2));
        return packet;
    }

    private void Write(int at, int value) => BinaryPrimitives.WriteUInt16BigEndian(packet.AsSpan(at), (ushort)value);
}
