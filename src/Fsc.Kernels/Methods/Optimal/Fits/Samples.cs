namespace Fsc.Kernels;

/// <summary>
/// One pixel in each cell: its light, the LC values that a solver gives it, and the gradients by both.
/// </summary>
/// <remarks>
/// It holds the model of the panel. With the leak k, a pixel emits Lf (k + (1 − k) Σ tfs Fs) in field f, where Lf is
/// the light, and tfs the transmittance of the subpixel whose filter is Fs. "By x" is the loss's gradient with respect
/// to x.
/// </remarks>
internal struct Samples(OptimiserParts parts, FilterTable filters)
{
    /// <summary>Keeps the products of dark lights from being denormal floats, which are slow on a CPU.</summary>
    private const float LeastLight = 1e-7f;

    /// <summary>Planes of cells: each field's backlight.</summary>
    public View<float> Light = parts.NewCellPlanes(parts.Grid.Planes);

    public View<float> ByLight = parts.NewCellPlanes(parts.Grid.Planes);

    public readonly int Fields = parts.Grid.Fields;

    /// <summary>The transmittances, and then the gradients by them.</summary>
    private readonly View<float> lc = parts.NewCellPlanes(2 * parts.Grid.Fields * filters.Subpixels);
    private readonly View<float> needs = parts.NewCellPlanes(3);
    private readonly int lcPlanes = parts.Grid.Fields * filters.Subpixels;
    private readonly int size = parts.Grid.Size;

    /// <summary>From one colour's light to the next. White LEDs have one plane for all three.</summary>
    private readonly int colourStep = parts.Grid.Colours == 1 ? 0 : parts.Grid.Size;
    private readonly float leak = (float)parts.Display.Panel.Leak;

    [MethodImpl(AggressiveInlining)]
    public readonly Rgb<T> LightOf<T>(int index, int field)
        where T : struct, ILanes<T> => Rgb<T>.Load(Light, index + 3 * field * size, colourStep).AtLeast(LeastLight);

    /// <summary>The transmittance in plane field × subpixels + subpixel.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T Lc<T>(int index, int plane)
        where T : struct, ILanes<T> => T.Load(lc, index + plane * size);

    [MethodImpl(AggressiveInlining)]
    public readonly T ByLc<T>(int index, int plane)
        where T : struct, ILanes<T> => Lc<T>(index, lcPlanes + plane);

    [MethodImpl(AggressiveInlining)]
    public readonly void AddByLight<T>(int index, int field, in Rgb<T> gradient)
        where T : struct, ILanes<T>
    {
        int at = index + 3 * field * size;
        if (colourStep == 0)
            T.Store(ByLight, at, T.Load(ByLight, at) + gradient.Sum());
        else
            (Rgb<T>.Load(ByLight, at, size) + gradient).Store(ByLight, at, size);
    }

    /// <summary>Runs the pixel solver, and clears the gradients by its results.</summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly void Solve<T, TFit>(TFit fit, int index, Rgb<T> target)
        where T : struct, ILanes<T>
        where TFit : struct, IFit
    {
        // What the transmittances must supply, as in IPixel.Needed.
        for (int field = 0; leak > 0 && field < Fields; field++)
            target = LessLeak(index, field, target);
        if (leak > 0)
            target = target.AtLeast(0f) * (1 / (1 - leak));
        target.Store(needs, index, size);
        var pixel = new Pixel<T>(Light, lc, index, size, colourStep);
        fit.Show(ref pixel, target);
        for (int plane = lcPlanes; plane < 2 * lcPlanes; plane++)
            T.Store(lc, index + plane * size, 0f);
    }

    /// <summary>The sum of the fields that an eye gathers along its path.</summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly Rgb<T> Seen<T>(in EyePath path)
        where T : struct, ILanes<T>
    {
        Rgb<T> seen = default;
        for (int field = 0; field < Fields; field++)
            seen += LightOf<T>(path.At(field), field) * Passed<T>(path.At(field), field);
        return seen;
    }

    /// <summary>
    /// Takes the gradient by what a pixel emits in one field back: it sets that by the light, and adds to those by the
    /// transmittances.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void SetByEmitted<T>(int index, int field, in Rgb<T> byEmitted)
        where T : struct, ILanes<T>
    {
        Rgb<T> byLight = byEmitted * Passed<T>(index, field);
        if (colourStep == 0)
            T.Store(ByLight, index, byLight.Sum());
        else
            byLight.Store(ByLight, index + 3 * field * size, size);
        Rgb<T> byPassed = byEmitted * LightOf<T>(index, field);
        for (int subpixel = 0; subpixel < filters.Subpixels; subpixel++)
        {
            int at = index + (lcPlanes + field * filters.Subpixels + subpixel) * size;
            T.Store(lc, at, T.MulAdd(byPassed.Dot(filters.Of<T>(subpixel)), 1 - leak, T.Load(lc, at)));
        }
    }

    /// <summary>The same for all fields, from a gradient by what a still eye sees.</summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly void SetBySeen<T>(int index, in Rgb<T> bySeen)
        where T : struct, ILanes<T>
    {
        for (int field = 0; field < Fields; field++)
            SetByEmitted(index, field, bySeen);
    }

    /// <summary>Takes the gradients by a pixel's transmittances back through the solver to the lights.</summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly void Backpropagate<T, TFit>(TFit fit, int index)
        where T : struct, ILanes<T>
        where TFit : struct, IFit
    {
        Rgb<T> needed = Rgb<T>.Load(needs, index, size);
        Rgb<T> byNeeded = fit.Backpropagate(this, index, needed);
        for (int field = 0; leak > 0 && field < Fields; field++)
            AddByLight(index, field, FitMath.WherePositive(needed, byNeeded) * (-leak / (1 - leak)));
    }

    [MethodImpl(AggressiveInlining)]
    private readonly Rgb<T> Passed<T>(int index, int field)
        where T : struct, ILanes<T>
    {
        if (filters.Subpixels == 1)
            return Rgb<T>.Grey(T.MulAdd(Lc<T>(index, field), 1 - leak, leak));
        var passed = Rgb<T>.Grey(leak);
        for (int subpixel = 0; subpixel < filters.Subpixels; subpixel++)
        {
            passed = passed.Plus(
                filters.Of<T>(subpixel),
                Lc<T>(index, field * filters.Subpixels + subpixel) * (1 - leak)
            );
        }

        return passed;
    }

    [MethodImpl(AggressiveOptimization)]
    private readonly Rgb<T> LessLeak<T>(int index, int field, in Rgb<T> target)
        where T : struct, ILanes<T> => target.Plus(LightOf<T>(index, field), -leak);

    /// <summary>A sample as a fit sees it.</summary>
    [method: MethodImpl(AggressiveInlining)]
    internal readonly struct Pixel<T>(View<float> light, View<float> lc, int index, int size, int step) : IPanelPixel<T>
        where T : struct, ILanes<T>
    {
        // Fits read only the light.
        public int X => 0;

        public int Y => 0;

        public Rgb<T> Target => default;

        public Rgb<T> Needed => default;

        [MethodImpl(AggressiveInlining)]
        public T Light(int field, int channel) =>
            T.AtLeast(T.Load(light, index + 3 * field * size + channel * step), LeastLight);

        [MethodImpl(AggressiveInlining)]
        public Rgb<T> Light(int field) => new(Light(field, 0), Light(field, 1), Light(field, 2));

        [MethodImpl(AggressiveInlining)]
        public void Show(int plane, T openness) => T.Store(lc, index + plane * size, LaneMath.Clamp(openness));
    }
}
