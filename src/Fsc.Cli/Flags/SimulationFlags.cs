namespace Fsc.Cli;

/// <summary>The flags that set up a simulation: an input, a method or a recording, an eye and a device.</summary>
internal sealed class SimulationFlags
{
    private readonly Option<string> recording = new("--recording")
    {
        Description = "Take the planes from this recording of the input, not from a method.",
        HelpName = "DIR|MKV",
    };
    private readonly Option<string> shownOn = new("--shown-on")
    {
        Description = "Show the planes on this display, not on the one that they are made for.",
        HelpName = "NAME|FILE",
    };

    private readonly Option<bool> timed = Choices.Timed();
    private readonly MethodFlags methods = new();
    private readonly EyeFlags eye = new();
    private readonly DeviceFlags device = new();

    public InputFlags Input { get; } = new();

    public Symbol[] All => [.. Input.All, .. methods.All, recording, shownOn, timed, .. eye.All, .. device.All];

    public bool AllowsFlashing(ParseResult parsed) => methods.AllowsFlashing(parsed);

    /// <summary>Opens everything, does the work, and closes it all again.</summary>
    public async Task UseAsync(
        ParseResult parsed,
        Metric[] metrics,
        long? frameLimit,
        Func<OpenSimulation, Task> work,
        CancellationToken cancellation
    )
    {
        string? path = parsed.GetValue(recording);
        if (path is not null && (methods.MethodGiven(parsed) || eye.Hold(parsed) > 1))
            throw new SettingsException("A recording has its own method: leave out --method, --set and --hold.");
        DisplayModel? other = OtherDisplay(parsed);
        using Recording? stored = path is null ? null : StoredRecording.Open(path);
        if (stored?.Complete == false)
            Messages.Warn($"Recording '{path}' is incomplete: its run was cut short.");
        (Method? method, DisplayModel display) = stored is null
            ? methods.Read(parsed, Input.Name(parsed))
            : (null, stored.Run.Display);
        using FrameSource source = await Input.OpenAsync(parsed, cancellation);
        double passes = DeviceFlags.EvaluationPasses + eye.Hold(parsed) - 1;
        using Engine engine = device.Open(parsed, DeviceFlags.JobPixels(source, display, frameLimit, passes));

        // The eye's speed in pixels depends on the display that it looks at, which --shown-on may replace.
        DisplayModel madeFor = display.ResolveFor(source.Format);
        int fields = stored?.Run.Layout.Fields ?? method!.Fields.Count;
        DisplayModel seen = other?.InPlaceOf(madeFor, fields) ?? madeFor;
        EvaluationOptions options = eye.Read(parsed, seen) with { Metrics = metrics, ShownOn = other };
        using Simulation simulation = stored is null
            ? new(engine, display, method!, source.Format, options)
            {
                Hold = eye.Hold(parsed),
                Timed = parsed.GetValue(timed),
            }
            : new(engine, stored, source.Format, options) { Timed = parsed.GetValue(timed) };
        if (!simulation.Evaluator.EdgesLeftOut)
        {
            Messages.Warn(
                "The picture is too small to leave out the edges that the eye moves past, "
                    + "so breakup is taken over all of it. A lower --speed avoids that."
            );
        }
        await work(new(simulation, source, engine, cancellation));
    }

    private DisplayModel? OtherDisplay(ParseResult parsed)
    {
        string? name = parsed.GetValue(shownOn);

        // A recording's planes are made already, so --display can only mean where they are shown.
        if (parsed.GetValue(recording) is not null && methods.DisplayName(parsed) is string display)
        {
            if (name is not null)
                throw new SettingsException("With --recording, --display and --shown-on mean the same: give only one.");
            name = display;
        }

        return name is null ? null : DisplayModel.Load(name);
    }
}
