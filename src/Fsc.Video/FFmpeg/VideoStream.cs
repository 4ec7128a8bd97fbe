using System.Globalization;
using System.Text.Json;

namespace Fsc.Video;

/// <summary>
/// One video stream, or a still: all that the container, the bitstream and the still's header say of it.
/// </summary>
internal sealed class VideoStream
{
    private const string Container = "container";

    // A base rate counts where it is this many times the mean one. Above the limit it is only a unit of time.
    private const double LeastUnevenness = 1.05;
    private const double MostBaseRate = 120;
    private const string Bitstream = "bitstream";

    // A higher rate is taken for a container's clock rather than a rate of frames.
    private const double RateLimit = 1e5;

    private readonly ColourTags container;
    private readonly ColourTags firstColour;
    private readonly double? firstAspect;
    private readonly bool onlyFramesCount;

    /// <param name="input">The input.</param>
    /// <param name="report">What ffprobe said with decoding.</param>
    /// <param name="place">The stream's place among those of video.</param>
    /// <param name="frame">Its first frame, if there is one.</param>
    /// <param name="demuxed">The stream as ffprobe saw it without decoding, if it was asked.</param>
    /// <param name="header">The header of a still.</param>
    /// <param name="track">What its container says, where that is read here.</param>
    /// <exception cref="InvalidDataException">It has no picture.</exception>
    public VideoStream(
        MediaInput input,
        ProbeReport report,
        int place,
        JsonElement frame,
        JsonElement demuxed,
        StillHeader? header,
        ContainerTrack? track = null
    )
    {
        JsonElement stream = report.Streams[place];
        string format = report.Format.Text("format_name") ?? "";
        JsonElement decoded = frame.ValueKind == JsonValueKind.Undefined ? stream : frame;

        // FFmpeg draws any text file as a terminal would.
        if (
            decoded.Number("width") is not (> 0 and double width)
            || decoded.Number("height") is not (> 0 and double height)
            || decoded.Text("pix_fmt") is not string pixels
            || format == "tty"
        )
        {
            throw new InvalidDataException(report.FirstError ?? "it has no picture");
        }
        Limits.RequireSize("The picture", (int)width, (int)height);
        JsonElement[] sideData = [.. frame.List("side_data_list"), .. stream.List("side_data_list")];
        RefuseDolbyVision(input.Name, sideData);

        bool isAnimated =
            format is "gif" or "apng"
            || input.IsSequence
            || header?.IsAnimated == true
            || (header is not null && format == "mjpeg");
        bool isStill =
            isAnimated
            || header is not null
            || format == "image2"
            || format.EndsWith("_pipe", StringComparison.Ordinal);

        // Where the container has no description of its own, ffprobe gives that of the last frame that it looked at.
        onlyFramesCount =
            frame.ValueKind != JsonValueKind.Undefined
            && format is "mpegts" or "mpeg" or "mpegvideo" or "h264" or "hevc";
        JsonElement described = onlyFramesCount ? default : stream;
        HidesAspects = onlyFramesCount && report.HidesAspects;
        StartTime = report.Format.Number("start_time") ?? 0;
        Place = place;
        HasOldOptions = report.HasOldOptions;
        Decoder = AlphaDecoderOf(stream);
        RealStreams = report.RealStreams;
        container = ColourOf(demuxed, Container);
        firstColour = ColourOf(decoded, Bitstream) with { Siting = decoded.Text("chroma_location") };
        firstAspect = MediaTags.Ratio(frame.Text("sample_aspect_ratio"));
        FramesSayInterlaced = frame.Number("interlaced_frame") == 1;
        Tags = new((int)width, (int)height, Decoder is null ? pixels : "yuva420p")
        {
            IsStill = isStill,
            Colours = InOrder(firstColour, pixels),
            Peaks =
            [
                .. ((string[])["max_content", "max_luminance"])
                    .Select(key => MediaTags.Ratio(SideValue(sideData, key)))
                    .OfType<double>(),
            ],
            Orientation = Stated.By(
                Container,
                Orientation.FromMatrix(SideValue(stream.List("side_data_list"), "displaymatrix"))
            ) ?? Stated.By(Bitstream, Orientation.FromMatrix(SideValue(sideData, "displaymatrix"))),

            // A still's density, which FFmpeg reports as an aspect, is ignored by every viewer.
            PixelAspect = isStill ? null : AspectOf(described),
            Interlaced = isStill ? new(false, "kind of file") : ScanOf(described, frame),
        };
        if (header is not null)
            Tags = WithHeader(Tags, header, firstColour);
        IsCroppedByFFmpeg = FramePacking.IsCroppedByFFmpeg(stream);
        if (!isStill)
        {
            Packing = new(stream, frame, track, ((int)width, (int)height), Tags.PixelAspect?.Value ?? 1);
            Tags = Tags with
            {
                Window = Packing.Window,
                AspectFactor = Packing.AspectFactor,
                Interlaced = Packing.Window.IsField ? new(false, Bitstream) : Tags.Interlaced,
            };
        }
        HasUnreadProfile = header is null && sideData.Any(data => data.Text("side_data_type") == "ICC profile");

        double? rate = ((string[])["avg_frame_rate", "r_frame_rate"])
            .Select(key => MediaTags.Ratio(stream.Text(key)))
            .FirstOrDefault(value => value < RateLimit);
        FrameRate = isAnimated || !isStill ? rate : null;
        double? baseRate = MediaTags.Ratio(stream.Text("r_frame_rate"));
        bool countsFields = FramesSayInterlaced || Tags.Interlaced?.Value == true;
        BaseRate =
            baseRate > LeastUnevenness * FrameRate && baseRate <= MostBaseRate && !countsFields ? baseRate : null;
        double? ownSeconds = stream.Number("duration") ?? ClockTime(stream.Tag("DURATION"));
        Seconds = ownSeconds ?? report.Format.Number("duration");

        // An AVI's length is worked out from its size, unlike its count of frames. That of a transport stream is a
        // guess.
        double delay = stream.Number("start_time") - report.Format.Number("start_time") ?? 0;
        Delay = delay;
        CountsFromVideo = report.IsBroadcast;
        MayForgetStart = delay > 0 && report.MayForgetStart;
        StatedEnd = format switch
        {
            "avi" => stream.Number("nb_frames") / rate,
            "mpegts" or "mpeg" => null,
            _ => stream.Number("duration") + delay ?? ownSeconds,
        };
    }

