namespace Fsc.Kernels;

/// <summary>
/// The blur mask method (Shieh 2010): double the zone image and blur it with a 3×3 mask, until it is about 256 cells
/// across.
/// </summary>
internal sealed class BlurMask : ICoarseLight
{
    private const int FinestGrid = 256;
    private const int MostBlursPerDoubling = 64;

    /// <summary>The side weight of the mask [1 2 1] / 4. A fit blurs often enough to need no more than this.</summary>
    private const double BinomialSide = 1 / 4.0;

    /// <summary>The side weight of the mask [1 1 1] / 3. Any more would put a dip in its centre.</summary>
    private const double BoxSide = 1 / 3.0;

    /// <summary>
    /// The mask of public implementations of the method. Its weights are not taken from Shieh's report.
    /// </summary>
    private static readonly Mask FixedMask = new(Centre: 0.38f, Beside: 0.11f, Above: 0.08f, Corner: 0.06f);

    private readonly Engine engine;
    private readonly ZoneGrid zones;
    private readonly int doublings;
    private readonly int blursPerDoubling = 1;
    private readonly Mask mask = FixedMask;
    private readonly View<float> ping;
    private readonly View<float> pong;

    public BlurMask(Workspace memory, Backlight backlight, int planes, bool fitted)
    {
        engine = memory.Engine;
        zones = ZoneGrid.Of(backlight);
        doublings = Math.Max(1, int.Log2(FinestGrid / Math.Max(zones.Columns, zones.Rows)));
        Grid = new(zones.Columns << doublings, zones.Rows << doublings);
        ping = memory.Allocate<float>((long)planes * Grid.Count);
        pong = memory.Allocate<float>((long)planes * Grid.Count);
        if (fitted)
            (mask, blursPerDoubling) = FitMask(backlight.Psf, doublings);
    }

    /// <summary>The grid after the last doubling.</summary>
    public ZoneGrid Grid { get; }

    public Func<double, Band> Interpolator(bool isDown) =>
        position => Band.Tent(position, isDown ? Grid.Rows : Grid.Columns, 1);

    public View<float> Apply(View<float> drives, int planePitch, int planeMask)
    {
        View<float> source = drives;
        View<float> next = ping;
        View<float> spare = pong;
        for (int level = 1; level <= doublings; level++)
        {
            var grid = new ZoneGrid(zones.Columns << level, zones.Rows << level);
            for (int blur = 0; blur < blursPerDoubling; blur++)
            {
                // A level's first blur also does the doubling.
                var kernel = new BlurKernel(source, planePitch, next, grid, shift: blur == 0 ? 1 : 0, mask, planeMask);
                engine.Launch(kernel, grid.Columns, grid.Rows);
                source = next;
                planePitch = grid.Count;
                (next, spare) = (spare, next);
            }
        }

        return source;
    }

    /// <summary>
    /// Fits a separable mask [side, 1 − 2 × side, side], and a number of blurs, to the PSF's variance. The fit is
    /// our own.
    /// </summary>
    /// <remarks>
    /// Variances add under convolution. Measure them in zone pitches squared, and let c = 4^−doublings be the square
    /// of a final cell's width. The doublings alone make a zone a box of cells, with variance (1 − c) / 12. The final
    /// linear interpolation adds c / 6. A blur after k doublings adds 2 × side / 4^k, and one at every level adds
    /// 2 × side × (1 − c) / 3 in all. Setting the sum to the PSF's variance gives the total of the side weights at
    /// a level, which is then shared between its blurs.
    /// </remarks>
    private static (Mask Mask, int BlursPerDoubling) FitMask(PointSpread psf, int doublings)
    {
        double cellSquared = Math.Pow(4, -doublings);
        double blurVariance = Variance(psf) - (1 - cellSquared) / 12 - cellSquared / 6;
        double totalSide = Math.Max(0, blurVariance / (2 * (1 - cellSquared) / 3));
        int blurs = Math.Clamp((int)Math.Ceiling(totalSide / BinomialSide), 1, MostBlursPerDoubling);
        double side = Math.Min(totalSide / blurs, BoxSide);
        double middle = 1 - 2 * side;
        float edge = (float)(middle * side);
        return (new((float)(middle * middle), edge, edge, (float)(side * side)), blurs);
    }

    /// <summary>
    /// The PSF's variance along x in pitches squared, by the midpoint rule over one quadrant out to eight pitches.
    /// </summary>
    private static double Variance(PointSpread psf)
    {
        const double Reach = 8;
        const double Step = 1 / 32.0;

        double light = 0;
        double moment = 0;
        for (double y = Step / 2; y < Reach; y += Step)
        {
            for (double x = Step / 2; x < Reach; x += Step)
            {
                double value = psf.At(x, y);
                light += value;
                moment += value * x * x;
            }
        }

        return moment / light;
    }

    /// <summary>The four distinct weights of a symmetric 3×3 mask.</summary>
    internal readonly record struct Mask(float Centre, float Beside, float Above, float Corner);

    /// <summary>
    /// One blur, with edge cells repeated. With <c>shift</c> 1 it reads its source as if that had been doubled.
    /// </summary>
    internal readonly struct BlurKernel(
        View<float> source,
        int sourcePitch,
        View<float> result,
        ZoneGrid grid,
        int shift,
        Mask mask,
        int planeMask
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T column = T.Index + x;
            T scale = shift == 1 ? 0.5f : 1f;
            T left = T.Floor(T.Max(column - 1f, 0f) * scale);
            T middle = T.Floor(column * scale);
            T right = T.Floor(T.Min(column + 1f, grid.Columns - 1) * scale);
            for (int plane = 0; planeMask >> plane != 0; plane++)
            {
                if ((planeMask >> plane & 1) == 0)
                    continue;
                T sum = 0f;
                for (int dy = -1; dy <= 1; dy++)
                {
                    int sourceRow = Math.Max(0, Math.Min(y + dy, grid.Rows - 1)) >> shift;
                    int row = plane * sourcePitch + sourceRow * (grid.Columns >> shift);
                    T sides = T.Gather(source, row, left) + T.Gather(source, row, right);
                    sum = T.MulAdd(sides, dy == 0 ? mask.Beside : mask.Corner, sum);
                    sum = T.MulAdd(T.Gather(source, row, middle), dy == 0 ? mask.Centre : mask.Above, sum);
                }

                T.Store(result, plane * grid.Count + y * grid.Columns + x, sum);
            }
        }
    }
}
