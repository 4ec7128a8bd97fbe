namespace Fsc.Cli;

/// <summary>Prints the time budget of one field: addressing the panel, waiting for the LC, and the flash.</summary>
internal sealed class TimingCommand : Command
{
    public TimingCommand()
        : base("timing", "Print how a field's time is spent on a display, or refuse a method that it is too slow for.")
    {
        var flags = new MethodFlags();
        this.AddAll(flags.All);
        SetAction(parsed =>
        {
            (Method method, DisplayModel display) = flags.Read(parsed);
            Print(method, display);
        });
    }

    private static void Print(Method method, DisplayModel display)
    {
        PanelTiming timing = display.Timing ?? new();
        FieldBudget[] fields = new FieldSchedule(display, method.Fields.Count).Slowest;
        FieldBudget[] shown = timing.FieldLengths is null ? fields[..1] : fields;
        string caveat = display.Timing is null ? ". It states no timing, so it is taken to be instant." : "";
        Messages.Print($"{method.Name} on {display.Name}: {display.FrameRate * fields.Length:0.##} fields/s{caveat}");
        PrintTime("field", budget => budget.Period);
        PrintTime("addressing", budget => budget.Addressing);
        PrintTime("settling", _ => timing.Settling);
        PrintTime("flash", budget => budget.Flash);
        PrintTime("spare", budget => budget.Window - budget.Flash);
        bool isUneven = shown.Length > 1 || timing.ByRow || timing.Fall is not null;
        Console.WriteLine(
            $"The light is on for {fields.Sum(field => field.Flash) * display.FrameRate / 10:F0}% of the time, and "
                + $"{(isUneven ? "up to " : "")}{100 * fields.Max(field => field.LagInFlash):F1}% of each LC step is missing from it."
        );
        double peak = timing.LedPeak(display.FrameRate, method.Fields.Count);
        double headroom = display.Backlight.Headroom;
        Console.WriteLine(
            $"For a drive of 1, an LED must flash {peak:F2} times as bright as in a steady backlight"
                + (headroom > 1 ? $", and for the top code {peak * headroom:F2} times." : ".")
        );
        if (method is Blink blink)
            Console.WriteLine($"Blinking multiplies that by {1 / blink.Duty:F2}.");

        void PrintTime(string name, Func<FieldBudget, double> milliseconds) =>
            Console.WriteLine(
                $"  {name, -11}{string.Concat(shown.Select(budget => $" {milliseconds(budget), 6:F2}"))} ms"
            );
    }
}
