namespace Fsc.Kernels;

/// <summary>Makes the last frame's drives into a starting point for this frame's steps.</summary>
internal sealed class WarmStart
{
    private readonly OptimiserParts parts;
    private readonly ZoneChanges changes;
    private readonly ZoneMotion motion;
    private readonly SafeDrives safe;
    private readonly View<float> moments;
    private readonly View<float> anchors;

    /// <summary>Planes of zones: a copy of the last frame's drives, and then of Adam's two moments.</summary>
    private readonly View<float> previous;
    private readonly float cut;

    /// <param name="parts">The drives and the picture.</param>
    /// <param name="changes">The zones' colours and step lengths.</param>
    /// <param name="motion">Where the picture was.</param>
    /// <param name="safe">The safe drives, which tell how much light a zone still needs.</param>
    /// <param name="adam">Its moments move along with the drives.</param>
    /// <param name="cut">The unexplained change in level at which a place starts afresh.</param>
    public WarmStart(
        OptimiserParts parts,
        ZoneChanges changes,
        ZoneMotion motion,
        SafeDrives safe,
        Adam adam,
        double cut
    )
    {
        this.parts = parts;
        this.changes = changes;
        moments = adam.Moments;
        anchors = adam.Anchors;
        this.cut = (float)cut;
        this.motion = motion;
        this.safe = safe;
        previous = parts.NewZonePlanes(3 * parts.Planes);
    }

    private Engine Engine => parts.Memory.Engine;

    /// <summary>Moves the drives along with the picture, and starts afresh where the picture is new.</summary>
    /// <param name="isFirstFrame">Whether all of it is new.</param>
    public void Carry(bool isFirstFrame)
    {
        Engine.Launch(new CopyFloats(parts.Drives, previous), parts.Drives.Length);
        Engine.Launch(new CopyFloats(moments, previous.Slice(parts.Planes * parts.Grid.Pitch)), moments.Length);
        Engine.Launch(new CarryKernel(this, isFirstFrame), parts.Grid.Zones.Count, parts.Grid.Fields);
        if (!isFirstFrame)
            Engine.Launch(new LevelKernel(this), parts.Grid.Zones.Count);
    }

    /// <summary>
    /// Fetches one field's drives and moments from where each zone's picture was, and blends them towards
    /// <see cref="StartColours"/> as far as that picture is new.
    /// </summary>
    internal readonly struct CarryKernel(WarmStart start, bool isFirstFrame) : IKernel
    {
        /// <summary>
        /// The method's cut threshold is meant for a coarser picture. Cells change about twice as much.
        /// </summary>
        private const float CellsOverCoarse = 2;

        /// <summary>A place is wholly new when its change is over the threshold by this share.</summary>
        private const float CutSpan = 0.5f;

        /// <summary>Keeps that span, a divisor, above 0 when the threshold is 0.</summary>
        private const float LeastSpan = 1e-9f;

        private readonly SampleGrid grid = start.parts.Grid;
        private readonly View<float> vectors = start.motion.Vectors;
        private readonly View<float> unexplained = start.motion.Unexplained;
        private readonly FilterStart filters = new(start.parts.TwoFilters, start.parts.Grid.Fields);
        private readonly View<float> zoneColours = start.changes.Colours;
        private readonly View<float> previous = start.previous;
        private readonly View<float> drives = start.parts.Drives;
        private readonly View<float> moments = start.moments;
        private readonly int colours = start.parts.Colours;
        private readonly int planes = start.parts.Planes;
        private readonly float cut = CellsOverCoarse * start.cut;
        private readonly float perChange = 1 / Math.Max(CutSpan * CellsOverCoarse * start.cut, LeastSpan);
        private readonly float headroom = (float)start.parts.Display.Backlight.Headroom;
        private readonly int leastFreshness = isFirstFrame ? 1 : 0;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            var zone = new Neighbours<T>(grid.Zones, x);
            T column = T.Min(T.Max(zone.Column + T.Load(vectors, x), 0f), grid.Zones.Columns - 1);
            T row = T.Min(T.Max(zone.Row + T.Load(vectors, grid.Zones.Count + x), 0f), grid.Zones.Rows - 1);
            T freshness = T.Max(LaneMath.Clamp((T.Load(unexplained, x) - cut) * perChange), leastFreshness);
            Rgb<T> afresh = StartColours.Of<T>(grid, zoneColours, x, y, filters).AtMost(headroom);
            for (int colour = 0; colour < colours; colour++)
            {
                int plane = y * colours + colour;
                T drive = Previous(plane, column, row);
                T freshDrive = T.IfLess(colour, 1f, afresh.R, T.IfLess(colour, 2f, afresh.G, afresh.B));
                T.Store(drives, grid.IndexOf(x, plane), T.MulAdd(freshDrive - drive, freshness, drive));
                T.Store(moments, grid.IndexOf(x, plane), Previous(planes + plane, column, row) * (1f - freshness));
                T meanSquare = Previous(2 * planes + plane, column, row) * (1f - freshness);
                T.Store(moments, grid.IndexOf(x, planes + plane), meanSquare);
            }
        }

