namespace Fsc.Cli;

/// <summary>Plays in real time: to the outputs where -o names any, and otherwise in a preview window.</summary>
internal sealed class PlayCommand : Command
{
    private readonly Option<bool> loop = new("--loop") { Description = "Start again at the end, until stopped." };
    private readonly Option<bool> live = new("--live")
    {
        Description = "Take a pipe as live: show its newest frame at once, and drop older ones.",
    };
    private readonly Option<bool> paused = new("--paused")
    {
        Description = "Open the preview on its first frame, and wait.",
    };
    private readonly Option<double?> lead = Choices.Number(
        "--lead",
        "FRAMES",
        "How far ahead frames are computed. More rides out hiccups. [default: 1.5]",
        0,
        100
    );
    private readonly Option<int?> frames = Choices.Frames();
    private readonly OutputFlags outputFlags;
    private readonly MethodFlags methodFlags;
    private readonly DeviceFlags deviceFlags;
    private readonly EyeFlags eye;
    private readonly InputFlags input;

    public PlayCommand()
        : base("play", "Play an input in real time, in a preview window or to devices; or play a recording to devices.")
    {
        outputFlags = new(this, live: true);
        methodFlags = new(this, several: true);
        deviceFlags = new(this);
        this.AddAll(loop, live, paused, lead, frames);
        eye = new(this);
        input = new(this);
        SetAction(
            (parsed, cancellation) =>
            {
                Run(parsed, cancellation);
                return Task.CompletedTask;
            }
        );
    }

    /// <summary>The other methods that the preview's M key goes through. None of them blinks.</summary>
    private static IEnumerable<Method> Alternatives(Method chosen, DisplayModel display) =>
        MethodList.All.Where(other =>
            other.Name != chosen.Name && other is not Blink && MethodFlags.Suits(other, display)
        );

    // Nothing is awaited, so that windows stay on the main thread, where macOS wants them.
    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        using Recording? recording = StoredRecording.TryOpen(input.Name(parsed));
        bool preview = outputFlags.Names(parsed).Length == 0;
        if (recording is not null && (preview || methodFlags.AnyGiven(parsed)))
        {
            throw new SettingsException(
                "A recording has its own method and display, and plays to a device: give -o, and no --method, "
                    + "--display or --set."
            );
        }
        if (recording?.Run.Blinking is not null && !methodFlags.AllowsFlashing(parsed))
        {
            throw new SettingsException(
                Flashing.Refusal("The recording blinks its backlight", $"It plays only with {FlagNames.AllowFlashing}.")
            );
        }
        if (preview)
            Preview(parsed, cancellation);
        else
            WindowThread.Serve(() => PlayToOutputsAsync(parsed, recording, cancellation));
    }

    private async Task PlayToOutputsAsync(ParseResult parsed, Recording? recording, CancellationToken cancellation)
    {
        // The panel window's quit key stops the run too.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        (Method Method, DisplayModel Display)? chosen = recording is null
            ? methodFlags.Read(parsed, input.Name(parsed))
            : null;
        int fields = recording?.Run.Layout.Fields ?? chosen!.Value.Method.Fields.Count;
        bool isLive = false;
        using OpenOutputs outputs = outputFlags.Open(
            parsed,
            path => input.OtherThanInput(parsed, path),
            fields,
            methodFlags.AllowsFlashing(parsed),
            stop.Cancel
        );
        var player = new Player
        {
            Lead = parsed.GetValue(lead) ?? new Player().Lead,
            FrameLimit = parsed.GetValue(frames),
        };
        PlaybackReport report = await outputs.RunAsync(async device =>
        {
            if (recording is not null)
                return await player.ReplayAsync(recording, device, parsed.GetValue(loop), stop.Token);
            Method method = Looping(parsed, chosen!.Value.Method);
            DisplayModel display = outputFlags.Fit(parsed, chosen.Value.Display, method);
            using FrameSource source = await OpenAsync(parsed, stop.Token);
            isLive = source is LiveSource;
            using Engine engine = OpenEngine(parsed, source, display);
            return await player.PlayAsync(engine, display, method, source, device, stop.Token);
        });
        outputs.Log.WriteLine(
            $"Showed {report.Shown} frames with {report.Repeats} repeats; {report.Late} late, "
                + $"{report.Dropped} dropped, {report.Skipped} beyond the panel's rate. "
                + $"{(isLive ? "From capture to output" : "Latency")}: "
                + $"99% within {report.LatencyP99.TotalMilliseconds:F1} ms."
        );
        foreach (
            FieldTiming timing in outputs
                .Devices.OfType<PanelWindow>()
                .Select(panel => panel.Timing)
                .OfType<FieldTiming>()
        )
        {
            outputs.Log.WriteLine(
                $"The panel took {timing.Rate:F2} fields/s; {timing.Irregular} of {timing.Intervals} were out of step."
            );
        }
        if (!stop.IsCancellationRequested)
            outputs.PrintResults();
        else if (outputs.KeptFramesNotice is string kept)
            Messages.Warn(kept);
    }

    private Method Looping(ParseResult parsed, Method method) =>
        method is StoredPlanes planes ? planes with { Loops = parsed.GetValue(loop) } : method;

    // Anything longer than a still must keep time, for which a GPU is worth its start.
    private Engine OpenEngine(ParseResult parsed, FrameSource source, DisplayModel display) =>
        deviceFlags.Open(parsed, source.ExpectedFrames == 1 ? DeviceFlags.JobPixels(source, display, 1) : null);

    private async Task<FrameSource> OpenAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(loop) && input.Name(parsed) == "-")
            throw new SettingsException("Standard input cannot be looped.");
        FrameSource first = await input.OpenAsync(parsed, cancellation);
        if (first is LiveSource)
            return first;
        if (parsed.GetValue(live))
            return new LiveSource(first);
        return parsed.GetValue(loop) ? new LoopingSource(first, Reopen) : first;

        // The first pass has given any warnings already.
        Task<FrameSource> Reopen() =>
            FrameSource.OpenAnyAsync(input.Name(parsed), input.Options(parsed) with { Warn = null }, cancellation);
    }

    private void Preview(ParseResult parsed, CancellationToken cancellation)
    {
        (Method[] chosen, DisplayModel display) = methodFlags.ReadAll(parsed, input.Name(parsed));
        chosen = [.. chosen.Select(one => Looping(parsed, one))];
        Method[] methods = chosen is [Method only] ? [only, .. Alternatives(only, display)] : chosen;
        using FrameSource source = OpenAsync(parsed, cancellation).GetAwaiter().GetResult();
        using Engine engine = OpenEngine(parsed, source, display);
        string? status = null;
        new Preview(engine, display)
        {
            Options = eye.Read(parsed, display.ResolveFor(source.Format)),
            StartPaused = parsed.GetValue(paused),
            AllowFlashing = methodFlags.AllowsFlashing(parsed),
            FrameLimit = parsed.GetValue(frames),
            Status = line =>
            {
                if (status is null)
                    Console.Error.WriteLine($"Keys: {Window.Preview.Keys}.");
                status = line;
            },
        }.Run(source, methods, cancellation);
        Console.WriteLine(status);
    }
}
