namespace Fsc.Kernels;

/// <summary>Drives that can show every extreme pixel, computed directly from the survey.</summary>
/// <remarks>
/// Behind colour filters they cover each cell's peak. Otherwise they follow Stencil (Shieh 2010): the dominant field
/// first, and then pure colours for what it leaves. With three fields there is no green one, so the dominant field is
/// as green as the greenest pixel near it. With two, the other field takes all the rest, which may not suffice. Behind
/// two filters they are those of the fixed scheme; but where that gives green a field to itself, that field is as with
/// three.
/// </remarks>
internal sealed class SafeDrives
{
    // The planes of needs: three peaks, and then green's greatest share against red and against blue.
    private const int GreenOverRedPlane = 3;
    private const int GreenOverBluePlane = 4;
    private const int Needs = 5;

    private readonly OptimiserParts parts;
    private readonly PsfCover cover;
    private readonly View<float> cellNeeds;
    private readonly View<float> zoneNeeds;

    public SafeDrives(OptimiserParts parts, PsfCover cover)
    {
        this.parts = parts;
        this.cover = cover;
        cellNeeds = parts.NewCellPlanes(Needs);
        zoneNeeds = parts.NewZonePlanes(Needs);
        Drives = parts.NewZonePlanes(Math.Max(3, parts.Planes));
    }

    /// <summary>Planes of zones, laid out as <see cref="OptimiserParts.Drives"/>.</summary>
    public View<float> Drives { get; }

    private bool IsGreenDominant => parts.Grid.Fields == 3 || parts.TwoFilters is { IsGreenAlone: true };

    /// <summary>Computes the drives for the surveyed frame. It overwrites the lattice's light.</summary>
    public void Plan()
    {
        Engine engine = parts.Memory.Engine;
        SampleGrid grid = parts.Grid;
        engine.Launch(new PeakKernel(this), grid.Zones.Count, parts.Lattice.Samples);
        cover.Apply(cellNeeds, zoneNeeds, IsGreenDominant ? Needs : parts.Colours);
        if (parts.TwoFilters is { IsGreenAlone: false })
        {
            engine.Launch(new SchemeKernel(this), grid.Zones.Count, grid.Fields);
            return;
        }

        engine.Launch(new DominantKernel(this), grid.Zones.Count);
        if (grid.Fields == 1)
            return;

        parts.Lattice.Forward(Drives.Slice(3 * SampleGrid.DominantField * grid.Pitch), 3);
        engine.Launch(new ResidualKernel(this), grid.Zones.Count, parts.Lattice.Samples);
        cover.Apply(cellNeeds, zoneNeeds, 3);
        engine.Launch(new OuterKernel(this), grid.Zones.Count);
    }

