namespace Fsc.Cli;

internal sealed class EncodeCommand : Command
{
    private readonly Option<string> output = new("--output", "-o") { Description = "The recording folder to make, or null to discard the planes.", HelpName = "OUT", Required = true };
    private readonly Option<int?> frames = Choices.Frames();
    private readonly Option<bool> overwrite = Choices.Overwrite();
    private readonly InputFlags input;
    private readonly MethodFlags methodFlags;
    private readonly DeviceFlags deviceFlags;

    public EncodeCommand()
        : base("encode", "Turn a video or a still into LC and BL planes.")
    {
        input = new(this);
        Add(output);
        methodFlags = new(this);
        deviceFlags = new(this);
        Add(frames);
        Add(overwrite);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        (Method method, DisplayModel display) = methodFlags.Read(parsed);
        string destination = parsed.GetRequiredValue(output);
        using RecordingOutput? recording = destination == "null" ? null : new(destination, parsed.GetValue(overwrite)) { Warn = Messages.Warn };
        using FrameSource source = await input.OpenAsync(parsed, cancellation);
        using Engine engine = deviceFlags.Open(parsed);
        var pipeline = new FramePipeline(engine, display, method) { FrameLimit = parsed.GetValue(frames) };
        RunProgress done;
        try
        {
            done = await ProgressBar.ShowAsync(progress => pipeline.RunAsync(source, (IOutputDevice?)recording ?? new NullOutput(), progress, cancellation));
        }
        catch (Exception error) when (error is FscException or OperationCanceledException && recording?.IncompletePath is string kept)
        {
            throw new FscException($"{(error is FscException ? error.Message : "Interrupted.")} The frames so far are in '{kept}', marked incomplete.", error);
        }

        Panel panel = display.ResolveFor(source.Format).Panel;
        Console.WriteLine($"Encoded {done.Frames} frame{(done.Frames == 1 ? "" : "s")} of {panel.Width}×{panel.Height} in {done.Elapsed.TotalSeconds:F2} s ({done.FramesPerSecond:F1} frames/s).");
        Console.WriteLine(Messages.OneLine($"{method} for {display.Name}, on {engine.Description}."));
        Console.WriteLine(recording is null ? "The planes were discarded." : Messages.OneLine($"Recording: {Path.GetFullPath(destination)}"));
    }
}
