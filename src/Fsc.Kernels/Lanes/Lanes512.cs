using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Fsc.Kernels;

/// <summary>Sixteen floats in an AVX-512 register.</summary>
internal readonly unsafe struct Lanes512 : IHostLanes<Lanes512>
{
#pragma warning disable CS0649 // Set by bit cast, which costs the JIT fewer temporaries than a constructor.
    private readonly Vector512<float> v;
#pragma warning restore CS0649

    public static int Count { [MethodImpl(AggressiveInlining)] get => 16; }

    public static Lanes512 Index { [MethodImpl(AggressiveInlining)] get => Of(Vector512<float>.Indices); }

    [MethodImpl(AggressiveInlining)] public static implicit operator Lanes512(float value) => Unsafe.BitCast<Vector512<float>, Lanes512>(Vector512.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator +(Lanes512 a, Lanes512 b) => Unsafe.BitCast<Vector512<float>, Lanes512>(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator -(Lanes512 a, Lanes512 b) => Unsafe.BitCast<Vector512<float>, Lanes512>(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator *(Lanes512 a, Lanes512 b) => Unsafe.BitCast<Vector512<float>, Lanes512>(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator /(Lanes512 a, Lanes512 b) => Unsafe.BitCast<Vector512<float>, Lanes512>(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator -(Lanes512 a) => Unsafe.BitCast<Vector512<float>, Lanes512>(-a.v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 MulAdd(Lanes512 a, Lanes512 b, Lanes512 c) => Unsafe.BitCast<Vector512<float>, Lanes512>(Vector512.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 MulAdd(Lanes512 a, Lanes512 b, float* addend) => Unsafe.BitCast<Vector512<float>, Lanes512>(Vector512.MultiplyAddEstimate(a.v, b.v, Vector512.Load(addend)));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Min(Lanes512 a, Lanes512 b) => Unsafe.BitCast<Vector512<float>, Lanes512>(Vector512.MinNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Max(Lanes512 a, Lanes512 b) => Unsafe.BitCast<Vector512<float>, Lanes512>(Vector512.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 AtLeast(Lanes512 a, Lanes512 floor) => Unsafe.BitCast<Vector512<int>, Lanes512>(Vector512.Max(a.v.AsInt32(), floor.v.AsInt32()));
    [MethodImpl(AggressiveInlining)] public static Lanes512 AtMost(Lanes512 a, Lanes512 ceiling) => Unsafe.BitCast<Vector512<int>, Lanes512>(Vector512.Min(a.v.AsInt32(), ceiling.v.AsInt32()));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Abs(Lanes512 a) => Unsafe.BitCast<Vector512<float>, Lanes512>(Vector512.Abs(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Sqrt(Lanes512 a) => Unsafe.BitCast<Vector512<float>, Lanes512>(Vector512.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Floor(Lanes512 a) => Of(Vector512.Floor(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 IfLess(Lanes512 a, Lanes512 b, Lanes512 then, Lanes512 otherwise) => Unsafe.BitCast<Vector512<float>, Lanes512>(Vector512.ConditionalSelect(Vector512.LessThan(a.v, b.v), then.v, otherwise.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Mantissa(Lanes512 a) => Of(Avx512F.GetMantissa(a.v, 0));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Exponent(Lanes512 a) => Of((a.v.AsInt32() >>> FloatBits.MantissaBits) - Vector512.Create(FloatBits.ExponentBias));
    [MethodImpl(AggressiveInlining)] public static Lanes512 PowerOfTwo(Lanes512 n) => Of(((Whole(n) + Vector512.Create(FloatBits.ExponentBias)) << FloatBits.MantissaBits).AsSingle());
    [MethodImpl(AggressiveInlining)] public static float First(Lanes512 a) => a.v.ToScalar();
    [MethodImpl(AggressiveInlining)] static int ILanes<Lanes512>.FirstWhole(Lanes512 a) => float.ConvertToIntegerNative<int>(a.v.ToScalar());
    [MethodImpl(AggressiveInlining)] static float ILanes<Lanes512>.Total(Lanes512 a) => Vector512.Sum(a.v);
    [MethodImpl(AggressiveInlining)] static Lanes512 ILanes<Lanes512>.LoadSumOfPairs(in View<byte> view, int index) => Of(Avx512F.ConvertToVector512Int32(Avx2.MultiplyAddAdjacent(Vector256.Load(view.Host + index), Vector256<sbyte>.One)));
    [MethodImpl(AggressiveInlining)] static void ILanes<Lanes512>.Prefetch(in View<byte> view, int index) => Sse.Prefetch0(view.Host + index);

    [MethodImpl(AggressiveInlining)] public static Lanes512 Load(float* source) => Unsafe.BitCast<Vector512<float>, Lanes512>(Vector512.Load(source));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Load(ushort* source) => Of(LoadWords(source));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Load(in View<float> view, int index) => Unsafe.BitCast<Vector512<float>, Lanes512>(Vector512.Load(view.Host + index));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Load(in View<ushort> view, int index) => Load(view.Host + index);
    [MethodImpl(AggressiveInlining)] public static Lanes512 Load(in View<byte> view, int index) => Of(Avx512F.ConvertToVector512Int32(Vector128.Load(view.Host + index)));
    [MethodImpl(AggressiveInlining)] public static Lanes512 LoadNear(in View<byte> view, int index, Lanes512 offset) => Of(Avx512F.PermuteVar16x32(Load(view, index).v, Whole(offset)));
    [MethodImpl(AggressiveInlining)] public static Lanes512 LoadNear(in View<ushort> view, int index, Lanes512 offset) => Of(Avx512F.PermuteVar16x32(Load(view, index).v, Whole(offset)));
    [MethodImpl(AggressiveInlining)] public static Lanes512 LoadGreaterOfPairs(in View<byte> view, int index) => GreaterHalf(LoadWords((ushort*)(view.Host + index)), 8);
    [MethodImpl(AggressiveInlining)] public static Lanes512 LoadGreaterOfPairs(in View<ushort> view, int index) => GreaterHalf(Vector512.Load((int*)(view.Host + index)), 16);
    [MethodImpl(AggressiveInlining)] public static Lanes512 LoadLesserOfPairs(in View<byte> view, int index) => LesserHalf(LoadWords((ushort*)(view.Host + index)), 8);
    [MethodImpl(AggressiveInlining)] public static Lanes512 LoadLesserOfPairs(in View<ushort> view, int index) => LesserHalf(Vector512.Load((int*)(view.Host + index)), 16);
    [MethodImpl(AggressiveInlining)] static Lanes512 ILanes<Lanes512>.LoadPairs(in View<byte> view, int index, out Lanes512 second) => Halves(LoadWords((ushort*)(view.Host + index)), 8, out second);
    [MethodImpl(AggressiveInlining)] static Lanes512 ILanes<Lanes512>.LoadPairs(in View<ushort> view, int index, out Lanes512 second) => Halves(Vector512.Load((int*)(view.Host + index)), 16, out second);
    [MethodImpl(AggressiveInlining)] static Lanes512 ILanes<Lanes512>.Shuffle(Lanes512 values, Lanes512 lanes) => Of(Avx512F.PermuteVar16x32(values.v, Whole(lanes)));
    [MethodImpl(AggressiveInlining)] public static float Read(in View<float> view, int index) => view.Host[index];
    [MethodImpl(AggressiveInlining)] public static int Read(in View<int> view, int index) => view.Host[index];

    [MethodImpl(AggressiveInlining)] public static void Write(in View<int> view, int index, int value) => view.Host[index] = value;
    [MethodImpl(AggressiveInlining)] public static void Store(float* destination, Lanes512 value) => value.v.Store(destination);
    [MethodImpl(AggressiveInlining)] public static void Store(in View<float> view, int index, Lanes512 value) => value.v.Store(view.Host + index);
    [MethodImpl(AggressiveInlining)] public static void Store(in View<ushort> view, int index, Lanes512 value) => Avx512F.ConvertToVector256UInt16(Whole(value)).Store(view.Host + index);
    [MethodImpl(AggressiveInlining)] public static void Store(in View<byte> view, int index, Lanes512 value) => Avx512F.ConvertToVector128Byte(Whole(value)).Store(view.Host + index);

    // Packing works within quarters, so the pieces are then put in order.
    [MethodImpl(AggressiveInlining)] static void ILanes<Lanes512>.StoreTwo(in View<ushort> view, Lanes512 a, Lanes512 b) => Avx512F.PermuteVar8x64(Words(a, b).AsInt64(), Vector512.Create(0L, 2, 4, 6, 1, 3, 5, 7)).Store((long*)view.Host);
    [MethodImpl(AggressiveInlining)] static void ILanes<Lanes512>.StoreFour(in View<byte> view, Lanes512 a, Lanes512 b, Lanes512 c, Lanes512 d) => Avx512F.PermuteVar16x32(Avx512BW.PackUnsignedSaturate(Words(a, b), Words(c, d)).AsInt32(), Vector512.Create(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15)).Store((int*)view.Host);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 OctaveGain(in View<float> table, Lanes512 a) =>
        Of(Avx512F.PermuteVar16x32x2(Vector512.Load(table.Host), a.v.AsInt32() >>> FloatBits.MantissaBits, Vector512.Load(table.Host + 16)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Gather(in View<float> view, int index, Lanes512 offset)
    {
        Vector512<int> at = Whole(offset);
        return Of(Vector512.Create(Avx2.GatherVector256(view.Host + index, at.GetLower(), 4), Avx2.GatherVector256(view.Host + index, at.GetUpper(), 4)));
    }

    [MethodImpl(AggressiveInlining)]
    static Lanes512 ILanes<Lanes512>.LookUpByte(in View<float> table, int start, Lanes512 code)
    {
        // A shuffle picks from 32 entries by the code's low five bits. The three high bits then choose among eight
        // shuffles.
        Vector512<int> at = Whole(code);
        float* entries = table.Host + start;
        Vector512<float> lower = ByBit(at, 64, Of64(entries, at), Of64(entries + 64, at));
        Vector512<float> upper = ByBit(at, 64, Of64(entries + 128, at), Of64(entries + 192, at));
        return Of(ByBit(at, 128, lower, upper));
    }

    [MethodImpl(AggressiveInlining)]
    static Lanes512 ILanes<Lanes512>.Unzip(Lanes512 lower, Lanes512 upper, out Lanes512 odd)
    {
        odd = Of(Vector512.Narrow(lower.v.AsUInt64() >>> 32, upper.v.AsUInt64() >>> 32).AsSingle());
        return Of(Vector512.Narrow(lower.v.AsUInt64(), upper.v.AsUInt64()).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static Rgb<Lanes512> LoadInterleaved(in View<byte> view, int index, int pixelBytes, out Lanes512 fourth)
    {
        Vector512<int> pixels = pixelBytes == 4 ? Vector512.Load((int*)(view.Host + index)) : PadTriples(view.Host + index);
        Vector512<int> low = Vector512.Create(255);
        fourth = Of(pixels >>> 24);
        return new(Of(pixels & low), Of((pixels >>> 8) & low), Of((pixels >>> 16) & low));
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector512<int> PadTriples(byte* source) =>
        Vector512.Create(Lanes256.PadTriples(source), Lanes256.PadTriples(source + 24));

    [MethodImpl(AggressiveInlining)] private static Vector512<float> Of32(float* entries, Vector512<int> at) => Avx512F.PermuteVar16x32x2(Vector512.Load(entries), at, Vector512.Load(entries + 16));
    [MethodImpl(AggressiveInlining)] private static Vector512<float> Of64(float* entries, Vector512<int> at) => ByBit(at, 32, Of32(entries, at), Of32(entries + 32, at));
    [MethodImpl(AggressiveInlining)] private static Vector512<float> ByBit(Vector512<int> at, int bit, Vector512<float> clear, Vector512<float> set) => Avx512F.BlendVariable(set, clear, Vector512.Equals(at & Vector512.Create(bit), Vector512<int>.Zero).AsSingle());
    [MethodImpl(AggressiveInlining)] private static Lanes512 Of(Vector512<float> floats) => Unsafe.BitCast<Vector512<float>, Lanes512>(floats);
    [MethodImpl(AggressiveInlining)] private static Lanes512 Of(Vector512<int> integers) => Of(Vector512.ConvertToSingle(integers));
    [MethodImpl(AggressiveInlining)] private static Vector512<int> LoadWords(ushort* source) => Avx512F.ConvertToVector512Int32(Vector256.Load(source));
    [MethodImpl(AggressiveInlining)] private static Lanes512 GreaterHalf(Vector512<int> pairs, int bits) => Of(Vector512.Max(pairs >>> bits, pairs & Vector512.Create((1 << bits) - 1)));
    [MethodImpl(AggressiveInlining)] private static Lanes512 LesserHalf(Vector512<int> pairs, int bits) => Of(Vector512.Min(pairs >>> bits, pairs & Vector512.Create((1 << bits) - 1)));
    [MethodImpl(AggressiveInlining)] private static Vector512<short> Words(Lanes512 a, Lanes512 b) => Avx512BW.PackUnsignedSaturate(Whole(a), Whole(b)).AsInt16();
    [MethodImpl(AggressiveInlining)] private static Vector512<int> Whole(Lanes512 a) => Vector512.ConvertToInt32Native(a.v);

    [MethodImpl(AggressiveInlining)]
    private static Lanes512 Halves(Vector512<int> pairs, int bits, out Lanes512 high)
    {
        high = Of(pairs >>> bits);
        return Of(pairs & Vector512.Create((1 << bits) - 1));
    }
}
