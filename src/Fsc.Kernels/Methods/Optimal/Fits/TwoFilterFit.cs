namespace Fsc.Kernels;

/// <summary>One value for each subpixel in each field: the other field's two, and then the dominant field's.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct FourCells<T>(T otherFirst, T otherSecond, T dominantFirst, T dominantSecond)
{
    public readonly T OtherFirst = otherFirst;
    public readonly T OtherSecond = otherSecond;
    public readonly T DominantFirst = dominantFirst;
    public readonly T DominantSecond = dominantSecond;
}

/// <summary>Two fields behind two filters, with as little light as may be in the field that is not dominant.</summary>
/// <remarks>
/// The dominant field's two subpixels span a plane of colours. The other field first gives what the dominant one is too
/// dim for, and then the distance from that plane, through whichever subpixels lie on the right side. The dominant pair
/// is fitted to the rest by bounded least squares.
/// </remarks>
internal readonly struct TwoFilterFit(Panel panel)
{
    // A tenth of the product of three dark lights.
    private const float LeastAlong = 1e-16f;

    private readonly FixedColour first = new(panel.FilterShares[0]);
    private readonly FixedColour second = new(panel.FilterShares[1]);
    private readonly FixedColour ownOfFirst = new(TwoFilterScheme.OwnColours(panel.FilterShares[0]));
    private readonly FixedColour ownOfSecond = new(TwoFilterScheme.OwnColours(panel.FilterShares[1]));

    /// <summary>What a pixel passes of each colour at its subpixels' transmittances.</summary>
    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Passed<T>(T firstSubpixel, T secondSubpixel)
        where T : struct, ILanes<T> => (first.In<T>() * firstSubpixel).Plus(second.In<T>(), secondSubpixel);

    [MethodImpl(AggressiveOptimization)]
    public FourCells<T> Solve<T>(Rgb<T> wanted, Rgb<T> other, Rgb<T> dominant)
        where T : struct, ILanes<T>
    {
        Rgb<T> a = dominant * first.In<T>();
        Rgb<T> b = dominant * second.In<T>();
        Rgb<T> c = other * first.In<T>();
        Rgb<T> d = other * second.In<T>();

        // A colour that only one subpixel passes bounds it: it gives what the dominant field cannot, and no more than
        // is wanted.
        Rgb<T> deficit = (wanted - dominant).AtLeast(0f);
        Rgb<T> towardsP = Dual(c * ownOfFirst.In<T>());
        Rgb<T> towardsQ = Dual(d * ownOfSecond.In<T>());
        T mostP = T.AtMost(wanted.Dot(towardsP), 1f);
        T mostQ = T.AtMost(wanted.Dot(towardsQ), 1f);
        T p = T.AtMost(deficit.Dot(towardsP), 1f);
        T q = T.AtMost(deficit.Dot(towardsQ), 1f);

        Rgb<T> normal = FitMath.Cross(a, b);
        T alongC = normal.Dot(c);
        T alongD = normal.Dot(d);
        T distance = normal.Dot(wanted);
        p = T.Min(T.Max(p, Quotient(distance - q * alongD, alongC)), mostP);
        q = T.Min(T.Max(q, Quotient(distance - p * alongC, alongD)), mostQ);

        TwoFields.Transmittances<T>(
            wanted.Plus(c, -p).Plus(d, -q),
            ErrorWeights.Of(wanted),
            a,
            b,
            1f,
            out T x,
            out T y
        );
        return new(p, q, x, y);
    }

    /// <summary>The gradients with respect to the two lights, in the symbols of <see cref="IFieldFit"/>.</summary>
    /// <remarks>
    /// Cell i emits tᵢ aᵢ. The free cells follow the lights so that the sum stays at w, which gives
    /// ∂loss/∂aᵢ = tᵢ (gᵢ − μ), where μ · aᵢ = gᵢ · aᵢ for each free cell. That is solved by least squares.
    /// </remarks>
    [MethodImpl(AggressiveOptimization)]
    public void Backpropagate<T>(
        in SampleGrid grid,
        in FieldGradients gradients,
        in Rgb<T> wanted,
        in Rgb<T> other,
        in Rgb<T> dominant
    )
        where T : struct, ILanes<T>
    {
        int index = gradients.Index;
        Rgb<T> scale = ErrorWeights.Roots(wanted);
        var span = LightSpan<T>.Empty;
        Rgb<T> right = default;
        for (int field = 0; field < 2; field++)
        {
            Rgb<T> light = field == 0 ? other : dominant;
            Rgb<T> gradient = gradients.Of<T>(grid, field);
            for (int subpixel = 0; subpixel < 2; subpixel++)
            {
                Rgb<T> cell = light * (subpixel == 0 ? first.In<T>() : second.In<T>());
                Rgb<T> scaled = cell * scale;
                T transmittance = T.Load(grid.Transmittances, index + (2 * field + subpixel) * grid.Size);
                T freedom = FitMath.IfFree<T>(transmittance, 1f / (scaled.Dot(scaled) + Floors.Divisor));
                span = span.With(scaled, freedom);
                right = right.Plus(scaled, freedom * gradient.Dot(cell));
            }
        }

        Rgb<T> multipliers = span.Solve(right) * scale;
        for (int field = 0; field < 2; field++)
        {
            grid.AddGradient(
                field,
                index,
                (gradients.Of<T>(grid, field) - multipliers) * PassedIn<T>(grid, field, index)
            );
        }
    }

    /// <summary>What the transmittances that are stored for a sample pass in one field.</summary>
    [MethodImpl(AggressiveInlining)]
    public Rgb<T> PassedIn<T>(in SampleGrid grid, int field, int index)
        where T : struct, ILanes<T> =>
        Passed(
            T.Load(grid.Transmittances, index + 2 * field * grid.Size),
            T.Load(grid.Transmittances, index + (2 * field + 1) * grid.Size)
        );

    /// <summary>The vector whose product with a colour is the multiple of a light that comes nearest to it.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Rgb<T> Dual<T>(in Rgb<T> light)
        where T : struct, ILanes<T> => light * (1f / (light.Dot(light) + Floors.Product));

    /// <summary>A quotient that is 0 where the cell lies in the plane, and so cannot help.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Quotient<T>(T distance, T along)
        where T : struct, ILanes<T> => T.IfLess(T.Abs(along), LeastAlong, 0f, distance / along);
}
