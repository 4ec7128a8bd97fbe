using System.Runtime.InteropServices;
using System.Text;

namespace Fsc.Video;

/// <summary>Writes OpenEXR: one part of uncompressed scan lines, in 32-bit floats.</summary>
/// <remarks>FFmpeg's encoder has no layers, and cannot state primaries or a luminance.</remarks>
internal static class Exr
{
    // From the document "OpenEXR File Layout".
    private const int Magic = 20_000_630;
    private const int Version = 2;
    private const int FloatSamples = 2;
    private const byte NoCompression = 0;
    private const byte IncreasingY = 0;

    /// <summary>
    /// Writes planes with names such as R or field-1.R. Where they are light, the display gives their primaries and the
    /// luminance of the value 1.
    /// </summary>
    public static void Write(
        string path,
        IEnumerable<(string Name, ReadOnlyMemory<float> Plane)> channels,
        int width,
        DisplayModel? display
    )
    {
        (string Name, ReadOnlyMemory<float> Plane)[] sorted =
        [
            .. channels.OrderBy(channel => channel.Name, StringComparer.Ordinal),
        ];
        int height = sorted[0].Plane.Length / width;
        using var file = new BinaryWriter(File.Create(path));
        file.Write(Bytes(Magic, Version));

        // Each channel has its type, four bytes of flags, and its sampling across and down.
        byte[] list = [.. sorted.SelectMany(channel => Text(channel.Name).Concat(Bytes(FloatSamples, 0, 1, 1))), 0];
        byte[] window = Bytes(0, 0, width - 1, height - 1);
        Attribute("channels", "chlist", list);
        Attribute("compression", "compression", [NoCompression]);
        Attribute("dataWindow", "box2i", window);
        Attribute("displayWindow", "box2i", window);
        Attribute("lineOrder", "lineOrder", [IncreasingY]);
        Attribute("pixelAspectRatio", "float", Bytes(1f));
        Attribute("screenWindowCenter", "v2f", Bytes(0f, 0f));
        Attribute("screenWindowWidth", "float", Bytes(1f));
        if (display?.Primaries is Primaries primaries)
        {
            Chromaticity[] points = [primaries.Red, primaries.Green, primaries.Blue, primaries.White];
            Attribute(
                "chromaticities",
                "chromaticities",
                [.. points.SelectMany(point => Bytes((float)point.X, (float)point.Y))]
            );
            Attribute("whiteLuminance", "float", Bytes((float)display.PeakLuminance));
        }

        file.Write((byte)0);

        // A table of the lines' places, and then each line: its number, its size, and its channels in turn.
        int lineBytes = sorted.Length * width * sizeof(float);
        long first = file.BaseStream.Position + (long)height * sizeof(long);
        for (long y = 0; y < height; y++)
            file.Write(first + y * (2 * sizeof(int) + lineBytes));
        for (int y = 0; y < height; y++)
        {
            file.Write(Bytes(y, lineBytes));
            foreach ((_, ReadOnlyMemory<float> plane) in sorted)
                file.Write(MemoryMarshal.AsBytes(plane.Span.Slice(y * width, width)));
        }

        void Attribute(string name, string type, byte[] value) =>
            file.Write([.. Text(name), .. Text(type), .. Bytes(value.Length), .. value]);
    }

    private static byte[] Text(string text) => [.. Encoding.ASCII.GetBytes(text), 0];

    private static byte[] Bytes<T>(params ReadOnlySpan<T> values)
        where T : unmanaged => MemoryMarshal.AsBytes(values).ToArray();
}
