using static System.FormattableString;

namespace Fsc.Video;

/// <summary>
/// Frames of a video, a still or a numbered sequence, decoded by FFmpeg. Each frame comes exactly once, upright, with
/// its own time.
/// </summary>
/// <remarks>
/// Where the colours, the layout or the shape change on the way, a <see cref="Frame"/> that may change its format
/// follows them. Any other gets the picture in the first format, with a warning.
/// </remarks>
public sealed class VideoSource : FrameSource
{
    private readonly InputOptions options;
    private readonly VideoStream stream;
    private readonly FormatFollower follower;
    private readonly MediaInput input;
    private readonly DateTime written;
    private DecoderRun decoder;
    private SubtitleLayer? subtitles;
    private string? hardwareFailure;
    private long frames;
    private double lastTime = double.NaN;
    private bool ended;

    private VideoSource(MediaInput input, VideoStream stream, InputOptions options, ref DecoderRun? started)
    {
        this.input = input;
        this.stream = stream;
        this.options = options;
        written = File.GetLastWriteTimeUtc(input.Files[0]);
        var rules = new InputRules(stream.Tags, options);
        follower = new(input, stream, rules, options);
        Format = rules.Format;
        FrameRate = stream.FrameRate;
        Facts = FactsOf(rules);
        ExpectedFrames =
            input.IsSequence ? input.Files.Length
            : FrameRate is null && stream.Tags.IsStill ? 1
            : (stream.Seconds - options.Start) * FrameRate is > 0 and double count ? (long)Math.Round(count)
            : null;
        decoder =
            started?.Command == follower.Command
                ? Interlocked.Exchange(ref started, null)
                : new(input, follower.Command);
        decoder.Losses.UsualStep = 1 / FrameRate ?? double.NaN;
    }

    /// <inheritdoc/>
    public override FrameFormat Format { get; }

    /// <inheritdoc/>
    public override double? FrameRate { get; }

    /// <inheritdoc/>
    public override long? ExpectedFrames { get; }

    internal override double? SteadyRate => stream.BaseRate ?? FrameRate;

    /// <summary>The time of a sequence's first file that is read, counted from the start that was asked for.</summary>
    private double SequenceDelay =>
        input.Sequence is var (_, rate) ? FilesBeforeStart(options.Start, rate) / rate - options.Start : 0;

    /// <summary>Opens a file, or numbered pictures named as in <c>frame%04d.png</c>, and starts to decode.</summary>
    /// <exception cref="FscException">The file is missing or holds no video, or FFmpeg is not installed.</exception>
    public static Task<VideoSource> OpenAsync(
        string path,
        InputOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(path);
        return Task.Run(() => Open(path, (options ?? new()).WarningOnce(), earlier: null, cancellation), cancellation);
    }

    /// <inheritdoc/>
    /// <exception cref="FscException">
    /// FFmpeg failed or stalled; or, after the last frame that could be had, frames were lost.
    /// </exception>
    public override bool Read(Frame frame, CancellationToken cancellation)
    {
        RequireReadable(frame);
        for (long skip = 0; ; skip--)
        {
            if (frame.MayChangeFormat)
                frame.ChangeFormat(follower.Stored);
            if (!decoder.Read(frame.Data.Span, options.StallTimeout, out DecodedFrame? decoded, cancellation))
            {
                if (frames > 0 || decoder.Failure is null || decoder.Command.Hardware is null)
                    return End();
                hardwareFailure = decoder.Failure;
                follower.GiveUpHardware();
                skip = Restart() + 1;
                continue;
            }

            if (skip > 0)
                continue;
            if (decoded is not null && !follower.TryFollow(decoded, frame))
            {
                skip = Restart() + 1;
                continue;
            }

            double time = decoded?.Time + follower.TimeOfFirstFile + SequenceDelay ?? double.NaN;
            frame.Time = lastTime =
                double.IsFinite(time) ? time
                : frames == 0 ? 0
                : lastTime + 1 / (FrameRate ?? AssumedRate);
            if (frames++ == 0 && (hardwareFailure ?? decoder.HardwareRefusal) is string reason)
            {
                options.GiveWarning(
                    $"The hardware decoder '{options.HardwareDecoder}' cannot be used, so software decodes: "
                        + $"FFmpeg said \"{reason}\"."
                );
            }
            MendInvalidFloats(frame, input.Name, options);
            subtitles?.Draw(frame, cancellation);
            return true;
        }
    }

