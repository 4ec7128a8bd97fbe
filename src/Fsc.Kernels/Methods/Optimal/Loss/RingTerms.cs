namespace Fsc.Kernels;

/// <summary>
/// Evaluates <b>error</b> and <b>breakup</b>, the two <see cref="EyeTerm"/>s, on rings of four pixels.
/// </summary>
/// <remarks>
/// The moving eye goes round the ring, one pixel on for each field. So four solved pixels give four moving eyes, in
/// four directions. Each pixel has the light of its own place: breakup also comes from lights that differ along the
/// way.
/// </remarks>
internal sealed class RingTerms<TFit>(OptimiserParts parts, TFit fit, Samples samples, CheapLab lab)
    where TFit : struct, IFit
{
    private const int Corners = 4;

    private readonly RingSampler sampler = new(parts);

    /// <summary>Planes of cells: the gradient by what the still eye sees there, and then the moving eye.</summary>
    private readonly View<float> bySeen = parts.NewCellPlanes(2 * 3);

    /// <summary>Planes of cells: the sampled pixels' linear light.</summary>
    public View<float> Targets => sampler.Targets;

    public void TakeNewPixels() => sampler.Next();

    /// <summary>
    /// Adds the terms' value, and if asked sets the samples' gradient to that by the cells' light, with the worst
    /// pixels' added.
    /// </summary>
    public void Evaluate(View<float> values, in WorstPixelGradient worst, int differentiate) =>
        parts.Context.Engine.Launch(
            new Kernel(parts, fit, lab, sampler, samples, worst, values, bySeen, differentiate),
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
        View<float> bySeen,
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

            // Each stage takes all corners in turn, so that a CPU can overlap their long chains of arithmetic.
            for (int corner = 0; corner < Corners; corner++)
                samples.Solve(fit, ring.At(corner), Target<T>(ring.At(corner)));
            for (int corner = 0; corner < Corners; corner++)
                Evaluate(ring.From(corner), whole);
            if (differentiate != 0)
                Backpropagate(ring, side);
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

        /// <summary>Evaluates both eyes at the pixel that a moving one looks at.</summary>
        [MethodImpl(AggressiveOptimization)]
        private readonly void Evaluate<T>(in EyePath moving, T whole)
            where T : struct, ILanes<T>
        {
            int index = moving.At(1);
            Rgb<T> wanted = lab.Of(Target<T>(index));
            Rgb<T> still = samples.Seen<T>(EyePath.Still(index));
            T value = error.Evaluate(lab, wanted, still, differentiate, out Rgb<T> gradient);
            gradient.Store(bySeen, index, grid.Size);
            if (grid.Fields > 1)
            {
                value += breakup.Evaluate(lab, wanted, samples.Seen<T>(moving), differentiate, out gradient) * whole;
                (gradient * whole).Store(bySeen, index + 3 * grid.Size, grid.Size);
            }

            T.Store(values, index, (T.Load(values, index) + value) * T.Load(gain, index));
        }

        [MethodImpl(AggressiveOptimization)]
        private readonly void Backpropagate<T>(in EyePath ring, T side)
            where T : struct, ILanes<T>
        {
            for (int corner = 0; corner < Corners; corner++)
                SetByEmitted<T>(ring, corner);
            for (int corner = 0; corner < Corners; corner++)
                samples.Backpropagate<T, TFit>(fit, ring.At(corner));
            DrawIn<T>(ring, side, samples.ByLight, samples.ByLight);
            for (int corner = 0; corner < Corners; corner++)
                worst.AddTo<T>(samples.ByLight, gain, ring.At(corner));
        }

        /// <summary>A pixel's field f is seen by its own still eye, and by the moving one f − 1 corners back.</summary>
        [MethodImpl(AggressiveOptimization)]
        private readonly void SetByEmitted<T>(in EyePath ring, int corner)
            where T : struct, ILanes<T>
        {
            int index = ring.At(corner);
            Rgb<T> byStill = Rgb<T>.Load(bySeen, index, grid.Size);
            for (int field = 0; field < grid.Fields; field++)
            {
                int eye = ring.At((corner + Corners + 1 - field) % Corners);
                samples.SetByEmitted(index, field, byStill + Rgb<T>.Load(bySeen, eye + 3 * grid.Size, grid.Size));
            }
        }

        [MethodImpl(AggressiveInlining)]
        private readonly Rgb<T> Target<T>(int index)
            where T : struct, ILanes<T> => Rgb<T>.Load(targets, index, grid.Size);

        /// <summary>
        /// Interpolates from the cells' centres to the smaller square of the pixels, which is its own transpose.
        /// </summary>
        [MethodImpl(AggressiveOptimization)]
        private readonly void DrawIn<T>(in EyePath ring, T side, View<float> from, View<float> to)
            where T : struct, ILanes<T>
        {
            T ofMiddle = (1f - side) * (1f / Corners);
            for (int plane = 0; plane < grid.Planes * grid.Size; plane += grid.Size)
            {
                T first = T.Load(from, plane + ring.At(0));
                T second = T.Load(from, plane + ring.At(1));
                T third = T.Load(from, plane + ring.At(2));
                T fourth = T.Load(from, plane + ring.At(3));
                T middle = (first + second + third + fourth) * ofMiddle;
                T.Store(to, plane + ring.At(0), T.MulAdd(first, side, middle));
                T.Store(to, plane + ring.At(1), T.MulAdd(second, side, middle));
                T.Store(to, plane + ring.At(2), T.MulAdd(third, side, middle));
                T.Store(to, plane + ring.At(3), T.MulAdd(fourth, side, middle));
            }
        }
    }
}
