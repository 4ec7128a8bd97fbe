namespace Fsc.Video;

/// <summary>The first directory of a TIFF (revision 6), whose form EXIF shares.</summary>
internal static class TiffHeader
{
    private const int EntryBytes = 12;
    private const int ShortType = 3;

    private const int MostPages = 1000;

    private const int SubfileTag = 254;
    private const int OrientationTag = 274;
    private const int ExtraSamplesTag = 338;
    private const int SampleFormatTag = 339;
    private const int ProfileTag = 34675;

    // The bits of a subfile's type that mark a thumbnail and a mask.
    private const int NoPage = 0b101;
    private const int AssociatedAlpha = 1;
    private const int SignedSamples = 2;
    private const int FloatSamples = 3;

    public static void Read(HeaderBytes file, StillHeader header)
    {
        foreach ((int tag, long entry) in Entries(file))
        {
            if (tag == OrientationTag)
                header.Orientation = Stated.By("header", Orientation.FromExif(FirstValue(file, entry)));
            if (tag == ExtraSamplesTag)
                header.IsPremultiplied = FirstValue(file, entry) == AssociatedAlpha;
            if (tag == ProfileTag)
                header.AddProfile(() => file.Bytes(file.Long(entry + 8), file.Long(entry + 4)));
            if (tag == SampleFormatTag && FirstValue(file, entry) is SignedSamples or FloatSamples)
            {
                header.Refusal =
                    $"is a TIFF of {(FirstValue(file, entry) == FloatSamples ? "floating-point" : "signed")} samples, "
                    + "which FFmpeg may take for plain whole numbers. Save it as OpenEXR or PFM";
            }
        }

        if (CountPages(file) is > 1 and int pages)
        {
            header.Warnings.Add(
                $"has {pages}{(pages == MostPages ? " or more" : "")} pages, and only the first is read. Save them as numbered pictures"
            );
        }
    }

    /// <summary>Takes the orientation from a block of EXIF, which may start with its label.</summary>
    public static void ReadExif(Func<byte[]> read, StillHeader header) => header.Try("EXIF", () =>
        {
            byte[] bytes = read();
            ReadOnlySpan<byte> label = "Exif\0\0"u8;
            var exif = new HeaderBytes(bytes.AsSpan().StartsWith(label) ? bytes[label.Length..] : bytes);
            foreach ((_, long entry) in Entries(exif).Where(one => one.Tag == OrientationTag))
                header.Orientation ??= Stated.By("EXIF", Orientation.FromExif(FirstValue(exif, entry)));
        });

    /// <summary>
    /// Each entry's tag and offset. An entry is a tag, a type, a count, and the values or their offset.
    /// </summary>
    private static IEnumerable<(int Tag, long Entry)> Entries(HeaderBytes file, long? later = null)
    {
        file.IsLittleEndian = file.Text(0, 2) == "II";
        long directory = later ?? file.Long(4);
        return Enumerable
            .Range(0, file.Word(directory))
            .Select(index => directory + 2 + index * EntryBytes)
            .Select(entry => (file.Word(entry), entry))
            .DistinctBy(entry => entry.Item1);
    }

    /// <summary>Each directory ends with the offset of the next, or 0.</summary>
    private static int CountPages(HeaderBytes file)
    {
        HashSet<long> seen = [];
        int pages = 0;
        for (
            long at = file.Long(4);
            at > 0 && at < file.Length && seen.Count < MostPages && seen.Add(at);
            at = file.Long(at + 2 + file.Word(at) * EntryBytes)
        )
        {
            (int tag, long entry) = Entries(file, at).FirstOrDefault();
            if (tag != SubfileTag || (FirstValue(file, entry) & NoPage) == 0)
                pages++;
        }
        return pages;
    }

    private static long FirstValue(HeaderBytes file, long entry)
    {
        bool isShort = file.Word(entry + 2) == ShortType;
        bool fitsInEntry = file.Long(entry + 4) <= (isShort ? 2 : 1);
        long at = fitsInEntry ? entry + 8 : file.Long(entry + 8);
        return isShort ? file.Word(at) : file.Long(at);
    }
}
