namespace Fsc.Video;

/// <summary>
/// Whether a container may state colours of its own. A decoder can wipe those out, so it then takes a second ffprobe,
/// which decodes nothing, to see them.
/// </summary>
internal static class ContainerColour
{
    private const long MxfHeader = 0x060E2B34;

    public static bool MayBeStated(string path)
    {
        using FileStream stream = File.OpenRead(path);
        return MayBeStated(stream);
    }

    public static bool MayBeStated(Stream stream)
    {
        var file = new HeaderBytes(stream);
        try
        {
            if (file.Long(0) is ContainerTracks.EbmlHeader or MxfHeader)
                return true;
            return ContainerTracks
                .SampleDescriptions(file)
                .Any(box => file.Bytes(box.Start, box.End - box.Start).AsSpan().IndexOf("colrncl"u8) >= 0);
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException)
        {
            return false;
        }
    }
}
