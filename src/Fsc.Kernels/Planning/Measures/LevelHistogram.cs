namespace Fsc.Kernels;

/// <summary>
/// Each zone's cumulative histogram of grey levels. A pixel's level is its greatest channel, gamma-encoded, from 0 to
/// 255.
/// </summary>
internal sealed class LevelHistogram
{
    public const int Bins = 256;

    /// <summary>The grey level of white.</summary>
    public const float TopLevel = Bins - 1;

    /// <summary>The exponent from grey level to light: that of an ordinary display.</summary>
    public const double Gamma = 2.2;

    // Levels round up, so that a drive taken from one is enough for its pixels. Adding a little under 1 leaves a pixel
    // that is on a level, but for rounding errors, in that level.
    private const float RoundUp = 0.95f;

    // About how many counting tasks keep a CPU busy.
    private const int CpuTasks = 8;

    // A task's area is its left, right, top and bottom. The right and bottom are exclusive.
    private const int IntsPerArea = 4;

    private readonly MethodContext context;
    private readonly LazyPicture sample;
    private readonly ZoneGrid grid;
    private readonly PowerCurve toLevel;
    private readonly View<byte> levels;
    private readonly View<int> areas;
    private readonly TaskHistograms histograms;

    // Each zone is cut into these areas, and a task counts one.
    private readonly ZoneGrid parts;

    public LevelHistogram(MethodContext context, ZoneGrid grid)
    {
        this.context = context;
        this.grid = grid;
        sample = context.Pictures.Sample(PictureDetail.EveryPixel);
        toLevel = new(context.Memory, 1 / Gamma, Bins - 1);
        Picture picture = sample.Picture;

        // No area has fewer pixels than bins. Areas are as wide as they can be, which suits a CPU.
        int tasks = context.Engine.IsGpu ? TaskHistograms.GpuTasks : CpuTasks;
        int inZone = Math.Max(1, Math.Min(tasks, picture.Width * picture.Height / Bins) / grid.Count);
        int bands = Math.Clamp(picture.Height / grid.Rows, 1, inZone);
        parts = new(inZone / bands, bands);
        areas = context.Memory.Upload<int>([.. Enumerable.Range(0, grid.Count * parts.Count).SelectMany(AreaOf)]);
        levels = context.Memory.Allocate<byte>(picture.Width * picture.Height);
        histograms = new(context.Memory, grid.Count, parts.Count, Bins);
        Shares = context.Memory.Allocate<float>(grid.Count * Bins + 1);
    }

    /// <summary>As (zone, level): the share of pixels at or below that level.</summary>
    public View<float> Shares { get; }

    /// <summary>The least level at or below which a share of a zone's pixels lie, by binary search.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T LevelAt<T>(in View<float> shares, T zone, T share)
        where T : struct, ILanes<T>
    {
        T level = 0f;
        for (int step = Bins / 2; step > 0; step /= 2)
            level += T.IfLess(T.Gather(shares, step - 1, T.MulAdd(zone, Bins, level)), share, step, 0f);
        return level;
    }

    /// <summary>Counts the current frame, and returns <see cref="Shares"/>.</summary>
    public View<float> Count()
    {
        Picture picture = sample.Picture;
        sample.Finish();
        context.Engine.Launch(new LevelKernel(picture, toLevel, levels), picture.Width, picture.Height);
        context.Engine.LaunchTasks(
            new CountKernel(levels, picture.Width, areas, histograms.Counts),
            grid.Count * parts.Count
        );
        histograms.Merge();
        context.Engine.LaunchEach(new ShareKernel(histograms.Totals, Shares), grid.Count);
        return Shares;
    }

    private int[] AreaOf(int task)
    {
        Picture picture = sample.Picture;
        (int zone, int part) = Math.DivRem(task, parts.Count);
        (int row, int column) = Math.DivRem(part, parts.Columns);
        (int left, int right) = ZoneGrid.Extent(zone % grid.Columns, grid.Columns, picture.Width);
        (int top, int bottom) = ZoneGrid.Extent(zone / grid.Columns, grid.Rows, picture.Height);
        return [.. Cut(left, right, column, parts.Columns), .. Cut(top, bottom, row, parts.Rows)];

        static int[] Cut(int start, int end, int piece, int pieces) =>
            [start + (end - start) * piece / pieces, start + (end - start) * (piece + 1) / pieces];
    }

    /// <summary>Stores each pixel's grey level.</summary>
    internal readonly struct LevelKernel(Picture picture, PowerCurve toLevel, View<byte> levels) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> =>
            T.Store(levels, y * picture.Width + x, toLevel.Spread<T>(RoundUp).Apply(picture.Load<T>(x, y).Largest()));
    }

    /// <summary>Counts the levels in the area of task x.</summary>
    internal readonly struct CountKernel(View<byte> levels, int width, View<int> areas, View<int> counts) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int left = T.Read(areas, IntsPerArea * x);
            int right = T.Read(areas, IntsPerArea * x + 1);
            int top = T.Read(areas, IntsPerArea * x + 2);
            int bottom = T.Read(areas, IntsPerArea * x + 3);
            for (int row = top; row < bottom; row++)
            {
                for (int column = left; column < right; column++)
                {
                    int bin = x * Bins + (int)T.First(T.Load(levels, row * width + column));
                    T.Write(counts, bin, T.Read(counts, bin) + 1);
                }
            }
        }
    }

    /// <summary>Turns the counts of zone x into cumulative shares.</summary>
    internal readonly struct ShareKernel(View<int> counts, View<float> shares) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int total = 0;
            int below = 0;
            for (int bin = 0; bin < Bins; bin++)
                total += T.Read(counts, x * Bins + bin);
            for (int bin = 0; bin < Bins; bin++)
            {
                below += T.Read(counts, x * Bins + bin);
                T.Store(shares, x * Bins + bin, (T)below / total);
            }
        }
    }
}
