namespace Fsc.Kernels;

/// <summary>
/// The target picture: three planes of linear light from 0 to 1, each value stored as its square root in 16 bits.
/// </summary>
/// <remarks>
/// Every input format is decoded to this once, so no later pass knows about formats. It takes half the memory traffic
/// of floats, and a step is under one code of a 16-bit panel over all but the darkest levels.
/// </remarks>
internal readonly struct Picture
{
    public const float TopCode = ushort.MaxValue;

    /// <summary>The codes in a 64-byte cache line, which are also two of the widest vectors.</summary>
    private const int RowAlignment = 32;

    /// <summary>
    /// The codes as (channel, row, column). Rows are <see cref="Stride"/> apart, and channels <see cref="PlaneSize"/>.
    /// </summary>
    public readonly View<ushort> Codes;

    public readonly int Width;
    public readonly int Height;
    public readonly int Stride;
    public readonly int PlaneSize;

    public Picture(Workspace memory, int width, int height)
    {
        Width = width;
        Height = height;
        Stride = Padded(width);
        PlaneSize = Stride * height;
        Codes = memory.Allocate<ushort>(3L * PlaneSize);
    }

    private Picture(in Picture whole, int left, int top, int width, int height)
    {
        Codes = whole.Codes.Slice(top * whole.Stride + left);
        Width = width;
        Height = height;
        Stride = whole.Stride;
        PlaneSize = whole.PlaneSize;
    }

    private Picture(View<ushort> codes, int width, int height, int planeSize)
    {
        Codes = codes;
        Width = width;
        Height = height;
        Stride = Padded(width);
        PlaneSize = planeSize;
    }

    /// <summary>A row length that holds whole vectors and whole cache lines.</summary>
    public static int Padded(int width) => (width + RowAlignment - 1) & -RowAlignment;

    [MethodImpl(AggressiveInlining)]
    public static T ToLinear<T>(T code)
        where T : struct, ILanes<T> => code * code * (1 / (TopCode * TopCode));

    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> ToLinear<T>(in Rgb<T> codes)
        where T : struct, ILanes<T> => new(ToLinear(codes.R), ToLinear(codes.G), ToLinear(codes.B));

    /// <summary>The code of a linear light, plus 0.5 so that a truncating store rounds to nearest.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T ToCode<T>(T light)
        where T : struct, ILanes<T> => T.MulAdd(T.Sqrt(LaneMath.Clamp(light)), TopCode, 0.5f);

    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> ToCodes<T>(in Rgb<T> light)
        where T : struct, ILanes<T> => new(ToCode(light.R), ToCode(light.G), ToCode(light.B));

    /// <summary>A picture of this size of which only a band of rows exists, in a CPU thread's scratch memory.</summary>
    /// <remarks>
    /// The view starts before the scratch memory, so that rows keep their numbers in the whole picture.
    /// </remarks>
    public unsafe Picture Band(ushort* scratch, int top, int rows) =>
        new(new View<ushort>(scratch - top * Stride, (top + 3 * rows) * Stride), Width, Height, rows * Stride);

    public Picture Crop(int left, int top, int width, int height) => new(this, left, top, width, height);

    [MethodImpl(AggressiveInlining)]
    public T Load<T>(int channel, int x, int y)
        where T : struct, ILanes<T> => ToLinear(T.Load(Codes, channel * PlaneSize + y * Stride + x));

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Load<T>(int x, int y)
        where T : struct, ILanes<T> => new(Load<T>(0, x, y), Load<T>(1, x, y), Load<T>(2, x, y));

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> LoadCodes<T>(int x, int y)
        where T : struct, ILanes<T>
    {
        int index = y * Stride + x;
        return new(T.Load(Codes, index), T.Load(Codes, index + PlaneSize), T.Load(Codes, index + 2 * PlaneSize));
    }

    [MethodImpl(AggressiveInlining)]
    public void StoreCodes<T>(int x, int y, in Rgb<T> codes)
        where T : struct, ILanes<T>
    {
        int index = y * Stride + x;
        T.Store(Codes, index, codes.R);
        T.Store(Codes, index + PlaneSize, codes.G);
        T.Store(Codes, index + 2 * PlaneSize, codes.B);
    }
}
