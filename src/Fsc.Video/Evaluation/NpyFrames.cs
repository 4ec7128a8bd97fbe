using System.Runtime.InteropServices;

namespace Fsc.Video;

/// <summary>A NumPy file of floats that grows frame by frame, with the colours as its last axis.</summary>
internal sealed class NpyFrames : IDisposable
{
    private readonly NpyHeader header;
    private readonly FileStream file;
    private readonly int colours;
    private readonly float[] pixels;
    private long count;

    /// <summary>
    /// A frame has so many pictures, or one with no axis of its own. A map has one colour and no axis for it.
    /// </summary>
    public NpyFrames(string path, int? pictures, int width, int height, int colours)
    {
        long?[] axes = [pictures, height, width, colours == 1 ? null : colours];
        header = new(sizeof(float), [.. axes.OfType<long>()]);
        this.colours = colours;
        pixels = new float[colours * width * height];
        file = File.Create(path);
        header.Write(file, 0);
    }

    /// <summary>Adds a frame: each of its pictures as (colour, row, column).</summary>
    public void Add(params IEnumerable<float[]> pictures)
    {
        int plane = pixels.Length / colours;
        foreach (float[] planes in pictures)
        {
            for (int colour = 0; colour < colours; colour++)
            {
                for (int pixel = 0; pixel < plane; pixel++)
                    pixels[pixel * colours + colour] = planes[colour * plane + pixel];
            }

            file.Write(MemoryMarshal.AsBytes(pixels.AsSpan()));
        }

        count++;
    }

    /// <returns>The shape.</returns>
    public long[] Finish()
    {
        header.Write(file, count);
        file.Dispose();
        return [count, .. header.FrameShape];
    }

    public void Dispose() => file.Dispose();
}
