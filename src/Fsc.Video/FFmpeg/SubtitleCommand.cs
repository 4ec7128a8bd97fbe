using static System.FormattableString;

namespace Fsc.Video;

/// <summary>FFmpeg commands that draw subtitles on a clear canvas, and write it as RGBA when it changes.</summary>
/// <remarks>The arguments hold from FFmpeg 4.4 to 9. Times count from the start of the video's file.</remarks>
/// <param name="Format">That of the upright frames.</param>
/// <param name="Rate">How many times a second the canvas is drawn.</param>
/// <param name="From">The first such time.</param>
/// <param name="HasOldOptions">Whether this FFmpeg is older than 5.1.</param>
internal sealed record SubtitleCommand(FrameFormat Format, double Rate, double From, bool HasOldOptions)
{
    /// <summary>The seconds by which a bitmap may come after a canvas of a later time, as video is reordered.</summary>
    public const double Disorder = 0.5;

    // Each canvas is compared with the last, so text for a larger picture is drawn at this size and enlarged.
    private const double MostTextPixels = 1920 * 1080;

    // A canvas no wider is that of a DVD or a broadcast, whose pixels are not square.
    private const int SdWidth = 720;

    // libass counts whole milliseconds, and rounds down.
    private const double HalfMillisecond = 0.0005;

    // Changes pass, and so does one canvas a second, which tells the reader that there were none. FFmpeg scores a
    // second change of the same size as none, so it is shown each canvas twice.
    private const string Changes = "split,interleave,select='gt(scene,0)+not(lt(t-prev_selected_t,1))'";

    /// <summary>
    /// The canvas over black, and below it the same over white. The difference gives the opacity, which FFmpeg itself
    /// squares.
    /// </summary>
    public FFmpegArguments Text(string filter)
    {
        (int width, int height) = Format.SquareSize();
        double scale = Math.Min(1, Math.Sqrt(MostTextPixels / width / height));
        string resize = $"scale={Format.Width}:{Format.Height}:flags=bilinear";
        return Output(
            Invariant(
                $"color=black@0:s={Math.Ceiling(width * scale)}x{Math.Ceiling(height * scale)}:r={Rate},format=rgba,"
            )
                + Invariant($"settb=AVTB,setpts=PTS+({From + HalfMillisecond:0.######})/TB,")
                + $"{filter}:alpha=1,{Changes},split[black][white];"
                + $"[white]lutrgb=r=255:g=255:b=255,{filter},{resize}[below];"
                + $"[black]{resize}[above];[above][below]vstack"
        );
    }

    /// <summary>The canvas keeps its shape, and is fitted to the bottom of a picture that has been cropped.</summary>
    public FFmpegArguments Bitmaps(SubtitleTrack track)
    {
        (int width, int height) = (Format.Width, Format.Height);
        string shape = Invariant(
            $"if(eq(iw,{width}),a,if(lte(iw,{SdWidth})*gte({width},{height}),{width}/{height},a/{Format.PixelAspect}))"
        );
        double first = Math.Max(0, From - SubtitleTrack.LeastLeadSeconds);
        bool lacksSize = track.Stream.Text("codec_name") == "hdmv_pgs_subtitle" && !(track.Stream.Number("width") > 0);

        // Each packet of video makes FFmpeg repeat the canvas, so the earlier ones can be dropped.
        string trim = track.IsAmongVideo ? Invariant($"trim=start={Math.Max(0, From - Disorder):0.######},") : "";
        return new()
        {
            // Any offset but the usual one keeps FFmpeg 5 from moving a transport stream's zero.
            track.IsAmongVideo
                ? ["-itsoffset", Invariant($"{first + 1e-6:0.######}")]
                : ["-copyts", "-seek_timestamp", "1"],
            FFmpegArguments.Skip(first),
            lacksSize ? ["-canvas_size", "1920x1080"] : [],
            // Video would be decoded just to learn its size, which these files state.
            track.IsAmongVideo && track.IsMatroskaOrMp4
                ? ["-skip_frame:v", "all"]
                : [],
            track.Input.Arguments,
            // The first scale holds the canvas to one size, which the comparison needs.
            Output(
                $"[0:s:{track.Number}]{trim}scale,format=bgra,{Changes},"
                    + $"scale='min({width},{height}*{shape})+0.5':'min({height},{width}/{shape})+0.5':flags=bilinear,"
                    + $"format=rgba,pad={width}:{height}:(ow-iw)/2:oh-ih:black@0"
            ),
            // Later versions leave the zero alone if the first stream is in use.
            track.IsAmongVideo && track.Report.FirstSound is string sound
                ? ["-map", $"0:{sound}"]
                : [],
            track.IsAmongVideo ? ["-map", "0:V:0?", "-c", "copy", "-f", "null", "-"] : [],
        };
    }

    private FFmpegArguments Output(string graph) =>
        new()
        {
            // The times come from the log. Those of bitmaps may go back, which FFmpeg would not write.
            { "-filter_complex", $"{graph},{FrameLog.Filter},settb=AVTB,setpts=N[out]" },
            { "-map", "[out]" },
            FFmpegArguments.EachFrameOnce(HasOldOptions),
            // FFmpeg 5 repeats bitmaps only while their output lags behind that of the video.
            { "-enc_time_base", "1:1000000" },
            { "-pix_fmt", "rgba" },
            // With more threads, the encoder would hold canvases back.
            { "-threads", "1" },
            { "-flush_packets", "1" },
            { "-f", "rawvideo" },
            "pipe:1",
        };
}
