namespace Fsc.Core;

/// <summary>
/// How a field's time is spent: the rows are written, the LC settles, and the backlight flashes until the next field.
/// All in milliseconds.
/// </summary>
public sealed record PanelTiming
{
    /// <summary>The time to write every row.</summary>
    public double Addressing { get; init; }

    /// <summary>The least wait from writing a row to lighting it.</summary>
    public double Settling { get; init; }

    /// <summary>How long the backlight is on, or null for all the time that is left.</summary>
    public double? Flash { get; init; }

    /// <summary>Bands of the backlight that flash in turn, each as soon as its own rows have settled.</summary>
    public int ScanRows { get; init; } = 1;

    /// <summary>The LC's time from 10% to 90% of a step, as a first-order lag. At 0 it is instant.</summary>
    public double Response { get; init; }

    /// <summary>The same where a cell closes, or null where that takes as long as opening.</summary>
    public double? Fall { get; init; }

    /// <summary>
    /// Whether each row has only the time since its own writing. Otherwise all count as the middle row of their band.
    /// </summary>
    public bool ByRow { get; init; }

    /// <summary>
    /// One column with each field's length in the order shown, in any unit; or null for equal fields.
    /// </summary>
    public MeasuredTable? FieldLengths { get; init; }

    /// <summary>The budget of one field, for the middle row of a band and a cell that opens.</summary>
    /// <param name="fieldRate">Fields a second.</param>
    public FieldBudget Budget(double fieldRate) => Budget(1000 / fieldRate, Response, row: 0.5);

    /// <summary>
    /// How bright an LED must be during the flash to give drive 1, as a multiple of a steady LED that gives the same
    /// light: the frame's time over the shortest flash's.
    /// </summary>
    /// <param name="frameRate">Frames a second.</param>
    /// <param name="fields">Fields in a frame.</param>
    /// <returns>Infinity where the fields leave no time for the flash.</returns>
    public double LedPeak(double frameRate, int fields)
    {
        var schedule = new FieldSchedule(this, frameRate, fields);
        return schedule.Misfit is null ? Enumerable.Range(0, fields).Max(schedule.LedPeak) : double.PositiveInfinity;
    }

    /// <summary>The share of a step that is still to come is exp(−t / τ), which takes τ ln 9 from 90% to 10%.</summary>
    internal static double TimeConstant(double response) => response / Math.Log(9);

    /// <summary>The budget of a field of some period, for a row's place in its band from 0 to 1.</summary>
    internal FieldBudget Budget(double period, double response, double row)
    {
        double addressing = Addressing / ScanRows;
        double window = period - addressing - Settling;
        double flash = Flash ?? window;
        if (response == 0 || !(flash > 0))
            return new(period, addressing, window, flash, 0, 0);

        double timeConstant = TimeConstant(response);
        double lagAtEnd = Math.Exp(-period / timeConstant);

        // The mean over the flash. Time runs from the writing of the row, and the flash ends the field.
        double flashEnd = period - addressing * row;
        double flashStart = flashEnd - Math.Min(flash, flashEnd);
        double fall = Math.Exp(-flashStart / timeConstant) - Math.Exp(-flashEnd / timeConstant);
        return new(period, addressing, window, flash, timeConstant / flash * fall, lagAtEnd);
    }

    internal void Validate(Backlight backlight)
    {
        Limits.Require("timing.addressing", Addressing, 0, 1000);
        Limits.Require("timing.settling", Settling, 0, 1000);
        Limits.Require("timing.flash", Flash ?? 1, 0.001, 1000);
        Limits.Require("timing.scanRows", ScanRows, 1, backlight.Rows);
        Limits.Require("timing.response", Response, 0, 100);
        Limits.Require("timing.fall", Fall ?? 0, 0, 100);
        if (FieldLengths is null)
            return;
        Limits.Require("The number of timing.fieldLengths", FieldLengths.Rows, 1, Limits.Fields);
        if (FieldLengths.Columns != 1 || FieldLengths.Column(0).Any(length => length is < 1e-6 or > 1e6))
            throw new SettingsException("timing.fieldLengths must be a list of numbers above 0.");
    }
}

/// <summary>One field's time, in milliseconds.</summary>
/// <param name="Period">The whole field.</param>
/// <param name="Addressing">Writing the rows of one band of the backlight.</param>
/// <param name="Window">What is left for light.</param>
/// <param name="Flash">The light.</param>
/// <param name="LagInFlash">The share of an LC step that is still to come, as a mean over the flash.</param>
/// <param name="LagAtEnd">The same at the end of the field.</param>
public readonly record struct FieldBudget(
    double Period,
    double Addressing,
    double Window,
    double Flash,
    double LagInFlash,
    double LagAtEnd
)
{
    // Lets a flash fill its window exactly, in spite of rounding.
    private const double Tolerance = 1e-9;

    /// <summary>Whether there is time for the flash.</summary>
    public bool Fits => Flash > 0 && Flash <= Window + Tolerance;
}
