using System.Numerics;

namespace Fsc.Kernels;

/// <summary>Reads every pixel, and keeps each cell's mean level and its five most extreme pixels.</summary>
/// <remarks>
/// The colours that a set of lights can mix are convex, so a cell's worst pixel is among its outermost ones: the
/// brightest, and the most and the least red and blue against green. Scores and levels are in square roots of light.
/// </remarks>
internal sealed class CellSurvey
{
    public const int Extremes = 5;

    // The extremes in their order. Red and blue are measured against green.
    private const int Brightest = 0;
    private const int MostRed = 1;
    private const int MostBlue = 2;
    private const int LeastRed = 3;
    private const int LeastBlue = 4;

    // Each column of a cell is reduced to a key for each extreme, and then the sum of its codes.
    private const int Sum = Extremes;
    private const int Totals = Sum + 1;

    private readonly PixelEngine engine;
    private readonly LazyPicture picture;
    private readonly PsfLattice lattice;
    private readonly CellGrid grid;
    private readonly View<int> columnBounds;
    private readonly View<int> rowBounds;
    private readonly View<float> totals;
    private readonly View<float> levels;
    private readonly int columnBits;
    private readonly int rowBits;
    private readonly LumaLevel[] luma;

    public CellSurvey(MethodContext context, PsfLattice lattice, CellGrid grid)
    {
        Workspace memory = context.Memory;
        engine = PixelEngine.Of(memory.Engine);
        picture = context.Pictures.Extremes(context.DetailOfZones);
        this.lattice = lattice;
        this.grid = grid;
        (int columns, int rows) = grid.Cells;
        columnBounds = Bounds(memory, columns, Picture.Width, out columnBits);
        rowBounds = Bounds(memory, rows, Picture.Height, out rowBits);
        totals = memory.Allocate<float>((long)Totals * rows * Picture.Stride);
        levels = lattice.NewRows(2 * grid.CellsInZone);
        luma = [new(memory, columns, rows, FieldShifts.BlocksIn(2 * columns), FieldShifts.BlocksIn(2 * rows))];
        Colours = lattice.NewRows(3 * Extremes * grid.CellsInZone);
        Offsets = lattice.NewRows(2 * Extremes * grid.CellsInZone);
        Surrounds = lattice.NewRows(2);
        Places = memory.Upload<int>([
            .. Enumerable.Range(0, columns).Select(x => x % grid.Phases * grid.Pitch + x / grid.Phases),
            .. Enumerable
                .Range(0, rows)
                .Select(y => grid.IndexOf(y / grid.Phases * grid.Zones.Columns, y % grid.Phases * grid.Phases)),
        ]);
    }

    /// <summary>The picture that is surveyed. It may be of half the panel's size.</summary>
    public Picture Picture => picture.Picture;

    /// <summary>A term for each column of cells, and then one for each row. Their sum is a cell's index.</summary>
    public View<int> Places { get; }

    /// <summary>Planes of cells: each extreme pixel's linear light.</summary>
    public View<float> Colours { get; }

    /// <summary>Planes of cells: how far each lies to the right of its cell's centre, and below it, in cells.</summary>
    public View<float> Offsets { get; }

    /// <summary>
    /// Two planes of zones: the mean level of what each lights, which is 0 only where all of that is black; and how
    /// much the levels there have changed since the last frame.
    /// </summary>
    public View<float> Surrounds { get; }

    /// <summary>The cells' levels in this frame and the last, as a pyramid of one level.</summary>
    public IReadOnlyList<LumaLevel> Luma => luma;

    /// <summary>Surveys the current frame.</summary>
    public void Take()
    {
        luma[0] = luma[0].Swapped();
        engine.ReduceStrips(
            new ColumnKernel(this),
            new CellKernel(this),
            Picture,
            rowBounds,
            grid.Cells.Columns,
            picture.TakePending()
        );
        lattice.Backward(levels, Surrounds, 2);
    }

