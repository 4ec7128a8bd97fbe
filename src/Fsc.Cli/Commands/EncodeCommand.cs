namespace Fsc.Cli;

/// <summary>Runs one method over an input as fast as it can, and sends the planes to the outputs.</summary>
internal sealed class EncodeCommand : Command
{
    private readonly Option<int?> frames = Choices.Frames();
    private readonly OutputFlags outputFlags;
    private readonly InputFlags input;
    private readonly MethodFlags methodFlags;
    private readonly DeviceFlags deviceFlags;

    public EncodeCommand()
        : base("encode", "Turn a video or a still into LC and BL planes.")
    {
        outputFlags = new(this, live: false);
        methodFlags = new(this);
        deviceFlags = new(this);
        Add(frames);
        input = new(this);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        (Method method, DisplayModel display) = methodFlags.Read(parsed, input.Name(parsed));
        display = outputFlags.Fit(parsed, display, method);
        using OpenOutputs outputs = outputFlags.Open(
            parsed,
            path => input.OtherThanInput(parsed, path),
            method.Fields.Count,
            methodFlags.AllowsFlashing(parsed)
        );
        Task<FrameSource> opening = input.OpenAsync(parsed, cancellation);
        if (!opening.IsCompleted)
            WarmUp.Start(method, display);
        using FrameSource source = await opening;
        using Engine engine = deviceFlags.Open(parsed, DeviceFlags.JobPixels(source, display, parsed.GetValue(frames)));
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
}
