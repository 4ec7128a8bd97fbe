using System.Drawing;

namespace Fsc.Video;

/// <summary>Takes one cell's figures, frame by frame.</summary>
internal sealed class CellMeter(Engine engine, Study study, Variant variant, FrameFormat format) : IDisposable
{
    // Level 4 of 255 in sRGB, under which Hammer (2014) discounts a pixel's colour.
    private const float NearlyBlack = 0.0012f;

    // A pixel has a halo only if it is over its target by more than the rounding of LC codes and of floats.
    private const double RoundingFactor = 1.02;
    private const double RoundingMargin = 1e-9;

    private const int CropWidth = 240;
    private const int CropHeight = 160;

    private readonly Simulation simulation = new(
        engine,
        variant.Display,
        variant.Method,
        format,
        OptionsOf(variant) with
        {
            Metrics = study.Metrics,
            Ambient = study.Ambient,
        }
    )
    {
        Hold = study.Hold,
    };

    private readonly List<float> trace = [];
    private readonly Dictionary<string, double> glareFigures = [];
    private byte[] crop = [];
    private double sumOfSharesOverUv;

    private Evaluator Evaluator => simulation.Evaluator;

    private PlaneLayout Layout => Evaluator.Run.Layout;

    public void Add(Frame frame)
    {
        Evaluator.WatchEveryFrame = true;
        simulation.Show(frame);
        trace.Add((float)Evaluator.Measure().Breakup);
        if (study.UvLimit is double limit)
            sumOfSharesOverUv += ShareOverUv(limit);
        bool isFirstFrame = trace.Count == 1;
        if (!isFirstFrame)
            return;
        crop = MiddleAsPng();
        if (study.Glare)
            MeasureGlare();
    }

    public CellResult Finish()
    {
        (variant.Method as StoredPlanes)?.RequireLength(trace.Count, study.Frames);
        Figures mean = Evaluator.Mean!;
        DimmingFigures dimming = mean.Dimming;
        FlickerFigures flicker = Evaluator.WorstFlicker!;
        (string Name, double? Value)[] figures =
        [
            ("error", mean.Error),
            ("errorP99", mean.ErrorP99),
            ("breakup", mean.Breakup),
            ("power", mean.Power),
            ("clipped", dimming.Clipped),
            ("blackLevel", dimming.BlackLevel),
            ("halo", dimming.Halo),
            ("contrast", dimming.Contrast),
            ("backlightChange", dimming.BacklightChange),
            ("watts", dimming.Watts),
            ("powerAtEqualLuminance", dimming.PowerAtEqualLuminance),
            ("efficiency", Evaluator.Display.Panel.Efficiency),
            ("shareOverUv", study.UvLimit is null ? null : sumOfSharesOverUv / trace.Count),
            ("ledMax", mean.LedMax),
            ("peakLed", Evaluator.PeakLed),
            ("flickerLuminance", flicker.Luminance),
            ("flickerCycle", flicker.CycleFrames),
            ("frameModulation", flicker.FrameModulation),
            ("flickerFrequency", flicker.Frequency),
            ("flickerModulation", flicker.Modulation),
            ("flickerVisibility", flicker.Visibility),
            ("fusionFrameRate", flicker.FusionFrameRate),
        ];
        Dictionary<string, double> columns = figures
            .Where(figure => figure.Value is not null)
            .Select(figure => KeyValuePair.Create(figure.Name, figure.Value!.Value))
            .Concat(glareFigures)
            .Concat(WorstPlaces())
            .ToDictionary();
        foreach ((Metric metric, MetricFigures both) in mean.Metrics.Where(metric => metric.Key != Metric.Ciede2000))
        {
            columns[CellResult.ColumnOf(metric, "error")] = both.Error.Score;
            columns[CellResult.ColumnOf(metric, "breakup")] = both.Breakup.Score;
        }

        return new(CellResult.CurrentFormat, Conditions.Of(Evaluator, engine), columns, [.. trace], crop);
    }

    public void Dispose() => simulation.Dispose();

    private static EvaluationOptions OptionsOf(Variant variant) =>
        new()
        {
            Eye = variant.Speed is double speed ? new() { Speed = speed } : new() { Kind = EyeMovement.Following },
            ShownOn = variant.ShownOn,
        };

    private Dictionary<string, double> WorstPlaces() =>
        new()
        {
            ["errorP999"] = Evaluator.Mean!.ErrorP999,
            ["worstFrame"] = Evaluator.WorstIndex,
            ["worstError"] = Evaluator.Worst!.Error,
            ["worstErrorP99"] = Evaluator.Worst.ErrorP99,
            ["worstErrorP999"] = Evaluator.Worst.ErrorP999,
            ["worstErrorMax"] = Evaluator.Worst.ErrorMax,
            ["peakError"] = Evaluator.PeakError,
            ["peakPower"] = Evaluator.PeakPower,
        };

    /// <summary>The share of the frame's pixels that are not nearly black and whose Δu′v′ is over a limit.</summary>
    private double ShareOverUv(double limit)
    {
        float[] error = Read(new(Sight.ErrorMap) { Metric = Metric.Uv });
        float[] target = Read(new(Sight.Target));
        int pixels = error.Length;
        return ShareOfPixels(i => error[i] > limit && BrightestChannel(i) >= NearlyBlack);

        float BrightestChannel(int i) => Math.Max(target[i], Math.Max(target[i + pixels], target[i + 2 * pixels]));
    }

    private double ShareOfPixels(Func<int, bool> counts)
    {
        int pixels = Layout.Width * Layout.Height;
        return (double)Enumerable.Range(0, pixels).Count(counts) / pixels;
    }

    private byte[] MiddleAsPng()
    {
        var size = new Size(Math.Min(CropWidth, Layout.Width), Math.Min(CropHeight, Layout.Height));
        var corner = new Point((Layout.Width - size.Width) / 2, (Layout.Height - size.Height) / 2);
        var view = new SceneView(Sight.MovingEye) { Crop = new(corner, size) };
        return Png.Of(Canvas.Of(Evaluator, view, size));
    }

    private void MeasureGlare()
    {
        float[] target = Luminance(Sight.Target);
        float[] shown = Luminance(Sight.StillEye);
        double degreesPerPixel = 1 / Evaluator.Display.PixelsPerDegree();
        float[] veil = EyeGlare.Veil(target, Layout.Width, degreesPerPixel);
        glareFigures["glareContrast"] = EyeGlare.Contrast(target, veil);
        float[] row = target.AsSpan(Layout.Height / 2 * Layout.Width, Layout.Width).ToArray();
        glareFigures["rowGlareContrast"] = EyeGlare.Contrast(row, EyeGlare.VeilOfRow(row, degreesPerPixel));

        glareFigures["visibleHalo"] = ShareOfPixels(i =>
            shown[i] - RoundingFactor * target[i] > veil[i] + RoundingMargin
        );
    }

    private float[] Luminance(Sight sight)
    {
        float[] light = Read(new(sight));
        Triple weights = Evaluator.Display.Primaries.ToXyz().Row2;
        int size = Layout.Width * Layout.Height;
        return [.. Enumerable.Range(0, size).Select(Pixel)];

        float Pixel(int i) => (float)weights.Dot(new(light[i], light[i + size], light[i + 2 * size]));
    }

    private float[] Read(SceneView view)
    {
        float[] values = new float[(view.IsMap ? 1 : 3) * Layout.Width * Layout.Height];
        Evaluator.Read(view, values);
        return values;
    }
}
