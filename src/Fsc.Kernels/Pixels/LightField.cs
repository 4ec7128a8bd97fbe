namespace Fsc.Kernels;

/// <summary>
/// The last step of light prediction. Over a span of up to 32 pixel rows, the light down each column is a parabola.
/// Its three coefficients are blends of the zone rows nearby, which have been spread along x already.
/// </summary>
/// <param name="rows">The zone rows after spreading along x, as (plane, zone row, column).</param>
/// <param name="stride">The distance between those rows.</param>
/// <param name="planeSize">The distance between their planes.</param>
/// <param name="firstRows">The first zone row that lights each span.</param>
/// <param name="weights">The parabola of each zone row's weight, as (span, tap, coefficient).</param>
/// <param name="taps">The zone rows that light a span.</param>
/// <param name="spanShift">Log2 of the pixel rows in a span.</param>
internal readonly struct LightField(
    View<float> rows,
    int stride,
    int planeSize,
    View<int> firstRows,
    View<float> weights,
    int taps,
    int spanShift
)
{
    /// <summary>Three colours for each of six fields, and for their sum.</summary>
    public const int MostPlanes = 21;

    /// <summary>
    /// The light of a dark backlight. It is a safe divisor, since white over it is still a finite float, and too faint
    /// to change any light that it is added to.
    /// </summary>
    public const float Faint = 1e-20f;

    /// <summary>
    /// The light at a row of a span, from its parabola's coefficients. It is never under <see cref="Faint"/>.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static T OnParabola<T>(T constant, T linear, T quadratic, T row)
        where T : struct, ILanes<T> => T.AtLeast(T.MulAdd(T.MulAdd(quadratic, row, linear), row, constant), Faint);

    public int Taps => taps;

    public int Spans => firstRows.Length;

    [MethodImpl(AggressiveInlining)]
    public int SpanOf(int y) => y >> spanShift;

    [MethodImpl(AggressiveInlining)]
    public float RowInSpan(int y) => y & ((1 << spanShift) - 1);

    /// <summary>The light at a pixel, which is never under <see cref="Faint"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public T At<T>(int plane, int x, int y)
        where T : struct, ILanes<T> => T.AtLeast(SignedAt<T>(plane, x, y), Faint);

    /// <summary>The same at a solver's own pixels, whose place is in lanes.</summary>
    /// <remarks>Vectors go by integers, which saves them a conversion for each tap.</remarks>
    [MethodImpl(AggressiveInlining)]
    public T AtPixel<T>(int plane, T column, T row)
        where T : struct, ILanes<T> =>
        T.Count > 1 ? At<T>(plane, T.FirstWhole(column), T.FirstWhole(row)) : AtOnePixel(plane, column, row);

    [MethodImpl(AggressiveInlining)]
    public T SpanAt<T>(T row, out T rowInSpan)
        where T : struct, ILanes<T>
    {
        T span = T.Floor(row * (1f / (1 << spanShift)));
        rowInSpan = T.MulAdd(span, -(1 << spanShift), row);
        return span;
    }

    [MethodImpl(AggressiveInlining)]
    public T FirstRowAt<T>(T span)
        where T : struct, ILanes<T> => T.ReadAt(firstRows, 0, span);

    [MethodImpl(AggressiveInlining)]
    public Parabola<T> WeightsAt<T>(T span, int tap)
        where T : struct, ILanes<T>
    {
        T entry = span * (3 * taps);
        return new(
            T.ReadAt(weights, 3 * tap, entry),
            T.ReadAt(weights, 3 * tap + 1, entry),
            T.ReadAt(weights, 3 * tap + 2, entry)
        );
    }

    /// <summary>
    /// The same as <see cref="At"/> with no floor, for planes that hold something other than light and may be negative.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public T SignedAt<T>(int plane, int x, int y)
        where T : struct, ILanes<T>
    {
        Parabola<T> parabola = ParabolaOf<T>(plane, SpanOf(y), x);
        T row = RowInSpan(y);
        return T.MulAdd(T.MulAdd(parabola.Quadratic, row, parabola.Linear), row, parabola.Constant);
    }

    /// <summary>
    /// The parabola that gives, at row <paramref name="y"/>'s place in its span, the light at (x,
    /// <paramref name="shownAt"/>).
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public Parabola<T> ParabolaFor<T>(int plane, int x, int y, int shownAt)
        where T : struct, ILanes<T> =>
        ParabolaOf<T>(plane, SpanOf(shownAt), x).Advanced(RowInSpan(shownAt) - RowInSpan(y));

    /// <summary>The rows from this one to the end of its span.</summary>
    [MethodImpl(AggressiveInlining)]
    public int RowsLeftInSpan(int y) => ((SpanOf(y) + 1) << spanShift) - y;

    /// <summary>
    /// The three colours of a field. Each tap's parabola is evaluated before the taps are blended, which is less work
    /// for a single row.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public Rgb<T> ColourAt<T>(int field, int x, int y)
        where T : struct, ILanes<T>
    {
        int span = SpanOf(y);
        int index = FirstTapIndex<T>(3 * field, span, x);
        T row = RowInSpan(y);
        Rgb<T> light = default;
        for (int tap = 0; tap < taps; tap++, index += stride)
        {
            Parabola<T> weight = WeightsOf<T>(span, tap);
            light = light.Plus(
                Rgb<T>.Load(rows, index, planeSize),
                T.MulAdd(T.MulAdd(weight.Quadratic, row, weight.Linear), row, weight.Constant)
            );
        }

        return light.AtLeast(Faint);
    }

    /// <summary>The parabolas of two consecutive vectors of columns, which share the loads of the weights.</summary>
    [MethodImpl(AggressiveInlining)]
    public unsafe void Parabolas<T>(int plane, int span, int x, out Parabola<T> first, out Parabola<T> second)
        where T : struct, IHostLanes<T>
    {
        float* light = rows.Host + FirstTapIndex<T>(plane, span, x);
        float* tap = weights.Host + 3 * span * taps;
        first = second = default;
        for (float* end = tap + 3 * taps; tap < end; tap += 3, light += stride)
        {
            var weight = new Parabola<T>((T)tap[0], (T)tap[1], (T)tap[2]);
            first = first.Plus(weight, T.Load(light));
            second = second.Plus(weight, T.Load(light + T.Count));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private T AtOnePixel<T>(int plane, T column, T row)
        where T : struct, ILanes<T>
    {
        T span = SpanAt(row, out T rowInSpan);
        T first = FirstRowAt(span);
        Parabola<T> parabola = default;
        for (int tap = 0; tap < taps; tap++)
        {
            T light = T.LoadAt(rows, plane * planeSize + tap * stride, first, stride, column);
            parabola = parabola.Plus(WeightsAt(span, tap), light);
        }

        return OnParabola(parabola.Constant, parabola.Linear, parabola.Quadratic, rowInSpan);
    }

    [MethodImpl(AggressiveInlining)]
    private Parabola<T> ParabolaOf<T>(int plane, int span, int x)
        where T : struct, ILanes<T>
    {
        int index = FirstTapIndex<T>(plane, span, x);
        Parabola<T> parabola = default;
        for (int tap = 0; tap < taps; tap++, index += stride)
            parabola = parabola.Plus(WeightsOf<T>(span, tap), T.Load(rows, index));
        return parabola;
    }

    [MethodImpl(AggressiveInlining)]
    private int FirstTapIndex<T>(int plane, int span, int x)
        where T : struct, ILanes<T> => plane * planeSize + T.Read(firstRows, span) * stride + x;

    [MethodImpl(AggressiveInlining)]
    private Parabola<T> WeightsOf<T>(int span, int tap)
        where T : struct, ILanes<T>
    {
        int index = 3 * (span * taps + tap);
        return new(T.Read(weights, index), T.Read(weights, index + 1), T.Read(weights, index + 2));
    }
}
