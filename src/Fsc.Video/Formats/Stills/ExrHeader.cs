namespace Fsc.Video;

/// <summary>The attributes of an OpenEXR file's first part. Each is a name, a type, a length and the value.</summary>
internal static class ExrHeader
{
    private const int FirstAttribute = 8;

    // After a channel's name come its type, some flags and its sampling.
    private const int ChannelBytes = 16;

    public static void Read(HeaderBytes file, StillHeader header)
    {
        file.IsLittleEndian = true;
        long at = FirstAttribute;
        while (file.Terminated(ref at) is { Length: > 0 } name)
        {
            file.Terminated(ref at);
            long value = at + 4;
            at = value + file.Long(at);
            switch (name)
            {
                case "chromaticities":
                    double[] xy = [.. Enumerable.Range(0, 8).Select(i => file.Float(value + 4 * i))];
                    header.AddChromaticities("chromaticities", "header", xy);
                    break;
                case "pixelAspectRatio" when file.Float(value) is >= 1 / 16.0 and <= 16:
                    header.PixelAspect = new(file.Float(value), "header");
                    break;
                case "whiteLuminance" when file.Float(value) is >= 1e-6 and <= 1e9:
                    header.LinearWhite = file.Float(value);
                    break;
                case "channels":
                    ChooseLayer(ChannelsAt(file, value), header);
                    break;
            }
        }
    }

    private static List<string> ChannelsAt(HeaderBytes file, long at)
    {
        List<string> channels = [];
        for (; file.Terminated(ref at) is { Length: > 0 } channel; at += ChannelBytes)
            channels.Add(channel);
        return channels;
    }

    /// <summary>Renderers name their channels as in "View.Combined.R", and FFmpeg must be told such a layer.</summary>
    private static void ChooseLayer(List<string> channels, StillHeader header)
    {
        HashSet<string> all = [.. channels];
        if (all.Contains("RY"))
        {
            header.Refusal =
                "is an OpenEXR file of luminance and chroma, whose colour FFmpeg would drop. Save it as RGB";
        }

        // FFmpeg takes these for red, green and blue. A chromaticities attribute counts for more.
        if (all.IsSupersetOf(["X", "Y", "Z"]) && !all.Contains("R"))
            header.Add(StillHeader.Rank.ChannelNames, new("channels") { OwnPrimaries = Primaries.CieXyz });
        if (all.Overlaps(["R", "r", "red", "Y"]))
            return;
        string[] layers =
        [
            .. channels
                .Where(name => name.EndsWith(".R", StringComparison.Ordinal))
                .Select(name => name[..^2])
                .Where(layer => all.Contains(layer + ".G") && all.Contains(layer + ".B")),
        ];
        header.Layer = layers.FirstOrDefault(IsFinalPicture) ?? layers.FirstOrDefault();
        if (layers.Length > 1)
            header.Warnings.Add($"has {layers.Length} layers of colour, and '{header.Layer}' is the one that is read");
        if (layers.Length == 0)
        {
            header.LikelyCause =
                $"is an OpenEXR file with no R, G and B among its channels ({string.Join(", ", channels.Take(8))})";
        }

        static bool IsFinalPicture(string layer) =>
            layer.Split('.')[^1].ToLowerInvariant() is "combined" or "beauty" or "rgba" or "rgb";
    }
}
