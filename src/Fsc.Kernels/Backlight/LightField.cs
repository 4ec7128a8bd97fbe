namespace Fsc.Kernels;

/// <summary>
/// The last step of light prediction. Rows of zones, already spread along x, are blended into knot rows;
/// the pixel rows between two knots are interpolated.
/// </summary>
internal readonly struct LightField(View<float> rows, int stride, int planeSize, View<int> firstRows, View<float> weights, int taps, int knotShift)
{
    /// <summary>Every field's colours, and those of their sum.</summary>
    public const int MostPlanes = 21;

    /// <summary>The light of a dark backlight: nothing to the eye, but a safe divisor.</summary>
    public const float Faint = 1e-20f;

    private readonly float knotsPerRow = 1f / (1 << knotShift);

    [MethodImpl(AggressiveInlining)]
    public static T Between<T>(T above, T below, T fraction)
        where T : struct, ILanes<T> => T.MulAdd(below - above, fraction, above);

    [MethodImpl(AggressiveInlining)]
    public int KnotAbove(int y) => y >> knotShift;

    [MethodImpl(AggressiveInlining)]
    public float Fraction(int y) => (y & ((1 << knotShift) - 1)) * knotsPerRow;

    [MethodImpl(AggressiveInlining)]
    public T At<T>(int plane, int x, int y)
        where T : struct, ILanes<T>
    {
        T light = AtKnot<T>(plane, KnotAbove(y), x);
        if (KnotAbove(y) << knotShift != y)
            light = Between(light, AtKnot<T>(plane, KnotAbove(y) + 1, x), Fraction(y));
        return light;
    }

    [MethodImpl(AggressiveInlining)]
    public T AtKnot<T>(int plane, int knot, int x)
        where T : struct, ILanes<T>
    {
        int index = plane * planeSize + T.Read(firstRows, knot) * stride + x;
        T light = 0f;
        for (int tap = 0; tap < taps; tap++, index += stride)
            light = T.MulAdd(T.Load(rows, index), T.Read(weights, knot * taps + tap), light);
        return T.Max(light, Faint);
    }

    /// <summary>Four vectors at once, so that a CPU does not wait on one chain of additions.</summary>
    [MethodImpl(AggressiveInlining)]
    public void AtKnot<T>(int plane, int knot, int x, out T a, out T b, out T c, out T d)
        where T : struct, ILanes<T>
    {
        int index = plane * planeSize + T.Read(firstRows, knot) * stride + x;
        a = b = c = d = 0f;
        for (int tap = 0; tap < taps; tap++, index += stride)
        {
            T weight = T.Read(weights, knot * taps + tap);
            a = T.MulAdd(T.Load(rows, index), weight, a);
            b = T.MulAdd(T.Load(rows, index + T.Count), weight, b);
            c = T.MulAdd(T.Load(rows, index + 2 * T.Count), weight, c);
            d = T.MulAdd(T.Load(rows, index + 3 * T.Count), weight, d);
        }

        (a, b, c, d) = (T.Max(a, Faint), T.Max(b, Faint), T.Max(c, Faint), T.Max(d, Faint));
    }
}
