namespace Fsc.Kernels;

/// <summary>
/// A weighted copy of a plane, read so many pixels to the right of the pixel that it is added to, and down.
/// </summary>
internal readonly record struct Tap(int Plane, int Right, int Down, double Weight)
{
    /// <summary>Taps along a row, <paramref name="spacing"/> pixels apart, whose weights sum to 1.</summary>
    /// <remarks>Sigma is in pixels, and <paramref name="reach"/> taps lie on either side of the middle one.</remarks>
    public static Tap[] Gaussian(double sigma, int reach, int spacing = 1)
    {
        double[] weights =
        [
            .. Enumerable.Range(-reach, 2 * reach + 1).Select(i => Math.Exp(-0.5 * Math.Pow(i * spacing / sigma, 2))),
        ];
        double sum = weights.Sum();
        return [.. weights.Select((weight, i) => new Tap(0, (i - reach) * spacing, 0, weight / sum))];
    }

    /// <summary>A row's taps, turned to run down a column.</summary>
    public static Tap[] Transposed(Tap[] taps) => [.. taps.Select(tap => tap with { Right = 0, Down = tap.Right })];

    /// <summary>A weighted sum of a pixel's three planes.</summary>
    public static Tap[] Mixing(Triple weights) =>
        [new(0, 0, 0, weights.X), new(1, 0, 0, weights.Y), new(2, 0, 0, weights.Z)];
}

/// <summary>
/// Sums of shifted planes, with the edges repeated. Retinal integration, colour matrices and blurs are all such sums.
/// </summary>
/// <remarks>
/// It can hold several lists of taps, so that a kernel can choose one without the host waiting for its answer.
/// </remarks>
internal sealed class TapList
{
    // A tap this light cannot change a float sum of light, so it is dropped.
    private const double NegligibleWeight = 1e-9;

    // Each tap has three offsets: its plane, its pixels to the right, and its pixels down.
    private const int OffsetsPerTap = 3;
    private const int RightAt = 1;
    private const int DownAt = 2;

    private readonly Engine engine;
    private readonly int width;
    private readonly int height;
    private readonly View<int> starts;
    private readonly View<int> offsets;
    private readonly View<int> firstList;
    private readonly View<float> weights;

    public TapList(Workspace memory, int width, int height, params IEnumerable<IEnumerable<Tap>> lists)
    {
        engine = memory.Engine;
        this.width = width;
        this.height = height;
        List<Tap> taps = [];
        List<int> bounds = [0];
        foreach (IEnumerable<Tap> list in lists)
        {
            taps.AddRange(Merged(list));
            bounds.Add(taps.Count);
        }

        starts = memory.Upload<int>(bounds.ToArray());
        offsets = memory.Upload<int>([.. taps.SelectMany(tap => (int[])[tap.Plane, tap.Right, tap.Down])]);
        weights = memory.Upload<float>([.. taps.Select(tap => (float)tap.Weight)]);
        firstList = memory.Allocate<int>(1);
    }

    /// <summary>
    /// Sets each plane of the result to itself times <paramref name="keep"/>, plus the taps times
    /// <paramref name="gain"/>.
    /// </summary>
    /// <param name="source">The planes to read. For the result's plane n, each tap's plane is n further on.</param>
    /// <param name="result">The planes to write, which are not the source's.</param>
    /// <param name="planes">How many to write.</param>
    /// <param name="keep">0 to replace the result, 1 to add to it.</param>
    /// <param name="gain">A factor on every weight.</param>
    /// <param name="choice">Holds the number of the list, where it is not the first.</param>
    public void Apply(
        View<float> source,
        View<float> result,
        int planes = 1,
        int keep = 0,
        float gain = 1,
        View<int>? choice = null
    ) =>
        engine.Sweep(
            new SumKernel(this, Whole(source), Whole(result), choice ?? firstList, keep, gain),
            width,
            planes * height
        );

    /// <summary>Writes row y of three planes, on the calling thread. No tap may read another row.</summary>
    public void ApplyToRow<T>(in FloatPlanes source, in FloatPlanes result, int y, View<int>? choice = null)
        where T : struct, ILanes<T>
    {
        var kernel = new SumKernel(this, source, result, choice ?? firstList, keep: 0, gain: 1);
        for (int row = y; row < 3 * height; row += height)
            KernelLoop.RunWithTail<T, SumKernel>(kernel, 0, width, row, row + 1);
    }

