namespace Fsc.Kernels;

/// <summary>
/// Takes one pixel for each cell, so that those of a ring lie as far apart as a moving eye goes in a field.
/// </summary>
/// <remarks>The rings' place and size are the same in all zones, and new each time.</remarks>
internal sealed class RingSampler(OptimiserParts parts)
{
    // The R3 sequence (Roberts 2018) covers three dimensions evenly at every length. Its strides are the powers of 1/φ,
    // where φ is the real root of φ⁴ = φ + 1.
    private const double Stride = 0.8191725133961645;

    // The eye's speeds, in picture widths a frame: 18 to 42 pixels at 768 wide.
    private const double SlowestEye = 3 / 128.0;
    private const double FastestEye = 7 / 128.0;

    // The survey has decoded it by now, or else it comes decoded.
    private readonly Picture picture = parts.Context.Pictures.Sample(parts.Context.DetailOfZones).Picture;
    private long taken;

    /// <summary>Planes of cells: each pixel's linear light.</summary>
    public View<float> Targets { get; } = parts.NewCellPlanes(3);

    /// <summary>The side of the pixels' square, in cells. It is at most 1.</summary>
    public float Side { get; private set; }

    /// <summary>
    /// 0 if the rings tile the zones, and 1 if they lie one cell further right and down, across the borders.
    /// </summary>
    public int Shift { get; private set; }

    public void Next()
    {
        taken++;
        Shift = parts.Grid.Fields == 1 ? 0 : (int)(taken % 2);
        CellGrid grid = parts.Grid;
        double speed = double.Lerp(SlowestEye, FastestEye, Uniform(3));
        Side = grid.Fields == 1 ? 1 : (float)Math.Min(1, speed * grid.Cells.Columns / grid.Fields);

        // A smaller square has more room to move within its four cells.
        float room = 2 - Side;
        var kernel = new Kernel(
            parts,
            picture,
            Targets,
            room * (float)Uniform(1),
            room * (float)Uniform(2),
            Side,
            Shift
        );
        parts.Context.Engine.SweepEach(kernel, grid.Cells.Columns, grid.Cells.Rows);
    }

    private double Uniform(int dimension) => (0.5 + taken * Math.Pow(Stride, dimension)) % 1;

    /// <summary>A ring's first pixel lies so many cells across and down from the ring's corner.</summary>
    internal readonly struct Kernel(
        OptimiserParts parts,
        Picture picture,
        View<float> targets,
        float across,
        float down,
        float side,
        int shift
    ) : IRowKernel
    {
        private readonly View<int> places = parts.Survey.Places;
        private readonly int size = parts.Grid.Size;
        private readonly int columns = parts.Grid.Cells.Columns;
        private readonly float cellWidth = (float)picture.Width / parts.Grid.Cells.Columns;
        private readonly float cellHeight = (float)picture.Height / parts.Grid.Cells.Rows;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int left, int right, int y)
            where T : struct, ILanes<T>
        {
            int row = PixelOf<T>(y, down, cellHeight, picture.Height);
            int start = T.Read(places, columns + y);
            for (int x = left; x < right; x++)
            {
                picture
                    .Load<T>(PixelOf<T>(x, across, cellWidth, picture.Width), row)
                    .Store(targets, start + T.Read(places, x), size);
            }
        }

        [MethodImpl(AggressiveInlining)]
        private int PixelOf<T>(int cell, float offset, float cellSize, int pixels)
            where T : struct, ILanes<T> =>
            Math.Max(
                0,
                Math.Min(
                    (int)
                        T.First(
                            (T.MulAdd((cell + shift) & 1, side, offset) + (((cell + shift) & ~1) - shift)) * cellSize
                        ),
                    pixels - 1
                )
            );
    }
}