    /// <summary>Finds each cell's needs from its extreme pixels.</summary>
    internal readonly struct PeakKernel(SafeDrives safe) : IKernel
    {
        /// <summary>A light under which a pixel's colour counts for little.</summary>
        private const float Dark = 0.002f;

        private readonly SampleGrid grid = safe.parts.Grid;
        private readonly CellColours colours = safe.parts.Survey.Colours;
        private readonly View<float> needs = safe.cellNeeds;
        private readonly FilterSubpixels filters = safe.parts.Filters;
        private readonly int whiteLeds = safe.parts.Colours == 1 ? 1 : 0;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int index = grid.IndexOf(x, y);
            Rgb<T> peak = default;
            T overRed = 0f;
            T overBlue = 0f;
            for (int extreme = 0; extreme < CellColours.Extremes; extreme++)
            {
                Rgb<T> colour = colours.Extreme<T>(extreme, index);
                colour *= colour;
                if (whiteLeds != 0 || !filters.AreRgb)
                    colour = Rgb<T>.Grey(filters.Need(colour));
                peak = Rgb<T>.Max(peak, colour);
                overRed = T.Max(overRed, colour.G / (colour.G + colour.R + Dark));
                overBlue = T.Max(overBlue, colour.G / (colour.G + colour.B + Dark));
            }

            peak.Store(needs, index, grid.Size);
            T.Store(needs, index + GreenOverRedPlane * grid.Size, overRed);
            T.Store(needs, index + GreenOverBluePlane * grid.Size, overBlue);
        }
    }

    /// <summary>Sets the dominant field, or the only one, from each zone's needs.</summary>
    internal readonly struct DominantKernel(SafeDrives safe) : IKernel
    {
        /// <summary>Keeps red and blue within four times the green, so that the three fields stay distinct.</summary>
        private const float LeastGreenShare = 0.2f;

        /// <summary>Red and blue stay a little under the least that any pixel has.</summary>
        private const float RedBlueMargin = 0.95f;

        private readonly SampleGrid grid = safe.parts.Grid;
        private readonly View<float> needs = safe.zoneNeeds;
        private readonly View<float> drives = safe.Drives;
        private readonly float margin = safe.parts.Tuning.SafeMargin;
        private readonly float headroom = (float)safe.parts.Display.Backlight.Headroom;
        private readonly int isGreen = safe.IsGreenDominant ? 1 : 0;
        private readonly int field = safe.parts.Grid.Fields == 1 ? 0 : SampleGrid.DominantField;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            Rgb<T> drive = (Rgb<T>.Load(needs, grid.IndexOf(x, 0), grid.Pitch) * margin).AtMost(headroom);
            if (isGreen != 0)
            {
                // A share s = G / (G + R) allows R = G / s − G, and likewise for blue.
                T overRed = T.Max(T.Load(needs, grid.IndexOf(x, GreenOverRedPlane)), LeastGreenShare);
                T overBlue = T.Max(T.Load(needs, grid.IndexOf(x, GreenOverBluePlane)), LeastGreenShare);
                T red = drive.G / overRed - drive.G;
                T blue = drive.G / overBlue - drive.G;
                drive = new(T.Min(drive.R, red) * RedBlueMargin, drive.G, T.Min(drive.B, blue) * RedBlueMargin);
            }

            drive.Store(drives, grid.IndexOf(x, 3 * field), grid.Pitch);
        }
    }

    /// <summary>Finds the most that the dominant field leaves of each cell's extreme pixels.</summary>
    internal readonly struct ResidualKernel(SafeDrives safe) : IKernel
    {
        /// <summary>
        /// The share of the dominant light that is counted on, as it is known only at the cell's centre.
        /// </summary>
        private const float TrustedShare = 0.92f;

        private readonly SampleGrid grid = safe.parts.Grid;
        private readonly CellColours colours = safe.parts.Survey.Colours;
        private readonly View<float> needs = safe.cellNeeds;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int index = grid.IndexOf(x, y);
            Rgb<T> light = grid.LightOf<T>(0, index).AtLeast(FitMath.LeastLight);
            Rgb<T> peak = default;
            for (int extreme = 0; extreme < CellColours.Extremes; extreme++)
            {
                Rgb<T> colour = colours.Extreme<T>(extreme, index);
                colour *= colour;
                peak = Rgb<T>.Max(peak, colour.Plus(light, Redistribution.Dominant(colour, light) * -TrustedShare));
            }

            peak.Store(needs, index, grid.Size);
        }
    }

    /// <summary>
    /// Sets the other fields from those residuals. Red goes first and blue last, with green between if there is a field
    /// for it.
    /// </summary>
    internal readonly struct OuterKernel(SafeDrives safe) : IKernel
    {
        private readonly SampleGrid grid = safe.parts.Grid;
        private readonly View<float> needs = safe.zoneNeeds;
        private readonly View<float> drives = safe.Drives;
        private readonly float margin = safe.parts.Tuning.SafeMargin;
        private readonly float headroom = (float)safe.parts.Display.Backlight.Headroom;
        private readonly int hasGreen = safe.IsGreenDominant ? 0 : 1;
        private readonly int greenField = safe.parts.Grid.Fields == 4 ? 2 : 0;
        private readonly int blueField =
            safe.parts.Grid.Fields == 2 ? 0
            : safe.IsGreenDominant ? 2
            : 3;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            Rgb<T> drive = (Rgb<T>.Load(needs, grid.IndexOf(x, 0), grid.Pitch) * margin).AtMost(headroom);
            T.Store(drives, grid.IndexOf(x, 0), drive.R);
            T.Store(drives, grid.IndexOf(x, 3 * blueField + 2), drive.B);
            if (hasGreen != 0)
                T.Store(drives, grid.IndexOf(x, 3 * greenField + 1), drive.G);
        }
    }

    /// <summary>Sets field y to the fixed scheme of two filters, with each colour dimmed to its zone's need.</summary>
    internal readonly struct SchemeKernel(SafeDrives safe) : IKernel
    {
        private readonly SampleGrid grid = safe.parts.Grid;
        private readonly View<float> needs = safe.zoneNeeds;
        private readonly View<float> drives = safe.Drives;
        private readonly FilterStart filters = new(safe.parts.TwoFilters, safe.parts.Grid.Fields);
        private readonly float margin = safe.parts.Tuning.SafeMargin;
        private readonly float headroom = (float)safe.parts.Display.Backlight.Headroom;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            Rgb<T> level = (Rgb<T>.Load(needs, grid.IndexOf(x, 0), grid.Pitch) * margin).AtMost(headroom);
            (level * filters.Scheme<T>(y)).Store(drives, grid.IndexOf(x, 3 * y), grid.Pitch);
        }
    }
}