    /// <summary>What it says of its first picture.</summary>
    public MediaTags Tags { get; }

    /// <summary>Null for a still.</summary>
    public FramePacking? Packing { get; }

    /// <summary>See <see cref="FramePacking.IsCroppedByFFmpeg"/>.</summary>
    public bool IsCroppedByFFmpeg { get; }

    /// <summary>The rate of its frames between pauses, where that is well above their mean rate; else null.</summary>
    public double? BaseRate { get; }

    /// <summary>Its place among all video streams.</summary>
    public int Place { get; }

    /// <summary>The places of the streams that are not cover art.</summary>
    public int[] RealStreams { get; }

    /// <summary>The decoder that it needs in place of FFmpeg's usual one, or null.</summary>
    public string? Decoder { get; }

    /// <summary>Null for a still.</summary>
    public double? FrameRate { get; }

    /// <summary>About how long it is, or null.</summary>
    public double? Seconds { get; }

    /// <summary>The time at which the file says that it ends, where that can be trusted.</summary>
    public double? StatedEnd { get; }

    /// <summary>Whether the first frame is marked as interlaced, and not just the stream.</summary>
    public bool FramesSayInterlaced { get; }

    /// <summary>Whether it has an ICC profile in a place where we do not look.</summary>
    public bool HasUnreadProfile { get; }

    public bool HasOldOptions { get; }

    /// <summary>Whether its aspect may change, and this FFmpeg would not tell.</summary>
    public bool HidesAspects { get; }

    /// <summary>The file's first time, on its own clock.</summary>
    public double StartTime { get; }

    /// <summary>The seconds from then to its own first frame.</summary>
    public double Delay { get; }

    /// <summary>Whether FFmpeg counts time from that frame, unless it seeks.</summary>
    public bool CountsFromVideo { get; }

    /// <summary>Whether this FFmpeg may do so even when it seeks.</summary>
    public bool MayForgetStart { get; }

    /// <summary>The file's streams of every kind; null for stills and raw frames, and where none were needed.</summary>
    public ProbeReport? AllStreams { get; init; }

    /// <summary>
    /// What it says of a later picture, given its own header in a sequence and the last HDR metadata.
    /// </summary>
    public MediaTags TagsOf(DecodedFrame frame, StillHeader? header, IReadOnlyList<double> peaks)
    {
        ColourTags colour = frame.Colour with { Siting = firstColour.Siting };
        bool aspectHasChanged =
            !Tags.IsStill
            && (onlyFramesCount || frame.PixelAspect is not null)
            && frame.PixelAspect != firstAspect
            && frame.PixelAspect != Tags.PixelAspect?.Value;
        MediaTags tags = Tags with
        {
            Width = frame.Width,
            Height = frame.Height,
            PixelFormat = frame.PixelFormat,
            Colours = InOrder(colour, frame.PixelFormat),
            PixelAspect = aspectHasChanged ? Stated.By(Bitstream, frame.PixelAspect) : Tags.PixelAspect,
            Peaks = peaks,
        };
        return header is null ? tags : WithHeader(tags, header, colour);
    }

