namespace Fsc.Video;

/// <summary>
/// Decodes one stream of a Matroska recording in order. A step backwards starts again from the first frame. The
/// backlight's stream has no <c>pictures</c>, since its pixels need no rearranging.
/// </summary>
internal sealed class MatroskaTrack(string path, string[] input, int stream, FieldPictures? pictures) : ICodeStore
{
    private FFmpegProcess? decoder;
    private long nextFrame;

    public void Read(long frame, Span<byte> codes)
    {
        if (decoder is null || frame < nextFrame)
        {
            decoder?.Dispose();
            decoder = FFmpegProcess.FFmpeg(DecoderArguments());
            nextFrame = 0;
        }

        try
        {
            for (; nextFrame <= frame; nextFrame++)
            {
                using FFmpegProcess.Watching watch = decoder.Watch(FFmpegProcess.FrameTimeout, default);
                if (pictures is null)
                    decoder.Output.ReadExactly(codes);
                else
                    pictures.Read(decoder.Output, codes);
            }
        }
        catch (EndOfStreamException error)
        {
            throw new FscException($"Recording '{path}' is damaged: it ends at frame {nextFrame}.", error);
        }
    }

    public void Dispose() => decoder?.Dispose();

    // The pictures are stamped afresh at the output's rate, so that FFmpeg neither drops nor repeats one.
    private FFmpegArguments DecoderArguments() =>
        new()
        {
            input,
            { "-map", $"0:v:{stream}" },
            { "-vf", "settb=1/25,setpts=N" },
            { "-r", "25" },
            { "-pix_fmt", pictures?.PixelFormat ?? FieldPictures.BacklightPixelFormat },
            { "-f", "rawvideo" },
            "pipe:1",
        };
}
