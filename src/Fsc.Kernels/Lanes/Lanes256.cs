using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Fsc.Kernels;

/// <summary>Eight floats in an AVX2 register.</summary>
internal readonly unsafe struct Lanes256 : IHostLanes<Lanes256>
{
    /// <summary>Swaps the two middle quarters of a vector.</summary>
    private const byte InOrder = 0b11_01_10_00;

#pragma warning disable CS0649 // Set by bit cast, which costs the JIT fewer temporaries than a constructor.
    private readonly Vector256<float> v;
#pragma warning restore CS0649

    public static int Count { [MethodImpl(AggressiveInlining)] get => 8; }

    public static Lanes256 Index { [MethodImpl(AggressiveInlining)] get => Of(Vector256<float>.Indices); }

    [MethodImpl(AggressiveInlining)] public static implicit operator Lanes256(float value) => Unsafe.BitCast<Vector256<float>, Lanes256>(Vector256.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator +(Lanes256 a, Lanes256 b) => Unsafe.BitCast<Vector256<float>, Lanes256>(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator -(Lanes256 a, Lanes256 b) => Unsafe.BitCast<Vector256<float>, Lanes256>(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator *(Lanes256 a, Lanes256 b) => Unsafe.BitCast<Vector256<float>, Lanes256>(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator /(Lanes256 a, Lanes256 b) => Unsafe.BitCast<Vector256<float>, Lanes256>(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator -(Lanes256 a) => Unsafe.BitCast<Vector256<float>, Lanes256>(-a.v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 MulAdd(Lanes256 a, Lanes256 b, Lanes256 c) => Unsafe.BitCast<Vector256<float>, Lanes256>(Vector256.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 MulAdd(Lanes256 a, Lanes256 b, float* addend) => Unsafe.BitCast<Vector256<float>, Lanes256>(Vector256.MultiplyAddEstimate(a.v, b.v, Vector256.Load(addend)));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Min(Lanes256 a, Lanes256 b) => Unsafe.BitCast<Vector256<float>, Lanes256>(Vector256.MinNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Max(Lanes256 a, Lanes256 b) => Unsafe.BitCast<Vector256<float>, Lanes256>(Vector256.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 AtLeast(Lanes256 a, Lanes256 floor) => Unsafe.BitCast<Vector256<int>, Lanes256>(Vector256.Max(a.v.AsInt32(), floor.v.AsInt32()));
    [MethodImpl(AggressiveInlining)] public static Lanes256 AtMost(Lanes256 a, Lanes256 ceiling) => Unsafe.BitCast<Vector256<int>, Lanes256>(Vector256.Min(a.v.AsInt32(), ceiling.v.AsInt32()));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Abs(Lanes256 a) => Unsafe.BitCast<Vector256<float>, Lanes256>(Vector256.Abs(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Sqrt(Lanes256 a) => Unsafe.BitCast<Vector256<float>, Lanes256>(Vector256.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Floor(Lanes256 a) => Of(Vector256.Floor(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 IfLess(Lanes256 a, Lanes256 b, Lanes256 then, Lanes256 otherwise) => Unsafe.BitCast<Vector256<float>, Lanes256>(Vector256.ConditionalSelect(Vector256.LessThan(a.v, b.v), then.v, otherwise.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Mantissa(Lanes256 a) => Of((a.v & Vector256.Create(FloatBits.MantissaMask).AsSingle()) | Vector256<float>.One);
    [MethodImpl(AggressiveInlining)] public static Lanes256 Exponent(Lanes256 a) => Of((a.v.AsInt32() >>> FloatBits.MantissaBits) - Vector256.Create(FloatBits.ExponentBias));
    [MethodImpl(AggressiveInlining)] public static Lanes256 PowerOfTwo(Lanes256 n) => Of(((Whole(n) + Vector256.Create(FloatBits.ExponentBias)) << FloatBits.MantissaBits).AsSingle());
    [MethodImpl(AggressiveInlining)] public static float First(Lanes256 a) => a.v.ToScalar();
    [MethodImpl(AggressiveInlining)] static int ILanes<Lanes256>.FirstWhole(Lanes256 a) => float.ConvertToIntegerNative<int>(a.v.ToScalar());
    [MethodImpl(AggressiveInlining)] static float ILanes<Lanes256>.Total(Lanes256 a) => Vector256.Sum(a.v);
    [MethodImpl(AggressiveInlining)] static Lanes256 ILanes<Lanes256>.LoadSumOfPairs(in View<byte> view, int index) => Of(Avx2.ConvertToVector256Int32(Ssse3.MultiplyAddAdjacent(Vector128.Load(view.Host + index), Vector128<sbyte>.One)));
    [MethodImpl(AggressiveInlining)] static void ILanes<Lanes256>.Prefetch(in View<byte> view, int index) => Sse.Prefetch0(view.Host + index);

    [MethodImpl(AggressiveInlining)] public static Lanes256 Load(float* source) => Unsafe.BitCast<Vector256<float>, Lanes256>(Vector256.Load(source));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Load(ushort* source) => Of(LoadWords(source));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Load(in View<float> view, int index) => Unsafe.BitCast<Vector256<float>, Lanes256>(Vector256.Load(view.Host + index));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Load(in View<ushort> view, int index) => Load(view.Host + index);
    [MethodImpl(AggressiveInlining)] public static Lanes256 Load(in View<byte> view, int index) => Of(Avx2.ConvertToVector256Int32(view.Host + index));
    [MethodImpl(AggressiveInlining)] public static Lanes256 LoadNear(in View<byte> view, int index, Lanes256 offset) => Of(Avx2.PermuteVar8x32(Load(view, index).v, Whole(offset)));
    [MethodImpl(AggressiveInlining)] public static Lanes256 LoadNear(in View<ushort> view, int index, Lanes256 offset) => Of(Avx2.PermuteVar8x32(Load(view, index).v, Whole(offset)));
    [MethodImpl(AggressiveInlining)] public static Lanes256 LoadGreaterOfPairs(in View<byte> view, int index) => GreaterHalf(LoadWords((ushort*)(view.Host + index)), 8);
    [MethodImpl(AggressiveInlining)] public static Lanes256 LoadGreaterOfPairs(in View<ushort> view, int index) => GreaterHalf(Vector256.Load((int*)(view.Host + index)), 16);
    [MethodImpl(AggressiveInlining)] public static Lanes256 LoadLesserOfPairs(in View<byte> view, int index) => LesserHalf(LoadWords((ushort*)(view.Host + index)), 8);
    [MethodImpl(AggressiveInlining)] public static Lanes256 LoadLesserOfPairs(in View<ushort> view, int index) => LesserHalf(Vector256.Load((int*)(view.Host + index)), 16);
    [MethodImpl(AggressiveInlining)] static Lanes256 ILanes<Lanes256>.LoadPairs(in View<byte> view, int index, out Lanes256 second) => Halves(LoadWords((ushort*)(view.Host + index)), 8, out second);
    [MethodImpl(AggressiveInlining)] static Lanes256 ILanes<Lanes256>.LoadPairs(in View<ushort> view, int index, out Lanes256 second) => Halves(Vector256.Load((int*)(view.Host + index)), 16, out second);
    [MethodImpl(AggressiveInlining)] static Lanes256 ILanes<Lanes256>.Shuffle(Lanes256 values, Lanes256 lanes) => Of(Avx2.PermuteVar8x32(values.v, Whole(lanes)));
    [MethodImpl(AggressiveInlining)] public static float Read(in View<float> view, int index) => view.Host[index];
    [MethodImpl(AggressiveInlining)] public static int Read(in View<int> view, int index) => view.Host[index];

    [MethodImpl(AggressiveInlining)] public static void Write(in View<int> view, int index, int value) => view.Host[index] = value;
    [MethodImpl(AggressiveInlining)] public static void Store(float* destination, Lanes256 value) => value.v.Store(destination);
    [MethodImpl(AggressiveInlining)] public static void Store(in View<float> view, int index, Lanes256 value) => value.v.Store(view.Host + index);
    [MethodImpl(AggressiveInlining)] public static void Store(in View<ushort> view, int index, Lanes256 value) => Words(value).Store(view.Host + index);
    [MethodImpl(AggressiveInlining)] public static void Store(in View<byte> view, int index, Lanes256 value) => Unsafe.WriteUnaligned(view.Host + index, Bytes(Words(value).AsInt16()).AsUInt64().ToScalar());

    // Packing works within halves, so the pieces are then put in order.
    [MethodImpl(AggressiveInlining)] static void ILanes<Lanes256>.StoreTwo(in View<ushort> view, Lanes256 a, Lanes256 b) => Avx2.Permute4x64(Words(a, b).AsInt64(), InOrder).Store((long*)view.Host);
    [MethodImpl(AggressiveInlining)] static void ILanes<Lanes256>.StoreFour(in View<byte> view, Lanes256 a, Lanes256 b, Lanes256 c, Lanes256 d) => Avx2.PermuteVar8x32(Avx2.PackUnsignedSaturate(Words(a, b), Words(c, d)).AsInt32(), Vector256.Create(0, 4, 1, 5, 2, 6, 3, 7)).Store((int*)view.Host);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 OctaveGain(in View<float> table, Lanes256 a)
    {
        // A permute reads only the low bits of its indices: three for the fine table, and two for the coarse one.
        Vector256<int> bits = a.v.AsInt32();
        Vector256<float> fine = Avx2.PermuteVar8x32(Vector256.Load(table.Host + OctaveTable.Fine), bits >>> FloatBits.MantissaBits);
        Vector256<float> coarse = Avx.PermuteVar(Avx.BroadcastVector128ToVector256(table.Host + OctaveTable.Coarse), bits >>> (FloatBits.MantissaBits + OctaveTable.FineBits));

        // The lowest octave's gain is 0, which the product of the two tables does not give.
        return Of((fine * coarse) & Vector256.GreaterThanOrEqual(a.v, Vector256.Create(2 * OctaveTable.Least)));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Gather(in View<float> view, int index, Lanes256 offset) =>
        Of(Avx2.GatherVector256(view.Host + index, Whole(offset), 4));

    [MethodImpl(AggressiveInlining)]
    static Lanes256 ILanes<Lanes256>.Unzip(Lanes256 lower, Lanes256 upper, out Lanes256 odd)
    {
        // A shuffle works within halves, so the pairs of lanes are then put in order.
        const byte Evens = 0b10_00_10_00;
        const byte Odds = 0b11_01_11_01;
        odd = Of(Avx2.Permute4x64(Avx.Shuffle(lower.v, upper.v, Odds).AsDouble(), InOrder).AsSingle());
        return Of(Avx2.Permute4x64(Avx.Shuffle(lower.v, upper.v, Evens).AsDouble(), InOrder).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static Rgb<Lanes256> LoadInterleaved(in View<byte> view, int index, int pixelBytes, out Lanes256 fourth)
    {
        Vector256<int> pixels = pixelBytes == 4 ? Vector256.Load((int*)(view.Host + index)) : PadTriples(view.Host + index);
        Vector256<int> low = Vector256.Create(255);
        fourth = Of(pixels >>> 24);
        return new(Of(pixels & low), Of((pixels >>> 8) & low), Of((pixels >>> 16) & low));
    }

    [MethodImpl(AggressiveInlining)]
    public static Vector256<int> PadTriples(byte* source) =>
        Vector256.Create(Lanes128.PadTriples(source), Lanes128.PadTriples(source + 12));

    [MethodImpl(AggressiveInlining)] private static Lanes256 Of(Vector256<float> floats) => Unsafe.BitCast<Vector256<float>, Lanes256>(floats);
    [MethodImpl(AggressiveInlining)] private static Lanes256 Of(Vector256<int> integers) => Of(Vector256.ConvertToSingle(integers));
    [MethodImpl(AggressiveInlining)] private static Vector256<int> LoadWords(ushort* source) => Avx2.ConvertToVector256Int32(source);
    [MethodImpl(AggressiveInlining)] private static Lanes256 GreaterHalf(Vector256<int> pairs, int bits) => Of(Vector256.Max(pairs >>> bits, pairs & Vector256.Create((1 << bits) - 1)));
    [MethodImpl(AggressiveInlining)] private static Lanes256 LesserHalf(Vector256<int> pairs, int bits) => Of(Vector256.Min(pairs >>> bits, pairs & Vector256.Create((1 << bits) - 1)));
    [MethodImpl(AggressiveInlining)] private static Vector256<int> Whole(Lanes256 a) => Vector256.ConvertToInt32Native(a.v);
    [MethodImpl(AggressiveInlining)] private static Vector256<short> Words(Lanes256 a, Lanes256 b) => Avx2.PackUnsignedSaturate(Whole(a), Whole(b)).AsInt16();
    [MethodImpl(AggressiveInlining)] private static Vector128<byte> Bytes(Vector128<short> words) => Sse2.PackUnsignedSaturate(words, words);

    [MethodImpl(AggressiveInlining)]
    private static Vector128<ushort> Words(Lanes256 a)
    {
        Vector256<int> whole = Whole(a);
        return Sse41.PackUnsignedSaturate(whole.GetLower(), whole.GetUpper());
    }

    [MethodImpl(AggressiveInlining)]
    private static Lanes256 Halves(Vector256<int> pairs, int bits, out Lanes256 high)
    {
        high = Of(pairs >>> bits);
        return Of(pairs & Vector256.Create((1 << bits) - 1));
    }
}
