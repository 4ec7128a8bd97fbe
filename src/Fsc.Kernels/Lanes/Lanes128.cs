using System.Runtime.Intrinsics;

namespace Fsc.Kernels;

/// <summary>Four floats in an SSE or Arm NEON register.</summary>
internal readonly unsafe struct Lanes128 : IHostLanes<Lanes128>
{
#pragma warning disable CS0649 // Set by bit cast, which costs the JIT fewer temporaries than a constructor.
    private readonly Vector128<float> v;
#pragma warning restore CS0649

    public static int Count { [MethodImpl(AggressiveInlining)] get => 4; }

    public static Lanes128 Index { [MethodImpl(AggressiveInlining)] get => Of(Vector128<float>.Indices); }

    [MethodImpl(AggressiveInlining)] public static implicit operator Lanes128(float value) => Unsafe.BitCast<Vector128<float>, Lanes128>(Vector128.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator +(Lanes128 a, Lanes128 b) => Unsafe.BitCast<Vector128<float>, Lanes128>(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator -(Lanes128 a, Lanes128 b) => Unsafe.BitCast<Vector128<float>, Lanes128>(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator *(Lanes128 a, Lanes128 b) => Unsafe.BitCast<Vector128<float>, Lanes128>(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator /(Lanes128 a, Lanes128 b) => Unsafe.BitCast<Vector128<float>, Lanes128>(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator -(Lanes128 a) => Unsafe.BitCast<Vector128<float>, Lanes128>(-a.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 MulAdd(Lanes128 a, Lanes128 b, Lanes128 c) => Unsafe.BitCast<Vector128<float>, Lanes128>(Vector128.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 MulAdd(Lanes128 a, Lanes128 b, float* addend) => Unsafe.BitCast<Vector128<float>, Lanes128>(Vector128.MultiplyAddEstimate(a.v, b.v, Vector128.Load(addend)));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Min(Lanes128 a, Lanes128 b) => Unsafe.BitCast<Vector128<float>, Lanes128>(Vector128.MinNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Max(Lanes128 a, Lanes128 b) => Unsafe.BitCast<Vector128<float>, Lanes128>(Vector128.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 AtLeast(Lanes128 a, Lanes128 floor) => Unsafe.BitCast<Vector128<int>, Lanes128>(Vector128.Max(a.v.AsInt32(), floor.v.AsInt32()));
    [MethodImpl(AggressiveInlining)] public static Lanes128 AtMost(Lanes128 a, Lanes128 ceiling) => Unsafe.BitCast<Vector128<int>, Lanes128>(Vector128.Min(a.v.AsInt32(), ceiling.v.AsInt32()));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Abs(Lanes128 a) => Unsafe.BitCast<Vector128<float>, Lanes128>(Vector128.Abs(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Sqrt(Lanes128 a) => Unsafe.BitCast<Vector128<float>, Lanes128>(Vector128.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Floor(Lanes128 a) => Of(Vector128.Floor(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 IfLess(Lanes128 a, Lanes128 b, Lanes128 then, Lanes128 otherwise) => Unsafe.BitCast<Vector128<float>, Lanes128>(Vector128.ConditionalSelect(Vector128.LessThan(a.v, b.v), then.v, otherwise.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Mantissa(Lanes128 a) => Of((a.v & Vector128.Create(FloatBits.MantissaMask).AsSingle()) | Vector128<float>.One);
    [MethodImpl(AggressiveInlining)] public static Lanes128 Exponent(Lanes128 a) => Of((a.v.AsInt32() >>> FloatBits.MantissaBits) - Vector128.Create(FloatBits.ExponentBias));
    [MethodImpl(AggressiveInlining)] public static Lanes128 PowerOfTwo(Lanes128 n) => Of(((Whole(n) + Vector128.Create(FloatBits.ExponentBias)) << FloatBits.MantissaBits).AsSingle());
    [MethodImpl(AggressiveInlining)] public static float First(Lanes128 a) => a.v.ToScalar();
    [MethodImpl(AggressiveInlining)] static int ILanes<Lanes128>.FirstWhole(Lanes128 a) => float.ConvertToIntegerNative<int>(a.v.ToScalar());
    [MethodImpl(AggressiveInlining)] static float ILanes<Lanes128>.Total(Lanes128 a) => Vector128.Sum(a.v);

    [MethodImpl(AggressiveInlining)] public static Lanes128 Load(float* source) => Unsafe.BitCast<Vector128<float>, Lanes128>(Vector128.Load(source));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Load(ushort* source) => Of(LoadWords(source));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Load(in View<float> view, int index) => Unsafe.BitCast<Vector128<float>, Lanes128>(Vector128.Load(view.Host + index));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Load(in View<ushort> view, int index) => Load(view.Host + index);
    [MethodImpl(AggressiveInlining)] public static Lanes128 Load(in View<byte> view, int index) => Of(Widen(Unsafe.ReadUnaligned<uint>(view.Host + index)));
    [MethodImpl(AggressiveInlining)] public static Lanes128 LoadNear(in View<byte> view, int index, Lanes128 offset) => Of(Vector128.ShuffleNative(Load(view, index).v, Whole(offset)));
    [MethodImpl(AggressiveInlining)] public static Lanes128 LoadNear(in View<ushort> view, int index, Lanes128 offset) => Of(Vector128.ShuffleNative(Load(view, index).v, Whole(offset)));
    [MethodImpl(AggressiveInlining)] public static Lanes128 LoadGreaterOfPairs(in View<byte> view, int index) => GreaterHalf(LoadWords((ushort*)(view.Host + index)), 8);
    [MethodImpl(AggressiveInlining)] public static Lanes128 LoadGreaterOfPairs(in View<ushort> view, int index) => GreaterHalf(Vector128.Load((int*)(view.Host + index)), 16);
    [MethodImpl(AggressiveInlining)] public static Lanes128 LoadLesserOfPairs(in View<byte> view, int index) => LesserHalf(LoadWords((ushort*)(view.Host + index)), 8);
    [MethodImpl(AggressiveInlining)] public static Lanes128 LoadLesserOfPairs(in View<ushort> view, int index) => LesserHalf(Vector128.Load((int*)(view.Host + index)), 16);
    [MethodImpl(AggressiveInlining)] static Lanes128 ILanes<Lanes128>.LoadPairs(in View<byte> view, int index, out Lanes128 second) => Halves(LoadWords((ushort*)(view.Host + index)), 8, out second);
    [MethodImpl(AggressiveInlining)] static Lanes128 ILanes<Lanes128>.LoadPairs(in View<ushort> view, int index, out Lanes128 second) => Halves(Vector128.Load((int*)(view.Host + index)), 16, out second);
    [MethodImpl(AggressiveInlining)] static Lanes128 ILanes<Lanes128>.Shuffle(Lanes128 values, Lanes128 lanes) => Of(Vector128.ShuffleNative(values.v, Whole(lanes)));
    [MethodImpl(AggressiveInlining)] public static float Read(in View<float> view, int index) => view.Host[index];
    [MethodImpl(AggressiveInlining)] public static int Read(in View<int> view, int index) => view.Host[index];

    [MethodImpl(AggressiveInlining)] public static void Write(in View<int> view, int index, int value) => view.Host[index] = value;
    [MethodImpl(AggressiveInlining)] public static void Store(float* destination, Lanes128 value) => value.v.Store(destination);
    [MethodImpl(AggressiveInlining)] public static void Store(in View<float> view, int index, Lanes128 value) => value.v.Store(view.Host + index);
    [MethodImpl(AggressiveInlining)] public static void Store(in View<ushort> view, int index, Lanes128 value) => Unsafe.WriteUnaligned(view.Host + index, Words(value).AsUInt64().ToScalar());
    [MethodImpl(AggressiveInlining)] public static void Store(in View<byte> view, int index, Lanes128 value) => Unsafe.WriteUnaligned(view.Host + index, Bytes(value).AsUInt32().ToScalar());

    [MethodImpl(AggressiveInlining)] static void ILanes<Lanes128>.StoreTwo(in View<ushort> view, Lanes128 a, Lanes128 b) => Words(a, b).Store(view.Host);
    [MethodImpl(AggressiveInlining)] static void ILanes<Lanes128>.StoreFour(in View<byte> view, Lanes128 a, Lanes128 b, Lanes128 c, Lanes128 d) => Vector128.Narrow(Words(a, b), Words(c, d)).Store(view.Host);
    [MethodImpl(AggressiveInlining)] static Lanes128 ILanes<Lanes128>.LoadSumOfPairs(in View<byte> view, int index) => Halves(LoadWords((ushort*)(view.Host + index)), 8, out Lanes128 second) + second;

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 OctaveGain(in View<float> table, Lanes128 a)
    {
        Vector128<ulong> octaves = ((a.v.AsInt32() >>> FloatBits.MantissaBits) & Vector128.Create(OctaveTable.OctaveMask)).AsUInt64();
        return FourFrom(table.Host, octaves[0], octaves[1]);
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Gather(in View<float> view, int index, Lanes128 offset) =>
        FourFrom(view.Host + index, Whole(offset).AsUInt64()[0], Whole(offset).AsUInt64()[1]);

    [MethodImpl(AggressiveInlining)]
    static Lanes128 ILanes<Lanes128>.Unzip(Lanes128 lower, Lanes128 upper, out Lanes128 odd)
    {
        odd = Of(Vector128.Narrow(lower.v.AsUInt64() >>> 32, upper.v.AsUInt64() >>> 32).AsSingle());
        return Of(Vector128.Narrow(lower.v.AsUInt64(), upper.v.AsUInt64()).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static Rgb<Lanes128> LoadInterleaved(in View<byte> view, int index, int pixelBytes, out Lanes128 fourth)
    {
        Vector128<int> pixels = pixelBytes == 4 ? Vector128.Load((int*)(view.Host + index)) : PadTriples(view.Host + index);
        Vector128<int> low = Vector128.Create(255);
        fourth = Of(pixels >>> 24);
        return new(Of(pixels & low), Of((pixels >>> 8) & low), Of((pixels >>> 16) & low));
    }

    /// <summary>Three-byte pixels as one integer each. Two overlapping loads keep within the twelve bytes.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector128<int> PadTriples(byte* source)
    {
        Vector128<byte> halves = Vector128.Create(Unsafe.ReadUnaligned<ulong>(source), Unsafe.ReadUnaligned<ulong>(source + 4)).AsByte();
        return Vector128.Shuffle(halves, Vector128.Create((byte)0, 1, 2, 0, 3, 4, 5, 0, 10, 11, 12, 0, 13, 14, 15, 0)).AsInt32();
    }

    [MethodImpl(AggressiveInlining)] private static Lanes128 Of(Vector128<float> floats) => Unsafe.BitCast<Vector128<float>, Lanes128>(floats);
    [MethodImpl(AggressiveInlining)] private static Lanes128 Of(Vector128<int> integers) => Of(Vector128.ConvertToSingle(integers));
    [MethodImpl(AggressiveInlining)] private static Vector128<int> LoadWords(ushort* source) => Vector128.WidenLower(Vector128.CreateScalarUnsafe(Unsafe.ReadUnaligned<ulong>(source)).AsUInt16()).AsInt32();
    [MethodImpl(AggressiveInlining)] private static Lanes128 GreaterHalf(Vector128<int> pairs, int bits) => Of(Vector128.Max(pairs >>> bits, pairs & Vector128.Create((1 << bits) - 1)));
    [MethodImpl(AggressiveInlining)] private static Lanes128 LesserHalf(Vector128<int> pairs, int bits) => Of(Vector128.Min(pairs >>> bits, pairs & Vector128.Create((1 << bits) - 1)));
    [MethodImpl(AggressiveInlining)] private static Vector128<int> Whole(Lanes128 a) => Vector128.ConvertToInt32Native(a.v);
    [MethodImpl(AggressiveInlining)] private static Vector128<int> Widen(uint bytes) => Vector128.WidenLower(Vector128.WidenLower(Vector128.CreateScalarUnsafe(bytes).AsByte())).AsInt32();

    /// <summary>The offsets come in pairs, which leave a vector faster than four single ones.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Lanes128 FourFrom(float* start, ulong lower, ulong upper) =>
        Of(Vector128.Create(start[(int)lower], start[(long)lower >> 32], start[(int)upper], start[(long)upper >> 32]));

    [MethodImpl(AggressiveInlining)]
    private static Vector128<ushort> Words(Lanes128 a, Lanes128 b) => Vector128.Narrow(Whole(a).AsUInt32(), Whole(b).AsUInt32());

    [MethodImpl(AggressiveInlining)]
    private static Vector128<byte> Words(Lanes128 a) =>
        Vector128.Shuffle(Whole(a).AsByte(), Vector128.Create((byte)0, 1, 4, 5, 8, 9, 12, 13, 0, 0, 0, 0, 0, 0, 0, 0));

    [MethodImpl(AggressiveInlining)]
    private static Vector128<byte> Bytes(Lanes128 a) =>
        Vector128.Shuffle(Whole(a).AsByte(), Vector128.Create((byte)0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0));

    [MethodImpl(AggressiveInlining)]
    private static Lanes128 Halves(Vector128<int> pairs, int bits, out Lanes128 high)
    {
        high = Of(pairs >>> bits);
        return Of(pairs & Vector128.Create((1 << bits) - 1));
    }
}