    /// <summary>
    /// FFmpeg's own reading of a still's colours depends on its version. So unless the still is coded as video, only
    /// the decoder's range and matrix are taken.
    /// </summary>
    private static MediaTags WithHeader(MediaTags tags, StillHeader header, ColourTags decoded) =>
        tags with
        {
            Colours =
            [
                .. header.Colours,
                header.HasBitstream ? decoded : decoded with { Primaries = null, Transfer = null },
            ],
            Orientation = header.Orientation,
            PixelAspect = header.PixelAspect,
            IsPremultiplied = header.IsPremultiplied,
            LinearWhite = header.LinearWhite,
            Peaks = header.Peaks.Count > 0 ? header.Peaks : tags.Peaks,
        };

    private static ColourTags ColourOf(JsonElement entry, string source) =>
        new(source)
        {
            Range = entry.Text("color_range"),
            Matrix = entry.Text("color_space"),
            Primaries = entry.Text("color_primaries"),
            Transfer = entry.Text("color_transfer"),
            Siting = entry.Text("chroma_location"),
        };

    private static void RefuseDolbyVision(string name, JsonElement[] sideData)
    {
        // The other profiles have a base layer of ordinary SDR, PQ or HLG.
        if (
            SideValue(sideData, "dv_profile") is string profile
            && (profile == "5" || SideValue(sideData, "dv_bl_signal_compatibility_id") == "0")
        )
        {
            throw new FscException(
                $"'{name}' is Dolby Vision profile {profile}, whose colours are not Y′CbCr and cannot be read without "
                    + "Dolby's reshaping. Convert it to HDR10 first, as FFmpeg's libplacebo filter can."
            );
        }
    }

    /// <summary>FFmpeg's own VP8 and VP9 decoders drop WebM's alpha, so a stream that has it needs libvpx.</summary>
    private static string? AlphaDecoderOf(JsonElement stream) =>
        (stream.Tag("alpha_mode"), stream.Text("pix_fmt"), stream.Text("codec_name")) switch
        {
            ("1", "yuv420p", "vp8") => "libvpx",
            ("1", "yuv420p", "vp9") => "libvpx-vp9",
            _ => null,
        };

    private static Stated<bool>? ScanOf(JsonElement stream, JsonElement frame) =>
        frame.Number("interlaced_frame") == 1
            ? new(true, Bitstream)
            : stream.Text("field_order") switch
            {
                "progressive" => new(false, "stream"),
                "tt" or "bb" or "tb" or "bt" => new(true, "stream"),
                _ => frame.Number("interlaced_frame") == 0 ? new(false, Bitstream) : null,
            };

    private static string? SideValue(JsonElement[] sideData, string key) =>
        sideData.Select(data => data.Text(key)).FirstOrDefault(text => text is not null);

    /// <summary>Matroska's "01:02:03.456000000".</summary>
    private static double? ClockTime(string? text) =>
        TimeSpan.TryParse(
            text?[..Math.Min(text.Length, "00:00:00.000".Length)],
            CultureInfo.InvariantCulture,
            out TimeSpan time
        )
            ? time.TotalSeconds
            : null;

    // The stream's aspect is the container's, where that states one.
    private Stated<double>? AspectOf(JsonElement stream) =>
        Stated.By("stream", MediaTags.Ratio(stream.Text("sample_aspect_ratio"))) ?? Stated.By(Bitstream, firstAspect);

    /// <summary>The bitstream counts before the container, for what it really states.</summary>
    private ColourTags[] InOrder(ColourTags decoded, string pixels)
    {
        // A decoder passes on the container's values where it has none of its own. One whose bitstream describes no
        // colours at all still reports limited range.
        bool describesColours = (decoded.Matrix ?? decoded.Primaries ?? decoded.Transfer) is not null;
        bool rangeIsDefault = decoded.Range == "tv" && !describesColours && container.Range is not null;
        bool isJpegLayout = pixels.StartsWith("yuvj", StringComparison.Ordinal);
        ColourTags own = decoded with
        {
            Range =
                isJpegLayout ? "pc"
                : rangeIsDefault ? null
                : Own(decoded.Range, container.Range),
            Primaries = Own(decoded.Primaries, container.Primaries),
            Transfer = Own(decoded.Transfer, container.Transfer),
            Matrix = decoded.Matrix == "gbr" ? "gbr" : Own(decoded.Matrix, container.Matrix),
            Siting = Own(decoded.Siting, container.Siting),
        };
        return [own, container];

        static string? Own(string? value, string? containers) => value == containers ? null : value;
    }
}
