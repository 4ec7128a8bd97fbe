using System.Numerics;

namespace Fsc.Video;

/// <summary>
/// A still picture, in linear light, for a camera to move over. It repeats across, and is mirrored above and below.
/// </summary>
/// <remarks>It is drawn when first looked at, so that listing the patterns costs nothing.</remarks>
internal sealed class Scenery(int width, int height, Func<int, int, Vector3> draw)
{
    private readonly Lazy<Vector3[]> pixels = new(() =>
    {
        var drawn = new Vector3[width * height];
        Parallel.For(0, drawn.Length, i => drawn[i] = draw(i % width, i / width));
        return drawn;
    });

    /// <summary>A value brought into the range from 0 up to a period.</summary>
    public static double Wrap(double value, double period) => (value % period + period) % period;

    /// <summary>The picture moving to the right, in pixels a frame.</summary>
    public Animation Scrolling(double speed) =>
        Animation.Sliding((x, y, frame) => InRow(x - speed * frame, y), Animation.Rightwards(speed));

    /// <summary>The light at any place, sampled linearly.</summary>
    public Vector3 At(double x, double y)
    {
        double down = Wrap(y, 2 * height);
        Vector3 above = InRow(x, Mirrored((int)down));
        Vector3 below = InRow(x, Mirrored((int)down + 1));
        return Vector3.Lerp(above, below, (float)(down % 1));
    }

    private int Mirrored(int row) => row < height ? row : Math.Max(0, 2 * height - 1 - row);

    private Vector3 InRow(double x, int row)
    {
        double across = Wrap(x, width);
        Vector3 left = pixels.Value[row * width + (int)across];
        Vector3 right = pixels.Value[row * width + ((int)across + 1) % width];
        return Vector3.Lerp(left, right, (float)(across % 1));
    }
}
