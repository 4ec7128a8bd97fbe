namespace Fsc.Video;

/// <summary>
/// Writes an input as the linear picture that methods see, for code outside the library to start from.
/// </summary>
internal static class TargetFile
{
    public const string Name = "target.npy";

    /// <summary>Writes floats as (frame, row, column, colour).</summary>
    /// <returns>The shape.</returns>
    public static long[] Write(
        Engine engine,
        DisplayModel display,
        IFrameSource source,
        string path,
        long? frameLimit,
        CancellationToken cancellation
    )
    {
        display = display.ResolveFor(source.Format);
        (int width, int height) = (display.Panel.Width!.Value, display.Panel.Height!.Value);
        float[] planes = new float[3 * width * height];
        using var file = new NpyFrames(path, pictures: null, width, height, colours: 3);
        using var frames = new ReadAhead(source, frameLimit ?? long.MaxValue, cancellation);
        FrameFormat? format = null;
        FrameDecoder? decoder = null;
        try
        {
            while (frames.Next() is Frame frame)
            {
                cancellation.ThrowIfCancellationRequested();
                if (frame.Format != format)
                {
                    decoder?.Dispose();
                    decoder = new(engine, display, format = frame.Format);
                }

                decoder!.Decode(frame.Data.Span, planes.AsSpan());
                file.Add(planes);
            }
        }
        finally
        {
            decoder?.Dispose();
        }

        return file.Finish();
    }
}
