namespace Fsc.Kernels;

/// <summary>
/// Shows each field where an eye that follows the motion will be at its time (after Leyvi and van Zon 2004).
/// </summary>
/// <remarks>
/// The pixels are solved in their own places, against the light at the places where their fields will be shown. Then
/// the fields are moved there. Which field stays is known only after solving, so the light is taken as for the last
/// frame's.
/// </remarks>
internal sealed class MotionCompensator(
    Workspace memory,
    RunInfo run,
    IFramePictures pictures,
    MotionCompensation kind,
    double strength,
    AnchorFinder anchor
)
{
    private readonly Engine engine = memory.Engine;
    private readonly PlaneLayout layout = run.Layout;
    private readonly ZoneGrid zones = ZoneGrid.Of(run.Display.Backlight);
    private readonly double panelPeriod = 1 / run.Display.FrameRate;
    private readonly MotionTracker? tracker = kind == MotionCompensation.Estimate ? new(memory, pictures) : null;
    private readonly BlockPicker? picker = kind == MotionCompensation.Given ? new(memory, pictures) : null;
    private readonly View<float> movedDrives = memory.Allocate<float>(run.Layout.BlCodes);

    /// <summary>Each slot's <see cref="FieldSchedule.Place"/>.</summary>
    private readonly View<float> places = memory.Upload<float>([
        .. Enumerable
            .Range(0, run.Layout.Fields)
            .Select(new FieldSchedule(run.Display, run.Layout.Fields).Place)
            .Select(place => (float)place),
    ]);
    private BlockMotion motion;

    // The shares of a block's vector that pass in one field, and before the field that keeps the frame's time.
    private float perField;
    private float ahead;

    /// <summary>Takes the caller's motion; null where it is estimated.</summary>
    public GivenMotion? Given { get; } = kind == MotionCompensation.Given ? new(memory) : null;

    public FieldShifts Shifts { get; } = NewShifts(memory, run.Layout);

    public AnchorFinder Anchor { get; } = anchor;

    /// <summary>Gets the motion of the current frame.</summary>
    public void Look(FrameShowing showing, bool followsCut)
    {
        if (followsCut)
            tracker?.Forget();
        MotionGrid? given = Given?.Take(pictures);
        if (!showing.IsRepeat)
            motion = tracker?.Next() ?? picker!.Pick(given);
        double span = tracker is null ? showing.Period : showing.Elapsed;
        perField = span > 0 ? (float)(strength * (panelPeriod / span)) / layout.Fields : 0;
        ahead = span > 0 ? (float)(strength * showing.Age / span) : 0;
    }

    /// <summary>Sets <see cref="Shifts"/>, from the field that was last found to be the brightest.</summary>
    public void Aim(FieldOrder order) =>
        engine.LaunchEach(
            new ShiftKernel(motion, Anchor.Field, order, places, perField, ahead, Shifts),
            motion.Columns * motion.Rows
        );

    /// <returns>The drives, moved by <see cref="Shifts"/>.</returns>
    public View<float> MoveDrives(View<float> drives)
    {
        engine.LaunchEach(new DriveShift(drives, movedDrives, zones, Shifts), zones.Count, layout.Fields);
        return movedDrives;
    }

    private static FieldShifts NewShifts(Workspace memory, PlaneLayout layout)
    {
        long blocks = (long)FieldShifts.BlocksIn(layout.Width) * FieldShifts.BlocksIn(layout.Height);
        return new(memory.Allocate<int>(2 * blocks * (layout.Fields + 1)), layout.Width, layout.Height);
    }

    /// <summary>Sets the shifts of block x.</summary>
    internal readonly struct ShiftKernel(
        BlockMotion motion,
        View<int> anchor,
        FieldOrder order,
        View<float> places,
        float perField,
        float ahead,
        FieldShifts result
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            Offset vector = motion.Confidence<T>(x) < BlockMotion.Enough ? default : motion.Vector<T>(x);
            float anchorPlace = T.Read(places, order.SlotOf(T.Read(anchor, 0)));
            for (int field = 0; field < places.Length; field++)
            {
                float later = T.Read(places, order.SlotOf(field)) - anchorPlace;
                result.Set<T>(field, x, new(Scaled<T>(vector.Right, later), Scaled<T>(vector.Down, later)));
            }
        }

        [MethodImpl(AggressiveInlining)]
        private int Scaled<T>(int vector, float fieldsLater)
            where T : struct, ILanes<T> =>
            (int)T.First(T.Floor(T.MulAdd(vector * fieldsLater, perField, vector * ahead + 0.5f)));
    }
}
