using System.Runtime.InteropServices;
using static System.FormattableString;

namespace Fsc.Video;

/// <summary>
/// An input's sound, which FFmpeg decodes a little ahead. It is read by position, so a reader that is early gets
/// silence, and one that is late passes over what it missed.
/// </summary>
/// <remarks>A position counts pairs of samples from the time at which the input was opened.</remarks>
internal sealed class SoundDecoder : IDisposable
{
    public const int SampleRate = 48_000;
    public const int Channels = 2;

    private const int AheadSeconds = 1;
    private const int ChunksPerSecond = 50;

    // Gaps and overlaps of over 10 ms are mended, and a late start is padded, so that positions keep to the times.
    private const string KeepTime = "aresample=async=1:min_hard_comp=0.01:first_pts=0";

    private readonly FFmpegProcess process;
    private readonly Thread reader;
    private readonly float[] ring = new float[AheadSeconds * SampleRate * Channels];

    // The positions that the ring holds. A reader that is late puts the first past the end.
    private long first;
    private long end;
    private bool isClosed;
    private volatile bool hasEnded;

    /// <summary>
    /// Decodes a stream of sound, or FFmpeg's choice, from so many seconds on. It shares the video's times.
    /// </summary>
    public SoundDecoder(MediaInput input, VideoStream video, double start, int? stream, TimeSpan stallTimeout)
    {
        Stream = stream;

        // In MPEG's containers FFmpeg counts time from the first stream that is used. So the video is used too, and
        // what comes before its first frame is cut off.
        string[] useVideo = ["-map", $"0:v:{video.Place}", "-c", "copy", "-frames:v", "1", "-f", "null", "-"];
        string shift = video.CountsFromVideo && start == 0 ? Invariant($"asetpts=PTS-{video.Delay:0.######}/TB,") : "";
        process = FFmpegProcess.FFmpeg(
            new FFmpegArguments
            {
                FFmpegArguments.Skip(start),
                input.Arguments,
                stream is null ? ["-vn", "-sn", "-dn"] : ["-map", $"0:a:{stream}"],
                { "-af", shift + KeepTime },
                { "-ar", $"{SampleRate}" },
                { "-ac", $"{Channels}" },
                { "-f", "f32le" },
                "pipe:1",
                video.CountsFromVideo ? useVideo : [],
            },
            programs: input.Programs
        );
        reader = new(() => ReadAll(stallTimeout)) { IsBackground = true, Name = "Fsc sound" };
        reader.Start();
    }

    public int? Stream { get; }

    /// <summary>The seconds that it gave, once it has ended; until then null.</summary>
    public double? Length => hasEnded ? (double)end / SampleRate : null;

    /// <summary>Why it ended, if not at the end of the stream.</summary>
    public string? Failure { get; private set; }

    /// <summary>Whether it has ended because the file has no such stream.</summary>
    public bool IsAbsent =>
        hasEnded
        && Failure is string reason
        && (
            reason.Contains("any stream", StringComparison.Ordinal)
            || reason.Contains("no streams", StringComparison.Ordinal)
        );

    /// <summary>Waits for its first samples or its end, but no longer than a timeout.</summary>
    public void WaitForStart(TimeSpan timeout)
    {
        lock (ring)
        {
            if (end == 0 && !hasEnded)
                Monitor.Wait(ring, timeout);
        }
    }

    /// <summary>Copies what it has from a position on, and forgets that and all before it. It does not wait.</summary>
    public void Read(long position, Span<float> samples)
    {
        lock (ring)
        {
            long last = position + samples.Length / Channels;
            for (long at = Math.Max(position, first) * Channels; at < Math.Min(last, end) * Channels; at++)
                samples[(int)(at - position * Channels)] = ring[at % ring.Length];
            first = Math.Max(first, last);
            Monitor.PulseAll(ring);
        }
    }

    public void Dispose()
    {
        lock (ring)
        {
            isClosed = true;
            Monitor.PulseAll(ring);
        }

        process.Kill();
        reader.Join();
        process.Dispose();
    }

    private void ReadAll(TimeSpan stallTimeout)
    {
        float[] chunk = new float[SampleRate / ChunksPerSecond * Channels];
        for (int count = chunk.Length; count == chunk.Length; )
        {
            Span<byte> bytes = MemoryMarshal.AsBytes(chunk.AsSpan());
            using (process.Watch(stallTimeout, default))
                count = process.Output.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) / sizeof(float);
            if (count >= Channels && !Put(chunk.AsSpan(0, count - count % Channels)))
                return;
        }

        if (process.Finish() != 0)
            Failure = process.Stalled ? "FFmpeg stalled" : process.FirstError ?? "FFmpeg stopped";
        lock (ring)
        {
            hasEnded = true;
            Monitor.PulseAll(ring);
        }
    }

    /// <summary>Waits for room. False once it has been closed.</summary>
    private bool Put(ReadOnlySpan<float> samples)
    {
        lock (ring)
        {
            while (!isClosed && (end - first) * Channels + samples.Length > ring.Length)
                Monitor.Wait(ring);

            // The ring holds a whole number of chunks, so none wraps round.
            samples.CopyTo(ring.AsSpan((int)(end * Channels % ring.Length)));
            end += samples.Length / Channels;
            Monitor.PulseAll(ring);
            return !isClosed;
        }
    }
}
