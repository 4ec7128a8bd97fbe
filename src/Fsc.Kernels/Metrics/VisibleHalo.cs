namespace Fsc.Kernels;

/// <summary>
/// Luminance in excess of the target, as a multiple of the least that stands out from the target and its glare.
/// </summary>
internal sealed class VisibleHalo(MetricContext context)
{
    // Both are our own: the share of a pixel's light that the rounding of LC codes may add, and the cd/m² that count as
    // none where there is no glare at all.
    private const float RoundingShare = 0.02f;
    private const double LeastLuminance = 0.001;

    private readonly TapList toLuminance = context.NewTaps(Tap.Mixing(context.Display.Primaries.ToXyz().Row2));
    private readonly ColourMatrix toXyz = new(context.Display.Primaries.ToXyz());
    private readonly GlareVeil glare = new(
        context.Memory,
        context.Width,
        context.Height,
        1 / context.Display.PixelsPerDegree()
    );

    public void Map(View<float> target, View<float> seen, View<float> map)
    {
        toLuminance.Apply(target, map);
        glare.Apply(map, map);
        context.Memory.Engine.Launch(new ExcessKernel(context, toXyz, target, seen, map), context.Pixels);
    }

    /// <summary>Replaces the veil in the map by the halo.</summary>
    internal readonly struct ExcessKernel(
        MetricContext context,
        ColourMatrix toXyz,
        View<float> target,
        View<float> seen,
        View<float> map
    ) : IKernel
    {
        private readonly int pixels = context.Pixels;
        private readonly float least = (float)(LeastLuminance / context.Display.PeakLuminance);
        private readonly float infinity = float.PositiveInfinity;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T wanted = toXyz.Apply(Rgb<T>.Load(target, x, pixels)).G;
            T shown = toXyz.Apply(Rgb<T>.Load(seen, x, pixels)).G;
            T hidden = T.AtLeast(T.MulAdd(wanted, RoundingShare, T.Load(map, x)), 0f) + least;
            T.Store(map, x, ValidLight.Checked(T.AtLeast(shown - wanted, 0f) / hidden, wanted + shown, infinity));
        }
    }
}
