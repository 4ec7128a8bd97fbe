namespace Fsc.Cli;

/// <summary>Holds the backlight in a steady pattern, with the panel open or showing levels.</summary>
internal sealed class LightCommand : Command
{
    // The size of a panel that states none. Only the LEDs then matter.
    private const int UsualSide = 256;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly Option<string> display = Choices.Display("A built-in display or a display file.", required: true);
    private readonly Option<(int Column, int Row)?> zone = Choices.Parsed<(int, int)>(
        "--zone",
        "COLUMN,ROW",
        "Light only this zone, counted from 0,0 at the top left, to photograph it for fit-psf.",
        "a column and a row, such as 8,4",
        text => OptionText.Wholes(text, least: 0, ',') is [int column, int row] ? (column, row) : null
    );
    private readonly Option<bool> levels = new("--levels")
    {
        Description = "Show LC levels before an even light, to see whether the graphics driver changes the codes.",
    };
    private readonly Option<double?> seconds = Choices.Number(
        "--seconds",
        "N",
        "Go dark after this long. [default: at Ctrl+C]",
        0,
        1e6
    );
    private readonly OutputFlags outputFlags = new(live: true);

    public LightCommand()
        : base("light", "Light the backlight steadily: a pattern that shows its wiring, one zone, or the LC's levels.")
    {
        this.AddAll([display, zone, levels, seconds, .. outputFlags.All]);
        SetAction(
            (parsed, cancellation) =>
            {
                WindowThread.Serve(() => RunAsync(parsed, cancellation));
                return Task.CompletedTask;
            }
        );
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (outputFlags.Names(parsed).Length == 0)
            throw new SettingsException("Say where the LEDs are, as in -o ddp:HOST.");
        var anyPicture = new FrameFormat(UsualSide, UsualSide, new(PixelLayout.Grey), ColourEncoding.Srgb);
        DisplayModel model = outputFlags
            .Fit(parsed, DisplayModel.Load(parsed.GetRequiredValue(display)))
            .ResolveFor(anyPicture);
        (FieldPlanes planes, string? expected) = Pattern(parsed, model);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using OpenOutputs outputs = outputFlags.Open(
            parsed,
            path => path,
            fields: 1,
            allowFlashing: false,
            key =>
            {
                if (TransportKeys.Quits(key))
                    stop.Cancel();
            }
        );
        await outputs.RunAsync(async device =>
        {
            device.Start(new(model, planes.Layout, "light", new Dictionary<string, string>()));
            RunOutcome outcome = RunOutcome.Failed;
            try
            {
                if (expected is not null)
                    outputs.Log.WriteLine($"From the front you should see: {expected}.");
                if (parsed.GetValue(seconds) is double limit)
                    stop.CancelAfter(TimeSpan.FromSeconds(limit));
                do
                {
                    device.Write(planes, CancellationToken.None);
                    await Task.Delay(Interval, CancellationToken.None);
                    planes.Time += Interval.TotalSeconds;
                } while (!stop.IsCancellationRequested);
                return outcome = RunOutcome.Completed;
            }
            finally
            {
                device.Stop(outcome);
            }
        });
        outputs.PrintResults();
    }

    private (FieldPlanes Planes, string? Expected) Pattern(ParseResult parsed, DisplayModel model) =>
        (parsed.GetValue(zone), parsed.GetValue(levels)) switch
        {
            (null, false) => (
                BenchPlanes.Wiring(model),
                "red at the top left, green along the top, blue down the left, and a dim chequerboard elsewhere"
            ),
            (null, true) => (
                BenchPlanes.Levels(model),
                "four squares on black and four on white; a smooth ramp; and, from far away, an even strip with no bars. "
                    + "If not, set the graphics driver and the panel to full-range RGB"
            ),
            (var (column, row), false) => (BenchPlanes.Zone(model, column, row), null),
            _ => throw new SettingsException("Give --zone or --levels, not both."),
        };
}
