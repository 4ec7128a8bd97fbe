namespace Fsc.Kernels;

/// <summary>What the parts of the optimiser share: the cells, the picture as they see it, and the drives.</summary>
internal sealed class OptimiserParts
{
    // The bounds on the cells along one side of a zone.
    private const int FewestPhases = 2;
    private const int MostPhases = 16;

    public OptimiserParts(MethodContext context, int fields, OptimiserTuning tuning)
    {
        Memory = context.Memory;
        Display = context.Display;
        Filters = context.Filters;
        TwoFilters = TwoFilterScheme.For(Display.Panel);
        Tuning = tuning;
        Colours = Display.Backlight.Leds == LedKind.White ? 1 : 3;
        Planes = fields * Colours;
        int phases = (int)Math.Round(Math.Sqrt((double)tuning.Samples / context.Zones.Count));
        Lattice = new(Memory, Display.Backlight, Math.Clamp(phases, FewestPhases, MostPhases), Planes);
        Grid = new(Lattice, context.Zones, fields);
        LazyPicture picture = context.PictureOfExtremes();
        var pixels = new SurveyedPixels(context, picture.Picture);
        Sampler = new(Memory, pixels, Grid);
        Survey = new(Memory, picture, pixels, Lattice, Grid, Sampler.Places);
        Drives = NewZonePlanes(Planes);
    }

    public Workspace Memory { get; }

    public DisplayModel Display { get; }

    public FilterSubpixels Filters { get; }

    /// <summary>Null unless the panel has two filters.</summary>
    public TwoFilterScheme? TwoFilters { get; }

    public OptimiserTuning Tuning { get; }

    /// <summary>How many drives a zone has in one field: three, or one for white LEDs.</summary>
    public int Colours { get; }

    /// <summary>How many drives a zone has in all fields.</summary>
    public int Planes { get; }

    public PsfLattice Lattice { get; }

    public SampleGrid Grid { get; }

    public PictureSampler Sampler { get; }

    public CellSurvey Survey { get; }

    /// <summary>The drives that are being optimised, as planes of zones in the order (field, colour).</summary>
    public View<float> Drives { get; }

    /// <summary>Planes with a value for each zone. Plane p's zone z is at the grid's IndexOf(z, p).</summary>
    public View<float> NewZonePlanes(int planes) => Lattice.NewRows(planes);

    /// <summary>Planes with a value for each cell, laid out as the grid's.</summary>
    public View<float> NewCellPlanes(int planes) => Lattice.NewRows(planes * Lattice.Samples);
}
