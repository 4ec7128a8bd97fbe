namespace Fsc.Kernels;

internal sealed partial class PsfLattice
{
    /// <summary>One term of a step's sum.</summary>
    /// <param name="Offset">Where the shifted source row starts, from the start of the plane's first.</param>
    /// <param name="Weights">One weight for all zones, or a period of weights that differ from zone to zone.</param>
    internal readonly record struct Tap(int Offset, float[] Weights);

    /// <summary>The taps of a step as kernels see them: <paramref name="taps"/> for each row of its result.</summary>
    internal readonly struct TapRows(View<int> offsets, View<float> weights, int taps, int weightsPerTap)
    {
        public readonly View<int> Offsets = offsets;
        public readonly int Taps = taps;

        /// <summary>A zone's place in the period of the weights.</summary>
        [MethodImpl(AggressiveInlining)]
        public int InPeriod(int zone) => weightsPerTap == 1 ? 0 : zone % (weightsPerTap - WidestVector);

        [MethodImpl(AggressiveInlining)]
        public T Weight<T>(int tap, int inPeriod)
            where T : struct, ILanes<T> =>
            weightsPerTap == 1 ? T.Read(weights, tap) : T.Load(weights, tap * weightsPerTap + inPeriod);
    }

    /// <summary>
    /// One step of the convolution: each of a plane's result rows is a weighted sum of its source rows, shifted.
    /// </summary>
    internal sealed class Step
    {
        private readonly PsfLattice lattice;
        private readonly int results;
        private readonly int sources;
        private readonly int taps;
        private readonly int weightsPerTap;
        private readonly View<int> offsets;
        private readonly View<float> weights;

        public Step(PsfLattice lattice, int results, int sources, int taps, Func<int, int, Tap> tapOf)
        {
            Tap[] all = [.. Enumerable.Range(0, results * taps).Select(i => tapOf(i / taps, i % taps))];
            this.lattice = lattice;
            this.results = results;
            this.sources = sources;
            this.taps = taps;
            weightsPerTap = all[0].Weights.Length;
            offsets = lattice.memory.Upload<int>([.. all.Select(tap => tap.Offset)]);
            weights = lattice.memory.Upload<float>([.. all.SelectMany(tap => tap.Weights)]);
        }

        public int Results => results;

        public int Taps => taps;

        public TapRows Rows => new(offsets, weights, taps, weightsPerTap);

        public void Run(View<float> source, View<float> result, int planes, bool applyGain, bool adds = false)
        {
            int planesAtOnce = planes % 3 == 0 ? 3 : 1;
            var kernel = new SumKernel(this, source, result, planesAtOnce, applyGain ? 1 : 0, adds ? 1 : 0);
            lattice.memory.Engine.Sweep(
                kernel,
                lattice.grid.Count,
                results * (planes / planesAtOnce),
                taps * planesAtOnce
            );
        }

        /// <summary>Takes three planes at once where it can, which share the loads of the weights.</summary>
        internal readonly struct SumKernel(
            Step step,
            View<float> source,
            View<float> result,
            int planesAtOnce,
            int applyGain,
            int adds
        ) : IRowKernel
        {
            private readonly View<int> offsets = step.offsets;
            private readonly View<float> weights = step.weights;
            private readonly View<float> gain = step.lattice.Gain;
            private readonly int results = step.results;
            private readonly int sources = step.sources;
            private readonly int taps = step.taps;
            private readonly int perTap = step.weightsPerTap;
            private readonly int pitch = step.lattice.Pitch;
            private readonly int origin = step.lattice.Origin;

            [MethodImpl(AggressiveOptimization)]
            public void Run<T>(int left, int right, int y)
                where T : struct, ILanes<T>
            {
                int row = y % results;
                int plane = y / results * planesAtOnce;
                int x = left;

                // Two vectors at once share each tap's offset and weight, and hide a multiply's latency.
                for (; T.Count > 1 && perTap == 1 && planesAtOnce == 3 && x + T.Count < right; x += 2 * T.Count)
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
                View<float> table = weights;
                View<int> shifts = offsets;
                int stride = perTap;
                int planePitch = sources * pitch;
                int from = origin + plane * planePitch + x;
                int inPeriod = stride == 1 ? 0 : x % (stride - WidestVector);
                int endTap = (row + 1) * taps;
                Rgb<T> sum = Start<T>(plane, row, x);
                T first = sum.R;
                T second = sum.G;
                T third = sum.B;
                for (int tap = row * taps; tap < endTap; tap++)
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
                View<float> table = weights;
                View<int> shifts = offsets;
                int planePitch = sources * pitch;
                int from = origin + plane * planePitch + x;
                int endTap = (row + 1) * taps;
                Rgb<T> sum = Start<T>(plane, row, x);
                Rgb<T> next = Start<T>(plane, row, x + T.Count);
                for (int tap = row * taps; tap < endTap; tap++)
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
                    : Rgb<T>.Load(result, PlaceOf(plane, row, x), planesAtOnce == 1 ? 0 : results * pitch);

            [MethodImpl(AggressiveInlining)]
            private void Finish<T>(int plane, int row, int x, in Rgb<T> sum)
                where T : struct, ILanes<T>
            {
                T scale = applyGain == 0 ? 1f : T.Load(gain, origin + row * pitch + x);
                if (planesAtOnce == 1)
                    T.Store(result, PlaceOf(plane, row, x), sum.R * scale);
                else
                    (sum * scale).Store(result, PlaceOf(plane, row, x), results * pitch);
            }

            [MethodImpl(AggressiveInlining)]
            private int PlaceOf(int plane, int row, int x) => origin + (plane * results + row) * pitch + x;
        }
    }
}
