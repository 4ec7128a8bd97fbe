using System.Text;

namespace Fsc.Tests;

/// <summary>Writes the parts of picture files that FFmpeg does not, each from its format's specification.</summary>
public static class StillFiles
{
    public static byte[] BigEndian(int value) =>
        [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];

    /// <summary>A block of EXIF that holds only the orientation.</summary>
    public static byte[] Exif(byte orientation) =>
        [.. "MM\0*"u8, 0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0, 0, 0, 0, 0];

    /// <summary>A JPEG with one more segment, straight after its start marker.</summary>
    public static byte[] WithSegment(byte[] jpeg, byte marker, byte[] segment) =>
        [.. jpeg[..2], 0xFF, marker, .. BigEndian(segment.Length + 2)[2..], .. segment, .. jpeg[2..]];

    /// <summary>A PNG with one more chunk, straight after its header.</summary>
    public static byte[] WithChunk(byte[] png, string type, byte[] data)
    {
        const int HeaderEnd = 33;
        byte[] body = [.. Encoding.ASCII.GetBytes(type), .. data];
        return
        [
            .. png[..HeaderEnd],
            .. BigEndian(data.Length),
            .. body,
            .. BigEndian((int)System.IO.Hashing.Crc32.HashToUInt32(body)),
            .. png[HeaderEnd..],
        ];
    }

    /// <summary>A simple WebP in the extended form, with EXIF.</summary>
    public static byte[] WithExif(byte[] webp, int width, int height, byte[] exif)
    {
        const byte HasExif = 8;
        byte[] body =
        [
            .. "WEBPVP8X"u8,
            .. Little(10),
            .. Little(HasExif),
            .. Little(width - 1)[..3],
            .. Little(height - 1)[..3],
            .. webp[12..],
            .. "EXIF"u8,
            .. Little(exif.Length),
            .. exif,
        ];
        return [.. "RIFF"u8, .. Little(body.Length), .. body];
    }

    /// <summary>
    /// An OpenEXR file with one more attribute. It must be uncompressed, with an offset for each row.
    /// </summary>
    public static byte[] WithAttribute(byte[] exr, int rows, string name, string type, params float[] values)
    {
        byte[] attribute =
        [
            .. Encoding.ASCII.GetBytes($"{name}\0{type}\0"),
            .. Little(4 * values.Length),
            .. values.SelectMany(BitConverter.GetBytes),
        ];
        int table = 8;
        while (exr[table] != 0)
        {
            int length = Array.IndexOf(exr, (byte)0, Array.IndexOf(exr, (byte)0, table) + 1) + 1;
            table = length + 4 + BitConverter.ToInt32(exr, length);
        }

        IEnumerable<byte> offsets = Enumerable
            .Range(0, rows)
            .SelectMany(row =>
                BitConverter.GetBytes(BitConverter.ToInt64(exr, table + 1 + 8 * row) + attribute.Length)
            );
        return [.. exr[..table], .. attribute, 0, .. offsets, .. exr[(table + 1 + 8 * rows)..]];
    }

    /// <summary>A NumPy array of version 1.</summary>
    public static byte[] Npy(string type, string shape, byte[] values)
    {
        byte[] text = Encoding.ASCII.GetBytes($"{{'descr': '{type}', 'fortran_order': False, 'shape': ({shape}), }}\n");
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)text.Length, 0, .. text, .. values];
    }

    /// <summary>An uncompressed TIFF of 8-bit RGB or RGBA, with more tags of one value each.</summary>
    public static byte[] Tiff(int width, int height, byte[] pixels, params (int Tag, int Value)[] more)
    {
        const int Data = 16;
        int samples = pixels.Length / (width * height);
        (int Tag, int Value)[] tags =
        [
            (256, width),
            (257, height),
            (258, 8),
            (259, 1),
            (262, 2),
            (273, Data),
            (277, samples),
            (278, height),
            (279, pixels.Length),
            .. more,
        ];
        return
        [
            .. "II*\0"u8,
            .. Little(Data + pixels.Length),
            .. Enumerable.Repeat<byte[]>([8, 0], 4).SelectMany(bits => bits),
            .. pixels,
            (byte)tags.Length,
            0,
            .. tags.Order().SelectMany(Entry),
            .. Little(0),
        ];

        // The depths, one for each sample, lie straight after the header.
        byte[] Entry((int Tag, int Value) entry) =>
            [
                .. Little(entry.Tag)[..2],
                3,
                0,
                .. Little(entry.Tag == 258 ? samples : 1),
                .. Little(entry.Tag == 258 ? 8 : entry.Value),
            ];
    }

    private static byte[] Little(int value) => BitConverter.GetBytes(value);
}
