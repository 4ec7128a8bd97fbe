namespace Fsc.Core;

/// <summary>Keeps the most that the LEDs draw in any field of a run.</summary>
internal sealed class CurrentMeter : IOutputDevice
{
    private RunInfo? run;
    private double peak;

    /// <summary>A sentence; or null where the display states no current.</summary>
    public string? Report =>
        run?.Display.Backlight.Current is LedCurrent current
            ? FormattableString.Invariant($"The LEDs draw at most {peak:0.###} A")
                + (current.Limit is double limit ? FormattableString.Invariant($", of the supply's {limit} A.") : ".")
            : null;

    public void Start(RunInfo run) => (this.run, peak) = (run, 0);

    public void Write(FieldPlanes planes, CancellationToken cancellation)
    {
        Backlight backlight = run!.Display.Backlight;
        for (int field = 0; backlight.Current is not null && field < planes.Layout.Fields; field++)
            peak = Math.Max(peak, backlight.Current.Of(backlight, planes.BlPlane(field), run.Blinking?.Duty ?? 1));
    }

    public void Stop(RunOutcome outcome) { }
}
