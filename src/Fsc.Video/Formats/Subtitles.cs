namespace Fsc.Video;

/// <summary>Which subtitles are drawn into an input's frames. They may be text or bitmaps.</summary>
public sealed record Subtitles
{
    private Subtitles() { }

    /// <summary>None.</summary>
    public static Subtitles Off { get; } = new();

    /// <summary>The input's first stream that is marked as forced, if it has one.</summary>
    public static Subtitles Forced { get; } = new() { IsForced = true };

    internal bool IsForced { get; private init; }

    internal int? Stream { get; private init; }

    internal string? File { get; private init; }

    /// <summary>Whether it is a failure if they cannot be drawn.</summary>
    internal bool AreRequired => Stream is not null || File is not null;

    /// <summary>One of the input's subtitle streams, counted from 0.</summary>
    /// <exception cref="SettingsException">The number is negative.</exception>
    public static Subtitles FromStream(int number)
    {
        Limits.Require("The subtitle stream", number, 0, int.MaxValue);
        return new() { Stream = number };
    }

    /// <summary>The first subtitle stream of another file, such as an SRT, ASS, WebVTT, SUP or IDX file.</summary>
    public static Subtitles FromFile(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new() { File = path };
    }

    /// <summary>"off", "forced", the stream's number or the file's name.</summary>
    public override string ToString() =>
        File
        ?? (
            Stream is int number ? $"{number}"
            : IsForced ? "forced"
            : "off"
        );

    /// <summary>For an input that FFmpeg does not decode.</summary>
    internal void RefuseFor(string input)
    {
        if (AreRequired)
        {
            throw new SettingsException(
                $"{input} cannot have subtitles. InputOptions.Subtitles needs a file that FFmpeg decodes."
            );
        }
    }
}
