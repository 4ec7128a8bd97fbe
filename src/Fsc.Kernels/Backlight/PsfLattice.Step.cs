namespace Fsc.Kernels;

internal sealed partial class PsfLattice
{
    /// <summary>One term of a step's sum.</summary>
    /// <param name="Offset">Where the shifted source row starts, from the start of the plane's first.</param>
    /// <param name="Weights">One weight for all zones, or a period of weights that differ from zone to zone.</param>
    internal readonly record struct Tap(int Offset, float[] Weights);

    /// <summary>
    /// One step of the convolution: each of a plane's result rows is a weighted sum of its source rows, shifted.
    /// </summary>
    internal readonly struct Step(Workspace memory, int results, int sources, Tap[] all)
    {
        public readonly int Results = results;
        public readonly int Sources = sources;

        /// <summary>The taps of each result row.</summary>
        public readonly int Taps = all.Length / results;
        public readonly int WeightsPerTap = all[0].Weights.Length;
        public readonly View<int> Offsets = memory.Upload<int>([.. all.Select(tap => tap.Offset)]);
        public readonly View<float> Weights = memory.Upload<float>([.. all.SelectMany(tap => tap.Weights)]);

        /// <summary>A zone's place in the period of the weights.</summary>
        [MethodImpl(AggressiveInlining)]
        public int InPeriod(int zone) => WeightsPerTap == 1 ? 0 : zone % (WeightsPerTap - WidestVector);

        [MethodImpl(AggressiveInlining)]
        public T Weight<T>(int tap, int inPeriod)
            where T : struct, ILanes<T> =>
            WeightsPerTap == 1 ? T.Read(Weights, tap) : T.Load(Weights, tap * WeightsPerTap + inPeriod);
    }

    private Step NewStep(int results, int sources, int taps, Func<int, int, Tap> tapOf) =>
        new(memory, results, sources, [.. Enumerable.Range(0, results * taps).Select(i => tapOf(i / taps, i % taps))]);

    private void Run(
        in Step step,
        View<float> source,
        View<float> result,
        int planes,
        bool applyGain,
        bool adds = false
    )
    {
        int planesAtOnce = planes % 3 == 0 ? 3 : 1;
        var kernel = new SumKernel(this, step, source, result, planesAtOnce, applyGain ? 1 : 0, adds ? 1 : 0);
        memory.Engine.Sweep(kernel, grid.Count, step.Results * (planes / planesAtOnce), step.Taps * planesAtOnce);
    }

    /// <summary>Takes three planes at once where it can, which share the loads of the weights.</summary>
    internal readonly struct SumKernel(
        PsfLattice lattice,
        Step step,
        View<float> source,
        View<float> result,
        int planesAtOnce,
        int applyGain,
        int adds
    ) : IRowKernel
    {
        private readonly View<float> gain = lattice.Gain;
        private readonly int pitch = lattice.Pitch;
        private readonly int origin = lattice.Origin;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int left, int right, int y)
            where T : struct, ILanes<T>
        {
            int row = y % step.Results;
            int plane = y / step.Results * planesAtOnce;
            int x = left;

            // Two vectors at once share each tap's offset and weight, and hide a multiply's latency.
            for (; T.Count > 1 && step.WeightsPerTap == 1 && planesAtOnce == 3 && x + T.Count < right; x += 2 * T.Count)
                SumPair<T>(plane, row, x);
            for (; x < right; x += T.Count)
                Sum<T>(plane, row, x);
        }

        [MethodImpl(AggressiveInlining)]
        private void Sum<T>(int plane, int row, int x)
            where T : struct, ILanes<T>
        {
            // Local copies let the JIT keep the views in registers.
            View<float> values = source;
            View<float> table = step.Weights;
            View<int> shifts = step.Offsets;
            int stride = step.WeightsPerTap;
            int planePitch = step.Sources * pitch;
            int from = origin + plane * planePitch + x;
            int inPeriod = stride == 1 ? 0 : x % (stride - WidestVector);
            int endTap = (row + 1) * step.Taps;
            Rgb<T> sum = Start<T>(plane, row, x);
            T first = sum.R;
            T second = sum.G;
            T third = sum.B;
            for (int tap = row * step.Taps; tap < endTap; tap++)
            {
                int index = from + T.Read(shifts, tap);
                T weight = stride == 1 ? T.Read(table, tap) : T.Load(table, tap * stride + inPeriod);
                first = T.MulAdd(T.Load(values, index), weight, first);
                if (planesAtOnce == 1)
                    continue;
                second = T.MulAdd(T.Load(values, index + planePitch), weight, second);
                third = T.MulAdd(T.Load(values, index + 2 * planePitch), weight, third);
            }

            Finish<T>(plane, row, x, new(first, second, third));
        }

        [MethodImpl(AggressiveInlining)]
        private void SumPair<T>(int plane, int row, int x)
            where T : struct, ILanes<T>
        {
            View<float> values = source;
            View<float> table = step.Weights;
            View<int> shifts = step.Offsets;
            int planePitch = step.Sources * pitch;
            int from = origin + plane * planePitch + x;
            int endTap = (row + 1) * step.Taps;
            Rgb<T> sum = Start<T>(plane, row, x);
            Rgb<T> next = Start<T>(plane, row, x + T.Count);
            for (int tap = row * step.Taps; tap < endTap; tap++)
            {
                int index = from + T.Read(shifts, tap);
                T weight = T.Read(table, tap);
                sum = sum.Plus(Rgb<T>.Load(values, index, planePitch), weight);
                next = next.Plus(Rgb<T>.Load(values, index + T.Count, planePitch), weight);
            }

            Finish(plane, row, x, sum);
            Finish(plane, row, x + T.Count, next);
        }

        [MethodImpl(AggressiveInlining)]
        private Rgb<T> Start<T>(int plane, int row, int x)
            where T : struct, ILanes<T> =>
            adds == 0
                ? default
                : Rgb<T>.Load(result, PlaceOf(plane, row, x), planesAtOnce == 1 ? 0 : step.Results * pitch);

        [MethodImpl(AggressiveInlining)]
        private void Finish<T>(int plane, int row, int x, in Rgb<T> sum)
            where T : struct, ILanes<T>
        {
            T scale = applyGain == 0 ? 1f : T.Load(gain, origin + row * pitch + x);
            if (planesAtOnce == 1)
                T.Store(result, PlaceOf(plane, row, x), sum.R * scale);
            else
                (sum * scale).Store(result, PlaceOf(plane, row, x), step.Results * pitch);
        }

        [MethodImpl(AggressiveInlining)]
        private int PlaceOf(int plane, int row, int x) => origin + (plane * step.Results + row) * pitch + x;
    }
}
