namespace Fsc.Video;

/// <summary>
/// What a still's own header says. FFmpeg reports little of it, and that differs from version to version, so it is read
/// here for all.
/// </summary>
internal sealed class StillHeader
{
    private const int SignatureBytes = 12;

    private readonly List<(Rank Rank, ColourTags Tags)> colours = [];

    /// <summary>The parts of a still that state colours, from the one that counts most.</summary>
    public enum Rank
    {
        CodePoints,
        Profile,
        NamedSpace,
        Chromaticities,
        ChannelNames,
    }

    public IEnumerable<ColourTags> Colours => colours.OrderBy(part => part.Rank).Select(part => part.Tags);

    public Stated<Orientation>? Orientation { get; set; }

    public Stated<double>? PixelAspect { get; set; }

    public double? LinearWhite { get; set; }

    public List<double> Peaks { get; } = [];

    public bool IsPremultiplied { get; set; }

    public bool IsAnimated { get; set; }

    /// <summary>Whether the picture is coded as video, whose bitstream may state colours too.</summary>
    public bool HasBitstream { get; set; }

    /// <summary>The layout that FFmpeg most likely decodes it to, or null.</summary>
    public string? LikelyPixelFormat { get; set; }

    /// <summary>The layer of an OpenEXR file that is to be read, where it has no unnamed one.</summary>
    public string? Layer { get; set; }

    /// <summary>Why it would be misread, as words that follow its name; or null.</summary>
    public string? Refusal { get; set; }

    /// <summary>Why FFmpeg cannot read it, if it turns out that it cannot.</summary>
    public string? LikelyCause { get; set; }

    /// <summary>Words that follow its name, about colours that are not honoured.</summary>
    public List<string> ColourWarnings { get; } = [];

    /// <summary>The same about anything else.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Null for a file of no kind that is known here.</summary>
    public static StillHeader? Read(string path)
    {
        using FileStream file = File.OpenRead(path);
        return Read(file);
    }

    public static StillHeader? Read(Stream stream)
    {
        if (stream.Length < SignatureBytes)
            return null;
        var file = new HeaderBytes(stream);
        string start = file.Text(0, SignatureBytes);
        Action<HeaderBytes, StillHeader>? reader = start switch
        {
            ['\x89', 'P', 'N', 'G', ..] => PngHeader.Read,
            ['\xFF', '\xD8', '\xFF', ..] => JpegHeader.Read,
            ['I', 'I', '*', '\0', ..] or ['M', 'M', '\0', '*', ..] => TiffHeader.Read,
            ['R', 'I', 'F', 'F', .., 'W', 'E', 'B', 'P'] => WebPHeader.Read,
            ['v', '/', '1', '\x01', ..] => ExrHeader.Read,
            ['S', 'D', 'P', 'X', ..] or ['X', 'P', 'D', 'S', ..] => DpxHeader.Read,
            _ when HeifHeader.Starts(start) => HeifHeader.Read,
            _ => null,
        };
        if (reader is null)
            return null;
        var header = new StillHeader();
        header.Try("metadata", () => reader(file, header));
        return header;
    }

    public void Add(Rank rank, ColourTags tags) => colours.Add((rank, tags));

    /// <summary>Takes the x and y of red, green, blue and white from a part of the file.</summary>
    public void AddChromaticities(string part, string source, double[] xy) =>
        Try(part, () => Add(Rank.Chromaticities, new(source) { OwnPrimaries = ColourTags.PrimariesFrom(xy) }));

    public void AddProfile(Func<byte[]> read) => Try("ICC profile", () =>
        {
            var profile = IccProfile.Parse(read());
            Add(Rank.Profile, new("ICC profile") { OwnPrimaries = profile.Primaries, OwnCurve = profile.Curve });
        });

    /// <summary>Reads one part. If that is damaged, the picture is still worth having, with a warning.</summary>
    public void Try(string part, Action read)
    {
        try
        {
            read();
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            string reason = error is InvalidDataException ? error.Message.TrimEnd('.') : "it is cut short";
            (part == "ICC profile" ? ColourWarnings : Warnings).Add(
                $"has its {part} ignored, because {reason}. It may not look as it should"
            );
        }
    }
}
