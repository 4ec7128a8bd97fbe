using System.Globalization;

namespace Fsc.Video;

/// <summary>
/// A figure by its JSON key or CSV column, with a few words to print beside it. Its value is null where it does not
/// apply. The groups here give the tool and studies one set of names.
/// </summary>
internal sealed record NamedFigure(string Name, double? Value, string Meaning = "")
{
    /// <summary>A value as it stands in a CSV file.</summary>
    public static string Cell(double? value) => ((float?)value)?.ToString(CultureInfo.InvariantCulture) ?? "";

    public static NamedFigure[] Standard(Figures figures) =>
        [
            .. StillEye(figures),
            new("breakup", figures.Breakup, "mean CIEDE2000, moving eye"),
            new("power", figures.Power, "plain RGB and full-on are 1"),
        ];

    public static NamedFigure[] WorstPlaces(Figures figures) =>
        [
            new("errorP999", figures.ErrorP999, "99.9th percentile of error"),
            new("errorMax", figures.ErrorMax, "error of the worst pixel"),
        ];

    public static NamedFigure[] Errors(Figures figures) => [.. StillEye(figures), .. WorstPlaces(figures)];

    public static NamedFigure[] Peaks(Evaluator evaluator) =>
        [
            new("peakError", evaluator.PeakError, "error of the worst pixel in any frame"),
            new("peakPower", evaluator.PeakPower, "the most power of any frame"),
            .. PeakAmps(evaluator),
        ];

    public static NamedFigure[] PeakAmps(Evaluator evaluator) =>
        evaluator.PeakAmps is double amps ? [new("peakAmps", amps, "the most that the LEDs draw")] : [];

    public static NamedFigure LedMax(Figures figures) =>
        new("ledMax", figures.LedMax, "brightest LED's flash; steady full-on is 1");

    public static NamedFigure PeakLed(Evaluator evaluator) =>
        new("peakLed", evaluator.PeakLed, "the brightest LED's flash in any frame");

    public static NamedFigure[] Flicker(FlickerFigures figures) =>
        [
            new("flickerLuminance", figures.Luminance, "cd/m², the screen's mean"),
            new("flickerCycle", figures.CycleFrames, "frames after which the light repeats"),
            new("frameModulation", figures.FrameModulation, "amplitude over mean, at the frame rate"),
            new("flickerFrequency", figures.Frequency, "Hz of the most visible component"),
            new("flickerModulation", figures.Modulation, "its amplitude over the mean"),
            new("flickerVisibility", figures.Visibility, "multiples of the threshold; seen above 1"),
            new("fusionFrameRate", figures.FusionFrameRate, "frames a second above which none is seen"),
        ];

    public static NamedFigure[] Dimming(DimmingFigures figures) =>
        [
            new("clipped", figures.Clipped, "share of pixels short of light"),
            new("blackLevel", figures.BlackLevel, "cd/m² where the picture is black"),
            new("halo", figures.Halo, "cd/m² between the brightest and darkest black"),
            new("contrast", figures.Contrast, "greatest luminance over least"),
            new("backlightChange", figures.BacklightChange, "mean change from frame to frame"),
            new("watts", figures.Watts, "by the display's power model"),
            new("powerAtEqualLuminance", figures.PowerAtEqualLuminance, "with the filters' losses; plain RGB is 1"),
        ];

    /// <summary>A metric's score for each eye, as columns.</summary>
    public static IEnumerable<NamedFigure> Scores(KeyValuePair<Metric, MetricFigures> metric) =>
        Eyes(metric.Value)
            .Select(eye => new NamedFigure($"{MetricList.Of(metric.Key).Name}.{eye.Name}", eye.Figures.Score));

    /// <summary>A metric's differences for the still eye (error) and the moving eye (breakup).</summary>
    public static (string Name, DifferenceFigures Figures)[] Eyes(MetricFigures figures) =>
        [("error", figures.Error), ("breakup", figures.Breakup)];

    public static (string Name, double Value)[] Statistics(DifferenceFigures figures) =>
        [
            ("mean", figures.Mean),
            ("p50", figures.P50),
            ("p95", figures.P95),
            ("p99", figures.P99),
            ("p99.5", figures.P995),
            ("p99.9", figures.P999),
            ("max", figures.Max),
            ("sum", figures.Sum),
        ];

    private static NamedFigure[] StillEye(Figures figures) =>
        [
            new("error", figures.Error, "mean CIEDE2000, still eye"),
            new("errorP99", figures.ErrorP99, "its 99th percentile"),
        ];

    /// <summary>
    /// A metric's score with its key and its unit; null where that is the mean, which comes with the other statistics.
    /// </summary>
    public static (string Name, string Unit, double Value)? Score(Metric metric, DifferenceFigures figures) =>
        MetricList.Of(metric).Score switch
        {
            MetricScore.Decibels => ("psnr", "dB", figures.Score),
            MetricScore.Similarity => ("similarity", "1 is alike", figures.Score),
            MetricScore.ShareOverOne => ("share", "of pixels", figures.Score),
            _ => null,
        };
}
