namespace Fsc.Video;

/// <summary>
/// Writes one picture to a PNG file, or many to a video, through FFmpeg. The file appears under its name only when it
/// is whole.
/// </summary>
public sealed class PictureFile : IDisposable
{
    // FFmpeg has no planar R, G, B; it reads these planes as G, B, R, and this puts them right.
    private const string Reorder = "shuffleplanes=1:2:0";

    // From FFmpeg 7 on, only the frames' own tags reach the file. Before that, only the options do for certain.
    private const string Srgb =
        ",setparams=color_primaries=bt709:color_trc=iec61966-2-1 -color_primaries bt709 -color_trc iec61966-2-1";
    private const string ToYuv =
        ",pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd,format=yuv420p"
        + ",setparams=colorspace=bt709:range=tv"
        + Srgb
        + " -colorspace bt709 -color_range tv";

    // What follows Reorder on the command line: any more filters, and after a space the encoder's options.
    private static readonly Dictionary<string, string> Formats = new(StringComparer.OrdinalIgnoreCase)
    {
        [".png"] = " -pix_fmt rgb24 -c:v png -pred mixed -f image2pipe",
        [".mkv"] = Srgb + " -pix_fmt bgr0 -c:v ffv1 -f matroska",
        [".mp4"] = ToYuv + " -crf 14 -preset veryfast -movflags +faststart -f mp4",
        [".webm"] = ToYuv + " -crf 20 -b:v 0 -deadline realtime -cpu-used 5 -f webm",
    };

    private readonly DisposalGate gate = new(typeof(PictureFile));
    private readonly string path;
    private readonly DraftFile file;
    private FFmpegProcess? writer;
    private FlashGuard? guard;
    private Cadence? cadence;
    private Canvas? held;
    private (int Width, int Height) size;

    /// <summary>Checks the destination.</summary>
    /// <param name="path">Ends in .png, or for video in .mp4, .webm or .mkv (lossless).</param>
    /// <param name="overwrite">Whether a file of that name may be replaced.</param>
    /// <exception cref="FscException">The ending is unknown, or the name is taken.</exception>
    public PictureFile(string path, bool overwrite = false)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (!Formats.ContainsKey(Path.GetExtension(path)))
            throw new SettingsException($"'{path}' must end in one of {string.Join(", ", Formats.Keys)}.");
        this.path = path;
        file = new(path, overwrite);
    }

    /// <summary>Whether the file takes more than one picture.</summary>
    public bool IsVideo => !Path.GetExtension(path).Equals(".png", StringComparison.OrdinalIgnoreCase);

    /// <summary>A video's pictures a second. Set it before the first picture.</summary>
    public double FrameRate { get; set; } = 30;

    /// <summary>
    /// Lets a video flash. Flashing can cause photosensitive seizures; without this, such a video is refused.
    /// </summary>
    public bool AllowFlashing { get; init; }

    /// <summary>Adds a picture. All must have one size.</summary>
    /// <exception cref="FscException">FFmpeg failed, or the video would flash.</exception>
    public void Add(Canvas picture)
    {
        ArgumentNullException.ThrowIfNull(picture);
        using Lock.Scope call = gate.Enter();
        if (writer is not null && (!IsVideo || size != (picture.Width, picture.Height)))
            throw new InvalidOperationException("A PNG takes one picture, and a video pictures of one size.");
        if (IsVideo && !AllowFlashing)
            (guard ??= new(FrameRate)).RequireSteady(picture, $"'{path}'", "it");
        size = (picture.Width, picture.Height);
        writer ??= FFmpegProcess.FFmpeg(Arguments());
        writer.Send(picture.Planes, path);
    }

    /// <summary>
    /// Adds a picture that is due at a time. A video holds the one before until then, and leaves out one that comes too
    /// soon for its <see cref="FrameRate"/>.
    /// </summary>
    /// <param name="picture">The picture, which is kept and so must not be changed.</param>
    /// <param name="seconds">Its time. That of the first picture is the start of the video.</param>
    /// <exception cref="FscException">FFmpeg failed, or the video would flash.</exception>
    public void AddAt(Canvas picture, double seconds)
    {
        ArgumentNullException.ThrowIfNull(picture);
        using Lock.Scope call = gate.Enter();
        for (long? repeats = (cadence ??= new(FrameRate)).Place(seconds); repeats >= 0; repeats--)
            Add(repeats > 0 ? held! : picture);
        held = picture;
    }

    /// <summary>Ends the file and gives it its name.</summary>
    public void Finish()
    {
        using Lock.Scope call = gate.Enter();
        (writer ?? throw new InvalidOperationException("There is no picture to write.")).FinishWriting(path);
        file.Publish();
    }

    /// <summary>Removes a file that was not finished.</summary>
    public void Dispose()
    {
        using Lock.Scope call = gate.EnterToDispose();
        writer?.Dispose();
        writer = null;
        file.Dispose();
    }

    private FFmpegArguments Arguments() =>
        new()
        {
            FFmpegArguments.RawInput("gbrp", size.Width, size.Height, FrameRate, "pipe:0"),
            "-vf",
            (Reorder + Formats[Path.GetExtension(path)]).Split(' '),
            "-y",
            FFmpegProcess.FileUrl(file.Draft),
        };
}
