namespace Fsc.Kernels;

/// <summary>
/// Hsu's blinking backlight: a light that blinks below the fusion frequency looks brighter than its mean, so the mean
/// can be lowered. WARNING: light that blinks at 10 to 40 Hz can cause photosensitive seizures.
/// </summary>
public sealed record Blink : FilterMethod
{
    // The gain is 1 at the fusion frequency, and rises in a straight line with the blink's period, by this much at a
    // period of this many seconds (10 Hz). Hsu's own equation is not available, so the line is ours. To fit it again,
    // solve Gain for the rise with a row of Table 5-1: a mean of 32.5 cd/m² at 25 Hz looks like 42.7 cd/m².
    // With fusion at 41.6 Hz, that gives 1.49.
    private const double GainRise = 1.5;
    private const double LongestPeriod = 0.1;

    // Hsu's quadratic for the measured power in mW, against the luminance in cd/m².
    private const double PowerQuadratic = 0.0374;
    private const double PowerLinear = 3.2194;
    private const double PowerOffset = 10.576;

    // The gain depends on the mean luminance, which is the peak over the gain. It is found by fixed-point iteration.
    private const int GainIterations = 30;

    /// <inheritdoc/>
    public override string Name => "blink";

    /// <inheritdoc/>
    public override string Summary =>
        "Blinks the backlight so that less light looks as bright (Hsu). "
        + $"WARNING: {Flashing.Risk}; needs {Flashing.Consent}.";

    /// <summary>Blinks a second.</summary>
    [Option("Blinks a second.", Least = 10, Most = 200)]
    public double Frequency { get; init; } = 25;

    /// <summary>The share of the time for which the light is on. The gain was measured at 0.5.</summary>
    [Option(
        "The share of the time for which the light is on. The gain was measured at 0.5.",
        Least = 0.05,
        Most = 0.95
    )]
    public double Duty { get; init; } = 0.5;

    /// <summary>
    /// Must be set before the method will run. It is not an option, so that no stored setting can turn it on.
    /// </summary>
    public bool AllowFlashing { get; init; }

    /// <summary>
    /// How many times brighter a blinking light looks than its mean. With fc the fusion frequency, it is
    /// 1 + 1.5 (1/f − 1/fc) / (1/10 − 1/fc): our fit to Hsu's Table 5-1.
    /// </summary>
    /// <param name="frequency">Blinks a second.</param>
    /// <param name="luminance">The mean luminance, in cd/m².</param>
    public static double Gain(double frequency, double luminance) =>
        Vision.LuminanceFusion(luminance) is var fusion && frequency < fusion
            ? 1 + GainRise * (1 / frequency - 1 / fusion) / (LongestPeriod - 1 / fusion)
            : 1;

    /// <summary>The power in mW of the small backlight that Hsu measured, at a mean luminance in cd/m².</summary>
    public static double Milliwatts(double luminance) =>
        Math.Max(0, PowerQuadratic * luminance * luminance + PowerLinear * luminance - PowerOffset);

    /// <summary>
    /// While the light is on, its drive is the mean drive over the duty. The headroom must allow that.
    /// </summary>
    public override string? Caution(DisplayModel display)
    {
        ArgumentNullException.ThrowIfNull(display);
        double meanDrive = 1 / GainOn(display);
        double litDrive = meanDrive / Duty;
        double headroom = display.Backlight.Headroom;
        if (litDrive <= headroom)
            return null;

        // Rounded up, so that the number in the message is enough.
        double needed = Math.Ceiling(100 * litDrive) / 100;
        return FormattableString.Invariant($"Method '{Name}' needs a backlight headroom of {needed:0.##} ")
            + FormattableString.Invariant($"to give a mean drive of {meanDrive:0.###} at {Frequency} Hz ")
            + FormattableString.Invariant($"with a duty of {Duty}, but display '{display.Name}' has {headroom}. ")
            + "Its LEDs would give less light than the planes say. A lower frequency or a greater duty needs less.";
    }

    /// <inheritdoc/>
    public override void Check(DisplayModel display)
    {
        base.Check(display);
        if (!AllowFlashing)
        {
            throw new SettingsException(
                Flashing.Refusal("Method 'blink' flashes the backlight", $"It runs only with {Flashing.Consent}.")
            );
        }
    }

    /// <summary>
    /// Finds the mean luminance that looks like the display's peak. Its power comes from the display's own power model,
    /// or else from Hsu's.
    /// </summary>
    protected internal override Blinking BlinkingOn(DisplayModel display)
    {
        double peak = display.PeakLuminance;
        double gain = GainOn(display);
        double powerShare = display.Power is PowerModel model
            ? model.Watts(1 / gain) / model.Watts(1)
            : Milliwatts(peak / gain) / Milliwatts(peak);
        return new(Frequency, Duty, gain, double.IsFinite(powerShare) ? powerShare : 1 / gain);
    }

    /// <inheritdoc/>
    protected internal override ZoneGrid PlanGrid(DisplayModel display) => ZoneGrid.Whole;

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context)
    {
        var solver = new FilterSolver(context.Display, context.Filters, LcCompensation.None, LcClipping.Hard);
        return EvenDrives.Solving(context, solver, (float)(1 / BlinkingOn(context.Display).Gain));
    }

    /// <summary>The gain at the mean luminance that looks like the display's peak.</summary>
    private double GainOn(DisplayModel display)
    {
        double gain = 1;
        for (int round = 0; round < GainIterations; round++)
            gain = Gain(Frequency, display.PeakLuminance / gain);
        return gain;
    }
}