    /// <summary>Each cell's first pixel and the one after its last, and the bits that tell its pixels apart.</summary>
    private static View<int> Bounds(Workspace memory, int cells, int pixels, out int bits)
    {
        (int Start, int End)[] extents = [.. Enumerable.Range(0, cells).Select(i => ZoneGrid.Extent(i, cells, pixels))];
        bits = BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)extents.Max(cell => cell.End - cell.Start)));
        return memory.Upload<int>([.. extents.SelectMany(cell => (int[])[cell.Start, cell.End])]);
    }

    /// <summary>Reduces each column of pixels in one row of cells to its keys and sums.</summary>
    /// <remarks>
    /// A key is a whole number with a pixel's score in its upper bits and its place in the lower ones, so a plain
    /// maximum finds both. Scores are under 2¹⁷, and are scaled to leave a key within a float's 24 bits.
    /// </remarks>
    internal readonly struct ColumnKernel(CellSurvey survey) : IKernel
    {
        private const int SignificandBits = 24;
        private const int ScoreBits = 17;

        /// <summary>Further from zero than any key, so a search for an extreme can start from it.</summary>
        private const float BeyondKeys = 1e9f;

        /// <summary>Brightness is the largest colour plus this share of the sum, so that white outranks red.</summary>
        private const float SumWeight = 0.25f;

        private readonly Picture picture = survey.picture.Picture;
        private readonly View<int> rowBounds = survey.rowBounds;
        private readonly View<float> totals = survey.totals;
        private readonly float placesInRow = 1 << survey.columnBits;
        private readonly float places = 1 << (survey.columnBits + survey.rowBits);
        private readonly float scale = MathF.ScaleB(
            1,
            SignificandBits - ScoreBits - survey.columnBits - survey.rowBits
        );

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T column = T.Index + x;
            T place = column - T.Floor(column / placesInRow) * placesInRow;
            T sum = 0f;
            T brightest = -BeyondKeys;
            T mostRed = -BeyondKeys;
            T mostBlue = -BeyondKeys;
            T leastRed = BeyondKeys;
            T leastBlue = BeyondKeys;
            for (int row = T.Read(rowBounds, 2 * y), end = T.Read(rowBounds, 2 * y + 1); row < end; row++)
            {
                Rgb<T> codes = picture.LoadCodes<T>(x, row);
                T red = Key(codes.R - codes.G, place);
                T blue = Key(codes.B - codes.G, place);
                brightest = T.Max(brightest, Key(T.MulAdd(codes.Sum(), SumWeight, codes.Largest()), place));
                mostRed = T.Max(mostRed, red);
                mostBlue = T.Max(mostBlue, blue);
                leastRed = T.Min(leastRed, red);
                leastBlue = T.Min(leastBlue, blue);
                sum += codes.Sum();
                place += placesInRow;
            }

            int at = y * Totals * picture.Stride + x;
            T.Store(totals, at + Brightest * picture.Stride, brightest);
            T.Store(totals, at + MostRed * picture.Stride, mostRed);
            T.Store(totals, at + MostBlue * picture.Stride, mostBlue);
            T.Store(totals, at + LeastRed * picture.Stride, leastRed);
            T.Store(totals, at + LeastBlue * picture.Stride, leastBlue);
            T.Store(totals, at + Sum * picture.Stride, sum);
        }

        [MethodImpl(AggressiveInlining)]
        private T Key<T>(T score, T place)
            where T : struct, ILanes<T> => T.MulAdd(T.Floor(score * scale), places, place);
    }

    /// <summary>
    /// Reduces a cell's columns to one set of keys and sums, and fetches the pixels that the keys name.
    /// </summary>
    internal readonly struct CellKernel(CellSurvey survey) : IKernel
    {
        private readonly Picture picture = survey.picture.Picture;
        private readonly View<float> colours = survey.Colours;
        private readonly View<float> offsets = survey.Offsets;
        private readonly View<float> gain = survey.lattice.Gain;
        private readonly View<byte> luma = survey.luma[0].Samples.Slice(survey.luma[0].Newest);
        private readonly int size = survey.grid.Size;
        private readonly float perCell = 1f / survey.grid.CellsInZone;
        private readonly View<int> rowBounds = survey.rowBounds;
        private readonly View<int> columnBounds = survey.columnBounds;
        private readonly View<int> places = survey.Places;
        private readonly View<float> totals = survey.totals;
        private readonly View<float> levels = survey.levels;
        private readonly int columns = survey.grid.Cells.Columns;
        private readonly int columnBits = survey.columnBits;
        private readonly int rowBits = survey.rowBits;
        private readonly float cellsPerColumn = (float)survey.grid.Cells.Columns / survey.picture.Picture.Width;
        private readonly float cellsPerRow = (float)survey.grid.Cells.Rows / survey.picture.Picture.Height;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int left = T.Read(columnBounds, 2 * x);
            int width = T.Read(columnBounds, 2 * x + 1) - left;
            int top = T.Read(rowBounds, 2 * y);
            int height = T.Read(rowBounds, 2 * y + 1) - top;
            int stride = picture.Stride;
            int first = y * Totals * stride + left;

            T brightest = T.Load(totals, first + Brightest * stride);
            T mostRed = T.Load(totals, first + MostRed * stride);
            T mostBlue = T.Load(totals, first + MostBlue * stride);
            T leastRed = T.Load(totals, first + LeastRed * stride);
            T leastBlue = T.Load(totals, first + LeastBlue * stride);
            T sum = T.Load(totals, first + Sum * stride);
            for (int at = first + 1; at < first + width; at++)
            {
                brightest = T.Max(brightest, T.Load(totals, at + Brightest * stride));
                mostRed = T.Max(mostRed, T.Load(totals, at + MostRed * stride));
                mostBlue = T.Max(mostBlue, T.Load(totals, at + MostBlue * stride));
                leastRed = T.Min(leastRed, T.Load(totals, at + LeastRed * stride));
                leastBlue = T.Min(leastBlue, T.Load(totals, at + LeastBlue * stride));
                sum += T.Load(totals, at + Sum * stride);
            }

            int index = T.Read(places, x) + T.Read(places, columns + y);
            T level = sum * (1 / (3 * Picture.TopCode * width * height));
            T weighted = level * perCell * T.Load(gain, index);
            T.Store(levels, index + size, T.Abs(weighted - T.Load(levels, index)));
            T.Store(levels, index, weighted);
            T.Store(luma, y * columns + x, T.MulAdd(level, byte.MaxValue, 0.5f));
            Fetch(Brightest, brightest, index, x, y, left, top);
            Fetch(MostRed, mostRed, index, x, y, left, top);
            Fetch(MostBlue, mostBlue, index, x, y, left, top);
            Fetch(LeastRed, leastRed, index, x, y, left, top);
            Fetch(LeastBlue, leastBlue, index, x, y, left, top);
        }

        [MethodImpl(AggressiveOptimization)]
        private void Fetch<T>(int extreme, T key, int index, int x, int y, int left, int top)
            where T : struct, ILanes<T>
        {
            // The key holds the low bits of the picture's column, and the row counted from the cell's top.
            int bits = (int)T.First(key);
            int column = left + ((bits - left) & ((1 << columnBits) - 1));
            int row = top + ((bits >> columnBits) & ((1 << rowBits) - 1));
            picture.Load<T>(column, row).Store(colours, index + 3 * extreme * size, size);
            T.Store(offsets, index + 2 * extreme * size, T.MulAdd(column + 0.5f, cellsPerColumn, -0.5f - x));
            T.Store(offsets, index + (2 * extreme + 1) * size, T.MulAdd(row + 0.5f, cellsPerRow, -0.5f - y));
        }
    }
}
