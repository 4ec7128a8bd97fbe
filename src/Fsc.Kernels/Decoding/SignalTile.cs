namespace Fsc.Kernels;

/// <summary>A piece of two consecutive rows of signal, on its way through a CPU's nearest cache.</summary>
/// <remarks>
/// Reading, the curve and packing are three short loops. As one, they would spill registers, and their chains of
/// dependent instructions would be too long for the processor to overlap.
/// </remarks>
internal readonly unsafe struct SignalTile(float* values, int left) : ISignalSink
{
    /// <summary>The columns of a tile, which are a whole number of pairs of the widest vectors.</summary>
    public const int Width = 384;

    public const int Floats = 2 * RowPitch;

    // The extra cache line keeps the colours from falling into the same cache sets.
    private const int ColourPitch = Width + PinnedBytes.Alignment / sizeof(float);
    private const int RowPitch = 3 * ColourPitch;

    [MethodImpl(AggressiveInlining)]
    public void Take<T>(int x, int row, in Rgb<T> signal)
        where T : struct, ILanes<T> => signal.Store(new(RowOf(row) + (x - left), RowPitch), 0, ColourPitch);

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Read<T, TReader>(in TReader reader, int right, int y)
        where T : struct, ILanes<T>
        where TReader : struct, ISignalReader => Unsafe.AsRef(in reader).Read<T, SignalTile>(left, right, y, this);

    /// <summary>Turns a row of the tile into codes, and stores those in that row of a picture.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Store<T, TCurve>(in TCurve shared, in Picture picture, int right, int row)
        where T : struct, ILanes<T>
        where TCurve : struct, ISignalCurve
    {
        ref TCurve curve = ref Unsafe.AsRef(in shared);
        PowerCurve.InLanes<T> power = curve.Power<T>();
        float* start = RowOf(row);
        int count = right - left;
        for (float* place = start; place < start + count; place += T.Count)
        {
            var colours = new View<float>(place, RowPitch);
            curve.ToCodes(Rgb<T>.Load(colours, 0, ColourPitch), power).Store(colours, 0, ColourPitch);
        }

        ushort* codes = picture.Codes.Host + row * picture.Stride + left;
        for (int colour = 0; colour < 3; colour++)
            TileCodes.Pack<T>(start + colour * ColourPitch, codes + colour * picture.PlaneSize, count);
    }

    [MethodImpl(AggressiveInlining)]
    private float* RowOf(int row) => values + (row & 1) * RowPitch;
}
