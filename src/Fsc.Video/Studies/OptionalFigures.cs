using MathNet.Numerics.Statistics;

namespace Fsc.Video;

/// <summary>
/// The figures of Hammer (2014) that a cell has only if its study asks, since they read whole pictures.
/// </summary>
internal sealed class OptionalFigures(Engine engine, Study study)
{
    // Level 4 of 255 in sRGB, under which Hammer discounts a pixel's colour.
    private const float NearlyBlack = 0.0012f;

    // Keeps the backlight's contrast finite where a part of it is off.
    private const double DarkestLight = 1e-3;

    private readonly RunningStatistics sharesOverUv = new();
    private readonly RunningStatistics backlightContrasts = new();
    private readonly RunningStatistics backlightErrors = new();
    private readonly RunningStatistics backlightChanges = new();

    /// <summary>The share of the pixels that are not nearly black and whose Δu′v′ is over the study's limit.</summary>
    public double? ShareOverUv => MeanOf(sharesOverUv);

    /// <summary>The first frame's figures of glare.</summary>
    public NamedFigure[]? Glare { get; private set; }

    public NamedFigure[] Backlight =>
        [
            new("backlightContrast", MeanOf(backlightContrasts)),
            new("backlightError", MeanOf(backlightErrors)),
            new("unsteadiness", backlightChanges.Count > 1 ? backlightChanges.StandardDeviation : null),
        ];

    /// <summary>Takes in the frame on show, which has just been measured.</summary>
    public void Add(Evaluator evaluator, Figures figures)
    {
        if (study.UvLimit is double limit)
            MeasureUv(evaluator, limit);
        if (study.Glare)
            Glare ??= MeasureGlare(evaluator);
        if (study.BacklightFigures)
            MeasureBacklight(evaluator, figures);
    }

    private static double? MeanOf(RunningStatistics values) => values.Count == 0 ? null : values.Mean;

    private static float[] Read(Evaluator evaluator, SceneView view)
    {
        PlaneLayout layout = evaluator.Run.Layout;
        float[] values = new float[(view.IsMap ? 1 : 3) * layout.Width * layout.Height];
        evaluator.Read(view, values);
        return values;
    }

    private static float[] EachPixel(float[] planes, Func<float, float, float, float> of)
    {
        int pixels = planes.Length / 3;
        return [.. Enumerable.Range(0, pixels).Select(i => of(planes[i], planes[i + pixels], planes[i + 2 * pixels]))];
    }

    private static float[] BrightestColours(float[] planes) =>
        EachPixel(planes, (red, green, blue) => Math.Max(red, Math.Max(green, blue)));

    private static float[] Luminance(Evaluator evaluator, Sight sight)
    {
        Triple weights = evaluator.Display.Primaries.ToXyz().Row2;
        return EachPixel(Read(evaluator, new(sight)), (red, green, blue) => (float)weights.Dot(new(red, green, blue)));
    }

    private static double ShareOf(int pixels, Func<int, bool> counts) =>
        (double)Enumerable.Range(0, pixels).Count(counts) / pixels;

    private void MeasureUv(Evaluator evaluator, double limit)
    {
        float[] error = Read(evaluator, new(Sight.ErrorMap) { Metric = Metric.Uv });
        float[] target = BrightestColours(Read(evaluator, new(Sight.Target)));
        sharesOverUv.Push(ShareOf(error.Length, i => error[i] > limit && target[i] >= NearlyBlack));
    }

    private NamedFigure[] MeasureGlare(Evaluator evaluator)
    {
        PlaneLayout layout = evaluator.Run.Layout;
        float[] target = Luminance(evaluator, Sight.Target);
        double degreesPerPixel = 1 / evaluator.Display.PixelsPerDegree();
        float[] veil = GlareVeil.Of(engine, target, layout.Width, degreesPerPixel);
        float[] row = target.AsSpan(layout.Height / 2 * layout.Width, layout.Width).ToArray();
        return
        [
            new("glareContrast", EyeGlare.Contrast(target, veil)),
            new("rowGlareContrast", EyeGlare.Contrast(row, EyeGlare.VeilOfRow(row, degreesPerPixel))),
        ];
    }

    private void MeasureBacklight(Evaluator evaluator, Figures figures)
    {
        // Hammer's backlight is white, and has one field. Any other counts by its brightest colour over the frame.
        float[] sum = Enumerable
            .Range(0, evaluator.Run.Layout.Fields)
            .Select(field => Read(evaluator, new(Sight.Backlight) { Field = field }))
            .Aggregate((total, next) => [.. total.Zip(next, (one, other) => one + other)]);
        float[] light = BrightestColours(sum);
        float[] target = BrightestColours(Read(evaluator, new(Sight.Target)));
        backlightContrasts.Push(Math.Max(light.Max(), DarkestLight) / Math.Max(light.Min(), DarkestLight));
        backlightErrors.Push(light.Zip(target, (given, needed) => Math.Pow(given - needed, 2)).Average());
        if (figures.Dimming.BacklightChange is double change)
            backlightChanges.Push(change);
    }
}
