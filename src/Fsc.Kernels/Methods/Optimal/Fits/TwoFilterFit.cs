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

/// <summary>Fields behind two filters, with as little light as may be in those that are not dominant.</summary>
/// <remarks>
/// The dominant field's two subpixels span a plane of colours. The other field first gives what the dominant one is too
/// dim for, and then the distance from that plane, through whichever subpixels lie on the right side. The dominant pair
/// is fitted to the rest by bounded least squares. With more than two fields, the others act as one: they take the same
/// transmittances, and their light is added up.
/// </remarks>
internal readonly struct TwoFilterFit(Panel panel, int fields)
{
    // Scales the diagonal of the normal equations, so that two subpixels of one colour share the light evenly.
    private const float Ridge = 1.0005f;

    // A cell that the solver holds at a bound may miss it by its rounding, and must not count as free.
    private const float AtBound = 1e-3f;

    // A tenth of the product of three dark lights.
    private const float LeastAlong = 1e-16f;

    public readonly int Fields = fields;

    private readonly FixedColour first = new(panel.FilterShares[0]);
    private readonly FixedColour second = new(panel.FilterShares[1]);
    private readonly Side firstSide = new(panel.FilterShares, 0);
    private readonly Side secondSide = new(panel.FilterShares, 1);
    private readonly FixedColour normal = new(panel.FilterShares[0].Cross(panel.FilterShares[1]));

    /// <summary>A field's light at a sample, with the floor that the fit needs.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> LightOf<T>(in SampleGrid grid, int field, int index)
        where T : struct, ILanes<T> => grid.LightOf<T>(field, index).AtLeast(FitMath.LeastLight);

    /// <summary>What a pixel passes of each colour at its subpixels' transmittances.</summary>
    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Passed<T>(T firstSubpixel, T secondSubpixel)
        where T : struct, ILanes<T> => (first.In<T>() * firstSubpixel).Plus(second.In<T>(), secondSubpixel);

    /// <summary>Both lights must be at least <see cref="FitMath.LeastLight"/> in each colour.</summary>
    /// <remarks>As one method, the two steps would have more values than the JIT keeps in registers.</remarks>
    [MethodImpl(AggressiveInlining)]
    public FourCells<T> Solve<T>(in Rgb<T> wanted, in Rgb<T> other, in Rgb<T> dominant)
        where T : struct, ILanes<T>
    {
        SolveOther(wanted, other, dominant, out T p, out T q);
        SolveDominant(wanted, other, dominant, p, q, out T x, out T y);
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

            // The others share their cells, so their gradients add up too.
            Rgb<T> change = gradients.Of<T>(grid, field) * LightOf<T>(grid, field, index);
            for (int later = 2; field == 0 && later < Fields; later++)
                change += gradients.Of<T>(grid, later) * LightOf<T>(grid, later, index);
            for (int subpixel = 0; subpixel < 2; subpixel++)
            {
                Rgb<T> filter = subpixel == 0 ? first.In<T>() : second.In<T>();
                Rgb<T> scaled = light * filter * scale;
                T transmittance = T.Load(grid.Transmittances, index + (2 * field + subpixel) * grid.Size);
                T freedom = T.IfLess(
                    T.Abs(transmittance - 0.5f),
                    0.5f - AtBound,
                    1f / (scaled.Dot(scaled) + Floors.Divisor),
                    0f
                );
                span = span.With(scaled, freedom);
                right = right.Plus(scaled, freedom * change.Dot(filter));
            }
        }

        Rgb<T> multipliers = span.Solve(right) * scale;
        for (int field = 0; field < Fields; field++)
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
        where T : struct, ILanes<T>
    {
        int cells = field == SampleGrid.DominantField ? index + 2 * grid.Size : index;
        return Passed(T.Load(grid.Transmittances, cells), T.Load(grid.Transmittances, cells + grid.Size));
    }

    /// <summary>
    /// With each colour in units of the dominant light, the plane is that of the two filters, whose normal is fixed.
    /// All is multiplied by the product of that light's colours, which saves the divisions.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void SolveOther<T>(in Rgb<T> wanted, in Rgb<T> other, in Rgb<T> dominant, out T p, out T q)
        where T : struct, ILanes<T>
    {
        Rgb<T> across =
            normal.In<T>() * new Rgb<T>(dominant.G * dominant.B, dominant.R * dominant.B, dominant.R * dominant.G);
        Rgb<T> otherAcross = other * across;
        T distance = across.Dot(wanted);
        T alongFirst = otherAcross.Dot(first.In<T>());
        T alongSecond = otherAcross.Dot(second.In<T>());

        Rgb<T> deficit = (wanted - dominant).AtLeast(0f);
        firstSide.Bounds(wanted, deficit, other, out T leastP, out T mostP);
        secondSide.Bounds(wanted, deficit, other, out T leastQ, out T mostQ);
        T firstShare = T.AtMost(
            T.AtLeast(T.MulAdd(leastQ, -alongSecond, distance) * Reciprocal(alongFirst), leastP),
            mostP
        );
        q = T.AtMost(T.AtLeast(T.MulAdd(firstShare, -alongFirst, distance) * Reciprocal(alongSecond), leastQ), mostQ);
        p = firstShare;
    }

    /// <summary>As <see cref="TwoFields"/> does, but no division waits for p and q, which would stall a CPU.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SolveDominant<T>(
        in Rgb<T> wanted,
        in Rgb<T> other,
        in Rgb<T> dominant,
        in T p,
        in T q,
        out T x,
        out T y
    )
        where T : struct, ILanes<T>
    {
        Rgb<T> a = first.In<T>();
        Rgb<T> b = second.In<T>();
        Rgb<T> weighted = ErrorWeights.Of(wanted) * dominant;
        Rgb<T> squared = weighted * dominant;
        Rgb<T> throughA = squared * a;
        T aa = throughA.Dot(a);
        T ab = throughA.Dot(b);
        T bb = (squared * b).Dot(b);
        T product = aa * bb;
        T perProduct = 1f / product;
        T perDeterminant = 1f / T.MulAdd(product, Ridge * Ridge, -ab * ab);
        Rgb<T> rest = (wanted - other * (a * p).Plus(b, q)) * weighted;
        T aRest = rest.Dot(a);
        T bRest = rest.Dot(b);
        T guess = LaneMath.Clamp(T.MulAdd(aRest, bb * Ridge, -bRest * ab) * perDeterminant);
        T secondShare = LaneMath.Clamp(T.MulAdd(guess, -ab, bRest) * (aa * perProduct));
        x = LaneMath.Clamp(T.MulAdd(secondShare, -ab, aRest) * (bb * perProduct));
        y = secondShare;
    }

    /// <summary>A reciprocal that is 0 where the cell lies in the plane, and so cannot help.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Reciprocal<T>(T along)
        where T : struct, ILanes<T> => T.IfLess(T.Abs(along), LeastAlong, 0f, 1f / along);

    /// <summary>The colours that only one subpixel passes, which bound it in the other field.</summary>
    internal readonly struct Side(Triple[] filters, int subpixel)
    {
        private readonly FixedColour own = new(TwoFilterScheme.OwnColours(filters[subpixel]));

        // Real filters share even these colours a little, so the subpixel may have to open further.
        private readonly float perShare = (float)(
            TwoFilterScheme.OwnColours(filters[subpixel]).Dot(new(1, 1, 1))
            / TwoFilterScheme.OwnColours(filters[subpixel]).Dot(filters[subpixel])
        );

        /// <summary>It gives what the dominant field is too dim for, and no more than is wanted.</summary>
        [MethodImpl(AggressiveInlining)]
        public void Bounds<T>(in Rgb<T> wanted, in Rgb<T> deficit, in Rgb<T> light, out T least, out T most)
            where T : struct, ILanes<T>
        {
            Rgb<T> colours = own.In<T>();
            T perLight = 1f / light.Dot(colours);
            least = T.AtMost(deficit.Dot(colours) * perLight, 1f);
            most = T.AtMost(wanted.Dot(colours) * (perLight * perShare), 1f);
        }
    }
}
