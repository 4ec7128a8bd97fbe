using System.Runtime.InteropServices;
using System.Text;

namespace Fsc.Video;

/// <summary>
/// A still that is read as floats without FFmpeg, line by line, straight into its upright place. It owns the file.
/// </summary>
internal abstract class FloatPictureSource(string kind, string path, Stream file, InputOptions options) : FrameSource
{
    protected const string Header = "header";

    private const int LongestHeaderLine = 1 << 16;

    private FrameFormat? format;
    private Orientation turn;
    private bool done;

    public override FrameFormat Format => format!;

    public override double? FrameRate => null;

    public override long? ExpectedFrames => 1;

    protected Stream File => file;

    /// <summary>The lines as they are stored.</summary>
    protected int Lines { get; private set; }

    protected int LineLength { get; private set; }

    public override bool Read(Frame frame, CancellationToken cancellation)
    {
        RequireReadable(frame);
        if (done)
            return false;
        ResetFormat(frame);
        Span<float> planes = MemoryMarshal.Cast<byte, float>(frame.Data.Span);
        (int width, int height) = (Format.Width, Format.Height);
        var line = new Triple[LineLength];
        for (int row = 0; row < Lines; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadPixels(line);
            for (int column = 0; column < line.Length; column++)
            {
                (int x, int y) = turn.Transpose ? (row, column) : (column, row);
                int at = (turn.MirrorY ? height - 1 - y : y) * width + (turn.MirrorX ? width - 1 - x : x);
                planes[at] = (float)line[column].X;
                planes[at + width * height] = (float)line[column].Y;
                planes[at + 2 * width * height] = (float)line[column].Z;
            }
        }

        frame.Time = 0;
        MendInvalidFloats(frame, path, options);
        return done = true;
    }

    /// <summary>
    /// Settles the format, once the header has been read. <paramref name="order"/> puts the stored lines in rows from
    /// the top left, and <paramref name="describe"/> adds what else the header says.
    /// </summary>
    protected void Describe(
        int lines,
        int length,
        Orientation order,
        long leastLineBytes,
        Func<MediaTags, MediaTags>? describe = null
    )
    {
        (Lines, LineLength) = (lines, length);
        (int width, int height) = order.Transpose ? (lines, length) : (length, lines);
        var tags = new MediaTags(width, height, "rgbf32le") { IsStill = true, Interlaced = new(false, "kind of file") };
        var rules = new InputRules(describe?.Invoke(tags) ?? tags, options);
        if (options.Start > 0)
            throw NothingAfter(options.Start);
        if (file.Length - file.Position < leastLineBytes * lines)
            throw Damaged("it ends early");
        format = rules.Format;
        turn = order.Then(rules.Orientation);
        Facts = rules.Facts;
    }

    /// <summary>Reads the next line's colours.</summary>
    protected abstract void ReadPixels(Span<Triple> line);

    protected string ReadLine()
    {
        var line = new StringBuilder();
        for (byte letter = NextByte(); letter != '\n'; letter = NextByte())
        {
            if (line.Append((char)letter).Length > LongestHeaderLine)
                throw Damaged("its header does not end");
        }

        return line.ToString().TrimEnd('\r');
    }

    protected byte NextByte() => file.ReadByte() is >= 0 and int value ? (byte)value : throw Damaged("it ends early");

    protected FscException Damaged(string how) => new($"The {kind} file '{path}' is damaged: {how}.");

    private protected override void Close() => file.Dispose();
}
