namespace Fsc.Kernels;

/// <summary>Dims a frame's LEDs by as little as keeps the power of their codes within a cap.</summary>
/// <remarks>
/// A code c becomes ⌊s c + d⌋, where the dither d is fixed for each zone. So coarse LEDs step down a zone at a time,
/// and the power comes close to the cap. The greatest scale s is found by trying evenly spaced ones, ever more finely.
/// </remarks>
internal sealed class PowerLimiter(Workspace memory, Backlight backlight, int fields)
{
    private const int Trials = 16;
    private const int Rounds = 3;

    /// <summary>Leaves room for the rounding of large sums.</summary>
    private const double Margin = 1 - 1e-4;

    /// <summary>The golden ratio's fraction, whose multiples are spread evenly.</summary>
    private const float DitherStride = 0.618034f;

    /// <summary>Keeps a dithered 16-bit code from being rounded up to the next.</summary>
    private const float MostDither = 0.99f;

    /// <summary>The sums of the codes, as (plane, trial).</summary>
    private readonly View<float> sums = memory.Allocate<float>(3 * fields * Trials);

    /// <summary>The greatest scale that is known to keep within the cap: at first, and after each round.</summary>
    private readonly View<float> scales = memory.Allocate<float>(Rounds + 1);
    private readonly View<float> limited = memory.Allocate<float>(3L * fields * backlight.Zones);

    /// <summary>Takes the drives of all planes and zones, and returns them dimmed.</summary>
    public View<float> Limit(View<float> drives, LedQuantiser quantiser, double cap)
    {
        int planes = 3 * fields;
        float mostSum = (float)(cap * Margin * 3 * backlight.Zones);
        float spacing = 1;
        for (int round = 0; round < Rounds; round++)
        {
            spacing /= Trials;
            View<float> scale = scales.Slice(round);
            memory.Engine.Launch(
                new TryKernel(drives, backlight.Zones, quantiser, scale, spacing, sums),
                Trials,
                planes
            );
            memory.Engine.LaunchEach(new ChooseKernel(sums, planes, quantiser, mostSum, spacing, scale), 1);
        }

        memory.Engine.Launch(
            new DimKernel(drives, backlight.Zones, quantiser, scales.Slice(Rounds), limited, planes),
            backlight.Zones
        );
        return limited;
    }

    [MethodImpl(AggressiveInlining)]
    private static T Dimmed<T>(T code, T scale, T zone)
        where T : struct, ILanes<T>
    {
        T turns = T.MulAdd(zone, DitherStride, 0.5f);
        return T.Floor(T.MulAdd(code, scale, (turns - T.Floor(turns)) * MostDither));
    }

    /// <summary>Sums the codes of plane y under trial x, which is x + 1 spacings above the known scale.</summary>
    internal readonly struct TryKernel(
        View<float> drives,
        int zones,
        LedQuantiser quantiser,
        View<float> known,
        float spacing,
        View<float> sums
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T scale = T.MulAdd(T.Index + (x + 1), spacing, T.Read(known, 0));
            T sum = 0f;
            for (int zone = 0; zone < zones; zone++)
                sum += Dimmed(quantiser.ToCode<T>(T.Read(drives, y * zones + zone)), scale, zone);
            T.Store(sums, y * Trials + x, sum);
        }
    }

    /// <summary>Writes the greatest trial that keeps within the cap after the known scale.</summary>
    internal readonly struct ChooseKernel(
        View<float> sums,
        int planes,
        LedQuantiser quantiser,
        float mostSum,
        float spacing,
        View<float> scales
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T scale = T.Load(scales, 0);
            for (int trial = 0; trial < Trials; trial++)
            {
                T sum = 0f;
                for (int plane = 0; plane < planes; plane++)
                    sum += T.Load(sums, plane * Trials + trial);
                scale += T.IfLess(mostSum, quantiser.ToDrive(sum), 0f, spacing);
            }

            T.Store(scales, 1, T.Min(scale, 1f));
        }
    }

    internal readonly struct DimKernel(
        View<float> drives,
        int zones,
        LedQuantiser quantiser,
        View<float> scale,
        View<float> result,
        int planes
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            for (int at = x; at < planes * zones; at += zones)
            {
                T.Store(
                    result,
                    at,
                    quantiser.ToDrive(Dimmed(quantiser.ToCode(T.Load(drives, at)), T.Read(scale, 0), T.Index + x))
                );
            }
        }
    }
}
