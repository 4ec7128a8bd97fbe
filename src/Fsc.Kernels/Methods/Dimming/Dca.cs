namespace Fsc.Kernels;

/// <summary>
/// Delta colour adjustment (Shieh 2010, Table 5): starts from a white backlight, and lowers each colour whose mean lies
/// more than N of M steps below it.
/// </summary>
public sealed record Dca : DimmingMethod
{
    /// <inheritdoc/>
    public override string Name => "dca";

    /// <inheritdoc/>
    public override string Summary =>
        "A white backlight with each colour lowered where the zone has little of it (Shieh 2010).";

    /// <summary>How the white backlight is set first.</summary>
    [Option("How the white backlight is set first.")]
    public GreyBacklight Grey { get; init; }

    /// <summary>M: the steps that the grey levels are divided into. Shieh's Table 5 has 8.</summary>
    [Option("M: the steps that the grey levels are divided into.", Least = 1, Most = 256)]
    public int Steps { get; init; } = 8;

    /// <summary>N: the steps by which a colour's mean may lie below the backlight. Shieh's Table 5 has 2.</summary>
    [Option("N: the steps by which a colour's mean may lie below the backlight.", Most = 256)]
    public int Margin { get; init; } = 2;

    /// <inheritdoc/>
    public override string? Objection(DisplayModel display) => base.Objection(display) ?? LedObjection(display);

    /// <inheritdoc/>
    protected override Action StartPlanner(MethodContext context)
    {
        var levels = new GreyLevels(context, Grey);
        return () => context.Plan(new Planner(levels.Plan(), Steps, Margin, context.Drives));
    }

    internal readonly struct Planner(ZoneValues levels, float steps, float margin, DrivePlanes drives) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T white = drives.Get<T>(0, x).G;
            T whiteStep = StepOf(white);
            float drivePerStep = LevelHistogram.Bins / steps / LevelHistogram.TopLevel;
            for (int colour = 0; colour < 3; colour++)
            {
                T surplus = whiteStep - StepOf(levels.Mean<T>(colour, x)) - margin;
                drives.Set(0, colour, x, white - T.Max(surplus, 0f) * drivePerStep);
            }
        }

        /// <summary>The step, from 0 to M − 1, that holds the 8-bit level nearest to a level from 0 to 1.</summary>
        [MethodImpl(AggressiveInlining)]
        private T StepOf<T>(T level)
            where T : struct, ILanes<T> =>
            T.Floor(T.MulAdd(level, LevelHistogram.TopLevel, 0.5f) * (steps / LevelHistogram.Bins));
    }
}
