namespace Fsc.Cli;

internal sealed class EncodeCommand : Command
{
    private readonly Argument<string> input = new("INPUT") { Description = "A video or a still." };
    private readonly Option<string> output = new("--output", "-o") { Description = "The recording folder to make, or null to discard the planes.", HelpName = "OUT", Required = true };
    private readonly Option<int?> frames = Choices.Whole("--frames", "N", "Stop after this many frames.", 1);
    private readonly Option<bool> overwrite = new("--overwrite") { Description = "Replace an earlier recording of that name." };
    private readonly MethodFlags methodFlags;
    private readonly DeviceFlags deviceFlags;

    public EncodeCommand()
        : base("encode", "Turn a video or a still into LC and BL planes.")
    {
        Add(input);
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
        using RecordingOutput? recording = destination == "null" ? null : new(destination, parsed.GetValue(overwrite));
        using VideoSource source = await VideoSource.OpenAsync(parsed.GetRequiredValue(input), cancellation);
        using Engine engine = deviceFlags.Open(parsed);
        var pipeline = new FramePipeline(engine, display, method) { FrameLimit = parsed.GetValue(frames) };
        RunProgress done = await ProgressBar.ShowAsync(progress => pipeline.RunAsync(source, (IOutputDevice?)recording ?? new NullOutput(), progress, cancellation));

        Panel panel = display.ResolveFor(source.Format).Panel;
        Console.WriteLine($"Encoded {done.Frames} frame{(done.Frames == 1 ? "" : "s")} of {panel.Width}×{panel.Height} in {done.Elapsed.TotalSeconds:F2} s ({done.FramesPerSecond:F1} frames/s).");
        Console.WriteLine(Messages.OneLine($"{method} for {display.Name}, on {engine.Description}."));
        Console.WriteLine(recording is null ? "The planes were discarded." : Messages.OneLine($"Recording: {Path.GetFullPath(destination)}"));
    }
}