    /// <param name="path">The file, or the pattern of a sequence.</param>
    /// <param name="options">How it is to be read.</param>
    /// <param name="earlier">
    /// The same input with options that differ only in their start, or null. It saves a probe.
    /// </param>
    /// <param name="cancellation">Stops the opening.</param>
    internal static VideoSource Open(
        string path,
        InputOptions options,
        VideoSource? earlier,
        CancellationToken cancellation
    )
    {
        options.Validate();
        MediaInput input = FromStart(MediaInput.Find(path, options), options.Start);
        StillHeader? header = input.Raw is null ? FormatFollower.HeaderOf(input.Files[0], input.Name, options) : null;
        input = input with { Layer = header?.Layer };

        // FFmpeg takes as long to start as ffprobe does. So the likeliest decoder starts beside it, and is mostly kept.
        DecoderRun? started = null;
        VideoSource? source = null;
        try
        {
            // Where FFmpeg may forget the start, a seek needs more of the probe than an opening at 0 has asked for.
            VideoStream stream =
                earlier is { input.IsSequence: false, stream.MayForgetStart: false }
                && earlier.written == File.GetLastWriteTimeUtc(input.Files[0])
                    ? earlier.stream
                    : MediaProbe.Run(input, header, options, StartLikeliest, cancellation);
            if (stream.HasUnreadProfile && options.Curve is null)
                options.GiveWarning($"'{input.Name}' has an ICC profile that is not applied. Colours may be off.");
            if (stream.Packing?.Warning is string packing)
                options.GiveWarning($"'{input.Name}' {packing}.");
            source = new(input, stream, options, ref started);
            source.subtitles = SubtitleLayer.Open(input, stream, source.Format, options, cancellation);
            source.Facts =
            [
                .. source.Facts,
                .. SubtitleTrack.Facts(source.subtitles?.Track, stream, options.Subtitles),
            ];
            return source;
        }
        catch
        {
            source?.Dispose();
            throw;
        }
        finally
        {
            started?.Dispose();
        }

        void StartLikeliest(ProbeReport? given)
        {
            bool isUsualVideo =
                Path.GetExtension(path).ToLowerInvariant() is ".mp4" or ".m4v" or ".mov" or ".mkv" or ".webm";
            string? known = given?.Streams.FirstOrDefault().Text("pix_fmt");
            if (
                options.Start == 0
                && (header?.LikelyPixelFormat ?? known ?? (isUsualVideo ? "yuv420p" : null)) is string pixels
            )
            {
                started = new(
                    input,
                    new(pixels, WritesY4m: pixels.StartsWith("yuv", StringComparison.Ordinal))
                    {
                        Hardware = options.HardwareDecoder,
                    }
                );
            }
        }
    }

    /// <summary>Starts to decode the file's sound, from the same time. Null for an input that can have none.</summary>
    internal SoundDecoder? OpenSound(int? soundStream) =>
        input.IsSequence || input.Raw is not null || stream.Tags.IsStill
            ? null
            : new(input, stream, options.Start, soundStream, options.StallTimeout);

    /// <summary>A sequence without the files before the start, which need not be decoded.</summary>
    internal static MediaInput FromStart(MediaInput input, double start)
    {
        if (input.Sequence is not var (_, rate))
            return input;
        double skipped = FilesBeforeStart(start, rate);
        return skipped < input.Files.Length ? input.Skip((int)skipped) : throw NothingAfter(start);
    }

    internal static double FilesBeforeStart(double start, double rate) =>
        Math.Ceiling(start * rate - RoundingMargin) + 0;

    private protected override void Close()
    {
        string? loss = decoder.Losses.Loss();
        decoder.Dispose();
        subtitles?.Dispose();
        if (!ended && frames > 0 && loss is not null)
            WarnOfLoss(loss);
    }

    private List<InputFact> FactsOf(InputRules rules)
    {
        List<InputFact> facts = [.. input.Raw?.With(rules.Facts) ?? rules.Facts];
        if (input.IsSequence)
        {
            facts.Add(
                new(
                    "rate",
                    Invariant($"{FrameRate}"),
                    options.SequenceRate is null ? FactOrigin.Guessed : FactOrigin.Overridden
                )
            );
        }
        if (stream.RealStreams.Length > 1)
        {
            string value =
                $"{Array.IndexOf(stream.RealStreams, stream.Place)}, of 0 to {stream.RealStreams.Length - 1}";
            facts.Add(
                options.Stream is null
                    ? new("stream", value, FactOrigin.Tagged) { Source = "container" }
                    : new("stream", value, FactOrigin.Overridden)
            );
        }

        return facts;
    }

    /// <summary>
    /// Starts the follower's new command. A sequence goes on from its file, and a video from its start.
    /// </summary>
    /// <returns>The frames to pass over, which have been given already.</returns>
    private long Restart()
    {
        var next = new DecoderRun(follower.Input, follower.Command);
        decoder.Dispose();
        decoder = next;
        decoder.Losses.UsualStep = 1 / FrameRate ?? double.NaN;
        return input.IsSequence ? 0 : frames;
    }

    /// <summary>Judges how the decoder ended. It returns false, for "no frame", or throws.</summary>
    private bool End()
    {
        ended = true;
        if (decoder.Failure is not null || (frames == 0 && options.Start == 0))
            throw Failure(decoder.Failure ?? decoder.FirstError ?? "FFmpeg gave no picture.");
        if (frames == 0)
            throw NothingAfter(options.Start);
        string? loss =
            !input.IsSequence ? decoder.Losses.Loss(stream.StatedEnd - options.Start)
            : frames < input.Files.Length ? $"{input.Files.Length - frames} of its pictures could not be decoded"
            : decoder.Losses.Loss();
        if (loss is not null && !options.IgnoreDamage)
            throw Failure($"it is damaged or cut short ({loss}). InputOptions.IgnoreDamage takes what there is.");
        if (loss is not null)
        {
            WarnOfLoss(loss);
        }
        else if (decoder.Losses.Complaint is string complaint)
        {
            options.GiveWarning(
                $"No frame of '{input.Name}' seems lost, but some may have flaws: FFmpeg said \"{complaint}\"."
            );
        }
        return false;
    }

    private FscException Failure(string reason) =>
        new($"Decoding '{input.Name}' failed after {frames} frames: {reason}");

    private void WarnOfLoss(string loss) =>
        options.GiveWarning($"'{input.Name}' is damaged, and some frames may be wrong or missing ({loss}).");
}
