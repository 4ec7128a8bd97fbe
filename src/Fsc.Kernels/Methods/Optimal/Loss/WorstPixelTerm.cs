namespace Fsc.Kernels;

/// <summary>
/// The term <b>worst pixel</b>: the still eye's error at the extreme pixel that each cell shows worst.
/// </summary>
/// <remarks>
/// The cost is weight × (strictness × ΔE − tolerated)², and 0 under the tolerated error. The strictness is above 1 for
/// a pixel that stands out from its surround, as a star does. The light is taken at the pixel's own place, by a
/// parabola along each axis through the light of the cells around.
/// </remarks>
internal sealed class WorstPixelTerm<TFit>(OptimiserParts parts, TFit fit, Samples samples, CheapLab lab)
    where TFit : struct, IFit
{
    // The planes that describe a chosen pixel. After its target come its Lab, its strictness, and the weights of the
    // light of its own cell and of those to the left, right, above and below.
    private const int LabPlane = 3;
    private const int StrictnessPlane = 6;
    private const int WeightPlane = 7;
    private const int Planes = 12;

    private readonly Samples chosen = samples with { ByLight = parts.NewCellPlanes(parts.Grid.Planes) };
    private readonly View<float> pixels = parts.NewCellPlanes(Planes);

    public WorstPixelGradient Gradient => new(parts.Grid, chosen.ByLight, pixels.Slice(WeightPlane * parts.Grid.Size));

    /// <summary>Chooses each cell's worst pixel under the lattice's light.</summary>
    public void Choose() =>
        parts.ForEachCell(new ChooseKernel(parts, fit, lab, chosen with { Light = parts.Lattice.Light }, pixels));

    /// <summary>Stores the term's value in each cell, and if asked sets <see cref="Gradient"/>.</summary>
    public void Evaluate(View<float> values, int differentiate) =>
        parts.ForEachCell(new Kernel(parts, fit, lab, chosen, pixels, values, differentiate));

    internal struct ChooseKernel(OptimiserParts parts, TFit fit, CheapLab lab, Samples extremes, View<float> pixels)
        : IKernel
    {
        /// <summary>
        /// Where no pixel is wrong yet, the brightest is the likeliest to go wrong. White has this head start.
        /// </summary>
        private const float Tie = 0.1f;

        private readonly CellGrid grid = parts.Grid;
        private readonly View<float> colours = parts.Survey.Colours;
        private readonly View<float> offsets = parts.Survey.Offsets;
        private readonly View<float> surrounds = parts.Survey.Surrounds;
        private readonly float prominent = parts.Tuning.Prominent;
        private readonly float masking = parts.Tuning.Masking;
        private readonly float extraStrictness = parts.Tuning.ExtraStrictness;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int index = grid.IndexOf(x, y);
            T surround = T.Load(surrounds, grid.IndexOf(x, 0));
            T worst = -1f;
            for (int extreme = 0; extreme < CellSurvey.Extremes; extreme++)
                worst = Consider(index, extreme, surround, worst);
            SetWeights<T>(x, y, index);
        }

        /// <summary>
        /// Keeps an extreme pixel where it is worse than the worst so far, and returns the greater score.
        /// </summary>
        [MethodImpl(AggressiveOptimization)]
        private readonly T Consider<T>(int index, int extreme, T surround, T worst)
            where T : struct, ILanes<T>
        {
            Rgb<T> target = Rgb<T>.Load(colours, index + 3 * extreme * grid.Size, grid.Size);
            T standsOut = (T.Sqrt(target.Largest()) - surround) / T.MulAdd(surround, masking, prominent);
            T strictness = T.MulAdd(LaneMath.Clamp(standsOut - 1f), extraStrictness, 1f);
            extremes.Solve(fit, index, target);
            Rgb<T> wanted = lab.Of(target);
            T squared = lab.Squared(wanted, extremes.Seen<T>(EyePath.Still(index)), 0, differentiate: 0, out _);
            T score = T.MulAdd(T.Sqrt(squared), strictness, target.Largest() * Tie);
            int offset = index + 2 * extreme * grid.Size;
            Keep(index, worst, score, target);
            Keep(index + LabPlane * grid.Size, worst, score, wanted);
            Keep(
                index + StrictnessPlane * grid.Size,
                worst,
                score,
                new(strictness, T.Load(offsets, offset), T.Load(offsets, offset + grid.Size))
            );
            return T.Max(worst, score);
        }

        [MethodImpl(AggressiveInlining)]
        private readonly void Keep<T>(int at, T worst, T score, in Rgb<T> values)
            where T : struct, ILanes<T>
        {
            Rgb<T> kept = Rgb<T>.Load(pixels, at, grid.Size);
            new Rgb<T>(
                T.IfLess(worst, score, values.R, kept.R),
                T.IfLess(worst, score, values.G, kept.G),
                T.IfLess(worst, score, values.B, kept.B)
            ).Store(pixels, at, grid.Size);
        }

        /// <summary>Turns the offsets, which the first two planes of weights hold by now, into the weights.</summary>
        [MethodImpl(AggressiveOptimization)]
        private readonly void SetWeights<T>(int x, int y, int index)
            where T : struct, ILanes<T>
        {
            var zone = new Neighbours<T>(grid.Zones, x);
            int at = index + WeightPlane * grid.Size;
            T column = T.MulAdd(zone.Column, grid.Phases, y % grid.Phases);
            T row = T.MulAdd(zone.Row, grid.Phases, y / grid.Phases);
            Lagrange(T.Load(pixels, at), column, grid.Zones.Columns * grid.Phases, out T left, out T right);
            Lagrange(T.Load(pixels, at + grid.Size), row, grid.Zones.Rows * grid.Phases, out T above, out T below);
            new Rgb<T>(1f - left - right - above - below, left, right).Store(pixels, at, grid.Size);
            T.Store(pixels, at + 3 * grid.Size, above);
            T.Store(pixels, at + 4 * grid.Size, below);
        }

        /// <summary>
        /// Lagrange's weights for the cells on either side. At the panel's edge the parabola is a line.
        /// </summary>
        [MethodImpl(AggressiveInlining)]
        private static void Lagrange<T>(T offset, T cell, int cells, out T before, out T after)
            where T : struct, ILanes<T>
        {
            T half = offset * 0.5f;
            before = T.IfLess(cell, 1f, 0f, T.IfLess(cell, cells - 1, half * (offset - 1f), -offset));
            after = T.IfLess(cell, 1f, offset, T.IfLess(cell, cells - 1, half * (offset + 1f), 0f));
        }
    }

    internal struct Kernel(
        OptimiserParts parts,
        TFit fit,
        CheapLab lab,
        Samples chosen,
        View<float> pixels,
        View<float> values,
        int differentiate
    ) : IKernel
    {
        /// <summary>A ΔE² far too small to see, which keeps the gradient finite where two colours are equal.</summary>
        private const float LeastSquared = 1e-4f;

        private readonly CellGrid grid = parts.Grid;
        private readonly View<float> light = parts.Lattice.Light;
        private readonly float weight = parts.Tuning.WorstWeight;
        private readonly float tolerated = parts.Tuning.ToleratedError;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int index = grid.IndexOf(x, y);
            Interpolate<T>(index, y);
            chosen.Solve(fit, index, Rgb<T>.Load(pixels, index, grid.Size));
            Evaluate<T>(index);
        }

        [MethodImpl(AggressiveOptimization)]
        private readonly void Evaluate<T>(int index)
            where T : struct, ILanes<T>
        {
            Rgb<T> wanted = Rgb<T>.Load(pixels, index + LabPlane * grid.Size, grid.Size);
            T error = T.Sqrt(
                lab.Squared(wanted, chosen.Seen<T>(EyePath.Still(index)), 0, differentiate, out Rgb<T> bySeen)
                    + LeastSquared
            );
            T strictness = T.Load(pixels, index + StrictnessPlane * grid.Size);
            T excess = T.Max(T.MulAdd(error, strictness, -tolerated), 0f);
            T.Store(values, index, excess * excess * weight);
            if (differentiate == 0)
                return;

            // Most pixels are within the tolerance, and have no gradient.
            if (T.Total(excess) > 0)
            {
                chosen.SetBySeen(index, bySeen * (excess * strictness * weight / error));
                chosen.Backpropagate<T, TFit>(fit, index);
                return;
            }

            for (int plane = 0; plane < grid.Planes; plane++)
                T.Store(chosen.ByLight, index + plane * grid.Size, 0f);
        }

        /// <summary>Sets the light at each chosen pixel.</summary>
        [MethodImpl(AggressiveOptimization)]
        private readonly void Interpolate<T>(int index, int cell)
            where T : struct, ILanes<T>
        {
            var cross = new Cross<T>(grid, cell, pixels, index + WeightPlane * grid.Size, transposed: false);
            for (int plane = 0, at = index; plane < grid.Planes; plane++, at += grid.Size)
                T.Store(chosen.Light, at, cross.Sum(light, at));
        }
    }
}
