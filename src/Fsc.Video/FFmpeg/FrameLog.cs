using System.Globalization;

namespace Fsc.Video;

/// <summary>A frame as it left the decoder.</summary>
/// <param name="Time">In seconds; NaN where it has none.</param>
/// <param name="Width">Its columns.</param>
/// <param name="Height">Its rows.</param>
/// <param name="PixelFormat">FFmpeg's name for its layout.</param>
internal sealed record DecodedFrame(double Time, int Width, int Height, string PixelFormat)
{
    public double? PixelAspect { get; init; }

    public bool IsKey { get; init; }

    public bool Interlaced { get; init; }

    public ColourTags Colour { get; init; } = new("bitstream");

    public double? ContentPeak { get; init; }

    public double? MasteringPeak { get; init; }
}

/// <summary>
/// Each frame's true time and format. Raw video carries neither, so they are taken from the log of FFmpeg's showinfo
/// filter.
/// </summary>
/// <param name="hasSecondFilter">
/// Whether another such filter ends the chain. A deinterlacer drops the frame that it holds when the format changes, so
/// only that filter can tell which frames come out.
/// </param>
internal sealed class FrameLog(bool hasSecondFilter)
{
    /// <summary>With a second one, it must be the first filter of the chain.</summary>
    public const string Filter = "showinfo=checksum=0";

    private const string AnyFilter = "Parsed_showinfo_";
    private const string FirstFilter = AnyFilter + "0";

    // A frame's lines are written before the frame, so any wait is only for the log's thread to be scheduled.
    private static readonly TimeSpan LogTimeout = TimeSpan.FromSeconds(10);

    private readonly Queue<DecodedFrame> decoded = new();
    private readonly Queue<DecodedFrame> written = new();
    private DecodedFrame? partial;
    private double timeBase = double.NaN;
    private bool logIsSilent;

    /// <summary>Is told each frame's time as it is decoded, on the log's thread.</summary>
    public Action<double>? Decoded { get; init; }

    public void Add(LogLine line)
    {
        if (!line.Source.StartsWith(AnyFilter, StringComparison.Ordinal))
            return;
        string text = " " + line.Text;
        if (line.Source == FirstFilter || !hasSecondFilter)
            AddToFrame(text);
        else if (After(text, " n:") is not null && decoded.TryDequeue(out DecodedFrame? frame))
            Put(frame);
    }

    /// <summary>The frame that has just been read, or null where the log does not tell.</summary>
    public DecodedFrame? Next()
    {
        lock (written)
        {
            // After one timeout the log is given up, so that no other frame waits for it.
            if (!logIsSilent && written.Count == 0)
                logIsSilent = !Monitor.Wait(written, LogTimeout);
            return logIsSilent ? null : written.Dequeue();
        }
    }

    /// <summary>The next frame, if its lines have come. It is left for <see cref="Next"/>.</summary>
    public DecodedFrame? Peek()
    {
        lock (written)
            return written.TryPeek(out DecodedFrame? frame) ? frame : null;
    }

    /// <summary>The word that follows a label; null where the label is absent.</summary>
    private static string? After(string text, string label)
    {
        int start = text.IndexOf(label, StringComparison.Ordinal);
        if (start < 0)
            return null;
        ReadOnlySpan<char> rest = text.AsSpan(start + label.Length).TrimStart();
        return (rest.IndexOfAny(' ', ',') is >= 0 and int end ? rest[..end] : rest).ToString();
    }

    private static double Number(string? text) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value)
            ? value
            : double.NaN;

    /// <summary>A frame is a line of its shape, any lines of side data, and then one of its colours.</summary>
    private void AddToFrame(string text)
    {
        if (After(text, " config in time_base:") is string ratio)
        {
            // The filters have been set up afresh, and whatever they held is gone.
            timeBase = MediaTags.Ratio(ratio) ?? double.NaN;
            decoded.Clear();
        }
        else if (text.StartsWith(" n:", StringComparison.Ordinal))
        {
            Finish();
            double[] size = [.. (After(text, " s:") ?? "").Split('x').Select(Number)];
            partial = new(
                Number(After(text, " pts:")) * timeBase,
                (int)size[0],
                (int)size[^1],
                After(text, " fmt:") ?? ""
            )
            {
                PixelAspect = MediaTags.Ratio(After(text, " sar:")),
                IsKey = After(text, " iskey:") == "1",
                Interlaced = After(text, " i:") is "T" or "B",
            };
        }
        else if (partial is not null && After(text, "color_range:") is string range)
        {
            partial = partial with
            {
                Colour = partial.Colour with
                {
                    Range = range,
                    Matrix = After(text, "color_space:"),
                    Primaries = After(text, "color_primaries:"),
                    Transfer = After(text, "color_trc:"),
                },
            };
            Finish();
        }
        else if (partial is not null)
        {
            partial = partial with
            {
                ContentPeak = partial.ContentPeak ?? MediaTags.Ratio(After(text, "MaxCLL=")),
                MasteringPeak = partial.MasteringPeak ?? MediaTags.Ratio(After(text, "max_luminance=")),
            };
        }
    }

    private void Finish()
    {
        if (partial is null)
            return;
        Decoded?.Invoke(partial.Time);
        if (hasSecondFilter)
            decoded.Enqueue(partial);
        else
            Put(partial);
        partial = null;
    }

    private void Put(DecodedFrame frame)
    {
        lock (written)
        {
            written.Enqueue(frame);
            Monitor.Pulse(written);
        }
    }
}
