namespace Fsc.Video;

/// <summary>What a container says of a video track, and FFmpeg does not tell in every version.</summary>
internal sealed record ContainerTrack
{
    public bool IsEncrypted { get; init; }

    public PictureWindow Crop { get; init; }

    /// <summary>The width over the height at which the cropped picture is to be shown; or null.</summary>
    public double? DisplayAspect { get; init; }
}

/// <summary>Reads the video tracks' descriptions from Matroska (RFC 9559), and from MP4 and QuickTime.</summary>
internal static class ContainerTracks
{
    public const long EbmlHeader = 0x1A45DFA3;

    private const long Segment = 0x18538067;
    private const long Tracks = 0x1654AE6B;
    private const long Cluster = 0x1F43B675;
    private const long TrackEntry = 0xAE;
    private const long Video = 0xE0;
    private const long PixelCropBottom = 0x54AA;
    private const long PixelCropTop = 0x54BB;
    private const long PixelCropLeft = 0x54CC;
    private const long PixelCropRight = 0x54DD;
    private const long DisplayWidth = 0x54B0;
    private const long DisplayHeight = 0x54BA;
    private const long ContentEncodings = 0x6D80;
    private const long ContentEncoding = 0x6240;
    private const long ContentEncryption = 0x5035;

    // A sample description's version, flags and count come before its entries.
    private const int DescriptionHeader = 8;

    // The boxes from the top of an MP4 or QuickTime file down to the descriptions of its samples.
    private static readonly string[] PathToDescriptions = ["moov", "trak", "mdia", "minf", "stbl", "stsd"];

    /// <summary>
    /// In the file's order. Of an MP4 file only the encrypted ones; none where it is of another kind, or damaged.
    /// </summary>
    public static ContainerTrack[] Read(Stream stream)
    {
        var file = new HeaderBytes(stream);
        try
        {
            if (file.Long(0) == EbmlHeader)
                return [.. OfMatroska(file)];
            return
            [
                .. SampleDescriptions(file)
                    .Where(box => box.Children(file, DescriptionHeader).Any(entry => entry.Type is "encv" or "drmi"))
                    .Select(_ => new ContainerTrack { IsEncrypted = true }),
            ];
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException)
        {
            return [];
        }
    }

    public static IEnumerable<IsoBox> SampleDescriptions(HeaderBytes file) =>
        PathToDescriptions.Aggregate((IEnumerable<IsoBox>)[new("", 0, file.Length)], (boxes, type) =>
            boxes.SelectMany(box => box.Children(file)).Where(box => box.Type == type)
        );

    private static IEnumerable<ContainerTrack> OfMatroska(HeaderBytes file)
    {
        Element segment = Inside(new(0, 0, file.Length), Segment).FirstOrDefault();
        Element tracks = Children(file, segment)
            .TakeWhile(part => part.Id != Cluster)
            .FirstOrDefault(part => part.Id == Tracks);
        foreach (Element track in Inside(tracks, TrackEntry))
        {
            foreach (Element video in Inside(track, Video).Take(1))
            {
                yield return new()
                {
                    IsEncrypted = Inside(track, ContentEncodings)
                        .SelectMany(all => Inside(all, ContentEncoding))
                        .Any(one => Inside(one, ContentEncryption).Any()),
                    Crop = new(Side(PixelCropLeft), Side(PixelCropTop), Side(PixelCropRight), Side(PixelCropBottom)),
                    DisplayAspect =
                        Number(DisplayWidth) > 0 && Number(DisplayHeight) > 0
                            ? Number(DisplayWidth) / Number(DisplayHeight)
                            : null,
                };

                int Side(long id) => (int)Math.Min(Number(id), Limits.Side);

                double Number(long id) =>
                    Inside(video, id)
                        .Take(1)
                        .SelectMany(value => file.Bytes(value.Start, Math.Min(value.End - value.Start, sizeof(long))))
                        .Aggregate(0.0, (sum, next) => 256 * sum + next);
            }
        }

        IEnumerable<Element> Inside(Element parent, long id) => Children(file, parent).Where(child => child.Id == id);
    }

    /// <summary>
    /// Each is an id, a size and the content. A size past the parent's end, as in a live stream, ends there.
    /// </summary>
    private static IEnumerable<Element> Children(HeaderBytes file, Element parent)
    {
        for (long at = parent.Start; at < parent.End; )
        {
            long id = VariableInteger(file, ref at, keepsMarker: true);
            long size = VariableInteger(file, ref at, keepsMarker: false);
            long end = Math.Max(at, Math.Min(at + size, parent.End));
            yield return new(id, at, end);
            at = end;
        }
    }

    /// <summary>The zeros before the first set bit, which is the marker, count the bytes that follow.</summary>
    private static long VariableInteger(HeaderBytes file, ref long at, bool keepsMarker)
    {
        byte first = (byte)file.Byte(at++);
        int more = first != 0 ? byte.LeadingZeroCount(first) : throw new InvalidDataException("a number is too long");
        long value = keepsMarker ? first : first & (0x7F >> more);
        for (; more > 0; more--)
            value = value << 8 | (long)file.Byte(at++);
        return value;
    }

    private readonly record struct Element(long Id, long Start, long End);
}
