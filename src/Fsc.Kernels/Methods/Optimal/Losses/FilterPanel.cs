namespace Fsc.Kernels;

/// <summary>A panel with colour filters. Each colour's transmittance is its target over its light, clamped.</summary>
internal readonly struct FilterPanel(MethodContext context) : IPanelModel
{
    /// <summary>A transmittance above this share of its ceiling counts as clamped, which allows for rounding.</summary>
    private const float NearlyOne = 0.9999f;

    /// <summary>
    /// The share of white that the white subpixel of an RGBW panel passes. The colours pass the rest.
    /// </summary>
    private const float WhiteShare = 0.5f;

    private readonly float leak = (float)context.Display.Panel.Leak;
    private readonly FilterSubpixels filters = context.Filters;
    private readonly int hasWhite = context.Display.Panel.Filters == ColourFilters.Rgbw ? 1 : 0;

    /// <summary>Planes from one colour's light to the next. White LEDs have one plane for all three.</summary>
    private readonly int colourStep = context.Display.Backlight.Leds == LedKind.White ? 0 : 1;

    [MethodImpl(AggressiveInlining)]
    public void SetTransmittances<T>(in SampleGrid grid, int index, in Rgb<T> target)
        where T : struct, ILanes<T>
    {
        Rgb<T> transmittances = target / Light<T>(grid, index);
        Rgb<T> shown = transmittances.AtLeast(leak);
        if (filters.AreListed)
            shown = (shown * (1f / T.Max(filters.Need(shown), 1f))).AtLeast(leak);
        else
            shown = shown.AtMost(Ceiling(transmittances.Smallest()));
        shown.Store(grid.Transmittances, index, grid.Size);
    }

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Shown<T>(in SampleGrid grid, int index)
        where T : struct, ILanes<T> => Rgb<T>.Load(grid.Transmittances, index, grid.Size) * Light<T>(grid, index);

    [MethodImpl(AggressiveOptimization)]
    public void AddGradient<T>(in SampleGrid grid, int index, in Rgb<T> gradient)
        where T : struct, ILanes<T>
    {
        Rgb<T> byColour = gradient * Rgb<T>.Load(grid.Transmittances, index, grid.Size);
        if (colourStep == 0)
        {
            T total = T.MulAdd(byColour.Sum(), T.Load(grid.Gain, index), T.Load(grid.Gradient, index));
            T.Store(grid.Gradient, index, total);
        }
        else
        {
            grid.AddGradient(0, index, byColour);
        }
    }

    /// <summary>Only the colours whose transmittance is clamped, at the leak or at the ceiling.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Rgb<T> Uncompensated<T>(in SampleGrid grid, int index, in Rgb<T> gradient)
        where T : struct, ILanes<T>
    {
        Rgb<T> transmittances = Rgb<T>.Load(grid.Transmittances, index, grid.Size);
        if (filters.AreListed)
            return UnderListedFilters(gradient, transmittances);
        T ceiling = Ceiling(transmittances.Smallest());

        // Where the white subpixel is the limit, it closes as the light grows. Only the colour's own share follows.
        T sensitivity = T.IfLess(ceiling, 1f, (T)(1 - WhiteShare) / ceiling, 1f);
        return new(
            IfClamped(gradient.R, transmittances.R, ceiling, sensitivity),
            IfClamped(gradient.G, transmittances.G, ceiling, sensitivity),
            IfClamped(gradient.B, transmittances.B, ceiling, sensitivity)
        );
    }

    [MethodImpl(AggressiveInlining)]
    private Rgb<T> Light<T>(in SampleGrid grid, int index)
        where T : struct, ILanes<T> =>
        Rgb<T>.Load(grid.Light, index, colourStep * grid.Size).AtLeast(FitMath.LeastLight);

    /// <summary>
    /// The greatest transmittance of any colour. A white subpixel can add no more than the weakest colour wants.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private T Ceiling<T>(T weakest)
        where T : struct, ILanes<T> => T.Min(weakest + (1 - WhiteShare * hasWhite), 1f);

    /// <remarks>
    /// A colour that falls short never asks for less light. Otherwise a dim blue star would be trapped: more white
    /// light first turns it cyan, and only then blue.
    /// </remarks>
    [MethodImpl(AggressiveInlining)]
    private T IfClamped<T>(T gradient, T transmittance, T ceiling, T sensitivity)
        where T : struct, ILanes<T> =>
        T.IfLess(
            leak,
            transmittance,
            T.IfLess(transmittance, ceiling * NearlyOne, 0f, T.Min(gradient, 0f) * sensitivity),
            gradient
        );

    /// <summary>
    /// Behind listed filters, a colour that is short of light is darkened as a whole, so all its parts follow the
    /// light.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private Rgb<T> UnderListedFilters<T>(Rgb<T> gradient, Rgb<T> transmittances)
        where T : struct, ILanes<T>
    {
        Rgb<T> leaking = new(
            T.IfLess(leak, transmittances.R, 0f, gradient.R),
            T.IfLess(leak, transmittances.G, 0f, gradient.G),
            T.IfLess(leak, transmittances.B, 0f, gradient.B)
        );
        T wantsMore = T.Min(gradient.Dot(transmittances), 0f) / (transmittances.Sum() + Floors.Divisor);
        return leaking + Rgb<T>.Grey(T.IfLess(filters.Need(transmittances), NearlyOne, 0f, wantsMore));
    }
}
