namespace Fsc.Kernels;

/// <summary>
/// Where the zones' boundaries can be seen in the backlight (Chen 2009, §5.2): the gradient of its luminance, with a
/// full-on backlight at 1, as a multiple of <see cref="Vision.BoundaryGradient"/>.
/// </summary>
internal sealed class BoundaryMap(MetricContext context)
{
    private readonly float perPixel = (float)(context.Display.PixelsPerDegree() / Vision.BoundaryGradient);
    private readonly TapList toLuminance = context.NewTaps(Tap.Mixing(context.Display.Primaries.ToXyz().Row2));
    private readonly View<float> luminance = context.NewPlanes(1);
    private readonly View<float> map = context.NewPlanes(1);

    /// <summary>The map of the sum of all fields' backlights.</summary>
    public View<float> Of(int fields, Func<int, View<float>> backlightOf)
    {
        for (int field = 0; field < fields; field++)
            toLuminance.Apply(backlightOf(field), luminance, keep: Math.Min(field, 1));
        (int width, int height) = (context.Width, context.Height);
        context.Memory.Engine.Launch(new GradientKernel(luminance, map, width, height, perPixel), width, height);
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
