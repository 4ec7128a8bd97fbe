namespace Fsc.Kernels;

/// <summary>What the parts of the optimiser share: the cells, the picture as they see it, and the drives.</summary>
internal sealed class OptimiserParts
{
    // The bounds on the cells along one side of a zone. Their number is even, so that rings of four tile it.
    private const int FewestPhases = 2;
    private const int MostPhases = 16;

    /// <summary>About so many cells cover the picture. Many steps on few get further than few on many.</summary>
    private const double Cells = 3072;

    public OptimiserParts(MethodContext context, IOptimalSettings method)
    {
        Context = context;
        Method = method;
        Tuning = method.TuningFor(Display);
        int colours = Display.Backlight.Leds == LedKind.White ? 1 : 3;
        int phases = Math.Clamp(
            2 * (int)Math.Round(Math.Sqrt(Cells / context.Zones.Count) / 2),
            FewestPhases,
            MostPhases
        );
        Lattice = new(
            context.Memory,
            Display.Backlight,
            phases,
            Math.Max(2, context.Fields * colours),
            SeparablePsf.Coarse
        );
        Grid = new(Lattice, context.Zones, context.Fields, colours);
        Survey = new(context, Lattice, Grid);
        Drives = NewZonePlanes(Grid.Planes);
        Colourfulness = NewZonePlanes(1);
        Gains = context.Memory.Upload<float>(GainsOf(Display.Backlight));
    }

    public MethodContext Context { get; }

    /// <summary>The settings of the current frame.</summary>
    public IOptimalSettings Method { get; set; }

    public OptimiserTuning Tuning { get; }

    public PsfLattice Lattice { get; }

    public CellGrid Grid { get; }

    public CellSurvey Survey { get; }

    /// <summary>Planes of zones: the drives that are being optimised.</summary>
    public View<float> Drives { get; }

    /// <summary>A plane of zones: how far from grey any pixel is that each helps to light.</summary>
    public View<float> Colourfulness { get; }

    /// <summary>Planes of zones: the light of each drive's LED at drive 1.</summary>
    public View<float> Gains { get; }

    public DisplayModel Display => Context.Display;

    public View<float> NewZonePlanes(int planes) => Lattice.NewRows(planes);

    public View<float> NewCellPlanes(int planes) => Lattice.NewRows(planes * Lattice.Samples);

    public void ForEachZone<TKernel>(in TKernel kernel, int planes = 1)
        where TKernel : struct, IKernel => Context.Engine.Launch(kernel, Grid.Zones.Count, planes);

    public void ForEachCell<TKernel>(in TKernel kernel)
        where TKernel : struct, IKernel => ForEachZone(kernel, Grid.CellsInZone);

    /// <summary>A colour that a white LED helps to give counts with the lesser of the two gains.</summary>
    private float[] GainsOf(Backlight backlight)
    {
        float[] planes = new float[Drives.Length];
        Array.Fill(planes, 1);
        for (int i = 0; backlight.Gains is MeasuredTable gains && i < Grid.Planes * backlight.Zones; i++)
        {
            (int plane, int zone) = Math.DivRem(i, backlight.Zones);
            double gain = gains[zone, plane % Grid.Colours];
            planes[Grid.IndexOf(zone, plane)] = (float)(
                backlight.Leds == LedKind.Rgbw ? Math.Min(gain, gains[zone, 3]) : gain
            );
        }

        return planes;
    }
}