    private FloatPlanes Whole(View<float> planes) => FloatPlanes.Whole(planes, width, height);

    /// <summary>Merges the taps that read the same pixels, as all past an edge do. At least one tap is left.</summary>
    private IEnumerable<Tap> Merged(IEnumerable<Tap> taps)
    {
        return taps.GroupBy(Position, (position, same) => position with { Weight = same.Sum(tap => tap.Weight) })
            .Where(tap => Math.Abs(tap.Weight) > NegligibleWeight)
            .DefaultIfEmpty();

        Tap Position(Tap tap) =>
            new(tap.Plane, Math.Clamp(tap.Right, -width, width), Math.Clamp(tap.Down, -height, height), Weight: 0);
    }

    /// <summary>Runs over the rows of all the result's planes, one plane below the other.</summary>
    internal readonly struct SumKernel(
        TapList list,
        FloatPlanes source,
        FloatPlanes result,
        View<int> choice,
        int keep,
        float gain
    ) : IRowKernel
    {
        private readonly View<int> starts = list.starts;
        private readonly View<int> offsets = list.offsets;
        private readonly View<float> weights = list.weights;
        private readonly int width = list.width;
        private readonly int height = list.height;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int left, int right, int y)
            where T : struct, ILanes<T>
        {
            int start = T.Read(starts, T.Read(choice, 0));
            int end = T.Read(starts, T.Read(choice, 0) + 1);
            int plane = y / height;
            int row = y - plane * height;
            int output = result.RowStart(plane, row);
            View<float> values = source.Values;
            View<float> sums = result.Values;

            // A single lane keeps its sum in a register.
            if (T.Count == 1)
            {
                for (int x = left; x < right; x++)
                {
                    T sum = keep == 0 ? 0f : T.Load(sums, output + x);
                    for (int tap = start; tap < end; tap++)
                    {
                        sum = T.MulAdd(
                            Sample<T>(RowOf<T>(tap, plane, row), x + ShiftOf<T>(tap)),
                            WeightOf<T>(tap),
                            sum
                        );
                    }
                    T.Store(sums, output + x, sum);
                }

                return;
            }

            // Vectors do better to add one tap at a time to the whole row, in the cache.
            for (int tap = start; tap < end; tap++)
            {
                int rowStart = RowOf<T>(tap, plane, row);
                int shift = ShiftOf<T>(tap);
                T weight = WeightOf<T>(tap);
                bool adds = tap > start || keep != 0;
                uint placesInside = (uint)(width - T.Count);
                for (int x = left; x < right; x += T.Count)
                {
                    T sample =
                        (uint)(x + shift) <= placesInside
                            ? T.Load(values, rowStart + x + shift)
                            : Sample<T>(rowStart, x + shift);
                    T.Store(sums, output + x, T.MulAdd(sample, weight, adds ? T.Load(sums, output + x) : 0f));
                }
            }
        }

        [MethodImpl(AggressiveInlining)]
        private int RowOf<T>(int tap, int plane, int row)
            where T : struct, ILanes<T>
        {
            int sourceRow = Math.Max(0, Math.Min(row + T.Read(offsets, OffsetsPerTap * tap + DownAt), height - 1));
            return source.RowStart(plane + T.Read(offsets, OffsetsPerTap * tap), sourceRow);
        }

        [MethodImpl(AggressiveInlining)]
        private int ShiftOf<T>(int tap)
            where T : struct, ILanes<T> => T.Read(offsets, OffsetsPerTap * tap + RightAt);

        [MethodImpl(AggressiveInlining)]
        private T WeightOf<T>(int tap)
            where T : struct, ILanes<T> => T.Read(weights, tap) * gain;

        /// <summary>Reads from column x on, with the row's ends repeated.</summary>
        [MethodImpl(AggressiveInlining)]
        private T Sample<T>(int rowStart, int x)
            where T : struct, ILanes<T> => T.Gather(source.Values, rowStart, T.Min(T.Max(T.Index + x, 0f), width - 1));
    }
}
