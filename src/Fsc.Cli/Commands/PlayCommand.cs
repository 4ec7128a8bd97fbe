namespace Fsc.Cli;

/// <summary>Plays in real time: to the outputs where -o names any, and otherwise in a preview window.</summary>
internal sealed class PlayCommand : Command
{
    private const int SomeFailed = 1;

    private readonly Option<double?> lead = Choices.Number(
        "--lead",
        "FRAMES",
        "How far ahead frames are computed. More rides out hiccups. [default: 1.5]",
        0,
        Player.MostLead
    );
    private readonly Option<int?> frames = Choices.Frames();
    private readonly OutputFlags outputFlags = new(live: true);
    private readonly MethodFlags methodFlags = new(several: true);
    private readonly DeviceFlags deviceFlags = new();
    private readonly EyeFlags eye = new();
    private readonly PlayFlags play = new();

    public PlayCommand()
        : base("play", "Play inputs in real time, in a preview window or to devices; or play a recording to devices.")
    {
        this.AddAll([
            .. outputFlags.All,
            .. methodFlags.All,
            .. deviceFlags.All,
            lead,
            frames,
            .. eye.All,
            .. play.All,
        ]);
        SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation) > 0 ? SomeFailed : 0));
    }

    /// <summary>
    /// The methods that the M key goes through: those that were named, or all that suit and do not blink.
    /// </summary>
    private static Method[] WithAlternatives(Method[] chosen, DisplayModel display) =>
        chosen is [Method only]
            ?
            [
                only,
                .. MethodList.All.Where(other =>
                    other.Name != only.Name && other is not Blink && MethodFlags.Suits(other, display)
                ),
            ]
            : chosen;

    private static void PrintReport(OpenOutputs outputs, PlaybackReport report, bool isLive)
    {
        outputs.Log.WriteLine(
            $"Showed {report.Shown} frames with {report.Repeats} repeats; {report.Late} late, "
                + $"{report.Dropped} dropped, {report.Skipped} beyond the panel's rate. "
                + $"{(isLive ? "From capture to output" : "Latency")}: "
                + $"99% within {report.LatencyP99.TotalMilliseconds:F1} ms."
        );
        foreach (FieldTiming timing in outputs.Windows.Select(window => window.Timing).OfType<FieldTiming>())
        {
            outputs.Log.WriteLine(
                $"The panel took {timing.Rate:F2} fields/s; {timing.Irregular} of {timing.Intervals} were out of step."
            );
        }
    }

    /// <returns>How many inputs of a list have failed.</returns>
    /// <remarks>Nothing is awaited, so that windows stay on the main thread, where macOS wants them.</remarks>
    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        string[] names = play.Names(parsed);
        using Recording? recording = play.TryOpenRecording(parsed, cancellation);
        bool preview = outputFlags.Names(parsed).Length == 0;
        if (recording is not null && (preview || methodFlags.AnyGiven(parsed) || names.Length > 1))
        {
            throw new SettingsException(
                "A recording has its own method and display, and plays alone to a device: give -o, and no --method, "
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
            return Preview(parsed, cancellation);
        int failures = 0;
        WindowThread.Serve(async () => failures = await PlayToOutputsAsync(parsed, recording, cancellation));
        return failures;
    }

    private async Task<int> PlayToOutputsAsync(ParseResult parsed, Recording? recording, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        (Method[] methods, DisplayModel display) = recording is null
            ? MethodsForOutputs(parsed)
            : ([], recording.Run.Display);
        Transport transport = play.NewTransport(parsed);
        var keys = new TransportKeys(transport, methods, Messages.Warn);
        using OpenOutputs outputs = outputFlags.Open(
            parsed,
            path => play.OtherThanInputs(parsed, path),
            recording?.Run.Layout.Fields ?? methods[0].Fields.Count,
            methodFlags.AllowsFlashing(parsed),
            Press
        );
        using Playlist? playlist = recording is null ? await play.OpenAsync(parsed, stop.Token) : null;
        using Engine? engine = playlist is null ? null : OpenEngine(parsed, playlist, display);
        if (engine is not null)
            GlPainter.Connect(engine, outputs.Windows);
        foreach (PanelWindow panel in outputs.Windows)
            panel.Captured = play.CapturedAreas(parsed);
        bool isLive = playlist?.IsLive ?? false;
        Player player = NewPlayer(parsed, outputs, transport, isLive, out bool takesKeys);
        PlaybackReport report;
        using (takesKeys && TerminalKeys.Exist ? new TerminalKeys(Press) : null)
        {
            report = await outputs.RunAsync(device =>
                recording is null
                    ? player.PlayAsync(engine!, display, methods[0], playlist!, device, stop.Token)
                    : player.ReplayAsync(recording, device, cancellation: stop.Token)
            );
        }

        PrintReport(outputs, report, isLive);
        if (!stop.IsCancellationRequested)
            outputs.PrintResults();
        else if (outputs.KeptFramesNotice is string kept)
            Messages.Warn(kept);
        return playlist?.Failures ?? 0;

        void Press(char key)
        {
            if (TransportKeys.Quits(key))
                stop.Cancel();
            else if (keys.Press(key) is string setting)
                Messages.Note(setting);
        }
    }

    private Player NewPlayer(
        ParseResult parsed,
        OpenOutputs outputs,
        Transport transport,
        bool isLive,
        out bool takesKeys
    )
    {
        bool hasWindow = outputs.Windows.Any();
        Speakers? sound = play.Sound(parsed, hasWindow);

        // Files need not wait, unless something else keeps real time, or only the user can end them.
        bool isEndless = transport.Loop && parsed.GetValue(frames) is null;
        bool isSimulated = outputs.AreAllFiles && sound is null && !isLive && !isEndless;
        takesKeys = !isSimulated && (hasWindow || TerminalKeys.Exist);
        transport.Paused &= takesKeys;
        if (takesKeys && !Console.IsErrorRedirected)
            Messages.Note($"Keys: {TransportKeys.Help}, Q quit.");
        return new()
        {
            Clock = isSimulated ? PlaybackClock.CreateSimulated() : new(),
            Lead = parsed.GetValue(lead) ?? new Player().Lead,
            FrameLimit = parsed.GetValue(frames),
            Transport = transport,
            Sound = sound,
            Warn = Messages.Warn,
        };
    }

    private (Method[] Methods, DisplayModel Display) Methods(ParseResult parsed)
    {
        string[] names = play.Names(parsed);
        (Method[] chosen, DisplayModel display) = methodFlags.ReadAll(parsed, names[0]);
        return names.Length > 1 && chosen.Any(method => method.BelongsToInput)
            ? throw new SettingsException("Stored planes belong to one input, so they cannot play a list.")
            : (chosen, display);
    }

    /// <summary>
    /// A device keeps its fields while it runs, so all the methods that it is given must have as many.
    /// </summary>
    private (Method[] Methods, DisplayModel Display) MethodsForOutputs(ParseResult parsed)
    {
        (Method[] chosen, DisplayModel display) = Methods(parsed);
        Method first = chosen[0];
        if (Array.Find(chosen, other => !CanTakeOver(other)) is Method odd)
        {
            throw new SettingsException(
                $"'{odd.Name}' and '{first.Name}' cannot take turns on a device: they differ in fields or in blinking."
            );
        }

        return ([.. WithAlternatives(chosen, display).Where(CanTakeOver)], outputFlags.Fit(parsed, display, first));

        bool CanTakeOver(Method other) => other.Fields.Count == first.Fields.Count && other is Blink == first is Blink;
    }

    // Anything longer than a still must keep time, for which a GPU is worth its start.
    private Engine OpenEngine(ParseResult parsed, FrameSource source, DisplayModel display) =>
        deviceFlags.Open(parsed, source.ExpectedFrames == 1 ? DeviceFlags.JobPixels(source, display, 1) : null);

    private int Preview(ParseResult parsed, CancellationToken cancellation)
    {
        (Method[] chosen, DisplayModel display) = Methods(parsed);
        using Playlist playlist = play.OpenAsync(parsed, cancellation).GetAwaiter().GetResult();
        using Engine engine = OpenEngine(parsed, playlist, display);
        string? status = null;
        new Preview(engine, display)
        {
            Options = eye.Read(parsed, display.ResolveFor(playlist.Format)),
            Transport = play.NewTransport(parsed),
            Sound = play.Sound(parsed, hasWindow: true),
            AllowFlashing = methodFlags.AllowsFlashing(parsed),
            FrameLimit = parsed.GetValue(frames),
            Warn = Messages.Warn,
            Status = line =>
            {
                if (status is null)
                    Console.Error.WriteLine($"Keys: {Window.Preview.Keys}.");
                status = line;
            },
        }.Run(playlist, WithAlternatives(chosen, display), cancellation);
        Console.WriteLine(status);
        return playlist.Failures;
    }
}
