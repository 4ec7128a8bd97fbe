using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Fsc.Core;

/// <summary>From rows of single channels to pixels whose bytes lie side by side.</summary>
internal static class PixelRows
{
    private const uint Opaque = 0xFF00_0000;

    /// <summary>Packs three rows, in this order, and a fourth byte of 255.</summary>
    public static void Pack(
        ReadOnlySpan<byte> first,
        ReadOnlySpan<byte> second,
        ReadOnlySpan<byte> third,
        Span<byte> row
    )
    {
        Span<uint> pixels = MemoryMarshal.Cast<byte, uint>(row);
        int x = 0;
        for (; x + Vector<byte>.Count <= pixels.Length; x += Vector<byte>.Count)
        {
            Vector<byte> low = new(first[x..]);
            Vector<byte> middle = new(second[x..]);
            Vector<byte> high = new(third[x..]);
            Store(Vector.WidenLower(high), Vector.WidenLower(middle) << 8 | Vector.WidenLower(low), pixels[x..]);
            Store(
                Vector.WidenUpper(high),
                Vector.WidenUpper(middle) << 8 | Vector.WidenUpper(low),
                pixels[(x + Vector<ushort>.Count)..]
            );
        }

        // The pixels that do not fill a vector.
        for (; x < pixels.Length; x++)
            pixels[x] = Opaque | (uint)(third[x] << 16 | second[x] << 8 | first[x]);
    }

    /// <summary>Copies pixels of four bytes without their fourth.</summary>
    public static void DropFourth(ReadOnlySpan<byte> pixels, Span<byte> row)
    {
        var kept = Vector128.Create((byte)0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0);
        int at = 0;

        // Each store reaches four bytes too far, which the next one mends.
        for (; at + Vector128<byte>.Count <= row.Length; at += 12)
            Vector128.Shuffle(Vector128.Create(pixels[(at / 3 * 4)..]), kept).CopyTo(row[at..]);
        for (; at < row.Length; at++)
            row[at] = pixels[at + at / 3];
    }

    private static void Store(Vector<ushort> high, Vector<ushort> low, Span<uint> pixels)
    {
        Vector<uint> opaque = new(Opaque);
        (opaque | Vector.WidenLower(high) << 16 | Vector.WidenLower(low)).CopyTo(pixels);
        (opaque | Vector.WidenUpper(high) << 16 | Vector.WidenUpper(low)).CopyTo(pixels[Vector<uint>.Count..]);
    }
}
