namespace Fsc.Video;

internal enum Deinterlacing
{
    None,

    /// <summary>Those frames that say that they are interlaced.</summary>
    Marked,
    All,
}

/// <summary>The FFmpeg command that decodes an input to its standard output, upright and in one layout.</summary>
/// <remarks>The arguments hold from FFmpeg 4.4 to 9. Two equal commands give the same frames.</remarks>
/// <param name="PixelFormat">FFmpeg's name for the layout.</param>
/// <param name="WritesY4m">
/// Whether the frames come as Y4M, which FFmpeg writes straight from the decoded picture. Raw video costs it a copy.
/// </param>
internal sealed record DecoderCommand(string PixelFormat, bool WritesY4m)
{
    /// <summary>The place of the stream among those of video.</summary>
    public int Stream { get; init; }

    /// <summary>The decoder that it needs in place of FFmpeg's usual one, or null.</summary>
    public string? Decoder { get; init; }

    /// <summary>FFmpeg's name for the hardware that decodes, or null.</summary>
    public string? Hardware { get; init; }

    /// <summary>The seconds to skip.</summary>
    public double Start { get; init; }

    public Orientation Orientation { get; init; }

    public PictureWindow Window { get; init; }

    /// <summary>Whether this FFmpeg must be kept from cropping by itself.</summary>
    public bool WouldCrop { get; init; }

    public Deinterlacing Deinterlacing { get; init; }

    /// <summary>
    /// The size inside which a frame of another shape is fitted between black bars; null to stretch it.
    /// </summary>
    public (int Width, int Height)? Letterbox { get; init; }

    /// <summary>
    /// Whether samples that gain bits are shifted, as limited range needs, and not stretched. Nothing else depends on
    /// it.
    /// </summary>
    public bool ShiftsSamples { get; init; }

    /// <summary>Whether this FFmpeg is older than 5.1, which renamed -vsync.</summary>
    public bool HasOldOptions { get; init; }

    /// <summary>The file's first time on its own clock, if <see cref="KeyFrameAspects"/> are needed; or null.</summary>
    public double? HiddenAspectsFrom { get; init; }

    /// <summary>
    /// The index of a stream of sound that is read and thrown away, or null. FFmpeg moves a transport stream's zero to
    /// the first stream in use, and versions 6 and 7 then forget the start.
    /// </summary>
    public string? Sound { get; init; }

    /// <summary>FFmpeg 5 cuts the chroma rows of over 8 bits short in Y4M of odd width.</summary>
    public static bool SuitsY4m(FrameFormat format) =>
        format.Pixels is { IsYuv: true, Alpha: false } && format.Width % 2 == 0;

    public FFmpegArguments Arguments(MediaInput input)
    {
        string[] decoder = Decoder is null ? [] : ["-c:v", Decoder];
        return new()
        {
            "-noautorotate",
            { "-max_pixels", $"{Limits.Pixels}" },
            FFmpegArguments.Skip(Start),
            decoder,
            WouldCrop ? ["-apply_cropping", "codec"] : [],
            Hardware is null ? [] : ["-hwaccel", Hardware],
            input.Arguments,
            { "-map", $"0:v:{Stream}" },
            { "-vf", string.Join(',', Filters()) },
            FFmpegArguments.EachFrameOnce(HasOldOptions),
            // The times come from the log. Numbering the frames afresh keeps the muxer from calling two close ones an
            // error.
            { "-bsf:v", "setts=ts=N" },
            { "-pix_fmt", PixelFormat },
            { "-strict", "unofficial" },
            { "-f", WritesY4m ? "yuv4mpegpipe" : "rawvideo" },
            "pipe:1",
            Sound is null ? [] : ["-map", $"0:{Sound}", "-c", "copy", "-f", "null", "-"],
        };
    }

    private IEnumerable<string> Filters()
    {
        yield return FrameLog.Filter;
        foreach (string filter in Conversion())
            yield return filter;
        if (Deinterlacing != Deinterlacing.None)
            yield return $"yadif=mode=send_frame:deint={(Deinterlacing == Deinterlacing.All ? "all" : "interlaced")}";
        if (Window != default)
            yield return Window.Filter;
        foreach (string filter in Orientation.Filters)
            yield return filter;
        if (Letterbox is var (width, height))
        {
            yield return $"scale={width}:{height}:force_original_aspect_ratio=decrease:force_divisible_by=2";
            yield return $"pad={width}:{height}:-1:-1";
        }

        if (Deinterlacing != Deinterlacing.None)
            yield return FrameLog.Filter;
    }

    /// <summary>
    /// Left to itself, FFmpeg squeezes full range whenever it changes a layout or a size, and from version 7 it also
    /// converts later frames to the first one's matrix. So the layout is changed here, between equal ranges, and the
    /// frames are then all labelled alike. Their true labels are in the log.
    /// </summary>
    private string[] Conversion()
    {
        if (FloatLayout.Of(PixelFormat) is not null)
            return [];
        PixelFormat pixels = PixelStorage.Of(PixelFormat).Pixels;
        string range = ShiftsSamples ? "tv" : "pc";
        string[] sameRange = [$"scale=in_range={range}:out_range={range}", $"format={PixelFormat}"];
        return pixels.IsYuv ? [.. sameRange, "setparams=range=tv:colorspace=bt709"]
            : pixels.Layout == PixelLayout.Grey ? [.. sameRange, "setparams=range=pc"]
            : [$"format={PixelFormat}"];
    }
}
