namespace Fsc.Video;

/// <summary>
/// A box of an ISO base media file, such as MP4, QuickTime or HEIF: its type, and where its content lies.
/// </summary>
internal readonly record struct IsoBox(string Type, long Start, long End)
{
    private const int ShortHeader = 8;

    /// <summary>
    /// The boxes inside this one, after so many bytes of its own. They end at one that makes no sense.
    /// </summary>
    public IEnumerable<IsoBox> Children(HeaderBytes file, int skip = 0)
    {
        long start = Start + skip;
        while (start + ShortHeader <= End)
        {
            // A size of 1 is followed by the true one in 64 bits, and one of 0 runs to the end.
            long size = file.Long(start);
            int header = size == 1 ? 2 * ShortHeader : ShortHeader;
            size = size switch
            {
                0 => End - start,
                1 => file.Long(start + ShortHeader) << 32 | file.Long(start + ShortHeader + 4),
                _ => size,
            };
            if (size < header || size > End - start)
                yield break;
            yield return new(file.Text(start + 4, 4), start + header, start + size);
            start += size;
        }
    }
}
