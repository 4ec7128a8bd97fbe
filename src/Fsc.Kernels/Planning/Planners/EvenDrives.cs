namespace Fsc.Kernels;

/// <summary>The planner of fields whose backlight does not depend on the picture.</summary>
internal readonly struct EvenDrives(DrivePlanes drives, int firstField, float drive) : IKernel
{
    /// <summary>
    /// Gives every LED that a field may light the same drive, in the fields from <paramref name="firstField"/> on.
    /// </summary>
    public static void Set(MethodContext context, float drive, int firstField = 0) =>
        context.Engine.Launch(
            new EvenDrives(context.Drives, firstField, drive),
            context.Zones.Count,
            context.Fields - firstField
        );

    /// <summary>The work for a frame, of a method whose drives are set once and for all.</summary>
    public static Action Solving<TSolver>(MethodContext context, TSolver solver, float drive = 1)
        where TSolver : struct, IPixelSolver
    {
        Set(context, drive);
        return () => context.Solve(solver);
    }

    [MethodImpl(AggressiveInlining)]
    public void Run<T>(int x, int y)
        where T : struct, ILanes<T> => drives.Set(firstField + y, x, Rgb<T>.Grey(drive));
}
