namespace Fsc.Video;

/// <summary>
/// A line of FFmpeg's log, which is "[source @ address] [level] text". The source is the innermost part of FFmpeg that
/// wrote it, such as "h264"; or empty for the program itself.
/// </summary>
internal readonly record struct LogLine(string Source, bool IsError, string Text)
{
    public static LogLine Parse(string line)
    {
        // Only the tags at its start count: the text may quote the file.
        ReadOnlySpan<char> text = line;
        ReadOnlySpan<char> source = [];
        bool isError = false;
        while (text.StartsWith('[') && text.IndexOf("] ") is > 0 and int end)
        {
            ReadOnlySpan<char> tag = text[1..end];
            text = text[(end + 2)..];
            if (tag.IndexOf(" @") is >= 0 and int at)
            {
                source = tag[..at];
                continue;
            }

            isError = tag is "error" or "fatal" or "panic" || (tag is "warning" && text.StartsWith("Packet corrupt"));
            break;
        }

        return new(source.ToString(), isError && !text.IsWhiteSpace(), text.Trim().ToString());
    }
}
