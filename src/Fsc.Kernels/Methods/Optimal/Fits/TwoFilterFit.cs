namespace Fsc.Kernels;

/// <summary>Fields behind two filters, with as little light as may be in those that are not dominant.</summary>
/// <remarks>
/// The dominant field's two subpixels span a plane of colours. The other field's two, p and q, first give what the
/// dominant one is too dim for, and then the distance from that plane. The dominant pair is fitted to the rest by
/// bounded least squares. With more than two fields, the others act as one: they take the same transmittances, and
/// their light is added up.
/// </remarks>
internal readonly struct TwoFilterFit(Panel panel, int fields) : IFit
{
    private readonly FixedColour first = new(panel.FilterShares[0]);
    private readonly FixedColour second = new(panel.FilterShares[1]);
    private readonly Side firstSide = new(panel.FilterShares[0]);
    private readonly Side secondSide = new(panel.FilterShares[1]);
    private readonly FixedColour normal = new(panel.FilterShares[0].Cross(panel.FilterShares[1]));

    [MethodImpl(AggressiveInlining)]
    public void Show<T, TPixel>(ref TPixel pixel, in Rgb<T> needed)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        Rgb<T> other = pixel.Light(0);
        for (int field = 2; field < fields; field++)
            other += pixel.Light(field);
        other = other.AtLeast(FitMath.LeastLight);
        Rgb<T> dominant = pixel.Light(1).AtLeast(FitMath.LeastLight);
        SolveOther(needed, other, dominant, out T p, out T q);
        SolveDominant(needed, needed - other * Passed(p, q), dominant, out T x, out T y);
        for (int field = 0; field < fields; field++)
        {
            pixel.Show(2 * field, p);
            pixel.Show(2 * field + 1, q);
        }

        pixel.Show(2, x);
        pixel.Show(3, y);
    }

    [MethodImpl(AggressiveOptimization)]
    public Rgb<T> Backpropagate<T>(in Samples samples, int index, in Rgb<T> needed)
        where T : struct, ILanes<T>
    {
        Rgb<T> other = default;
        T byP = 0f;
        T byQ = 0f;
        for (int field = 0; field < fields; field += field == 0 ? 2 : 1)
        {
            other += samples.LightOf<T>(index, field);
            byP += samples.ByLc<T>(index, 2 * field);
            byQ += samples.ByLc<T>(index, 2 * field + 1);
        }

        other = other.AtLeast(FitMath.LeastLight);
        Rgb<T> dominant = samples.LightOf<T>(index, 1).AtLeast(FitMath.LeastLight);
        T p = samples.Lc<T>(index, 0);
        T q = samples.Lc<T>(index, 1);
        Rgb<T> rest = needed - other * Passed(p, q);
        var pair = new PairGradient<T>(
            samples,
            index,
            2,
            rest,
            needed,
            dominant * first.In<T>(),
            dominant * second.In<T>()
        );
        byP -= (pair.ByWanted * other).Dot(first.In<T>());
        byQ -= (pair.ByWanted * other).Dot(second.In<T>());

        Rgb<T> byNeeded = BackpropagateOther(
            needed,
            other,
            dominant,
            p,
            q,
            byP,
            byQ,
            out Rgb<T> byOther,
            out Rgb<T> byDominant
        );
        samples.AddByLight(index, 1, byDominant + pair.ByFirst * first.In<T>() + pair.BySecond * second.In<T>());
        byOther -= pair.ByWanted * Passed(p, q);
        for (int field = 0; field < fields; field += field == 0 ? 2 : 1)
            samples.AddByLight(index, field, byOther);
        return byNeeded + pair.ByWanted + pair.ThroughWeights;
    }

    [MethodImpl(AggressiveInlining)]
    private Rgb<T> Passed<T>(T firstSubpixel, T secondSubpixel)
        where T : struct, ILanes<T> => (first.In<T>() * firstSubpixel).Plus(second.In<T>(), secondSubpixel);

    /// <summary>
    /// The normal of the dominant plane, times the product of that light's colours to save divisions.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private Rgb<T> Across<T>(in Rgb<T> dominant)
        where T : struct, ILanes<T> =>
        normal.In<T>() * new Rgb<T>(dominant.G * dominant.B, dominant.R * dominant.B, dominant.R * dominant.G);

    /// <summary>
    /// p closes the distance that the least q leaves, within its bounds; and then q closes what p leaves.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void SolveOther<T>(in Rgb<T> needed, in Rgb<T> other, in Rgb<T> dominant, out T p, out T q)
        where T : struct, ILanes<T>
    {
        Rgb<T> across = Across(dominant);
        T distance = across.Dot(needed);
        T alongP = (other * across).Dot(first.In<T>());
        T alongQ = (other * across).Dot(second.In<T>());
        firstSide.Bounds(needed, other, dominant, out T leastP, out T mostP);
        secondSide.Bounds(needed, other, dominant, out T leastQ, out T mostQ);
        T solved = T.AtMost(T.AtLeast(T.MulAdd(leastQ, -alongQ, distance) * Reciprocal(alongP), leastP), mostP);
        q = T.AtMost(T.AtLeast(T.MulAdd(solved, -alongP, distance) * Reciprocal(alongQ), leastQ), mostQ);
        p = solved;
    }

    [MethodImpl(AggressiveOptimization)]
    private void SolveDominant<T>(in Rgb<T> needed, in Rgb<T> rest, in Rgb<T> dominant, out T x, out T y)
        where T : struct, ILanes<T> =>
        TwoFields.Transmittances(
            rest,
            ErrorWeights.Of(needed),
            dominant * first.In<T>(),
            dominant * second.In<T>(),
            1f,
            out x,
            out y
        );

    /// <summary><see cref="SolveOther"/>, backwards. A subpixel at a bound hands its gradient to that bound.</summary>
    /// <returns>The gradient by the light that is needed.</returns>
    [MethodImpl(AggressiveOptimization)]
    private Rgb<T> BackpropagateOther<T>(
        in Rgb<T> needed,
        in Rgb<T> other,
        in Rgb<T> dominant,
        T p,
        T q,
        T byP,
        T byQ,
        out Rgb<T> byOther,
        out Rgb<T> byDominant
    )
        where T : struct, ILanes<T>
    {
        Rgb<T> across = Across(dominant);
        T alongP = (other * across).Dot(first.In<T>());
        T alongQ = (other * across).Dot(second.In<T>());
        firstSide.Bounds(needed, other, dominant, out T leastP, out T mostP);
        secondSide.Bounds(needed, other, dominant, out T leastQ, out T mostQ);

        // The gradients by the distance that each of the two closed.
        T byQDistance = T.IfLess(leastQ, q, T.IfLess(q, mostQ, byQ * Reciprocal(alongQ), 0f), 0f);
        byP -= byQDistance * alongP;
        T byPDistance = T.IfLess(leastP, p, T.IfLess(p, mostP, byP * Reciprocal(alongP), 0f), 0f);
        T byLeastQ = T.IfLess(leastQ, q, 0f, T.IfLess(q, mostQ, byQ, 0f)) - byPDistance * alongQ;
        T byLeastP = T.IfLess(leastP, p, 0f, T.IfLess(p, mostP, byP, 0f));
        Rgb<T> neededByP = firstSide.Backpropagate(
            needed,
            other,
            dominant,
            byLeastP,
            T.IfLess(p, mostP, 0f, byP),
            out Rgb<T> otherByP,
            out Rgb<T> dominantByP
        );
        Rgb<T> neededByQ = secondSide.Backpropagate(
            needed,
            other,
            dominant,
            byLeastQ,
            T.IfLess(q, mostQ, 0f, byQ),
            out Rgb<T> otherByQ,
            out Rgb<T> dominantByQ
        );

        // Each distance is across · (w − other × what is passed), and is 0. So the scale of across does not matter.
        T byDistance = byPDistance + byQDistance;
        Rgb<T> passed = Passed(p * byDistance, T.MulAdd(leastQ, byPDistance, q * byQDistance));
        byOther = otherByP + otherByQ - across * passed;
        byDominant = dominantByP + dominantByQ - across * (needed * byDistance - other * passed) / dominant;
        return (neededByP + neededByQ).Plus(across, byDistance);
    }

    /// <summary>A reciprocal that is 0 where the subpixel lies in the plane, and so cannot help.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Reciprocal<T>(T along)
        where T : struct, ILanes<T> => T.IfLess(T.Abs(along), FitMath.LeastDeterminant, 0f, 1f / along);

    /// <summary>The colours that only one subpixel passes, which bound it in the other field.</summary>
    internal readonly struct Side(Triple filter)
    {
        private readonly FixedColour own = new(TwoFilterScheme.OwnColours(filter));

        // Real filters share even these colours a little, so the subpixel may have to open further.
        private readonly float perShare = (float)(
            TwoFilterScheme.OwnColours(filter).Dot(new(1, 1, 1)) / TwoFilterScheme.OwnColours(filter).Dot(filter)
        );

        /// <summary>It gives what the dominant field is too dim for, and no more than is needed.</summary>
        [MethodImpl(AggressiveInlining)]
        public void Bounds<T>(in Rgb<T> needed, in Rgb<T> other, in Rgb<T> dominant, out T least, out T most)
            where T : struct, ILanes<T>
        {
            T perLight = 1f / other.Dot(own.In<T>());
            least = T.AtMost((needed - dominant).AtLeast(0f).Dot(own.In<T>()) * perLight, 1f);
            most = T.AtMost(needed.Dot(own.In<T>()) * (perLight * perShare), 1f);
        }

        [MethodImpl(AggressiveOptimization)]
        public Rgb<T> Backpropagate<T>(
            in Rgb<T> needed,
            in Rgb<T> other,
            in Rgb<T> dominant,
            T byLeast,
            T byMost,
            out Rgb<T> byOther,
            out Rgb<T> byDominant
        )
            where T : struct, ILanes<T>
        {
            Bounds(needed, other, dominant, out T least, out T most);
            Rgb<T> perLight = own.In<T>() * (1f / other.Dot(own.In<T>()));
            byLeast = T.IfLess(least, 1f, byLeast, 0f);
            byMost = T.IfLess(most, 1f, byMost, 0f);
            Rgb<T> byDeficit = FitMath.WherePositive(needed - dominant, perLight * byLeast);
            byOther = perLight * -T.MulAdd(least, byLeast, most * byMost);
            byDominant = byDeficit * -1f;
            return byDeficit.Plus(perLight, byMost * perShare);
        }
    }
}
