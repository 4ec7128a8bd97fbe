namespace Fsc.Kernels;

/// <summary>
/// Bounded least squares for any fields behind any filters. It assumes nothing of the lights, and is slow for that.
/// </summary>
/// <remarks>
/// A cell is one subpixel in one field, and emits t × a, where a is the field's light through the subpixel's filter.
/// The dominant field first takes all that it can. Each round then makes a Newton step with the cells that are
/// neither open nor closed, and fits every cell by itself, which frees those that should leave their bound. Neither
/// step can raise the error. Colours are scaled by the roots of <see cref="ErrorWeights"/> throughout. The cells
/// are kept meanwhile in a buffer of <see cref="ScratchFloats"/>.
/// </remarks>
internal readonly struct AnyLightSolver(FilterTable filters, PlaneLayout layout, View<float> cells, int dominant)
    : IPixelFit
{
    // On random lights, six rounds leave 99% of the pixels within half a unit of L* of the best fit.
    private const int Rounds = 6;

    private readonly int count = layout.Fields * layout.Subpixels;
    private readonly int pitch = Picture.Padded(layout.Width);

    public static long ScratchFloats(PlaneLayout layout) =>
        (long)layout.Fields * layout.Subpixels * Picture.Padded(layout.Width) * layout.Height;

    [MethodImpl(AggressiveOptimization)]
    public void Show<T, TPixel>(ref TPixel pixel, in Rgb<T> needed)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        Rgb<T> scale = ErrorWeights.Roots(needed);
        Rgb<T> residual = Start(ref pixel, scale, needed * scale);
        for (int round = 0; round < Rounds; round++)
        {
            residual = NewtonStep(ref pixel, scale, residual, round);
            residual = FitEach(ref pixel, scale, residual);
        }

        for (int cell = 0; cell < count; cell++)
            pixel.Show(cell, T.Load(cells, IndexOf<T, TPixel>(ref pixel, cell)));
    }

    [MethodImpl(AggressiveOptimization)]
    private Rgb<T> Start<T, TPixel>(ref TPixel pixel, in Rgb<T> scale, Rgb<T> residual)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        for (int cell = 0; cell < count; cell++)
        {
            T transmittance = 0f;
            if (cell / filters.Subpixels == dominant)
            {
                Rgb<T> light = LightOf(ref pixel, scale, cell);
                transmittance = LaneMath.Clamp(
                    (residual.AtLeast(Floors.NoLight) / light.AtLeast(Floors.Divisor)).Smallest()
                );
                residual = residual.Plus(light, -transmittance);
            }

            T.Store(cells, IndexOf<T, TPixel>(ref pixel, cell), transmittance);
        }

        return residual;
    }

    /// <summary>
    /// Moves the free cells by the least light that would cancel the residual, as far as their bounds allow.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private Rgb<T> NewtonStep<T, TPixel>(ref TPixel pixel, in Rgb<T> scale, in Rgb<T> residual, int round)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        var span = LightSpan<T>.Empty;
        for (int cell = 0; cell < count; cell++)
        {
            Rgb<T> light = LightOf(ref pixel, scale, cell);
            span = span.With(light, Freedom(ref pixel, light, cell, round));
        }

        // A cell moves by its freedom times its light's product with these multipliers, up to the first bound that is
        // met.
        Rgb<T> multipliers = span.Solve(residual);
        T overshoot = 1f;
        for (int cell = 0; round > 0 && cell < count; cell++)
        {
            Rgb<T> light = LightOf(ref pixel, scale, cell);
            T move = light.Dot(multipliers) * Freedom(ref pixel, light, cell, round);
            T transmittance = T.Load(cells, IndexOf<T, TPixel>(ref pixel, cell));
            T room = T.IfLess(0f, move, 1f - transmittance, transmittance);
            overshoot = T.Max(overshoot, T.Abs(move) / (room + Floors.Divisor));
        }

        multipliers *= 1f / overshoot;
        Rgb<T> change = Move(ref pixel, scale, multipliers, round, share: 0f);
        T best = LaneMath.Clamp(change.Dot(residual) / (change.Dot(change) + Floors.Product));
        Move(ref pixel, scale, multipliers, round, best);
        return residual.Plus(change, -best);
    }

    /// <summary>Takes a share of a step.</summary>
    /// <returns>The change in the light that the whole step would make.</returns>
    [MethodImpl(AggressiveOptimization)]
    private Rgb<T> Move<T, TPixel>(ref TPixel pixel, in Rgb<T> scale, in Rgb<T> multipliers, int round, T share)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        Rgb<T> change = default;
        for (int cell = 0; cell < count; cell++)
        {
            int index = IndexOf<T, TPixel>(ref pixel, cell);
            Rgb<T> light = LightOf(ref pixel, scale, cell);
            T transmittance = T.Load(cells, index);
            T move =
                LaneMath.Clamp(T.MulAdd(light.Dot(multipliers), Freedom(ref pixel, light, cell, round), transmittance))
                - transmittance;
            change = change.Plus(light, move);
            T.Store(cells, index, T.MulAdd(move, share, transmittance));
        }

        return change;
    }

    [MethodImpl(AggressiveOptimization)]
    private Rgb<T> FitEach<T, TPixel>(ref TPixel pixel, in Rgb<T> scale, Rgb<T> residual)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        for (int cell = 0; cell < count; cell++)
        {
            int index = IndexOf<T, TPixel>(ref pixel, cell);
            Rgb<T> light = LightOf(ref pixel, scale, cell);
            T old = T.Load(cells, index);
            T transmittance = LaneMath.Clamp(old + light.Dot(residual) / (light.Dot(light) + Floors.Divisor));
            residual = residual.Plus(light, old - transmittance);
            T.Store(cells, index, transmittance);
        }

        return residual;
    }

    /// <summary>
    /// One over the square of a cell's light if it may move, else 0. At first, all but the dominant field's may.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private T Freedom<T, TPixel>(ref TPixel pixel, in Rgb<T> light, int cell, int round)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        T freedom = 1f / (light.Dot(light) + Floors.Divisor);
        T transmittance = T.Load(cells, IndexOf<T, TPixel>(ref pixel, cell));
        if (round > 0)
            freedom = T.IfLess(T.Abs(transmittance - 0.5f), 0.5f - Floors.Invisible, freedom, 0f);
        else if (cell / filters.Subpixels == dominant)
            freedom = 0f;
        return freedom;
    }

    [MethodImpl(AggressiveOptimization)]
    private Rgb<T> LightOf<T, TPixel>(ref TPixel pixel, in Rgb<T> scale, int cell)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T> =>
        pixel.Light(cell / filters.Subpixels) * filters.Of<T>(cell % filters.Subpixels) * scale;

    [MethodImpl(AggressiveInlining)]
    private int IndexOf<T, TPixel>(ref TPixel pixel, int cell)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T> => (pixel.Y * count + cell) * pitch + pixel.X;
}
