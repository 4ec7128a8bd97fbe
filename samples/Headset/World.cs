namespace HeadsetSample;

/// <summary>Stands in for a renderer: a panorama of tinted pillars, and a head that turns to and fro.</summary>
internal sealed class World
{
    private const int Width = 2 * Headset.Width;
    private const int Disparity = 24;
    private const double FramesInSwing = 180;

    private readonly Half[] panorama = new Half[4 * Width * Headset.Height];

    public World()
    {
        for (int pixel = 0; pixel < Width * Headset.Height; pixel++)
        {
            (int y, int x) = Math.DivRem(pixel, Width);
            double level = (x / 40 % 4 == 0 ? 0.9 : 0.2) * (1 - 0.8 * y / Headset.Height);
            for (int colour = 0; colour < 3; colour++)
                panorama[4 * pixel + colour] = (Half)(level * (0.7 + 0.3 * Math.Sin(x / 300.0 + 2 * colour)));
        }
    }

    /// <returns>The pixels by which the head has turned to the right since the frame before.</returns>
    public float Render(int frame, Half[] left, Half[] right)
    {
        for (int y = 0; y < Headset.Height; y++)
        {
            ReadOnlySpan<Half> row = panorama.AsSpan(4 * (y * Width + Yaw(frame)));
            row[..(4 * Headset.Width)].CopyTo(left.AsSpan(4 * y * Headset.Pitch));
            row.Slice(4 * Disparity, 4 * Headset.Width).CopyTo(right.AsSpan(4 * y * Headset.Pitch));
        }

        return Yaw(frame) - Yaw(frame - 1);
    }

    private static int Yaw(int frame) =>
        (int)((Width - Headset.Width - Disparity) * (0.5 + 0.5 * Math.Sin(Math.Tau * frame / FramesInSwing)));
}
