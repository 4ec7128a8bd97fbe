namespace Fsc.Kernels;

/// <summary>
/// The term <b>PSF tolerance</b>: what the still eye would see change if the PSF were narrower than the model's.
/// </summary>
/// <remarks>
/// To first order a wider PSF gives the same change with the other sign, so a narrower one stands for both.
/// </remarks>
internal sealed class ToleranceTerm<TFit>
    where TFit : struct, IFit
{
    private readonly OptimiserParts parts;
    private readonly TFit fit;
    private readonly CheapLab lab;
    private readonly PsfLattice narrower;
    private readonly View<float> targets;
    private readonly Samples samples;
    private readonly Samples underNarrower;

    public ToleranceTerm(OptimiserParts parts, TFit fit, Samples samples, CheapLab lab, View<float> targets)
    {
        this.parts = parts;
        this.fit = fit;
        this.lab = lab;
        this.targets = targets;
        this.samples = samples with { Light = parts.Lattice.Light, ByLight = parts.NewCellPlanes(parts.Grid.Planes) };
        narrower = parts.Lattice.Scaled(1 - parts.Method.PsfTolerance);
        underNarrower = samples with { Light = narrower.Light, ByLight = parts.NewCellPlanes(parts.Grid.Planes) };
    }

    /// <summary>Adds the term's value in each cell, and its gradient by the model's light.</summary>
    /// <param name="drives">The drives, mixed by any lag.</param>
    /// <param name="values">A plane of cells.</param>
    /// <param name="byLight">Planes of cells, to which the gradient by the model's light is added.</param>
    /// <param name="byDrives">Receives the rest of the gradient, which comes through the narrower PSF.</param>
    public void Evaluate(View<float> drives, View<float> values, View<float> byLight, View<float> byDrives)
    {
        narrower.Forward(drives, parts.Grid.Planes);
        parts.ForEachCell(new Kernel(this, values, byLight));
        narrower.Backward(underNarrower.ByLight, byDrives, parts.Grid.Planes);
    }

    internal struct Kernel(ToleranceTerm<TFit> term, View<float> values, View<float> byLight) : IKernel
    {
        /// <summary>The change under which the cost is quadratic.</summary>
        private const float Rounding = 0.3f;

        private readonly TFit fit = term.fit;
        private readonly CellGrid grid = term.parts.Grid;
        private readonly Samples samples = term.samples;
        private readonly Samples narrower = term.underNarrower;
        private readonly View<float> targets = term.targets;
        private readonly View<float> gain = term.parts.Lattice.Gain;
        private readonly View<float> narrowerGain = term.narrower.Gain;
        private readonly CheapLab lab = term.lab;
        private readonly float weight = (float)term.parts.Method.ErrorWeight * term.parts.Tuning.ToleranceWeight;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int index = grid.IndexOf(x, y);
            Evaluate<T>(index);
            for (int plane = 0, at = index; plane < grid.Planes; plane++, at += grid.Size)
            {
                T.Store(byLight, at, T.MulAdd(T.Load(samples.ByLight, at), T.Load(gain, index), T.Load(byLight, at)));
                T.Store(narrower.ByLight, at, T.Load(narrower.ByLight, at) * T.Load(narrowerGain, index));
            }
        }

        [MethodImpl(AggressiveOptimization)]
        private readonly void Evaluate<T>(int index)
            where T : struct, ILanes<T>
        {
            EyePath eye = EyePath.Still(index);
            Rgb<T> target = Rgb<T>.Load(targets, index, grid.Size);
            samples.Solve(fit, index, target);
            Rgb<T> meant = samples.Seen<T>(eye);
            Rgb<T> seen = narrower.Seen<T>(eye);
            T rounded = T.Sqrt(
                lab.Squared(lab.Of(meant), seen, 0, differentiate: 1, out Rgb<T> bySeen) + Rounding * Rounding
            );
            T.Store(values, index, T.MulAdd((rounded - Rounding) * weight, T.Load(gain, index), T.Load(values, index)));

            // The difference is symmetric, so exchanging the two colours gives the gradient by the other.
            lab.Squared(lab.Of(seen), meant, 0, differentiate: 1, out Rgb<T> byMeant);
            T bySquared = (T)(0.5f * weight) / rounded;
            narrower.SetBySeen(index, bySeen * bySquared);
            samples.SetBySeen(index, byMeant * bySquared);
            samples.Backpropagate<T, TFit>(fit, index);
        }
    }
}
