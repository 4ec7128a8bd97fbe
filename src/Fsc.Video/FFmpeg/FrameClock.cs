using System.Globalization;

namespace Fsc.Video;

/// <summary>Each frame's true time. Raw video carries none, so it is taken from the log of FFmpeg's showinfo filter.</summary>
/// <param name="usualStep">The seconds from one frame to the next, where a frame has no time.</param>
internal sealed class FrameClock(double usualStep)
{
    public const string Filter = "showinfo=checksum=0";

    // The line is written before its frame, so any wait is only for the log's thread to be scheduled.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly Queue<double> times = new();
    private double tick = double.NaN;
    private double? last;
    private bool silent;

    public void OnLogLine(string line)
    {
        if (!line.StartsWith("[Parsed_showinfo_", StringComparison.Ordinal))
            return;
        if (After(line, "] config in time_base:") is { IsEmpty: false } ratio && ratio.IndexOf('/') is > 0 and int slash)
            tick = Number(ratio[..slash]) / Number(ratio[(slash + 1)..]);
        if (After(line, "] n:").IsEmpty)
            return;
        lock (times)
        {
            times.Enqueue(Number(After(line, " pts:")) * tick);
            Monitor.Pulse(times);
        }
    }

    /// <summary>The time of the frame that has just been read.</summary>
    public double Next()
    {
        double time;
        lock (times)
        {
            silent |= !silent && times.Count == 0 && !Monitor.Wait(times, Patience);
            time = silent || !times.TryDequeue(out double logged) ? double.NaN : logged;
        }

        last = double.IsFinite(time) ? time : last + usualStep ?? 0;
        return last.Value;
    }

    private static ReadOnlySpan<char> After(string line, string label)
    {
        int start = line.IndexOf(label, StringComparison.Ordinal);
        ReadOnlySpan<char> rest = start < 0 ? default : line.AsSpan(start + label.Length).TrimStart();
        return rest.IndexOfAny(' ', ',') is >= 0 and int end ? rest[..end] : rest;
    }

    private static double Number(ReadOnlySpan<char> text) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value) ? value : double.NaN;
}
