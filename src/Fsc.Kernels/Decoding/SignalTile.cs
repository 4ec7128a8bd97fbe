namespace Fsc.Kernels;

/// <summary>A piece of a row of signal, on its way through a CPU's nearest cache.</summary>
/// <remarks>
/// Reading and the curve are two short loops. As one, they would spill registers, and their chains of
/// dependent instructions would be too long for the processor to overlap.
/// </remarks>
internal readonly unsafe struct SignalTile(float* values, int left) : ISignalSink
{
    /// <summary>The columns of a tile: half a 1080p row, and a whole number of pairs of the widest vectors.</summary>
    public const int Width = 960;

    public const int Floats = 3 * ColourPitch;

    // The extra cache line keeps the colours from falling into the same cache sets.
    private const int ColourPitch = Width + PinnedBytes.Alignment / sizeof(float);

    // Where column 0 of the picture would lie.
    private readonly float* origin = values - left;

    [MethodImpl(AggressiveInlining)]
    public void Take<T>(int x, int row, in Rgb<T> signal)
        where T : struct, ILanes<T> => signal.Store(new(origin + x, Floats), 0, ColourPitch);

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Read<T, TReader>(in TReader reader, int right, int y)
        where T : struct, ILanes<T>
        where TReader : struct, ISignalReader => Unsafe.AsRef(in reader).Read<T, SignalTile>(left, right, y, this);

    /// <summary>Turns the signal into codes, and stores those in a row of a picture.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Store<T, TCurve>(in TCurve shared, in Picture picture, int right, int row)
        where T : struct, ILanes<T>
        where TCurve : struct, ISignalCurve
    {
        ref TCurve curve = ref Unsafe.AsRef(in shared);
        int count = right - left;
        if (curve is PlainPower plain)
        {
            // Its colours are independent, and one at a time leaves registers for the curve's constants.
            PowerCurve.InLanes<T> power = plain.Rounding<T>();
            ushort* codes = picture.Codes.Host + row * picture.Stride + left;
            for (int colour = 0; colour < 3; colour++)
                TileCodes.StoreWords(power, values + colour * ColourPitch, codes + colour * picture.PlaneSize, count);
            return;
        }

        for (int x = left; x < right; x += T.Count)
            picture.StoreCodes(x, row, curve.ToCodes(Rgb<T>.Load(new(origin + x, Floats), 0, ColourPitch)));
    }
}
