namespace Fsc.Video;

/// <summary>Opens the inputs that are read without FFmpeg: Y4M, raw frames, Radiance, PFM and NumPy arrays.</summary>
internal static class OwnReaders
{
    private const int SignatureBytes = 6;

    /// <summary>Null where the input needs FFmpeg.</summary>
    public static FrameSource? TryOpen(string path, InputOptions options, CancellationToken cancellation)
    {
        if (File.Exists(path))
            return TryOpenFile(path, options, cancellation);
        MediaInput sequence = VideoSource.FromStart(MediaInput.Find(path, options), options.Start);
        using (FrameSource? first = TryOpenPicture(sequence.Files[0]))
        {
            if (first is not FloatPictureSource)
                return null;
        }

        return new PictureSequence(sequence, options, file =>
            TryOpenPicture(file) ?? throw new FscException($"'{file}' is of another kind than the pictures before it.")
        );

        FrameSource? TryOpenPicture(string file) => TryOpenFile(file, options with { Start = 0 }, cancellation);
    }

    /// <summary>Opens a stream that can be read only once, and so cannot be given to FFmpeg.</summary>
    public static FrameSource OpenPipe(
        Stream stream,
        string name,
        RawFormat? raw,
        InputOptions options,
        CancellationToken cancellation
    )
    {
        options.Subtitles.RefuseFor(name);
        StreamSource source = raw is null
            ? new Y4mSource(stream, name, options, cancellation)
            : new RawSource(stream, name, raw, options);
        if (!source.NeedsFilters)
            return source;
        throw new FscException(
            raw is not null && PixelStorage.Of(raw.PixelFormat).Name != raw.PixelFormat
                ? $"{name} cannot be read as {raw.PixelFormat}. Pipe in planar YUV such as yuv420p, or rgb24, "
                    + "bgr24, rgba, bgra, bgr0 or gray."
                : $"{name} must be deinterlaced or turned before it is piped in. "
                    + "To take it as it is, set InputOptions.Interlaced to false and no InputOptions.Rotation."
        );
    }

    private static FrameSource? TryOpenFile(string path, InputOptions options, CancellationToken cancellation)
    {
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        FrameSource? source = null;
        try
        {
            if (!file.CanSeek)
                return source = OpenPipe(file, $"'{path}'", RawFormat.Of(path, options), options, cancellation);
            byte[] start = new byte[SignatureBytes];
            file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
            file.Position = 0;
            string signature = System.Text.Encoding.ASCII.GetString(start);
            bool isArray = NpyArray.IsOne(path);
            if (isArray || signature is "#?RADI" or "#?RGBE" || PfmSource.Starts(signature))
                options.Subtitles.RefuseFor($"'{path}'");
            return source = signature switch
            {
                _ when isArray => new NpySource(path, file, options),
                "YUV4MP" => IfPlain(new Y4mSource(file, $"'{path}'", options, cancellation)),
                _ when RawFormat.Of(path, options) is RawFormat raw => IfPlain(
                    new RawSource(file, $"'{path}'", raw, options)
                ),
                "#?RADI" or "#?RGBE" => new RadianceSource(path, file, options),
                _ when PfmSource.Starts(signature) => new PfmSource(path, file, options),
                _ => null,
            };
        }
        finally
        {
            if (source is null)
                file.Dispose();
        }

        FrameSource? IfPlain(StreamSource frames) =>
            frames.NeedsFilters || options.Subtitles.AreRequired ? null : frames;
    }
}
