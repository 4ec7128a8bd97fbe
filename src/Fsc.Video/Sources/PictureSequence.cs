using static System.FormattableString;

namespace Fsc.Video;

/// <summary>Numbered pictures of a kind that is read without FFmpeg, each opened in its turn.</summary>
internal sealed class PictureSequence : FrameSource
{
    private readonly MediaInput input;
    private readonly Func<string, FrameSource> open;
    private readonly double delay;
    private int next;

    /// <summary>Takes the files from the start on, and what opens one of them.</summary>
    public PictureSequence(MediaInput input, InputOptions options, Func<string, FrameSource> open)
    {
        this.input = input;
        this.open = open;
        double rate = input.Sequence!.Value.Rate;
        delay = VideoSource.FilesBeforeStart(options.Start, rate) / rate - options.Start;
        using FrameSource first = open(input.Files[0]);
        Format = first.Format;
        FrameRate = rate;
        Facts =
        [
            .. first.Facts,
            new(
                "rate",
                Invariant($"{rate}"),
                options.SequenceRate is null ? FactOrigin.Guessed : FactOrigin.Overridden
            ),
        ];
    }

    public override FrameFormat Format { get; }

    public override double? FrameRate { get; }

    public override long? ExpectedFrames => input.Files.Length;

    public override bool Read(Frame frame, CancellationToken cancellation)
    {
        RequireReadable(frame);
        if (next == input.Files.Length)
            return false;
        using FrameSource picture = open(input.Files[next]);
        if (!frame.MayChangeFormat && picture.Format != Format)
            throw new FscException($"'{input.Files[next]}' differs in size or colours from the pictures before it.");
        picture.Read(frame, cancellation);
        frame.Time = next++ / FrameRate!.Value + delay;
        return true;
    }
}
