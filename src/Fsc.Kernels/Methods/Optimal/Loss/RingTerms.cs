namespace Fsc.Kernels;

/// <summary>
/// Evaluates <b>error</b> and <b>breakup</b>, the two <see cref="EyeTerm"/>s, on rings of four pixels.
/// </summary>
/// <remarks>
/// The moving eye goes round the ring, one pixel on for each field. So four solved pixels give four moving eyes, in
/// four directions. Each pixel has the light of its own place: breakup also comes from lights that differ along the
/// way.
/// </remarks>
internal sealed class RingTerms<TFit>(OptimiserParts parts, TFit fit, FilterTable filters, CheapLab lab)
    where TFit : struct, IFit
{
    private const int Corners = 4;

    private readonly RingSampler sampler = new(parts);
    private readonly Samples samples = new(parts, filters);

    /// <summary>Planes of cells: the sampled pixels' linear light.</summary>
    public View<float> Targets => sampler.Targets;

    public void TakeNewPixels() => sampler.Next();

    /// <summary>
    /// Adds the terms' value, and if asked stores their gradient by the light, with the worst pixels'.
    /// </summary>
    public void Evaluate(View<float> values, View<float> byLight, in WorstPixelGradient worst, int differentiate) =>
        parts.Context.Engine.Launch(
            new Kernel(parts, fit, lab, sampler, samples, worst, values, byLight, differentiate),
            parts.Grid.Zones.Count + sampler.Shift * (parts.Grid.Zones.Columns + 1),
            parts.Grid.CellsInZone / Corners
        );

    internal struct Kernel(
        OptimiserParts parts,
        TFit fit,
        CheapLab lab,
        RingSampler sampler,
        Samples samples,
        WorstPixelGradient worst,
        View<float> values,
        View<float> byLight,
        int differentiate
    ) : IKernel
    {
        private readonly CellGrid grid = parts.Grid;
        private readonly View<float> light = parts.Lattice.Light;
        private readonly View<float> gain = parts.Lattice.Gain;
        private readonly View<float> targets = sampler.Targets;
        private readonly int shift = sampler.Shift;
        private readonly float side = sampler.Side;
        private readonly EyeTerm error = EyeTerm.Error(parts.Method, parts.Tuning);
        private readonly EyeTerm breakup = EyeTerm.Breakup(parts.Method, parts.Tuning);

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            // Shifted rings reach the first row and column of cells from zones beyond the panel.
            x -= shift * (grid.Zones.Columns + 1);
            int column = 2 * (y % (grid.Phases / 2)) + shift;
            int row = 2 * (y / (grid.Phases / 2)) + shift;
            EyePath ring = EyePath.Ring(grid, x, row * grid.Phases + column);
            T whole = IsWhole<T>(x, column, row);
            T side = T.IfLess(0f, whole, this.side, 1f);
            DrawIn<T>(ring, side, light, samples.Light);
            Evaluate<T>(ring, whole);
            if (differentiate == 0)
                return;
            DrawIn<T>(ring, side, samples.ByLight, byLight);
            for (int corner = 0; corner < Corners; corner++)
                worst.AddTo<T>(byLight, gain, ring.At(corner));
        }

        /// <summary>1 for a ring that lies on the panel, and 0 for one that an edge cuts.</summary>
        [MethodImpl(AggressiveOptimization)]
        private readonly T IsWhole<T>(int x, int column, int row)
            where T : struct, ILanes<T>
        {
            var zone = new Neighbours<T>(grid.Zones, x);
            T right = T.MulAdd(zone.Column, grid.Phases, column + 1);
            T bottom = T.MulAdd(zone.Row, grid.Phases, row + 1);
            T isAcross = T.IfLess(right, grid.Zones.Columns * grid.Phases, 1f, 0f);
            return T.IfLess(0f, bottom, T.IfLess(bottom, grid.Zones.Rows * grid.Phases, isAcross, 0f), 0f);
        }

        [MethodImpl(AggressiveOptimization)]
        private readonly void Evaluate<T>(in EyePath ring, T whole)
            where T : struct, ILanes<T>
        {
            for (int corner = 0; corner < Corners; corner++)
                samples.Solve(fit, ring.At(corner), Target<T>(ring.At(corner)));
            for (int corner = 0; corner < Corners; corner++)
            {
                EyePath moving = ring.From(corner);
                int index = moving.At(1);
                Rgb<T> wanted = lab.Of(Target<T>(index));
                T value = error.Evaluate(samples, lab, EyePath.Still(index), wanted, 1f, differentiate);
                value += breakup.Evaluate(samples, lab, moving, wanted, whole, differentiate);
                T.Store(values, index, (T.Load(values, index) + value) * T.Load(gain, index));
            }

            for (int corner = 0; corner < differentiate * Corners; corner++)
                samples.Backpropagate(fit, ring.At(corner), Target<T>(ring.At(corner)));
        }

        [MethodImpl(AggressiveInlining)]
        private readonly Rgb<T> Target<T>(int index)
            where T : struct, ILanes<T> => Rgb<T>.Load(targets, index, grid.Size);

        /// <summary>
        /// Interpolates from the cells' centres to the smaller square of the pixels, which is its own transpose. It
        /// leaves the samples' gradient cleared.
        /// </summary>
        [MethodImpl(AggressiveOptimization)]
        private readonly void DrawIn<T>(in EyePath ring, T side, View<float> from, View<float> to)
            where T : struct, ILanes<T>
        {
            for (int plane = 0; plane < grid.Planes * grid.Size; plane += grid.Size)
            {
                T sum = T.Load(from, plane + ring.At(0)) + T.Load(from, plane + ring.At(1));
                T middle =
                    (sum + T.Load(from, plane + ring.At(2)) + T.Load(from, plane + ring.At(3)))
                    * ((1f - side) * (1f / Corners));
                for (int corner = 0; corner < Corners; corner++)
                {
                    int at = plane + ring.At(corner);
                    T.Store(to, at, T.MulAdd(T.Load(from, at), side, middle));
                    T.Store(samples.ByLight, at, 0f);
                }
            }
        }
    }
}
