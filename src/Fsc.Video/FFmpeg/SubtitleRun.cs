using System.Buffers;
using System.Runtime.InteropServices;

namespace Fsc.Video;

/// <summary>One run of a <see cref="SubtitleCommand"/>: what is on its canvas at each time.</summary>
internal sealed class SubtitleRun : IDisposable
{
    private const int PixelBytes = 4;

    // In seconds. Containers round the times of frames to milliseconds.
    private const double Rounding = 0.002;

    private readonly FrameLog log = new(hasSecondFilter: false);
    private readonly List<(double Time, OverlayPixel[] Pixels)> coming = [];
    private readonly SubtitleTrack track;
    private readonly FFmpegProcess process;
    private readonly TimeSpan timeout;
    private readonly int canvasBytes;
    private OverlayPixel[] shown = [];
    private double readTo = double.NegativeInfinity;

    public SubtitleRun(SubtitleTrack track, FFmpegArguments arguments, FrameFormat format, InputOptions options)
    {
        this.track = track;
        timeout = options.StallTimeout;
        canvasBytes = format.Width * format.Height * PixelBytes;
        process = FFmpegProcess.FFmpeg(
            arguments,
            line =>
            {
                log.Add(line);
                if (line.Text.Contains("failed to find any fallback", StringComparison.Ordinal))
                {
                    options.GiveWarning(
                        $"No installed font has some letters of the subtitles of '{track.Input.Name}'."
                    );
                }
            },
            track.Input.Programs
        );
    }

    /// <summary>The same array for as long as nothing changes. Times come in order.</summary>
    public OverlayPixel[] At(double time, CancellationToken cancellation)
    {
        while (readTo < time - Rounding + (track.IsBitmap ? SubtitleCommand.Disorder : 0))
            Read(cancellation);
        int due = coming.FindLastIndex(canvas => canvas.Time <= time + Rounding);
        if (due >= 0 && !coming[due].Pixels.AsSpan().SequenceEqual(shown))
            shown = coming[due].Pixels;
        coming.RemoveRange(0, due + 1);
        return shown;
    }

    public void Dispose() => process.Dispose();

    /// <summary>The pixels that are not clear.</summary>
    /// <param name="canvas">Bitmaps with their opacity, or text over black.</param>
    /// <param name="overWhite">The text over white; empty for bitmaps.</param>
    private static OverlayPixel[] Visible(ReadOnlySpan<byte> canvas, ReadOnlySpan<byte> overWhite)
    {
        List<OverlayPixel> pixels = [];
        ReadOnlySpan<uint> words = MemoryMarshal.Cast<byte, uint>(canvas);
        for (int place = 0; words[place..].IndexOfAnyExcept(0u) is >= 0 and int clear; place++)
        {
            place += clear;
            ReadOnlySpan<byte> rgba = canvas[(PixelBytes * place)..];
            int alpha = overWhite.IsEmpty ? rgba[3] : Math.Min(255, 255 - overWhite[PixelBytes * place] + rgba[0]);
            int whole = overWhite.IsEmpty ? 255 : alpha;
            if (alpha > 0)
                pixels.Add(new(place, Share(rgba[0]), Share(rgba[1]), Share(rgba[2]), (byte)alpha));

            byte Share(byte part) => (byte)Math.Min(255, 255 * part / whole);
        }

        return [.. pixels];
    }

    private void Read(CancellationToken cancellation)
    {
        int length = track.IsBitmap ? canvasBytes : 2 * canvasBytes;
        byte[] bytes = ArrayPool<byte>.Shared.Rent(length);
        using FFmpegProcess.Watching watch = process.Watch(timeout, cancellation);
        if (process.Output.ReadAtLeast(bytes.AsSpan(..length), length, throwOnEndOfStream: false) < length)
        {
            track.Finish(process, cancellation);
            readTo = double.PositiveInfinity;
        }
        else
        {
            readTo = log.Next()?.Time ?? throw track.Failure("FFmpeg does not give their times");
            coming.Add((readTo, Visible(bytes.AsSpan(..canvasBytes), bytes.AsSpan(canvasBytes..length))));
        }

        ArrayPool<byte>.Shared.Return(bytes);
    }
}
