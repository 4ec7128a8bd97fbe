namespace Fsc.Video;

/// <summary>The properties of the primary picture of an AVIF or HEIC file (ISO/IEC 23008-12).</summary>
internal static class HeifHeader
{
    private const string Source = "header";

    // A "full" box starts with a version and three bytes of flags.
    private const int FullBox = 4;

    public static bool Starts(string signature) =>
        signature[4..] is "ftypavif" or "ftypavis" or "ftypheic" or "ftypheix" or "ftypmif1" or "ftypmif2";

    public static void Read(HeaderBytes file, StillHeader header)
    {
        string brand = file.Text(8, 4);
        string kind = brand.StartsWith("avi", StringComparison.Ordinal) ? "AVIF" : "HEIC";
        header.HasBitstream = true;
        header.IsAnimated = brand == "avis";
        header.LikelyCause =
            $"is {(kind == "AVIF" ? "an" : "a")} {kind} picture, which this FFmpeg cannot decode. "
            + "Use FFmpeg 7 or later, or save it as PNG";
        IsoBox[] boxes = [.. Find(new IsoBox("", 0, file.Length).Children(file), "meta").Children(file, FullBox)];
        if (Find(boxes, "pitm") is not { Type: not null } pitm)
            return;
        long primary = Id(file, pitm.Start + FullBox, isLong: file.Byte(pitm.Start) > 0);

        if (TypeOf(file, Find(boxes, "iinf"), primary) == "grid")
            header.Refusal = $"is a tiled {kind} picture, of which FFmpeg would give one tile or none. Save it as PNG";
        IsoBox[] properties = [.. Find(boxes, "iprp").Children(file)];
        IsoBox[] all = [.. Find(properties, "ipco").Children(file)];
        foreach (int index in PropertiesOf(file, Find(properties, "ipma"), primary).Distinct())
        {
            if (index < all.Length)
                ReadProperty(file, all[index], header);
        }
        if (all.Any(box => box.Type == "auxC" && IsAlpha(file.Text(box.Start, (int)Math.Min(box.End - box.Start, 64)))))
        {
            header.Warnings.Add(
                "has an alpha plane that is not applied, so its clear parts show the colours stored there"
            );
        }

        static bool IsAlpha(string urn) =>
            urn.Contains("alpha", StringComparison.Ordinal) || urn.Contains("auxid:1", StringComparison.Ordinal);
    }

    private static IsoBox Find(IEnumerable<IsoBox> boxes, string type) => boxes.FirstOrDefault(box => box.Type == type);

    private static long Id(HeaderBytes file, long at, bool isLong) => isLong ? file.Long(at) : file.Word(at);

    /// <summary>An item's type. Each entry is its id, an index of protection, and the type.</summary>
    private static string? TypeOf(HeaderBytes file, IsoBox list, long item)
    {
        foreach (IsoBox entry in list.Children(file, FullBox + (file.Byte(list.Start) == 0 ? 2 : 4)))
        {
            bool isLong = file.Byte(entry.Start) >= 3;
            if (Id(file, entry.Start + FullBox, isLong) == item)
                return file.Text(entry.Start + FullBox + (isLong ? 6 : 4), 4);
        }

        return null;
    }

    /// <summary>
    /// The places of an item's properties, from 0. Each entry is an id, a count, and that many indices from 1.
    /// </summary>
    private static IEnumerable<int> PropertiesOf(HeaderBytes file, IsoBox map, long item)
    {
        bool hasLongIds = file.Byte(map.Start) > 0;
        int indexBytes = (file.Byte(map.Start + 3) & 1) + 1;
        for (long at = map.Start + FullBox + 4; at < map.End; )
        {
            long id = Id(file, at, hasLongIds);
            at += hasLongIds ? 4 : 2;
            int count = file.Byte(at++);
            for (; count > 0; count--, at += indexBytes)
            {
                // The top bit marks a property as essential.
                int index = indexBytes == 1 ? file.Byte(at) & 0x7F : file.Word(at) & 0x7FFF;
                if (id == item && index > 0)
                    yield return index - 1;
            }
        }
    }

    private static void ReadProperty(HeaderBytes file, IsoBox box, StillHeader header)
    {
        Orientation turn = header.Orientation?.Value ?? default;
        switch (box.Type)
        {
            case "colr" when file.Text(box.Start, 4) == "nclx":
                // Here a profile counts for more than the code points, which then give only the matrix and the range.
                header.Add(
                    StillHeader.Rank.NamedSpace,
                    ColourTags.FromCodes(
                        Source,
                        file.Word(box.Start + 4),
                        file.Word(box.Start + 6),
                        file.Word(box.Start + 8),
                        file.Byte(box.Start + 10) >= 0x80
                    )
                );
                break;
            case "colr":
                header.AddProfile(() => file.Bytes(box.Start + 4, box.End - box.Start - 4));
                break;
            case "clli" when file.Word(box.Start) > 0:
                header.Peaks.Insert(0, file.Word(box.Start));
                break;
            case "irot":
                // Quarter turns anticlockwise. A mirroring always comes after them.
                header.Orientation = new(Orientation.Clockwise((4 - (file.Byte(box.Start) & 3)) % 4 * 90), Source);
                break;
            case "imir":
                bool swapsSides = (file.Byte(box.Start) & 1) == 1;
                header.Orientation = new(turn.Then(new(Transpose: false, swapsSides, !swapsSides)), Source);
                break;
            case "clap":
                header.Warnings.Add("states a crop, which is not applied");
                break;
        }
    }
}
