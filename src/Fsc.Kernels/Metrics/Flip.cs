namespace Fsc.Kernels;

/// <summary>
/// LDR-FLIP (Andersson and others 2020): a difference in colour, raised where edges or points differ too.
/// </summary>
internal sealed class Flip(MetricContext context)
{
    // The paper's q_c, p_c and p_t. The first 40% of the compressed distances take 95% of the scale.
    private const float Compression = 0.7f;
    private const float KneeDistance = 0.4f;
    private const float KneeError = 0.95f;

    // The Hunt effect: chroma counts in proportion to lightness.
    private const float ChromaPerLightness = 0.01f;

    // The distance between sRGB's green and blue, which is the greatest, to the power q_c.
    private const float GreatestDistance = 41.2761f;

    private const float Sqrt2 = 1.41421356f;

    private readonly FlipFilters filters = new(context);
    private readonly LabSpace lab = context.NewLab();
    private readonly ColourMatrix toRgb = new(FlipFilters.ToOpponent(context.Display.Primaries).Inverse());
    private readonly View<float> filteredFirst = context.NewPlanes(FlipFilters.Planes);
    private readonly View<float> filteredSecond = context.NewPlanes(FlipFilters.Planes);
    private readonly int pixels = context.Pixels;

    public void Map(View<float> first, View<float> second, View<float> map)
    {
        filters.Apply(first, filteredFirst);
        filters.Apply(second, filteredSecond);
        context.Memory.Engine.Launch(new ErrorKernel(this, first, second, map), pixels);
    }

    internal readonly struct ErrorKernel(Flip flip, View<float> first, View<float> second, View<float> map) : IKernel
    {
        private readonly LabSpace lab = flip.lab;
        private readonly ColourMatrix toRgb = flip.toRgb;
        private readonly View<float> filteredFirst = flip.filteredFirst;
        private readonly View<float> filteredSecond = flip.filteredSecond;
        private readonly int pixels = flip.pixels;
        private readonly float infinity = float.PositiveInfinity;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T colour = ColourError<T>(x);
            T feature = T.Sqrt(
                T.Max(FeatureDifference<T>(FlipFilters.EdgesAt, x), FeatureDifference<T>(FlipFilters.PointsAt, x))
                    * (1 / Sqrt2)
            );
            T error = T.IfLess(Floors.Divisor, colour, LaneMath.Pow(colour, 1f - feature), 0f);
            T light = Rgb<T>.Load(first, x, pixels).Sum() + Rgb<T>.Load(second, x, pixels).Sum();
            T.Store(map, x, ValidLight.Checked(error, light, infinity));
        }

        [MethodImpl(AggressiveOptimization)]
        private T ColourError<T>(int x)
            where T : struct, ILanes<T>
        {
            const float Knee = KneeDistance * GreatestDistance;

            // The HyAB distance: city-block between lightness and chroma.
            Lab<T> difference = HuntLab<T>(filteredSecond, x) - HuntLab<T>(filteredFirst, x);
            T distance = LaneMath.Pow<T>(
                T.Abs(difference.L) + LaneMath.Length(difference.A, difference.B),
                Compression
            );
            T aboveKnee = T.MulAdd(distance - Knee, (1 - KneeError) / (GreatestDistance - Knee), KneeError);
            return T.IfLess(distance, Knee, distance * (KneeError / Knee), T.AtMost(aboveKnee, 1f));
        }

        [MethodImpl(AggressiveOptimization)]
        private Lab<T> HuntLab<T>(View<float> filtered, int x)
            where T : struct, ILanes<T>
        {
            Lab<T> colour = lab.ToLab(toRgb.Apply(Rgb<T>.Load(filtered, x, pixels)).AtLeast(0f).AtMost(1f));
            T scale = colour.L * ChromaPerLightness;
            return new(colour.L, colour.A * scale, colour.B * scale);
        }

        [MethodImpl(AggressiveInlining)]
        private T FeatureDifference<T>(int plane, int x)
            where T : struct, ILanes<T> =>
            T.Abs(Strength<T>(filteredSecond, plane * pixels + x) - Strength<T>(filteredFirst, plane * pixels + x));

        [MethodImpl(AggressiveInlining)]
        private T Strength<T>(View<float> filtered, int index)
            where T : struct, ILanes<T> => LaneMath.Length(T.Load(filtered, index), T.Load(filtered, index + pixels));
    }
}
