namespace Fsc.Cli;

/// <summary>Runs one method over each input as fast as it can, and sends the planes to the outputs.</summary>
internal sealed class EncodeCommand : Command
{
    private readonly Argument<string[]> inputs = new("INPUT")
    {
        Description = InputFlags.Kinds + " Of several, or of a folder's, each goes to OUT/NAME.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<int?> frames = Choices.Frames();
    private readonly OutputFlags outputFlags = new(live: false);
    private readonly InputFlags input = new();
    private readonly MethodFlags methodFlags = new();
    private readonly DeviceFlags deviceFlags = new();

    public EncodeCommand()
        : base("encode", "Turn videos and stills into LC and BL planes.")
    {
        this.AddAll([inputs, .. outputFlags.All, .. methodFlags.All, .. deviceFlags.All, frames, .. input.Reading]);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string[] given = parsed.GetRequiredValue(inputs);
        StudyCommand.RefuseUnknownFlags(given, Name);
        using var engine = new SharedEngine(pixels => deviceFlags.Open(parsed, pixels));
        if (given is [string one] && !Directory.Exists(one))
        {
            await EncodeAsync(parsed, one, isOnlyInput: true, engine.For, cancellation);
            return;
        }

        if (given.Contains("-"))
            throw new SettingsException("Standard input cannot be one of several inputs.");
        string[] all = [.. given.SelectMany(StudyInputs.Expand).Distinct()];
        StudyInputs.RequireDistinctStems(all);
        foreach (string note in given.Select(StudyInputs.PassedOver).OfType<string>())
            Messages.Warn(note);
        int failures = 0;
        foreach (string name in all)
        {
            try
            {
                await EncodeAsync(parsed, name, isOnlyInput: false, EngineForAll, cancellation);
            }
            catch (FscException error) when (error is not SettingsException && !cancellation.IsCancellationRequested)
            {
                Messages.Warn($"Left out '{name}': {error.Message}");
                failures++;
            }
        }

        if (failures > 0)
            throw new FscException($"{failures} of the {all.Length} inputs could not be encoded.");

        Engine EngineForAll(double? pixels) => engine.For(pixels * all.Length);
    }

    private async Task EncodeAsync(
        ParseResult parsed,
        string name,
        bool isOnlyInput,
        Func<double?, Engine> engineFor,
        CancellationToken cancellation
    )
    {
        (Method method, DisplayModel display) = methodFlags.Read(parsed, name, isOnlyInput);
        display = outputFlags.Fit(parsed, display, method);
        using OpenOutputs outputs = outputFlags.Open(
            parsed,
            path => InputFlags.OtherThan(name, path),
            method.Fields.Count,
            methodFlags.AllowsFlashing(parsed),
            stem: isOnlyInput ? null : InputName.StemOf(name)
        );
        Task<FrameSource> opening = FrameSource.OpenAnyAsync(name, input.Options(parsed), cancellation);
        if (!opening.IsCompleted && isOnlyInput)
            WarmUp.Kernels(method, display);
        using FrameSource source = await opening;
        Engine engine = engineFor(DeviceFlags.JobPixels(source, display, parsed.GetValue(frames)));
        var pipeline = new FramePipeline(engine, display, method) { FrameLimit = parsed.GetValue(frames) };
        RunProgress done = await outputs.RunAsync(device =>
            ProgressBar.ShowAsync(progress => pipeline.RunAsync(source, device, progress, cancellation))
        );

        Panel panel = display.ResolveFor(source.Format).Panel;
        outputs.Log.WriteLine(
            $"Encoded {Messages.Count(done.Frames, "frame")} of {panel.Width}×{panel.Height} "
                + $"in {done.Elapsed.TotalSeconds:F2} s ({done.FramesPerSecond:F1} frames/s)."
        );
        outputs.Log.WriteLine(Messages.OneLine($"{method} for {display.Name}, on {engine.Description}."));
        outputs.PrintResults();
        if (outputs.Devices.All(device => device is NullOutput))
            outputs.Log.WriteLine("The planes were discarded.");
    }

    /// <summary>One engine for all inputs, which is chosen once the first has shown the size of the job.</summary>
    private sealed class SharedEngine(Func<double?, Engine> open) : IDisposable
    {
        private Engine? engine;

        public Engine For(double? pixels) => engine ??= open(pixels);

        public void Dispose() => engine?.Dispose();
    }
}
