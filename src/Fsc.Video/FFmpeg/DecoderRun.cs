namespace Fsc.Video;

/// <summary>One run of FFmpeg as a decoder: its frames, and what its log says of them.</summary>
internal sealed class DecoderRun : IDisposable
{
    private readonly FFmpegProcess process;
    private readonly FrameLog log;
    private readonly FloatLayout? packing;
    private readonly KeyFrameAspects? aspects;
    private byte[] packed = [];
    private bool atStart = true;

    public DecoderRun(MediaInput input, DecoderCommand command)
    {
        Command = command;
        packing = FloatLayout.Of(command.PixelFormat) is { IsPlain: false } floats ? floats : null;
        log = new(hasSecondFilter: command.Deinterlacing != Deinterlacing.None) { Decoded = Losses.AddFrame };
        process = FFmpegProcess.FFmpeg(
            command.Arguments(input),
            line =>
            {
                log.Add(line);
                if (line.Text.StartsWith("Failed setup for format", StringComparison.Ordinal))
                    HardwareRefusal ??= line.Text;
                Losses.Add(line);
            },
            input.Programs
        );
        if (command.HiddenAspectsFrom is double zero)
            aspects = new(input, command.Stream, command.Start > 0 ? zero + command.Start : null);
    }

    public DecoderCommand Command { get; }

    public LossWatch Losses { get; } = new();

    /// <summary>Why it ended without finishing, once it has ended; or null.</summary>
    public string? Failure { get; private set; }

    /// <summary>FFmpeg's words if the hardware did not take the stream, and it went on in software; or null.</summary>
    public string? HardwareRefusal { get; private set; }

    public string? FirstError => process.FirstError;

    /// <summary>Reads the next frame's samples, and what the log says of it.</summary>
    /// <returns>False at the end.</returns>
    public bool Read(Span<byte> samples, TimeSpan timeout, out DecodedFrame? frame, CancellationToken cancellation)
    {
        frame = null;
        if (packing is not null && packed.Length == 0)
            packed = new byte[samples.Length / sizeof(float) * packing.SampleBytes];
        Span<byte> raw = packing is null ? samples : packed;
        int bytes = 0;
        int exitCode = 0;
        using (process.Watch(timeout, cancellation))
        {
            if (!Command.WritesY4m || SkipY4mHeaders())
                bytes = process.Output.ReadAtLeast(raw, raw.Length, throwOnEndOfStream: false);
            if (bytes < raw.Length)
                exitCode = process.Finish();
        }

        cancellation.ThrowIfCancellationRequested();
        if (bytes == raw.Length)
        {
            packing?.Unpack(packed, samples);
            frame = log.Next();
            if (frame is not null && aspects is not null)
                frame = aspects.Mend(frame, timeout, cancellation);
            return true;
        }

        if (process.Stalled)
            Failure = FormattableString.Invariant($"FFmpeg gave no frame for {timeout.TotalSeconds} seconds.");
        else if (exitCode != 0 || bytes > 0)
            Failure ??= process.FirstError ?? $"FFmpeg ended with code {exitCode}.";
        return false;
    }

    public void Dispose()
    {
        process.Dispose();
        aspects?.Dispose();
    }

    /// <summary>There is one line before the first frame, and "FRAME" on a line before each.</summary>
    private bool SkipY4mHeaders()
    {
        while (atStart && process.Output.ReadByte() is not ('\n' or -1)) { }

        atStart = false;
        ReadOnlySpan<byte> expected = "FRAME\n"u8;
        Span<byte> marker = stackalloc byte[expected.Length];
        int read = process.Output.ReadAtLeast(marker, marker.Length, throwOnEndOfStream: false);
        if (read < marker.Length || marker.SequenceEqual(expected))
            return true;
        Failure = "FFmpeg changed the size of its frames.";
        process.Kill();
        return false;
    }
}
