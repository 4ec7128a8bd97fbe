using System.Numerics;

namespace Fsc.Window;

/// <summary>From planes of bytes to the 32-bit pixels of a texture.</summary>
internal static class PixelRows
{
    /// <summary>
    /// Packs one row as 0x00RRGGBB. Green and blue lie <paramref name="planeStep"/> bytes after red and green.
    /// </summary>
    public static void Pack(ReadOnlySpan<byte> planes, int planeStep, Span<uint> pixels)
    {
        int x = 0;
        for (; x + Vector<byte>.Count <= pixels.Length; x += Vector<byte>.Count)
        {
            Vector<byte> red = new(planes[x..]);
            Vector<byte> green = new(planes[(x + planeStep)..]);
            Vector<byte> blue = new(planes[(x + 2 * planeStep)..]);
            Store(Vector.WidenLower(red), Vector.WidenLower(green) << 8 | Vector.WidenLower(blue), pixels[x..]);
            Store(
                Vector.WidenUpper(red),
                Vector.WidenUpper(green) << 8 | Vector.WidenUpper(blue),
                pixels[(x + Vector<ushort>.Count)..]
            );
        }

        // The pixels that do not fill a vector.
        for (; x < pixels.Length; x++)
            pixels[x] = (uint)(planes[x] << 16 | planes[x + planeStep] << 8 | planes[x + 2 * planeStep]);
    }

    private static void Store(Vector<ushort> red, Vector<ushort> greenAndBlue, Span<uint> pixels)
    {
        (Vector.WidenLower(red) << 16 | Vector.WidenLower(greenAndBlue)).CopyTo(pixels);
        (Vector.WidenUpper(red) << 16 | Vector.WidenUpper(greenAndBlue)).CopyTo(pixels[Vector<uint>.Count..]);
    }
}
