using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Fsc.Core;

/// <summary>The header of a NumPy array file of unsigned codes or of floats, whose first axis counts frames.</summary>
/// <remarks>
/// The layout (numpy.lib.format) is six magic bytes, the major and minor version, the length of the text, and the text:
/// a Python dictionary, padded with spaces and ended by a newline. The length takes 2 bytes in version 1, and 4 later.
/// </remarks>
internal sealed partial record NpyHeader(int CodeBytes, long[] FrameShape)
{
    // Room for any frame count, so the header can be rewritten in place at the end; a multiple of 64, as NumPy aligns
    // it.
    private const int Length = 128;

    private const int VersionOffset = 6;
    private const int TextLengthOffset = 8;
    private const int Version1TextOffset = TextLengthOffset + sizeof(ushort);
    private const int LaterTextOffset = TextLengthOffset + sizeof(uint);
    private const int LatestVersion = 3;

    public long FrameBytes => FrameShape.Aggregate((long)CodeBytes, (product, size) => product * size);

    private static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    private string Type =>
        CodeBytes switch
        {
            sizeof(byte) => "|u1",
            sizeof(ushort) => "<u2",
            _ => "<f4",
        };

    /// <summary>Reads any array's header, and leaves the file at its first value.</summary>
    /// <returns>
    /// NumPy's name of the type, such as &lt;f4; the order; and the shape, or null where it is malformed.
    /// </returns>
    /// <exception cref="InvalidDataException">It is not a NumPy array file.</exception>
    public static (string Type, bool IsRowOrder, long[]? Shape) Read(Stream file, string name)
    {
        string text = ReadText(file) ?? throw new InvalidDataException($"{name} is not a NumPy array file.");
        Match shape = ShapeEntry().Match(text);
        const StringSplitOptions tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        long[] sizes = [.. shape.Groups[1].Value.Split(',', tidy).Select(size => (long?)OptionText.Whole(size) ?? -1)];
        return (
            TypeEntry().Match(text).Groups[1].Value,
            RowOrderEntry().IsMatch(text),
            shape.Success && !sizes.Contains(-1) ? sizes : null
        );
    }

    /// <summary>Writes the header at the start of the file.</summary>
    public void Write(Stream file, long frames)
    {
        string text = $"{{'descr': '{Type}', 'fortran_order': False, 'shape': ({Shape(frames)}), }}";
        const byte textLength = Length - Version1TextOffset;
        ReadOnlySpan<byte> version = [1, 0];
        byte[] padded = Encoding.ASCII.GetBytes(text.PadRight(textLength - 1) + "\n");
        file.Position = 0;
        file.Write([.. Magic, .. version, textLength, 0, .. padded]);
    }

    /// <summary>Checks that the file holds exactly this array, and gives the offset of its first code.</summary>
    /// <exception cref="InvalidDataException">It does not.</exception>
    public long Check(Stream file, string name, long frames)
    {
        (string type, bool isRowOrder, long[]? sizes) = Read(file, name);
        string shape = string.Join(", ", sizes ?? []);
        if (type != Type || !isRowOrder)
        {
            throw new InvalidDataException(
                $"{name} must hold {(CodeBytes == 1 ? "uint8" : "little-endian uint16")} in C order."
            );
        }
        if (shape != Shape(frames))
        {
            throw new InvalidDataException(
                $"{name} has the shape ({shape}), but recording.json calls for ({Shape(frames)})."
            );
        }
        long found = file.Length - file.Position;
        long expected = frames * FrameBytes;
        if (found != expected)
        {
            throw new InvalidDataException(
                $"{name} holds {found} bytes of codes where its shape calls for {expected}."
            );
        }
        return file.Position;
    }

    private static string? ReadText(Stream file)
    {
        Span<byte> start = stackalloc byte[LaterTextOffset];
        int read = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (read < start.Length || !start.StartsWith(Magic) || start[VersionOffset] is < 1 or > LatestVersion)
            return null;
        bool isVersion1 = start[VersionOffset] == 1;
        long length = isVersion1
            ? BinaryPrimitives.ReadUInt16LittleEndian(start[TextLengthOffset..])
            : BinaryPrimitives.ReadUInt32LittleEndian(start[TextLengthOffset..]);
        file.Position = isVersion1 ? Version1TextOffset : LaterTextOffset;
        if (length > Math.Min(ushort.MaxValue, file.Length - file.Position))
            return null;
        byte[] text = new byte[length];
        file.ReadExactly(text);
        return Encoding.ASCII.GetString(text);
    }

    private string Shape(long frames) =>
        string.Join(", ", FrameShape.Prepend(frames).Select(size => size.ToString(CultureInfo.InvariantCulture)));

    [GeneratedRegex(@"'descr'\s*:\s*'([^']*)'")]
    private static partial Regex TypeEntry();

    [GeneratedRegex(@"'fortran_order'\s*:\s*False")]
    private static partial Regex RowOrderEntry();

    [GeneratedRegex(@"'shape'\s*:\s*\(([0-9, ]{0,200})\)")]
    private static partial Regex ShapeEntry();
}
