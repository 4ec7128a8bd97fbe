namespace Fsc.Kernels;

// A round of an iterative solver has six parts: across, down, an update of each sample, down and across transposed,
// and an update of each zone. A GPU's time goes into launching them, so there the three vertical parts are one launch
// and the three horizontal ones another. Each thread then works out for itself the neighbours that it needs, in the
// same order, which gives the same bits.
internal sealed partial class PsfLattice
{
    // With more taps than this in a thread, working out the neighbours would cost more than the launches saved.
    private const int MostFusedTaps = 512;

    private View<float> intermediateBack;

    /// <summary>Starts the rounds of a solver from <see cref="Drives"/>. The lattice must have one plane.</summary>
    public void BeginRounds()
    {
        if (intermediateBack.Length == 0)
            intermediateBack = NewRows(psf.Terms * Phases);
        Run(across, Drives, intermediate, 1, applyGain: false);
    }

    /// <summary>
    /// Spreads the drives, updates the samples, takes what they give back through the transpose, and updates the zones,
    /// which give the next drives. <see cref="Light"/> and <see cref="Drives"/> are scratch.
    /// </summary>
    public void Round<TSamples, TZones>(TSamples samples, TZones zones)
        where TSamples : struct, ILatticeUpdate
        where TZones : struct, ILatticeUpdate
    {
        if (far is not null)
        {
            // A tail's light comes from all zones, so no thread could work it out for itself.
            Forward(Drives, 1);
            Update(samples, Light, Samples);
            Backward(Light, Drives, 1);
            Update(zones, Drives, 1);
            return;
        }

        Chain(new(down, intermediate, Light, HasGain: true), samples, DownTransposed, intermediateBack, Phases);
        Chain(new(AcrossTransposed, intermediateBack, Drives, HasGain: false), zones, across, intermediate, 1);
    }

    /// <summary>Runs a step, an update of its result, and a second step, which writes the result.</summary>
    /// <remarks>Its first <paramref name="keepingRows"/> rows read each updated value of their zone once.</remarks>
    private void Chain<TUpdate>(Pass first, TUpdate update, Step second, View<float> result, int keepingRows)
        where TUpdate : struct, ILatticeUpdate
    {
        Engine engine = memory.Engine;
        if (engine.IsGpu && first.Step.Taps * second.Taps <= MostFusedTaps)
        {
            engine.LaunchEach(
                new ChainKernel<TUpdate>(this, first, update, second, result, keepingRows),
                grid.Count,
                second.Results
            );
            return;
        }

        Run(first.Step, first.Source, first.Scratch, 1, first.HasGain);
        Update(update, first.Scratch, first.Step.Results);
        Run(second, first.Scratch, result, 1, applyGain: false);
    }

    private void Update<TUpdate>(TUpdate update, View<float> values, int rows)
        where TUpdate : struct, ILatticeUpdate =>
        memory.Engine.Launch(new UpdateKernel<TUpdate>(update, values, Origin, Pitch), grid.Count, rows);

    /// <summary>A step with its source, and rows that can hold its result.</summary>
    internal readonly record struct Pass(Step Step, View<float> Source, View<float> Scratch, bool HasGain);

    internal readonly struct UpdateKernel<TUpdate>(TUpdate update, View<float> values, int origin, int pitch) : IKernel
        where TUpdate : struct, ILatticeUpdate
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int i = origin + y * pitch + x;
            T.Store(values, i, update.Apply(T.Load(values, i), i, keep: true));
        }
    }

    /// <summary>Zone x of row y of the second step. It takes single lanes.</summary>
    internal readonly struct ChainKernel<TUpdate>(
        PsfLattice lattice,
        Pass first,
        TUpdate update,
        Step outer,
        View<float> result,
        int keepingRows
    ) : IKernel
        where TUpdate : struct, ILatticeUpdate
    {
        private readonly Step inner = first.Step;
        private readonly View<float> source = first.Source;
        private readonly View<float> gain = lattice.Gain;
        private readonly int hasGain = first.HasGain ? 1 : 0;
        private readonly int origin = lattice.Origin;
        private readonly int pitch = lattice.Pitch;
        private readonly int zones = lattice.grid.Count;

        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T sum = 0f;
            for (int tap = y * outer.Taps; tap < (y + 1) * outer.Taps; tap++)
            {
                // A shift past the first or last zone lands among the zeros between rows.
                int place = x + T.Read(outer.Offsets, tap);
                if (place >= 0 && place % pitch < zones)
                {
                    bool keep = y < keepingRows && place % pitch == x;
                    T updated = update.Apply(FirstStepAt<T>(place), origin + place, keep);
                    sum = T.MulAdd(updated, outer.Weight<T>(tap, outer.InPeriod(x)), sum);
                }
            }

            T.Store(result, origin + y * pitch + x, sum);
        }

        private T FirstStepAt<T>(int place)
            where T : struct, ILanes<T>
        {
            int row = place / pitch;
            int zone = place % pitch;
            int inPeriod = inner.InPeriod(zone);
            T sum = 0f;
            for (int tap = row * inner.Taps; tap < (row + 1) * inner.Taps; tap++)
            {
                sum = T.MulAdd(
                    T.Load(source, origin + zone + T.Read(inner.Offsets, tap)),
                    inner.Weight<T>(tap, inPeriod),
                    sum
                );
            }
            if (hasGain != 0)
                sum *= T.Load(gain, origin + place);
            return sum;
        }
    }
}
