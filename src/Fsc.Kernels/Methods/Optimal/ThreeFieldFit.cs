namespace Fsc.Kernels;

/// <summary>Three fields: the outer two by the 3×3 inverse, clamped, and the dominant one fitted to what they leave.</summary>
internal readonly struct ThreeFieldFit : IFieldFit
{
    [MethodImpl(AggressiveInlining)]
    public void Solve<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T> => PrimarySolver.ShowOpen(ref pixel, 0, Openings(pixel.Needed, pixel.Light(0), pixel.Light(1), pixel.Light(2)));

    [MethodImpl(AggressiveOptimization)]
    public void Open<T>(in SampleGrid grid, int index, in Rgb<T> wanted)
        where T : struct, ILanes<T> =>
        Openings(wanted, FitMath.Lit<T>(grid, 0, index), FitMath.Lit<T>(grid, 1, index), FitMath.Lit<T>(grid, 2, index)).AtLeast(0f).AtMost(1f).Store(grid.Passes, index, grid.Size);

    [MethodImpl(AggressiveOptimization)]
    public void Pull<T>(in SampleGrid grid, in FieldSlopes slopes, in Rgb<T> wanted)
        where T : struct, ILanes<T>
    {
        int i = slopes.Index;
        Rgb<T> a = FitMath.Lit<T>(grid, 0, i), b = FitMath.Lit<T>(grid, 1, i), c = FitMath.Lit<T>(grid, 2, i), open = Rgb<T>.Load(grid.Passes, i, grid.Size), weight = FitMath.Weights(wanted);
        Rgb<T> slopeB = slopes.Of<T>(grid, 1), weighted = b * weight;
        T price = FitMath.IfFree(open.G, slopeB.Dot(b) / (weighted.Dot(b) + 1e-20f));
        Rgb<T> slopeA = slopes.Of<T>(grid, 0).Plus(weighted, -price), slopeC = slopes.Of<T>(grid, 2).Plus(weighted, -price);
        Rgb<T> pullB = (slopeB * open.G).Plus(wanted.Plus(a, -open.R).Plus(c, -open.B).Plus(b, open.G * -2f) * weight, price);
        Inverse<T>.Pull(wanted, a, b, c, new(FitMath.IfFree(open.R, slopeA.Dot(a)), 0f, FitMath.IfFree(open.B, slopeC.Dot(c))), out Rgb<T> exact, out Rgb<T> given);
        Finish(grid, i, slopeA * open.R, pullB, slopeC * open.B, exact, given);
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Finish<T>(in SampleGrid grid, int index, in Rgb<T> a, in Rgb<T> b, in Rgb<T> c, in Rgb<T> exact, in Rgb<T> given)
        where T : struct, ILanes<T>
    {
        grid.SetPull(0, index, a.Plus(given, -exact.R));
        grid.SetPull(1, index, b.Plus(given, -exact.G));
        grid.SetPull(2, index, c.Plus(given, -exact.B));
    }

    [MethodImpl(AggressiveInlining)]
    private static Rgb<T> Openings<T>(in Rgb<T> wanted, in Rgb<T> a, in Rgb<T> b, in Rgb<T> c)
        where T : struct, ILanes<T>
    {
        // A CPU is held up by the longest chain of dependent steps here, so each division stands apart from the others.
        Rgb<T> weighted = b * FitMath.Weights(wanted);
        T perNorm = (T)1f / T.MulAdd(weighted.R, b.R, T.MulAdd(weighted.G, b.G, T.MulAdd(weighted.B, b.B, 1e-20f)));
        T whole = Dot(wanted, weighted) * perNorm, lessA = Dot(a, weighted) * perNorm, lessC = Dot(c, weighted) * perNorm;

        // Cramer's rule, with the cross products taken at right angles to the dominant light.
        Rgb<T> normalA = FitMath.Cross(b, c), normalC = FitMath.Cross(a, b);
        T per = FitMath.Reciprocal(Dot(normalA, a)), first = FitMath.Clamp(Dot(normalA, wanted) * per), last = FitMath.Clamp(Dot(normalC, wanted) * per);
        return new(first, whole - first * lessA - last * lessC, last);
    }

    // The trace that it starts from keeps the products of dark lights from being denormal.
    [MethodImpl(AggressiveInlining)]
    private static T Dot<T>(in Rgb<T> a, in Rgb<T> b)
        where T : struct, ILanes<T> => T.MulAdd(a.R, b.R, T.MulAdd(a.G, b.G, T.MulAdd(a.B, b.B, 1e-34f)));
}
