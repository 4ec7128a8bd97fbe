namespace Fsc.Kernels;

/// <summary>
/// Takes the drives towards the safe ones, all at once, around each worst pixel that has got much worse.
/// </summary>
/// <remarks>
/// To add the missing light instead would change the fields' colours, and put other pixels out of their gamut. The safe
/// drives serve those too. A cell asks for a rescue by an alarm: the share of the way to go, from 0 upwards.
/// </remarks>
internal sealed class Rescue
{
    private readonly OptimiserParts parts;
    private readonly ZoneChanges changes;
    private readonly PsfCover cover;
    private readonly SafeDrives safe;
    private readonly Adam adam;
    private readonly View<float> errors;
    private readonly View<float> lastErrors;
    private readonly View<float> cellAlarms;
    private readonly View<float> zoneAlarms;

    /// <param name="parts">The drives and the picture.</param>
    /// <param name="changes">The step lengths, which a rescue raises.</param>
    /// <param name="cover">Finds the zones that light a cell.</param>
    /// <param name="safe">Where a rescue takes the drives.</param>
    /// <param name="adam">A rescue clears its momentum and moves its anchors.</param>
    /// <param name="errors">The errors of the cells' worst pixels, which the caller keeps up to date.</param>
    public Rescue(
        OptimiserParts parts,
        ZoneChanges changes,
        PsfCover cover,
        SafeDrives safe,
        Adam adam,
        View<float> errors
    )
    {
        this.parts = parts;
        this.changes = changes;
        this.cover = cover;
        this.safe = safe;
        this.adam = adam;
        this.errors = errors;
        lastErrors = parts.NewCellPlanes(1);
        cellAlarms = parts.NewCellPlanes(1);
        zoneAlarms = parts.NewZonePlanes(1);
    }

    private Engine Engine => parts.Memory.Engine;

    /// <summary>Notes the errors that the last frame ended with.</summary>
    public void StartFrame() => Engine.Launch(new CopyFloats(errors, lastErrors), errors.Length);

    /// <summary>
    /// Raises an alarm in each cell whose error has grown since then, and rescues the zones around it.
    /// </summary>
    public void Apply()
    {
        Engine.Launch(new AlarmKernel(this), parts.Grid.Zones.Count, parts.Lattice.Samples);
        cover.Apply(cellAlarms, zoneAlarms, 1);
        Engine.Launch(new BlendKernel(this), parts.Grid.Zones.Count);
    }

    internal readonly struct AlarmKernel(Rescue rescue) : IKernel
    {
        /// <summary>
        /// An error that the last frame left is one that the steps could not mend. To count as a jump, it must grow by
        /// this factor.
        /// </summary>
        private const float JumpGrowth = 1.5f;

        /// <summary>An alarm over 1 rescues in full even the zones that give its cell only a little light.</summary>
        private const float MostJumpAlarm = 1.5f;

        /// <summary>
        /// A large error that grows by even this factor, as on a twinkling star, raises a soft alarm.
        /// </summary>
        private const float CreepGrowth = 1.01f;

        /// <summary>A soft alarm rises this many times as steeply as a jump's, but only to a low ceiling.</summary>
        private const float CreepGain = 4;
        private const float MostCreepAlarm = 0.3f;

        private readonly SampleGrid grid = rescue.parts.Grid;
        private readonly View<float> errors = rescue.errors;
        private readonly View<float> lastErrors = rescue.lastErrors;
        private readonly View<float> alarms = rescue.cellAlarms;
        private readonly float threshold = rescue.parts.Tuning.AlarmThreshold;
        private readonly float creepThreshold = rescue.parts.Tuning.CreepThreshold;
        private readonly float perError = 1 / rescue.parts.Tuning.AlarmSpan;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int index = grid.IndexOf(x, y);
            T error = T.Load(errors, index);
            T last = T.Load(lastErrors, index);
            T jump = T.Min((error - T.Max(last * JumpGrowth, threshold)) * perError, MostJumpAlarm);
            T creep = T.Min(
                T.Min(error - last * CreepGrowth, error - creepThreshold) * perError * CreepGain,
                MostCreepAlarm
            );
            T.Store(alarms, index, T.Max(T.Max(jump, creep), 0f));
        }
    }

    /// <summary>Blends each zone's drives towards the safe ones by its alarm.</summary>
    internal readonly struct BlendKernel(Rescue rescue) : IKernel
    {
        /// <summary>From this alarm on, the optimiser no longer holds on to the last frame's drives.</summary>
        private const float UrgentAlarm = 0.5f;

        /// <summary>A rescued zone's steps, as a share of the longest.</summary>
        private const float StepAfterRescue = 0.7f;

        private readonly SampleGrid grid = rescue.parts.Grid;
        private readonly View<float> alarms = rescue.zoneAlarms;
        private readonly View<float> safe = rescue.safe.Drives;
        private readonly View<float> drives = rescue.parts.Drives;
        private readonly View<float> moments = rescue.adam.Moments;
        private readonly View<float> anchors = rescue.adam.Anchors;
        private readonly View<float> stepLengths = rescue.changes.StepLengths;
        private readonly int planes = rescue.parts.Planes;
        private readonly float stepLength = rescue.parts.Tuning.LongestStep * StepAfterRescue;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T alarm = T.Load(alarms, grid.IndexOf(x, 0));
            T share = T.Min(alarm, 1f);
            T released = LaneMath.Clamp(alarm - UrgentAlarm);
            T.Store(stepLengths, x, T.Max(T.Load(stepLengths, x), share * stepLength));
            for (int plane = 0; plane < planes; plane++)
            {
                int at = grid.IndexOf(x, plane);
                T drive = T.Load(drives, at);
                drive = T.MulAdd(T.Load(safe, at) - drive, share, drive);
                T.Store(drives, at, drive);
                T anchor = T.Load(anchors, at);
                T.Store(anchors, at, T.MulAdd(drive - anchor, released, anchor));
                T.Store(moments, at, T.Load(moments, at) * (1f - share));
            }
        }
    }
}
