namespace Fsc.Kernels;

/// <summary>
/// Floats that are worked on side by side: a CPU vector, or the one value of a GPU thread.
/// Code that is generic over this interface runs on every back end.
/// </summary>
/// <remarks>
/// Every operation is correctly rounded, so the result does not depend on the number of lanes.
/// What an operation makes of NaN differs between processors: keep divisors away from zero.
/// The library implements this interface, and may add to it; applications only consume it.
/// </remarks>
/// <typeparam name="T">The implementing type.</typeparam>
public interface ILanes<T>
    where T : struct, ILanes<T>
{
    /// <summary>The number of lanes.</summary>
    static abstract int Count { get; }

    /// <summary>0, 1, 2 and so on: each lane's own number.</summary>
    static abstract T Index { get; }

    /// <summary>The same value in every lane.</summary>
    static abstract implicit operator T(float value);

    /// <summary>Adds.</summary>
    static abstract T operator +(T a, T b);

    /// <summary>Subtracts.</summary>
    static abstract T operator -(T a, T b);

    /// <summary>Multiplies.</summary>
    static abstract T operator *(T a, T b);

    /// <summary>Divides.</summary>
    static abstract T operator /(T a, T b);

    /// <summary>Negates.</summary>
    static abstract T operator -(T a);

    /// <summary>a × b + c, rounded once where the hardware can.</summary>
    static abstract T MulAdd(T a, T b, T c);

    /// <summary>The lesser value.</summary>
    static abstract T Min(T a, T b);

    /// <summary>The greater value.</summary>
    static abstract T Max(T a, T b);

    /// <summary>
    /// <see cref="Max"/> with a floor that is not negative. A CPU can then compare the floats' bits as integers, which
    /// leaves its floating-point units free for multiplies.
    /// </summary>
    static abstract T AtLeast(T a, T floor);

    /// <summary>
    /// <see cref="Min"/> with a ceiling that is not negative. It is cheap for the same reason as <see cref="AtLeast"/>.
    /// </summary>
    static abstract T AtMost(T a, T ceiling);

    /// <summary>The magnitude.</summary>
    static abstract T Abs(T a);

    /// <summary>The square root.</summary>
    static abstract T Sqrt(T a);

    /// <summary>
    /// The greatest whole number that is not above a value. The value's magnitude must be under 2³¹.
    /// </summary>
    static abstract T Floor(T a);

    /// <summary>
    /// <paramref name="then"/> where a &lt; b; elsewhere, and where either is NaN, <paramref name="otherwise"/>.
    /// </summary>
    static abstract T IfLess(T a, T b, T then, T otherwise);

    /// <summary>The mantissa m of a positive value m × 2^e, where 1 ≤ m &lt; 2.</summary>
    static abstract T Mantissa(T a);

    /// <summary>The exponent e of a positive value m × 2^e.</summary>
    static abstract T Exponent(T a);

    /// <summary>2^n, for a whole n from −126 to 127.</summary>
    static abstract T PowerOfTwo(T n);

    /// <summary>
    /// The entry of a <see cref="PowerCurve"/>'s table for the octave in which a value from 2⁻³¹ to 1 lies.
    /// </summary>
    static abstract T OctaveGain(in View<float> table, T a);

    /// <summary>Consecutive floats.</summary>
    static abstract T Load(in View<float> view, int index);

    /// <summary>Consecutive bytes.</summary>
    static abstract T Load(in View<byte> view, int index);

    /// <summary>Consecutive 16-bit words.</summary>
    static abstract T Load(in View<ushort> view, int index);

    /// <summary>
    /// Each lane's byte at <paramref name="index"/> + its offset, which is a whole number. CPU vectors load
    /// <see cref="Count"/> bytes from the index and shuffle them, so all of those must exist and no other is in reach.
    /// </summary>
    static abstract T LoadNear(in View<byte> view, int index, T offset);

    /// <summary>
    /// Each lane's word at <paramref name="index"/> + its offset, which is a whole number. CPU vectors load
    /// <see cref="Count"/> words from the index and shuffle them, so all of those must exist and no other is in reach.
    /// </summary>
    static abstract T LoadNear(in View<ushort> view, int index, T offset);

    /// <summary>The greater byte of each of consecutive pairs.</summary>
    static abstract T LoadGreaterOfPairs(in View<byte> view, int index);

    /// <summary>The greater word of each of consecutive pairs.</summary>
    static abstract T LoadGreaterOfPairs(in View<ushort> view, int index);

    /// <summary>The lesser byte of each of consecutive pairs.</summary>
    static abstract T LoadLesserOfPairs(in View<byte> view, int index);

    /// <summary>The lesser word of each of consecutive pairs.</summary>
    static abstract T LoadLesserOfPairs(in View<ushort> view, int index);

    /// <summary>
    /// The first three bytes of consecutive pixels of 3 or 4 bytes, and the fourth where there is one.
    /// </summary>
    static abstract Rgb<T> LoadInterleaved(in View<byte> view, int index, int pixelBytes, out T fourth);

    /// <summary>
    /// Each lane's float at <paramref name="index"/> + its offset. The offset is a whole number under 2²⁴, so that a
    /// float holds it exactly.
    /// </summary>
    static abstract T Gather(in View<float> view, int index, T offset);

    /// <summary>Stores consecutive floats.</summary>
    static abstract void Store(in View<float> view, int index, T value);

    /// <summary>Stores consecutive bytes, from values that are from 0 up to 256. Fractions are dropped.</summary>
    static abstract void Store(in View<byte> view, int index, T value);

    /// <summary>Stores consecutive words, from values that are from 0 up to 65,536. Fractions are dropped.</summary>
    static abstract void Store(in View<ushort> view, int index, T value);

    /// <summary>One float, for all lanes alike.</summary>
    static abstract float Read(in View<float> view, int index);

    /// <summary>One integer, for all lanes alike.</summary>
    static abstract int Read(in View<int> view, int index);

    /// <summary>Stores one integer.</summary>
    static abstract void Write(in View<int> view, int index, int value);

    /// <summary>The value of the first lane.</summary>
    static abstract float First(T a);

    /// <summary>
    /// The sum of all lanes. Only whole numbers whose sums stay under 2²⁴ give the same result at every width.
    /// </summary>
    internal static virtual float Total(T a) => T.First(a);

    /// <summary>The first lane's whole number. Vectors leave out the checks of range that a cast would make.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static virtual int FirstWhole(T a) => (int)T.First(a);

    /// <summary>A value that changes from frame to frame. In a shader it is a uniform.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static virtual T Varying(float value) => value;

    /// <summary>The float at <paramref name="start"/> + an entry that is the same in all lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static virtual T ReadAt(in View<float> view, int start, T entry) =>
        T.Read(view, start + T.FirstWhole(entry));

    /// <summary>The same for an integer.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static virtual T ReadAt(in View<int> view, int start, T entry) =>
        T.Read(view, start + T.FirstWhole(entry));

    /// <summary>
    /// The floats at start + row × pitch + column, for lanes of one row whose columns are consecutive.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    internal static virtual T LoadAt(in View<float> view, int start, T row, int pitch, T column) =>
        T.Load(view, start + T.FirstWhole(row) * pitch + T.FirstWhole(column));

    /// <summary>The same for any columns.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static virtual T GatherAt(in View<float> view, int start, T row, int pitch, T column) =>
        T.Gather(view, start + T.FirstWhole(row) * pitch, column);

    /// <summary>
    /// The columns and rows of consecutive pixels, for a kernel that runs over all of a panel's in one row.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    internal static virtual T ColumnOf(int pixel, int width, out T row)
    {
        int firstRow = pixel / width;
        T unwrapped = T.Index + (pixel - firstRow * width);
        T rowsDown = T.Floor((unwrapped + 0.5f) * (1f / width));
        row = rowsDown + firstRow;
        return unwrapped - rowsDown * width;
    }

    /// <summary>The sum of each of consecutive pairs of bytes.</summary>
    internal static virtual T LoadSumOfPairs(in View<byte> view, int index) =>
        T.LoadGreaterOfPairs(view, index) + T.LoadLesserOfPairs(view, index);

    /// <summary>Stores two consecutive vectors as words, which vectors can pack together.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static virtual void StoreTwo(in View<ushort> view, T a, T b)
    {
        T.Store(view, 0, a);
        T.Store(view, T.Count, b);
    }

    /// <summary>The same for four vectors as bytes.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static virtual void StoreFour(in View<byte> view, T a, T b, T c, T d)
    {
        T.Store(view, 0, a);
        T.Store(view, T.Count, b);
        T.Store(view, 2 * T.Count, c);
        T.Store(view, 3 * T.Count, d);
    }

    // The next four are written for a single lane. Vectors have their own.

    /// <summary>The first byte of each of consecutive pairs, and the second.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static virtual T LoadPairs(in View<byte> view, int index, out T second)
    {
        second = T.Load(view, index + 1);
        return T.Load(view, index);
    }

    /// <summary>The same for words.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static virtual T LoadPairs(in View<ushort> view, int index, out T second)
    {
        second = T.Load(view, index + 1);
        return T.Load(view, index);
    }

    /// <summary>The even lanes of two vectors that are laid end to end, and the odd ones.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static virtual T Unzip(T lower, T upper, out T odd)
    {
        odd = upper;
        return lower;
    }

    /// <summary>For each lane, the value of the lane with a given number.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static virtual T Shuffle(T values, T lanes) => values;

    /// <summary>Asks a CPU to fetch bytes that are soon needed. The index may lie outside the view.</summary>
    internal static virtual void Prefetch(in View<byte> view, int index) { }

    /// <summary><see cref="Gather"/> from a table of 256 floats, which AVX-512 does faster by shuffling.</summary>
    internal static virtual T LookUpByte(in View<float> table, int start, T code) => T.Gather(table, start, code);

    /// <summary>
    /// States that a number must be below a count. Only the lanes that try out a caller's kernel check it; in all
    /// others it compiles to nothing.
    /// </summary>
    internal static virtual void Expect(Numbered kind, int number, int count) { }
}
