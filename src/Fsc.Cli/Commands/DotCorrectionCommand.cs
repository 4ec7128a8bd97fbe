namespace Fsc.Cli;

/// <summary>
/// Finds each LED's dot correction, the driver's 6-bit trim of its current, and puts it in a display file.
/// </summary>
internal sealed class DotCorrectionCommand : Command
{
    private readonly Argument<string> intensities = new("CSV")
    {
        Description = "A row for each zone, with the measured light of each of its LEDs, or with its X, Y and Z.",
    };
    private readonly Option<string> curve = Choices.Text(
        "--current-curve",
        "CSV",
        "Rows of a level from 0 to 63 and its light. [default: in proportion]"
    );
    private readonly Option<int?> level = Choices.Whole(
        "--level",
        "N",
        "The level at which they were measured. [default: the display's own dot correction, or 63]",
        1,
        63
    );
    private readonly DisplayFileFlags displayFile = new();

    public DotCorrectionCommand()
        : base("dot-correction", "Find the LED currents that even out a measured backlight.")
    {
        this.AddAll([intensities, curve, level, .. displayFile.All]);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        DisplayModel model = displayFile.Load(parsed);
        MeasuredTable measured = LedCalibration.LightOfLeds(
            model,
            MeasuredTable.Load(parsed.GetRequiredValue(intensities))
        );
        MeasuredTable? currentCurve = parsed.GetValue(curve) is string path
            ? MeterColumns.LuminanceOnly(MeasuredTable.Load(path))
            : null;
        (Backlight corrected, double worst) = LedCalibration.Correct(
            model.Backlight,
            measured,
            parsed.GetValue(level),
            currentCurve
        );
        string saved = displayFile.Save(parsed, model with { Backlight = corrected }, displayFile.Destination(parsed));
        Console.WriteLine($"The worst LED is left {100 * worst:F1}% from its colour's aim. {saved}");
    }
}
