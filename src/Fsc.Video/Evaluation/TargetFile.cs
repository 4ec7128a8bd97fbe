using System.Runtime.InteropServices;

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
        var header = new NpyHeader(sizeof(float), [height, width, 3]);
        float[] planes = new float[3 * width * height];
        float[] pixels = new float[planes.Length];
        using FileStream file = File.Create(path);
        using var frames = new ReadAhead(source, frameLimit ?? long.MaxValue, cancellation);
        header.Write(file, 0);
        FrameFormat? format = null;
        FrameDecoder? decoder = null;
        long count = 0;
        try
        {
            for (; frames.Next() is Frame frame; count++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (frame.Format != format)
                {
                    decoder?.Dispose();
                    decoder = new(engine, display, format = frame.Format);
                }

                decoder!.Decode(frame.Data.Span, planes.AsSpan());
                for (int i = 0; i < pixels.Length; i++)
                    pixels[i] = planes[i % 3 * width * height + i / 3];
                file.Write(MemoryMarshal.AsBytes(pixels.AsSpan()));
            }
        }
        finally
        {
            decoder?.Dispose();
        }

        header.Write(file, count);
        return [count, .. header.FrameShape];
    }
}
