namespace Fsc.Kernels;

/// <summary>The last frame's drives, moved along with the picture.</summary>
/// <remarks>
/// The motion is that of motion compensation's <see cref="BlockSearch"/>, on the picture of the cells.
/// </remarks>
internal sealed class CarriedStart(OptimiserParts parts)
{
    private readonly BlockSearch? search =
        Math.Min(parts.Grid.Cells.Columns, parts.Grid.Cells.Rows) >= LumaLevel.LeastSide && parts.Tuning.MotionRange > 0
            ? new(parts.Context.Memory, parts.Survey.Luma, parts.Tuning.MotionRange)
            : null;

    private readonly View<float> moved = parts.NewZonePlanes(parts.Grid.Planes);

    /// <summary>Planes of zones, laid out as <see cref="OptimiserParts.Drives"/>.</summary>
    public View<float> Drives => search is null ? parts.Drives : moved;

    public void Plan()
    {
        if (search is null)
            return;
        search.Run();
        parts.Context.Engine.LaunchEach(
            new Kernel(parts, search.Finest, moved),
            parts.Grid.Zones.Count,
            parts.Grid.Fields
        );
    }

    internal readonly struct Kernel(OptimiserParts parts, View<int> vectors, View<float> moved) : IKernel
    {
        private readonly CellGrid grid = parts.Grid;
        private readonly LumaLevel level = parts.Survey.Luma[0];
        private readonly View<float> drives = parts.Drives;
        private readonly int colourStep = parts.Grid.Colours == 1 ? 0 : parts.Grid.Pitch;

        /// <summary>Zone x of field y takes its drives from where the picture at its middle was.</summary>
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int column = x % grid.Zones.Columns;
            int row = x / grid.Zones.Columns;
            Offset motion = Offset.Read<T>(vectors, level.BlockAt(BlockOf(column), BlockOf(row)));
            float stepsInZone = FieldShifts.Steps * grid.Phases;
            int plane = grid.IndexOf(0, 3 * y);
            CubicResampling
                .At<T>(
                    drives,
                    plane,
                    colourStep,
                    grid.Zones,
                    column - motion.Right / stepsInZone,
                    row - motion.Down / stepsInZone
                )
                .AtLeast(0f)
                .Store(moved, plane + x, colourStep);
        }

        [MethodImpl(AggressiveInlining)]
        private int BlockOf(int zone) => (zone * grid.Phases + grid.Phases / 2) / LumaLevel.Pitch;
    }
}
