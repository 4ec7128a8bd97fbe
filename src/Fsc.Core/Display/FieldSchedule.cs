namespace Fsc.Core;

/// <summary>When each field of a frame is shown, and for how long. Fields are numbered in the order shown.</summary>
internal sealed class FieldSchedule
{
    private readonly PanelTiming timing;
    private readonly double meanPeriod;
    private readonly double[] lengths;
    private readonly double[] places;

    public FieldSchedule(DisplayModel display, int fields)
        : this(display.Timing ?? new(), display.FrameRate, fields) { }

    public FieldSchedule(PanelTiming timing, double frameRate, int fields)
    {
        this.timing = timing;
        meanPeriod = 1000 / (frameRate * fields);
        double[] stated =
            timing.FieldLengths?.Rows == fields ? timing.FieldLengths.Column(0) : [.. Enumerable.Repeat(1.0, fields)];
        lengths = [.. stated.Select(length => length * fields / stated.Sum())];
        places =
        [
            .. Enumerable
                .Range(0, fields)
                .Select(field => lengths[1..(field + 1)].Sum() - (Flash(field) - Flash(0)) / 2),
        ];
    }

    public int Fields => lengths.Length;

    /// <summary>The first field that leaves too little time for its flash; or null.</summary>
    public FieldBudget? Misfit => Budgets(0).Where(budget => !budget.Fits).Cast<FieldBudget?>().FirstOrDefault();

    /// <summary>
    /// Whether the LC answers alike in all rows and both ways, so that its light is linear in the commands.
    /// </summary>
    public bool IsLinear =>
        (timing.Fall ?? timing.Response) == timing.Response && !(timing.ByRow && timing.Addressing > 0);

    /// <summary>The fields of a linear LC that is as slow as this one is anywhere.</summary>
    public FieldBudget[] Slowest => Budgets(Math.Max(timing.Response, timing.Fall ?? 0));

    /// <summary>Why a display cannot show so many fields, as a clause about it; or null.</summary>
    public static string? Objection(DisplayModel display, int fields) =>
        display.Timing?.FieldLengths is { Rows: int stated } && stated != fields
            ? $"its timing.fieldLengths are those of {stated} fields, not {fields}"
        : new FieldSchedule(display, fields).Misfit is FieldBudget budget
            ? FormattableString.Invariant(
                $"of a field's {budget.Period:0.##} ms, addressing and settling leave {Math.Max(0, budget.Window):0.##} ms, too little for the flash"
            )
        : null;

    /// <summary>
    /// Each field under a response time: for a band's last row where rows differ, and else its middle one.
    /// </summary>
    public FieldBudget[] Budgets(double response) =>
        [.. lengths.Select(length => timing.Budget(meanPeriod * length, response, timing.ByRow ? 1 : 0.5))];

    /// <summary>A field's length, where the mean is 1.</summary>
    public double Length(int field) => lengths[field];

    /// <summary>Its flash's length, in that unit.</summary>
    public double Flash(int field) => timing.Budget(meanPeriod * lengths[field], 0, 0).Flash / meanPeriod;

    /// <summary>The time from the middle of the first flash to the middle of a field's, in that unit.</summary>
    public double Place(int field) => places[field];

    /// <summary>See <see cref="PanelTiming.LedPeak"/>.</summary>
    public double LedPeak(int field) => Fields / Flash(field);
}
