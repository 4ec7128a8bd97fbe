namespace Fsc.Kernels;

/// <summary>
/// Where the zones' boundaries can be seen in the backlight (Chen 2009, §5.2): the gradient of its luminance, with a
/// full-on backlight at 1, as a multiple of <see cref="Vision.BoundaryGradient"/>.
/// </summary>
internal sealed class BoundaryMap
{
    private readonly Engine engine;
    private readonly int width;
    private readonly int height;
    private readonly float perPixel;
    private readonly TapList toLuminance;
    private readonly View<float> luminance;
    private readonly View<float> map;

    public BoundaryMap(Workspace memory, DisplayModel display)
    {
        engine = memory.Engine;
        width = display.Panel.Width!.Value;
        height = display.Panel.Height!.Value;
        perPixel = (float)(display.PixelsPerDegree() / Vision.BoundaryGradient);
        Triple weights = display.Primaries.ToXyz().Row2;
        toLuminance = new(
            memory,
            width,
            height,
            [
                [new(0, 0, 0, weights.X), new(1, 0, 0, weights.Y), new(2, 0, 0, weights.Z)],
            ]
        );
        luminance = memory.Allocate<float>((long)width * height);
        map = memory.Allocate<float>((long)width * height);
    }

    /// <summary>The map of the sum of all fields' backlights.</summary>
    public View<float> Of(int fields, Func<int, View<float>> backlightOf)
    {
        for (int field = 0; field < fields; field++)
            toLuminance.Apply(backlightOf(field), luminance, keep: Math.Min(field, 1));
        engine.Launch(new GradientKernel(luminance, map, width, height, perPixel), width, height);
        return map;
    }

    /// <summary>Differences to the next pixel across and down; at the last, to the one before.</summary>
    internal readonly struct GradientKernel(
        View<float> luminance,
        View<float> map,
        int width,
        int height,
        float perPixel
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T next = T.Index + (x + 1);
            T here = T.Load(luminance, y * width + x);
            T beside = T.Gather(luminance, y * width, T.IfLess(next, width, next, Math.Max(0, width - 2)));
            T below = T.Load(luminance, (y + 1 < height ? y + 1 : Math.Max(0, y - 1)) * width + x);
            T.Store(map, y * width + x, LaneMath.Length(beside - here, below - here) * perPixel);
        }
    }
}
