using System.IO.Compression;

namespace Fsc.Video;

/// <summary>The chunks of a PNG (W3C, third edition). Each is a length, a type, the data and a CRC.</summary>
internal static class PngHeader
{
    private const int FirstChunk = 8;
    private const int DataOffset = 8;
    private const int ChunkOverhead = 12;

    // The units of chromaticities and gamma, and of luminance in cd/m².
    private const double PerUnit = 1e-5;
    private const double PerLuminanceUnit = 1e-4;

    // A gamma in this range, which is our own choice, is near enough to sRGB's 2.2 to pass without a warning.
    private const double LeastSrgbGamma = 2.1;
    private const double MostSrgbGamma = 2.3;

    public static void Read(HeaderBytes file, StillHeader header)
    {
        double? gamma = null;
        HashSet<string> seen = [];
        for (long at = FirstChunk; at + ChunkOverhead <= file.Length; at += ChunkOverhead + file.Long(at))
        {
            long data = at + DataOffset;
            long length = file.Long(at);
            string type = file.Text(at + 4, 4);
            if (type == "IEND")
                break;
            if (!seen.Add(type))
                continue;
            if (type == "gAMA")
                gamma = 1 / (PerUnit * file.Long(data));
            else
                ReadChunk(file, header, type, data, length);
        }

        if (gamma is < LeastSrgbGamma or > MostSrgbGamma && !seen.Overlaps(["cICP", "iCCP", "sRGB"]))
        {
            string stated = FormattableString.Invariant($"{gamma:0.##}");
            header.ColourWarnings.Add(
                $"states a gamma of {stated} but has no profile, so it is read as sRGB. "
                    + $"To follow it, set InputOptions.Curve to {stated}"
            );
        }
    }

    private static void ReadChunk(HeaderBytes file, StillHeader header, string type, long data, long length)
    {
        switch (type)
        {
            case "IHDR":
                // After the size come the depth and the kind of colour.
                header.LikelyPixelFormat = file.Bytes(data + 8, 2) switch
                {
                    [8, 2] => "rgb24",
                    [8, 6] => "rgba",
                    _ => null,
                };
                break;
            case "cICP":
                byte[] codes = file.Bytes(data, 4);
                header.Add(
                    StillHeader.Rank.CodePoints,
                    ColourTags.FromCodes("cICP chunk", codes[0], codes[1], 0, codes[3] != 0)
                );
                break;
            case "iCCP":
                header.AddProfile(() => Inflate(file.Bytes(data, length)));
                break;
            case "sRGB":
                header.Add(
                    StillHeader.Rank.NamedSpace,
                    new("sRGB chunk") { Primaries = "bt709", Transfer = "iec61966-2-1" }
                );
                break;
            case "cHRM":
                // White comes first here.
                double[] xy = [.. Enumerable.Range(0, 8).Select(i => PerUnit * file.Long(data + 4 * ((i + 2) % 8)))];
                header.AddChromaticities("cHRM chunk", "cHRM chunk", xy);
                break;
            case "cLLI" or "cLLi" when file.Long(data) > 0:
                header.Peaks.Insert(0, PerLuminanceUnit * file.Long(data));
                break;
            case "mDCV" or "mDCv" when file.Long(data + 16) > 0:
                header.Peaks.Add(PerLuminanceUnit * file.Long(data + 16));
                break;
            case "eXIf":
                TiffHeader.ReadExif(() => file.Bytes(data, length), header);
                break;
        }
    }

    private static byte[] Inflate(byte[] chunk)
    {
        // Skip the profile's name, which ends in a zero, and the method of compression.
        int start = Math.Min(Array.IndexOf(chunk, (byte)0) + 2, chunk.Length);
        using var stream = new ZLibStream(new MemoryStream(chunk[start..]), CompressionMode.Decompress);
        using var profile = new MemoryStream();
        byte[] block = new byte[1 << 12];
        try
        {
            while (profile.Length < HeaderBytes.MostBytes && stream.Read(block) is > 0 and int read)
                profile.Write(block, 0, read);
        }
        catch (IOException error)
        {
            throw new InvalidDataException("it cannot be unpacked", error);
        }

        return profile.ToArray();
    }
}
