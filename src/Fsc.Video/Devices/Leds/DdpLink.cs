using System.Buffers.Binary;

namespace Fsc.Video;

/// <summary>The Distributed Display Protocol, as WLED takes it.</summary>
internal sealed class DdpLink(string host, int port, double capacity) : UdpLink("DDP", host, port, capacity)
{
    public const int UsualPort = 4048;

    private const int HeaderBytes = 10;
    private const int MostDataBytes = 1440;
    private const byte Version1 = 0x40;
    private const byte Push = 0x01;
    private const byte Rgb8 = 0x0B;
    private const byte Rgbw8 = 0x1B;
    private const byte DefaultOutput = 1;
    private const int LastSequence = 15;

    private int sequence;

    public override long BitsFor(int leds) =>
        8L * (BytesPerLed * leds + (BytesPerLed * leds + MostDataBytes - 1) / MostDataBytes * (HeaderBytes + Overhead));

    public override void Send(ReadOnlySpan<byte> colours)
    {
        Span<byte> packet = stackalloc byte[HeaderBytes + MostDataBytes];
        for (int offset = 0; offset < colours.Length; offset += MostDataBytes)
        {
            int length = Math.Min(MostDataBytes, colours.Length - offset);
            sequence = sequence % LastSequence + 1;
            packet[0] = offset + length == colours.Length ? (byte)(Version1 | Push) : Version1;
            packet[1] = (byte)sequence;
            packet[2] = BytesPerLed == 3 ? Rgb8 : Rgbw8;
            packet[3] = DefaultOutput;
            BinaryPrimitives.WriteInt32BigEndian(packet[4..], offset);
            BinaryPrimitives.WriteUInt16BigEndian(packet[8..], (ushort)length);
            colours.Slice(offset, length).CopyTo(packet[HeaderBytes..]);
            SendPacket(packet[..(HeaderBytes + length)]);
        }
    }
}
