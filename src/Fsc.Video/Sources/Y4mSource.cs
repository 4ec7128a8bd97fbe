using System.Text;
using System.Text.RegularExpressions;

namespace Fsc.Video;

/// <summary>Frames of a YUV4MPEG2 stream, as they arrive.</summary>
internal sealed partial class Y4mSource : StreamSource
{
    private const int LongestLine = 1024;
    private const string FrameMarker = "FRAME";
    private const string Header = "header";

    private readonly byte[] oneByte = new byte[1];

    public Y4mSource(Stream stream, string name, InputOptions options, CancellationToken cancellation)
        : base(stream, name, options.Start)
    {
        string[] words = ReadLine(cancellation)?.Split(' ') ?? [];
        if (
            words is not ["YUV4MPEG2", ..]
            || OptionText.Whole(Word("W") ?? "") is not int width
            || OptionText.Whole(Word("H") ?? "") is not int height
        )
        {
            throw new FscException(
                $"{name} does not hold Y4M video. FFmpeg writes that with '-f yuv4mpegpipe -'. "
                    + "For raw frames, give their size with InputOptions.RawSize."
            );
        }
        var rules = new InputRules(TagsOf(width, height, Word), options);
        NeedsFilters = rules.Interlaced || rules.Orientation != default;
        Format = rules.Format;
        Facts = rules.Facts;
        FrameRate = MediaTags.Ratio(Word("F"));
        ExpectedFrames = CountFrames(FrameMarker.Length + 1L + Format.ByteCount(), FrameRate);

        string? Word(string key) =>
            words.Skip(1).FirstOrDefault(word => word.StartsWith(key, StringComparison.Ordinal))?[key.Length..];
    }

    public override FrameFormat Format { get; }

    public override double? FrameRate { get; }

    public override long? ExpectedFrames { get; }

    protected override bool HasMarkers => true;

    protected override bool StartsFrame(CancellationToken cancellation) =>
        ReadLine(cancellation) is string marker
        && (marker.StartsWith(FrameMarker, StringComparison.Ordinal) ? true : throw Damaged());

    /// <summary>
    /// Puts the header in FFmpeg's words. <paramref name="parameter"/> gives what follows a key in it.
    /// </summary>
    private MediaTags TagsOf(int width, int height, Func<string, string?> parameter)
    {
        Match sampling = Sampling().Match(parameter("C") ?? "420jpeg");
        if (!sampling.Success)
            throw new FscException($"{Name} has the sampling '{parameter("C")}', which is not supported.");
        string kind = sampling.Groups["kind"].Value;
        string chroma = sampling.Groups["chroma"].Value;
        string depth = sampling.Groups["bits"].Success ? $"{sampling.Groups["bits"]}le" : "";
        string planes = kind == "alpha" ? "yuva" : "yuv";
        var colour = new ColourTags(Header)
        {
            Range = parameter("XCOLORRANGE=") switch
            {
                "FULL" => "pc",
                "LIMITED" => "tv",
                _ => null,
            },
            Siting = kind switch
            {
                "jpeg" => "center",
                "mpeg2" => "left",
                "paldv" => "topleft",
                _ => null,
            },
        };
        return new(width, height, chroma.Length > 0 ? $"{planes}{chroma}p{depth}" : $"gray{depth}")
        {
            Colours = [colour],
            PixelAspect = Stated.By(Header, MediaTags.Ratio(parameter("A"))),
            Interlaced = parameter("I") switch
            {
                "p" => new(false, Header),
                "t" or "b" or "m" => new(true, Header),
                _ => null,
            },
        };
    }

    /// <summary>Null at the end of the stream, and empty for a line that is cut short or too long.</summary>
    private string? ReadLine(CancellationToken cancellation)
    {
        var line = new StringBuilder();
        while (line.Length < LongestLine && Fill(oneByte, cancellation) == 1)
        {
            if (oneByte[0] == '\n')
                return line.ToString();
            line.Append((char)oneByte[0]);
        }

        return line.Length == 0 ? null : "";
    }

    [GeneratedRegex(
        "^((?<chroma>420|422|444)((?<kind>jpeg|mpeg2|paldv|alpha)|p(?<bits>9|1[0-6]))?|mono(?<bits>9|1[0-6])?)$"
    )]
    private static partial Regex Sampling();
}
