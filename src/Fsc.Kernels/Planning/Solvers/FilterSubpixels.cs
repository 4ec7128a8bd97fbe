namespace Fsc.Kernels;

/// <summary>
/// What a panel with colour filters needs of its backlight in one field, and the transmittances of its subpixels.
/// </summary>
/// <remarks>
/// RGB and RGBW filters have closed forms. Behind RGBW filters, half of white comes through the white subpixel and half
/// through the other three, which is the source of each factor of 2 here. Any others go by <see cref="FilterGamut"/>.
/// </remarks>
internal readonly struct FilterSubpixels
{
    // A bound is a normal, and then its distances below and above. A step is a subpixel, and where its bounds start and
    // end.
    private const int BoundFloats = 5;
    private const int StepInts = 3;

    private readonly int kind;
    private readonly int faces;
    private readonly FilterTable filters;

    // The faces, and then the bounds.
    private readonly View<float> numbers;
    private readonly View<int> steps;

    public FilterSubpixels(Workspace memory, Panel panel)
    {
        bool isListed = panel.Filters == ColourFilters.Listed && FilterGamut.SpansColours(panel);
        kind = (int)(isListed || panel.Filters == ColourFilters.Rgbw ? panel.Filters : ColourFilters.Rgb);
        filters = new(memory, panel);
        Triple[] normals = AreRgb ? [] : FilterGamut.NeedFaces(panel.FilterShares);
        faces = normals.Length;
        List<double> values = [.. normals.SelectMany(triple => (double[])[triple.X, triple.Y, triple.Z])];
        List<int> places = [];
        foreach ((int subpixel, FilterGamut.Bound[] bounds) in isListed ? FilterGamut.Steps(panel.FilterShares) : [])
        {
            places.AddRange(subpixel, values.Count, values.Count + BoundFloats * bounds.Length);
            foreach ((Triple normal, double below, double above) in bounds)
                values.AddRange(normal.X, normal.Y, normal.Z, below, above);
        }

        numbers = memory.Upload<float>([.. values.Select(value => (float)value)]);
        steps = memory.Upload<int>([.. places]);
    }

    /// <summary>
    /// Whether each colour has a subpixel of its own and no other, so that colours can be treated apart.
    /// </summary>
    public bool AreRgb
    {
        [MethodImpl(AggressiveInlining)]
        get => kind == (int)ColourFilters.Rgb;
    }

    /// <summary>The most light that any colour up to white needs.</summary>
    public static double GreatestNeed(Panel panel) =>
        FilterGamut
            .NeedFaces(panel.FilterShares)
            .Max(face => Math.Max(0, face.X) + Math.Max(0, face.Y) + Math.Max(0, face.Z));

    /// <summary>
    /// The least white light under which a colour can be shown. Behind RGBW filters, a pure colour needs twice its own.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public T Need<T>(in Rgb<T> colour)
        where T : struct, ILanes<T>
    {
        T need = colour.Largest();
        if (kind == (int)ColourFilters.Rgbw)
            need = T.Max(need, (need - colour.Smallest()) * 2f);
        else if (kind == (int)ColourFilters.Listed)
            need = ListedNeed(numbers, faces, colour);
        return need;
    }

    /// <summary>
    /// The gradient of <see cref="Need"/>, behind filters that are not RGB: the face that bounds a colour.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public Rgb<T> FaceOf<T>(in Rgb<T> colour)
        where T : struct, ILanes<T>
    {
        Rgb<T> best = default;
        for (int face = 0; face < faces; face++)
        {
            Rgb<T> normal = Read<T>(numbers, 3 * face);
            best = best.Plus(normal - best, T.IfLess(colour.Dot(best), colour.Dot(normal), 1f, 0f));
        }

        return best;
    }

    /// <summary>
    /// Shows each channel's transmittance. A white subpixel takes the share that minimises the greatest of the four
    /// (Hammer 2014, Eq. 3.14 and 3.15).
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public void Show<T, TPixel>(ref TPixel pixel, in Rgb<T> transmittance)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        if (kind == (int)ColourFilters.Listed)
        {
            ShowListed(ref pixel, transmittance);
            return;
        }

        Rgb<T> colours = transmittance;
        if (kind == (int)ColourFilters.Rgbw)
        {
            T white = LaneMath.Clamp(T.Min(transmittance.Smallest() * 2f, transmittance.Largest()));
            pixel.Show(3, white);
            colours = transmittance * 2f - Rgb<T>.Grey(white);
        }

        PrimarySolver.ShowTransmittances(ref pixel, 0, colours);
    }

    [MethodImpl(AggressiveInlining)]
    private static Rgb<T> Read<T>(View<float> numbers, int at)
        where T : struct, ILanes<T> => new(T.Read(numbers, at), T.Read(numbers, at + 1), T.Read(numbers, at + 2));

    [MethodImpl(AggressiveInlining)]
    private static T ListedNeed<T>(View<float> numbers, int faces, in Rgb<T> colour)
        where T : struct, ILanes<T>
    {
        T need = 0f;
        for (int face = 0; face < faces; face++)
            need = T.AtLeast(colour.Dot(Read<T>(numbers, 3 * face)), need);
        return need;
    }

    /// <summary>A colour that needs more light than it has is darkened, and keeps its hue.</summary>
    [MethodImpl(AggressiveInlining)]
    private void ShowListed<T, TPixel>(ref TPixel pixel, Rgb<T> rest)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        rest = rest.AtLeast(0f);
        rest *= 1f / T.AtLeast(ListedNeed(numbers, faces, rest), 1f);
        for (int step = 0; step < StepInts * filters.Subpixels; step += StepInts)
        {
            int subpixel = T.Read(steps, step);
            T transmittance = Middle(numbers, T.Read(steps, step + 1), T.Read(steps, step + 2), rest);
            pixel.Show(subpixel, transmittance);
            rest = rest.Plus(filters.Of<T>(subpixel), -transmittance);
        }
    }

    /// <summary>
    /// The middle of the interval that some bounds leave, so that the subpixels share the light evenly.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static T Middle<T>(View<float> numbers, int start, int end, in Rgb<T> rest)
        where T : struct, ILanes<T>
    {
        T least = 0f;
        T most = 1f;
        for (int at = start; at < end; at += BoundFloats)
        {
            T along = rest.Dot(Read<T>(numbers, at));
            least = T.AtLeast(along - T.Read(numbers, at + 3), least);
            most = T.Min(most, along + T.Read(numbers, at + 4));
        }

        return LaneMath.Clamp((least + most) * 0.5f);
    }
}
