namespace Fsc.Kernels;

/// <summary>What a zone's three codes cost, and the most that all zones may cost.</summary>
/// <param name="colours">The cost of a step of each code.</param>
/// <param name="grey">The further cost of a step of the least of them.</param>
/// <param name="most">The limit.</param>
/// <param name="fields">So many fields in a row share the limit, and are dimmed alike.</param>
internal readonly struct LedBudget(Triple colours, double grey, double most, int fields)
{
    /// <summary>Leaves room for the rounding of large sums.</summary>
    private const double Margin = 1 - 1e-4;

    public readonly float Most = (float)(most * Margin);
    public readonly int Fields = fields;

    private readonly FixedColour colours = new(colours);
    private readonly float grey = (float)grey;

    /// <summary>A cap on a frame's power, which counts the light as it is planned, before any dimming.</summary>
    public static LedBudget OfPower(Backlight backlight, int fields, double cap, double brightness) =>
        new(
            new(1, 1, 1),
            0,
            cap * 3 * backlight.Zones * backlight.TopCode / backlight.Headroom * Math.Max(brightness, Floors.Divisor),
            fields
        );

    /// <summary>The supply's limit, which holds in each field; or null.</summary>
    public static LedBudget? OfSupply(RunInfo run) =>
        run.Display.Backlight is { Current: { Limit: double limit } current } backlight
            ? OfCurrent(backlight, (limit - current.WhenDark(backlight)) * (run.Blinking?.Duty ?? 1))
            : null;

    /// <summary>Costs in amps above the dark current, which are 0 where the display states none.</summary>
    public static LedBudget OfCurrent(Backlight backlight, double most)
    {
        (Triple colours, double grey) = backlight.Current?.Weights(backlight) ?? default;
        return new(colours, grey, most, fields: 1);
    }

    [MethodImpl(AggressiveInlining)]
    public T CostOf<T>(Rgb<T> codes)
        where T : struct, ILanes<T> => T.MulAdd(codes.Smallest(), grey, codes.Dot(colours.In<T>()));

    /// <summary>The greatest white drive that all zones can have at once.</summary>
    public double EvenDrive(Backlight backlight) =>
        Most / (HostLane.First(CostOf(Rgb<HostLane>.Grey(backlight.TopCode))) * backlight.Zones) * backlight.Headroom;
}
