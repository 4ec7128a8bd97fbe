namespace Fsc.Video;

/// <summary>The segments of a JPEG before its picture. Each is 0xFF, a marker, a length and the data.</summary>
internal static class JpegHeader
{
    private const int Exif = 0xE1;
    private const int Profile = 0xE2;
    private const int StartOfScan = 0xDA;
    private const int Padding = 0xFF;
    private const string ExifLabel = "Exif\0\0";
    private const string ProfileLabel = "ICC_PROFILE\0";

    public static void Read(HeaderBytes file, StillHeader header)
    {
        header.LikelyPixelFormat = "yuv420p";

        // A long profile comes in numbered pieces.
        SortedDictionary<int, byte[]> pieces = [];
        long at = 2;
        while (at + 4 <= file.Length && file.Byte(at) == Padding && file.Byte(at + 1) is not StartOfScan and int marker)
        {
            if (marker == Padding)
            {
                at++;
                continue;
            }

            long data = at + 4;
            at += 2 + Math.Max(2, file.Word(at + 2));
            string label = file.Text(data, (int)Math.Min(at - data, ProfileLabel.Length));
            if (marker == Exif && label.StartsWith(ExifLabel, StringComparison.Ordinal))
                TiffHeader.ReadExif(() => file.Bytes(data, at - data), header);
            long piece = data + label.Length;
            if (marker == Profile && label == ProfileLabel)
                pieces[file.Byte(piece)] = file.Bytes(piece + 2, at - piece - 2);
        }

        if (pieces.Count > 0)
            header.AddProfile(() => [.. pieces.Values.SelectMany(piece => piece)]);
    }
}
