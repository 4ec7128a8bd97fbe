namespace Fsc.Cli;

/// <summary>A figure as the tool reports it. The groups here give tables, JSON and CSV one set of names.</summary>
/// <param name="Name">Its JSON key and CSV column.</param>
/// <param name="Value">Its value.</param>
/// <param name="Meaning">A few words to print beside it.</param>
internal sealed record NamedFigure(string Name, double Value, string Meaning)
{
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
            .. evaluator.PeakAmps is double amps
                ? [new("peakAmps", amps, "the most that the LEDs draw")]
                : (NamedFigure[])[],
        ];

    public static NamedFigure LedMax(Figures figures) =>
        new("ledMax", figures.LedMax, "brightest LED's flash; steady full-on is 1");

    public static NamedFigure PeakLed(Evaluator evaluator) =>
        new("peakLed", evaluator.PeakLed, "the brightest LED's flash in any frame");

    /// <summary>The depth and visibility of flicker. One that has no value is null.</summary>
    public static (string Name, double? Value, string Meaning)[] Flicker(FlickerFigures figures) =>
        [
            ("flickerLuminance", figures.Luminance, "cd/m², the screen's mean"),
            ("flickerCycle", figures.CycleFrames, "frames after which the light repeats"),
            ("frameModulation", figures.FrameModulation, "amplitude over mean, at the frame rate"),
            ("flickerFrequency", figures.Frequency, "Hz of the most visible component"),
            ("flickerModulation", figures.Modulation, "its amplitude over the mean"),
            ("flickerVisibility", figures.Visibility, "multiples of the threshold; seen above 1"),
            ("fusionFrameRate", figures.FusionFrameRate, "frames a second above which none is seen"),
        ];

    /// <summary>The figures of local dimming. One that does not apply to the picture or the display is null.</summary>
    public static (string Name, double? Value, string Meaning)[] Dimming(DimmingFigures figures) =>
        [
            ("clipped", figures.Clipped, "share of pixels short of light"),
            ("blackLevel", figures.BlackLevel, "cd/m² where the picture is black"),
            ("halo", figures.Halo, "cd/m² between the brightest and darkest black"),
            ("contrast", figures.Contrast, "greatest luminance over least"),
            ("backlightChange", figures.BacklightChange, "mean change from frame to frame"),
            ("watts", figures.Watts, "by the display's power model"),
            ("powerAtEqualLuminance", figures.PowerAtEqualLuminance, "with the filters' losses; plain RGB is 1"),
        ];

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
