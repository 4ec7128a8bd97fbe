namespace Fsc.Kernels;

/// <summary>Takes apart the words of packed pixels and of half floats, in arithmetic that every back end has.</summary>
internal static class RgbCodes
{
    /// <summary>The codes of ten bits. It is also the weight of a half float's exponent in its word.</summary>
    private const float TenBits = 1 << 10;

    /// <summary>A half float's word above this is NaN or negative.</summary>
    private const float HalfInfinity = 0x7C00;

    /// <summary>A half float is its mantissa of 11 bits times 2^(exponent − this).</summary>
    private const float HalfBias = 25;

    public static bool IsBlueFirst(PixelFormat pixels) => pixels.Layout is PixelLayout.Bgr or PixelLayout.Bgrx;

    /// <summary>
    /// The samples of 10, 10, 10 and 2 bits in two words. The last is put on the scale of the others.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> OfTenBits<T>(T low, T high, out T fourth)
        where T : struct, ILanes<T>
    {
        // The second sample has 6 bits in the low word, and 4 in the high one.
        const float InLow = 1 << 6;
        const float InHigh = 1 << 4;
        const float TopOfTwoBits = 3;
        T afterFirst = T.Floor(low * (1 / TenBits));
        T afterSecond = T.Floor(high * (1 / InHigh));
        T afterThird = T.Floor(afterSecond * (1 / TenBits));
        fourth = afterThird * ((TenBits - 1) / TopOfTwoBits);
        return new(
            T.MulAdd(afterFirst, -TenBits, low),
            T.MulAdd(T.MulAdd(afterSecond, -InHigh, high), InLow, afterFirst),
            T.MulAdd(afterThird, -TenBits, afterSecond)
        );
    }

    /// <summary>The values of half floats, within the bounds of <see cref="FloatSamples"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> OfHalves<T>(in Rgb<T> words)
        where T : struct, ILanes<T> => new(OfHalf(words.R), OfHalf(words.G), OfHalf(words.B));

    [MethodImpl(AggressiveInlining)]
    private static T OfHalf<T>(T word)
        where T : struct, ILanes<T>
    {
        // Subnormal numbers have the scale of exponent 1, without its leading bit.
        T exponent = T.AtLeast(T.Floor(word * (1 / TenBits)), 1f);
        T value = T.MulAdd(exponent, -TenBits, word + TenBits) * T.PowerOfTwo(exponent - HalfBias);
        return T.IfLess(word, HalfInfinity, value, T.IfLess(HalfInfinity, word, 0f, FloatSamples.Ceiling));
    }
}
