namespace Fsc.Kernels;

/// <summary>
/// Moves each field's drives with its pixels, so that the light that was planned for them goes with them.
/// </summary>
/// <remarks>Zone x of field y takes the drive from where its pixels come from, by cubic interpolation.</remarks>
internal readonly struct DriveShift(View<float> drives, View<float> result, ZoneGrid zones, FieldShifts shifts)
    : IKernel
{
    // A zone's shift is the mean of so many places each way.
    private const int Places = 2;

    private readonly float zoneWidth = (float)shifts.Width / zones.Columns;
    private readonly float zoneHeight = (float)shifts.Height / zones.Rows;

    [MethodImpl(AggressiveInlining)]
    public void Run<T>(int x, int y)
        where T : struct, ILanes<T>
    {
        int column = x % zones.Columns;
        int row = x / zones.Columns;
        int right = 0;
        int down = 0;
        for (int place = 0; place < Places * Places; place++)
        {
            Offset shift = shifts.At<T>(
                y,
                (int)((column + (place % Places + 0.5f) / Places) * zoneWidth),
                (int)((row + (place / Places + 0.5f) / Places) * zoneHeight)
            );
            right += shift.Right;
            down += shift.Down;
        }

        const float PerSum = 1f / (Places * Places * FieldShifts.Steps);
        float across = column - right * PerSum / zoneWidth;
        float along = row - down * PerSum / zoneHeight;
        int plane = 3 * y * zones.Count;
        CubicResampling.At<T>(drives, plane, zones.Count, zones, across, along).Store(result, plane + x, zones.Count);
    }
}
