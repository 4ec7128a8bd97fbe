namespace Fsc.Kernels;

/// <summary>
/// Local dimming for fields whose colours are planned already: it scales each zone's drives to what its pixels need.
/// </summary>
/// <remarks>The measure's maximum n is the factor by which field <c>firstField</c> + n must be scaled.</remarks>
internal sealed class FieldDimmer<TMeasure>(MethodContext context, TMeasure measure, int firstField)
    where TMeasure : struct, IZoneMeasure
{
    private readonly ZoneStatistics<TMeasure> needs = context.CreateStatistics(
        measure,
        detail: MeasureDetail.EveryColour
    );
    private readonly ZoneCover cover = new(context, measure.Counts.Maxima);

    /// <summary>Scales the fields' drives. Each keeps its colour, and stays within the LEDs' headroom.</summary>
    public void Dim()
    {
        View<float> scales = cover.DrivesFor(needs.Measure().Values);
        float headroom = (float)context.Display.Backlight.Headroom;
        var kernel = new ScaleKernel(scales, context.Drives, firstField, headroom);
        context.Engine.Launch(kernel, context.Zones.Count, measure.Counts.Maxima);
    }
}

/// <summary>Scales zone x of the yth dimmed field.</summary>
internal readonly struct ScaleKernel(View<float> scales, DrivePlanes drives, int firstField, float headroom) : IKernel
{
    [MethodImpl(AggressiveInlining)]
    public void Run<T>(int x, int y)
        where T : struct, ILanes<T>
    {
        Rgb<T> colour = drives.Get<T>(firstField + y, x);
        T scale = T.Load(scales, y * drives.Zones + x);
        T greatestScale = headroom / T.Max(colour.Largest(), LightField.Faint);
        drives.Set(firstField + y, x, colour * T.Min(scale, greatestScale));
    }
}
