namespace Fsc.Kernels;

/// <summary>
/// One level of a pyramid of 8-bit luma, for the newest frame and the one before. Level 0 has half the picture's size.
/// </summary>
/// <remarks>
/// A block is 8 of the level's pixels wide, and is matched by the window of 16 around it. The samples are whole
/// numbers, so a window's sums are exact in floats, in whatever order a back end adds them.
/// </remarks>
internal readonly struct LumaLevel(Workspace memory, int width, int height, int columns, int rows)
{
    public const int Window = 16;
    public const int WindowPixels = Window * Window;

    /// <summary>A window needs one pixel on each side, for gradients and for interpolation.</summary>
    public const int LeastSide = Window + 2;

    /// <summary>From one block to the next.</summary>
    public const int Pitch = Window / 2;

    public readonly View<byte> Samples = memory.Allocate<byte>(2L * width * height);
    public readonly int Width = width;
    public readonly int Height = height;
    public readonly int Columns = columns;
    public readonly int Rows = rows;

    /// <summary>Where the newest frame starts in <see cref="Samples"/>.</summary>
    public int Newest
    {
        [MethodImpl(AggressiveInlining)]
        get;
        private init;
    }

    private int Older
    {
        [MethodImpl(AggressiveInlining)]
        get => Width * Height - Newest;
    }

    /// <summary>The side of the next level, each of whose pixels is filtered from four of these.</summary>
    public static int Halved(int side) => side / 2 - 1;

    /// <summary>The same level with its two frames' places exchanged.</summary>
    public LumaLevel Swapped() => this with { Newest = Older };

    /// <summary>The number of a block, or of the nearest one that exists.</summary>
    [MethodImpl(AggressiveInlining)]
    public int BlockAt(int column, int row) => Clamp(row, 0, Rows - 1) * Columns + Clamp(column, 0, Columns - 1);

    /// <summary>A motion in steps, cut short where no two windows lie so far apart.</summary>
    [MethodImpl(AggressiveInlining)]
    public Offset Reachable(Offset motion)
    {
        int across = (Width - LeastSide) * FieldShifts.Steps;
        int down = (Height - LeastSide) * FieldShifts.Steps;
        return new(Clamp(motion.Right, -across, across), Clamp(motion.Down, -down, down));
    }

    /// <summary>The windows that show the same thing if a block moves by so many whole pixels.</summary>
    /// <remarks>
    /// What has just come into the picture is not in the older frame. There the block's older content is followed into
    /// the newest frame instead. Where that leaves the picture too, both windows slide inwards.
    /// </remarks>
    [MethodImpl(AggressiveInlining)]
    public WindowPair Pair(int column, int row, Offset motion)
    {
        int lastX = Width - Window - 1;
        int lastY = Height - Window - 1;
        int x = Clamp(column * Pitch - Pitch / 2, 1, lastX);
        int y = Clamp(row * Pitch - Pitch / 2, 1, lastY);
        int step = motion.Down * Width + motion.Right;
        if (!Holds(x - motion.Right, y - motion.Down) && Holds(x + motion.Right, y + motion.Down))
            return new(Older + y * Width + x, Newest + y * Width + x, step, direction: 1);
        x = Clamp(x, 1 + motion.Right, lastX + motion.Right);
        y = Clamp(y, 1 + motion.Down, lastY + motion.Down);
        return new(Newest + y * Width + x, Older + y * Width + x, -step, direction: -1);
    }

    /// <summary>
    /// The sum of squared differences over every other row of a block's windows, for a motion in steps.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public int Mismatch<T>(int column, int row, Offset motion)
        where T : struct, ILanes<T>
    {
        WindowPair pair = Pair(column, row, Reachable(motion).InPixels());
        T sum = 0f;
        for (int line = 0; line < Window * Width; line += 2 * Width)
        {
            for (int at = line; at < line + Window; at += T.Count)
            {
                T difference = T.Load(Samples, pair.Own + at) - T.Load(Samples, pair.Moved + at);
                sum = T.MulAdd(difference, difference, sum);
            }
        }

        return (int)T.Total(sum);
    }

    [MethodImpl(AggressiveInlining)]
    private static int Clamp(int value, int least, int most) => Math.Max(least, Math.Min(value, most));

    [MethodImpl(AggressiveInlining)]
    private bool Holds(int x, int y) => x >= 1 && x < Width - Window && y >= 1 && y < Height - Window;
}

/// <summary>The first samples of a block's window in one frame, and of two windows in the other.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct WindowPair(int own, int unmoved, int step, int direction)
{
    public readonly int Own = own;
    public readonly int Unmoved = unmoved;
    public readonly int Moved = unmoved + step;

    /// <summary>1 where the other frame is the later one, and −1 where it is the earlier.</summary>
    public readonly int Direction = direction;
}
