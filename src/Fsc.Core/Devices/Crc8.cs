namespace Fsc.Core;

/// <summary>CRC-8/SMBUS: x⁸ + x² + x + 1, from 0, with nothing reflected.</summary>
internal static class Crc8
{
    public static byte Of(ReadOnlySpan<byte> bytes)
    {
        int crc = 0;
        foreach (byte next in bytes)
        {
            crc ^= next;
            for (int bit = 0; bit < 8; bit++)
                crc = crc << 1 ^ (crc >> 7) * 0x107;
        }

        return (byte)crc;
    }
}
