namespace Fsc.Kernels;

/// <summary>What the optimal methods minimise: the sum of seven terms. docs/optimal.md states them.</summary>
/// <remarks>
/// <list type="bullet">
/// <item>Error and breakup: <see cref="EyeTerm"/>, on the samples of <see cref="RingTerms{TFit}"/>.</item>
/// <item>Worst pixel: <see cref="WorstPixelTerm{TFit}"/>.</item>
/// <item>PSF tolerance: <see cref="ToleranceTerm{TFit}"/>.</item>
/// <item>Power, ghosts and steadiness: <see cref="DriveTerms"/>, which the kernels over the drives call.</item>
/// </list>
/// The first four are summed over the cells, and reach the drives through the PSF and the LC's lag.
/// </remarks>
internal sealed class Loss<TFit>
    where TFit : struct, IFit
{
    private readonly OptimiserParts parts;
    private readonly RingTerms<TFit> rings;
    private readonly WorstPixelTerm<TFit> worst;
    private readonly ToleranceTerm<TFit>? tolerance;
    private readonly LaggedDrives? lag;

    /// <summary>Planes of cells: the gradient by the light, times the lattice's gain.</summary>
    private readonly View<float> byLight;

    // Planes of zones: the drives as the lag mixes them, and the gradients by those.
    private readonly View<float> mixed;
    private readonly View<float> byMixed;
    private readonly View<float> byNarrower;
    private View<float> spread;

    public Loss(OptimiserParts parts, TFit fit, FilterTable filters)
    {
        this.parts = parts;
        lag = parts.Context.LagToSolve;
        var lab = new CheapLab(parts.Display, parts.Tuning);

        // The terms take turns with one set of samples, which keeps them in a CPU's cache.
        var samples = new Samples(parts, filters);
        byLight = samples.ByLight;
        rings = new(parts, fit, samples, lab);
        worst = new(parts, fit, samples, lab);
        tolerance = parts.Method.PsfTolerance > 0 ? new(parts, fit, samples, lab, rings.Targets) : null;
        Gradient = parts.NewZonePlanes(parts.Grid.Planes);
        mixed = parts.NewZonePlanes(parts.Grid.Planes);
        byMixed = lag is null ? Gradient : parts.NewZonePlanes(parts.Grid.Planes);
        byNarrower = parts.NewZonePlanes(parts.Grid.Planes);
    }

    /// <summary>Planes of zones: the gradient of the terms on the cells by the drives.</summary>
    public View<float> Gradient { get; }

    public void TakeNewPixels() => rings.TakeNewPixels();

    /// <summary>Spreads the light of some drives, under which all that follows is evaluated.</summary>
    public void Light(View<float> drives)
    {
        spread = lag is null ? drives : mixed;
        Mix(lag?.Steady, drives, mixed);
        parts.Lattice.Forward(spread, parts.Grid.Planes);
    }

    public void ChooseWorstPixels() => worst.Choose();

    /// <summary>Stores the value of the terms in each cell, times the lattice's gain.</summary>
    /// <param name="values">A plane of cells.</param>
    /// <param name="differentiate">Whether to set <see cref="Gradient"/> too.</param>
    public void Evaluate(View<float> values, bool differentiate)
    {
        worst.Evaluate(values, differentiate ? 1 : 0);
        rings.Evaluate(values, worst.Gradient, differentiate ? 1 : 0);
        tolerance?.Evaluate(spread, values, byLight, byNarrower);
        if (!differentiate)
            return;
        parts.Lattice.Backward(byLight, byMixed, parts.Grid.Planes);
        if (tolerance is not null)
            parts.Context.Engine.Launch(new AddKernel(byNarrower, byMixed), byMixed.Length);
        Mix(lag?.SteadyTransposed, byMixed, Gradient);
    }

    private void Mix(FieldMixer? mixer, View<float> from, View<float> to) =>
        mixer?.Apply(
            from.Slice(parts.Grid.Origin),
            to.Slice(parts.Grid.Origin),
            parts.Grid.Pitch,
            parts.Grid.Zones.Count
        );

    internal readonly struct AddKernel(View<float> values, View<float> total) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> => T.Store(total, x, T.Load(total, x) + T.Load(values, x));
    }
}
