using System.Drawing;

namespace Fsc.Video;

/// <summary>Takes one cell's figures, frame by frame.</summary>
internal sealed class CellMeter(Engine engine, Study study, Variant variant, FrameFormat format) : IDisposable
{
    private const int CropWidth = 240;
    private const int CropHeight = 160;

    private readonly Simulation simulation = new(
        engine,
        variant.Display,
        variant.Method,
        format,
        OptionsOf(study, variant, format)
    )
    {
        Hold = study.Hold,
        Timed = study.Timed,
    };

    private readonly List<float> trace = [];
    private readonly OptionalFigures optional = new(engine, study);
    private byte[] crop = [];

    private Evaluator Evaluator => simulation.Evaluator;

    private PlaneLayout Layout => Evaluator.Run.Layout;

    /// <summary>Takes the next frame of an input that several cells share.</summary>
    public void Add(Frame frame)
    {
        Evaluator.WatchEveryFrame = true;
        simulation.Show(frame);
        Measure();
    }

    /// <summary>Takes a whole input by itself.</summary>
    public Task RunAsync(IFrameSource source, CancellationToken cancellation) =>
        simulation.RunAsync(source, _ => Measure(), study.Frames, progress: null, cancellation);

    public CellResult Finish()
    {
        if (!study.Timed)
            variant.Method.RequireLength(trace.Count, study.Frames);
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
            ("shareOverUv", optional.ShareOverUv),
            ("visibleHalo", study.Glare ? mean.Metrics[Metric.VisibleHalo].Error.Score : null),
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
            .Concat(optional.Glare)
            .Concat(WorstPlaces())
            .Concat(optional.Backlight())
            .ToDictionary();
        foreach (
            (Metric metric, MetricFigures both) in mean.Metrics.Where(metric =>
                metric.Key != Metric.Ciede2000 && study.Metrics.Contains(metric.Key)
            )
        )
        {
            columns[CellResult.ColumnOf(metric, "error")] = both.Error.Score;
            columns[CellResult.ColumnOf(metric, "breakup")] = both.Breakup.Score;
        }

        return new(CellResult.CurrentFormat, Conditions.Of(Evaluator, engine), columns, [.. trace], crop);
    }

    public void Dispose() => simulation.Dispose();

    private static EvaluationOptions OptionsOf(Study study, Variant variant, FrameFormat format)
    {
        DisplayModel madeFor = variant.Display.ResolveFor(format);
        DisplayModel seen = variant.ShownOn?.InPlaceOf(madeFor, variant.Method.Fields.Count) ?? madeFor;
        return new()
        {
            Eye = variant.Eye.Before(seen) with { Flash = study.Flash, FlashFromTiming = study.FlashFromTiming },
            ShownOn = variant.ShownOn,
            Metrics = study.Glare ? [.. study.Metrics, Metric.VisibleHalo] : study.Metrics,
            Ambient = study.Ambient,
        };
    }

    private void Measure()
    {
        Figures figures = Evaluator.Measure();
        trace.Add((float)figures.Breakup);
        optional.Add(Evaluator, figures);
        if (trace.Count == 1)
            crop = MiddleAsPng();
    }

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
            ["breakupP99"] = Evaluator.Mean.Metrics[Metric.Ciede2000].Breakup.P99,
        };

    private byte[] MiddleAsPng()
    {
        var size = new Size(Math.Min(CropWidth, Layout.Width), Math.Min(CropHeight, Layout.Height));
        var corner = new Point((Layout.Width - size.Width) / 2, (Layout.Height - size.Height) / 2);
        var view = new SceneView(Sight.MovingEye) { Crop = new(corner, size) };
        return Png.Of(Canvas.Of(Evaluator, view, size));
    }
}
