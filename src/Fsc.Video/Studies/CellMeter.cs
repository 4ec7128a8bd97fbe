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
        Figures worst = Evaluator.Worst!;
        NamedFigure[] figures =
        [
            .. NamedFigure.Standard(mean),
            .. NamedFigure.Dimming(mean.Dimming),
            new("efficiency", Evaluator.Display.Panel.Efficiency),
            new("shareOverUv", optional.ShareOverUv),
            new("visibleHalo", study.Glare ? mean.Metrics[Metric.VisibleHalo].Error.Score : null),
            NamedFigure.LedMax(mean),
            NamedFigure.PeakLed(Evaluator),
            .. NamedFigure.Flicker(Evaluator.WorstFlicker!),
            .. optional.Glare ?? [],
            new("errorP999", mean.ErrorP999),
            new("worstFrame", Evaluator.WorstIndex),
            new("worstError", worst.Error),
            new("worstErrorP99", worst.ErrorP99),
            new("worstErrorP999", worst.ErrorP999),
            new("worstErrorMax", worst.ErrorMax),
            new("peakError", Evaluator.PeakError),
            new("peakPower", Evaluator.PeakPower),
            new("breakupP99", mean.Metrics[Metric.Ciede2000].Breakup.P99),
            .. optional.Backlight,
            .. mean.Metrics.Where(metric => IsAskedFor(metric.Key)).SelectMany(NamedFigure.Scores),
        ];
        Dictionary<string, double> columns = figures
            .Where(figure => figure.Value is not null)
            .ToDictionary(figure => figure.Name, figure => figure.Value!.Value);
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

    private bool IsAskedFor(Metric metric) => metric != Metric.Ciede2000 && study.Metrics.Contains(metric);

    private byte[] MiddleAsPng()
    {
        var size = new Size(Math.Min(CropWidth, Layout.Width), Math.Min(CropHeight, Layout.Height));
        var corner = new Point((Layout.Width - size.Width) / 2, (Layout.Height - size.Height) / 2);
        var view = new SceneView(Sight.MovingEye) { Crop = new(corner, size) };
        return Png.Of(Canvas.Of(Evaluator, view, size));
    }
}