        /// <summary>
        /// Interpolates a plane bilinearly. What it reads past the last column and row has a weight of 0.
        /// </summary>
        [MethodImpl(AggressiveOptimization)]
        private T Previous<T>(int plane, T column, T row)
            where T : struct, ILanes<T>
        {
            T left = T.Floor(column);
            T top = T.Floor(row);
            T corner = T.MulAdd(top, grid.Zones.Columns, left);
            T upper = LaneMath.Interpolate(previous, grid.IndexOf(0, plane), corner, column - left);
            T lower = LaneMath.Interpolate(previous, grid.IndexOf(grid.Zones.Columns, plane), corner, column - left);
            return T.MulAdd(lower - upper, row - top, upper);
        }
    }

    /// <summary>
    /// Raises the drives with a picture that fades in, and lowers those that are far above the safe drives.
    /// </summary>
    internal readonly struct LevelKernel(WarmStart start) : IKernel
    {
        /// <summary>A sum of drives that any zone may keep.</summary>
        private const float NegligibleDrive = 0.01f;

        /// <summary>The share of the excess that goes in a frame.</summary>
        private const float FallPerFrame = 0.2f;

        private readonly SampleGrid grid = start.parts.Grid;
        private readonly View<float> safe = start.safe.Drives;
        private readonly View<float> drives = start.parts.Drives;
        private readonly View<float> anchors = start.anchors;
        private readonly View<float> stepLengths = start.changes.StepLengths;
        private readonly int planes = start.parts.Planes;
        private readonly View<float> brightening = start.changes.Brightening;
        private readonly float headroom = (float)start.parts.Display.Backlight.Headroom;
        private readonly float mostOverSafe = start.parts.Tuning.MostOverSafe;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T allowed = NegligibleDrive;
            T total = 0f;
            for (int plane = 0; plane < planes; plane++)
            {
                allowed = T.MulAdd(T.Load(safe, grid.IndexOf(x, plane)), mostOverSafe, allowed);
                total += T.Load(drives, grid.IndexOf(x, plane));
            }

            // A zone at rest stays as it is. One factor for all its drives keeps the fields' colours.
            T allowedShare = allowed / T.Max(total, NegligibleDrive);
            T scale = T.IfLess(
                allowedShare,
                1f,
                1f - (1f - allowedShare) * FallPerFrame,
                T.Min(allowedShare, T.Read(brightening, 0))
            );
            scale = T.IfLess(0f, T.Load(stepLengths, x), scale, 1f);
            for (int plane = 0; plane < planes; plane++)
            {
                int at = grid.IndexOf(x, plane);
                T.Store(drives, at, T.Min(T.Load(drives, at) * scale, headroom));
                T.Store(anchors, at, T.Min(T.Load(anchors, at) * scale, headroom));
            }
        }
    }
}
