namespace Fsc.Kernels;

/// <summary>Dims a frame's LEDs by as little as keeps their codes within a <see cref="LedBudget"/>.</summary>
/// <remarks>
/// A code c becomes ⌊s c + d⌋, where the dither d is fixed for each zone. So coarse LEDs step down a zone at a time,
/// and the cost comes close to the limit. The greatest scale s is found by trying evenly spaced ones, ever more finely.
/// </remarks>
internal sealed class PowerLimiter(Workspace memory, int zones, int fields)
{
    private const int Trials = 16;
    private const int Rounds = 3;

    /// <summary>The golden ratio's fraction, whose multiples are spread evenly.</summary>
    private const float DitherStride = 0.618034f;

    /// <summary>Keeps a dithered 16-bit code from being rounded up to the next.</summary>
    private const float MostDither = 0.99f;

    /// <summary>The costs, as (field, trial).</summary>
    private readonly View<float> costs = memory.Allocate<float>(fields * Trials);

    /// <summary>
    /// Each field's greatest scale that is known to keep to the budget: at first, and after each round.
    /// </summary>
    private readonly View<float> scales = memory.Allocate<float>((Rounds + 1) * fields);
    private readonly View<float> limited = memory.Allocate<float>(3L * fields * zones);

    /// <summary>Takes the codes of all planes and zones, and returns the drives of dimmed ones.</summary>
    public View<float> Limit(View<float> codes, LedQuantiser quantiser, LedBudget budget)
    {
        float spacing = 1;
        for (int round = 0; round < Rounds; round++)
        {
            spacing /= Trials;
            View<float> known = scales.Slice(round * fields);
            memory.Engine.Launch(new TryKernel(codes, zones, budget, known, spacing, costs), Trials, fields);
            memory.Engine.LaunchEach(new ChooseKernel(costs, fields, budget, spacing, known), fields);
        }

        memory.Engine.Launch(
            new DimKernel(codes, zones, quantiser, scales.Slice(Rounds * fields), limited),
            zones,
            3 * fields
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

    /// <summary>Sums the cost of field y under trial x, which is x + 1 spacings above the known scale.</summary>
    internal readonly struct TryKernel(
        View<float> codes,
        int zones,
        LedBudget budget,
        View<float> known,
        float spacing,
        View<float> costs
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T scale = T.MulAdd(T.Index + (x + 1), spacing, T.Read(known, y));
            T sum = 0f;

            // Kahan's summation: many zones of one cost would otherwise all round the same way.
            T lost = 0f;
            for (int zone = 0; zone < zones; zone++)
            {
                T cost =
                    budget.CostOf(
                        new Rgb<T>(Code(3 * y, zone, scale), Code(3 * y + 1, zone, scale), Code(3 * y + 2, zone, scale))
                    ) - lost;
                T next = sum + cost;
                (lost, sum) = (next - sum - cost, next);
            }

            T.Store(costs, y * Trials + x, sum);
        }

        [MethodImpl(AggressiveInlining)]
        private T Code<T>(int plane, int zone, T scale)
            where T : struct, ILanes<T> => Dimmed<T>(T.Read(codes, plane * zones + zone), scale, zone);
    }

    /// <summary>Writes field x's greatest trial that keeps to the budget, after the known scales.</summary>
    internal readonly struct ChooseKernel(
        View<float> costs,
        int fields,
        LedBudget budget,
        float spacing,
        View<float> scales
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int first = x - x % budget.Fields;
            T scale = T.Load(scales, x);
            T isWithin = 1f;
            for (int trial = 0; trial < Trials; trial++)
            {
                T sum = 0f;
                for (int field = first; field < first + budget.Fields; field++)
                    sum += T.Load(costs, field * Trials + trial);

                // Beside a thrifty white LED, a higher code may cost less. So no trial counts after one has failed.
                isWithin = T.IfLess(budget.Most, sum, 0f, isWithin);
                scale = T.MulAdd(isWithin, spacing, scale);
            }

            T.Store(scales, fields + x, T.Min(scale, 1f));
        }
    }

    internal readonly struct DimKernel(
        View<float> codes,
        int zones,
        LedQuantiser quantiser,
        View<float> scales,
        View<float> result
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int at = y * zones + x;
            T.Store(result, at, quantiser.ToDrive(Dimmed(T.Load(codes, at), T.Read(scales, y / 3), T.Index + x)));
        }
    }
}
