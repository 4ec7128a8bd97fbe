namespace Fsc.Cli;

/// <summary>Writes the eye's views in absolute light, for metrics in other programs.</summary>
internal sealed class ExportCommand : Command
{
    private readonly Option<string> output = new("--output", "-o")
    {
        Description = "The folder for target.mov, still.mov, moving.mov and display_models.json.",
        HelpName = "DIR",
        Required = true,
    };
    private readonly Option<int?> frames = Choices.Frames();
    private readonly Option<bool> overwrite = Choices.Overwrite();
    private readonly SimulationFlags flags;

    public ExportCommand()
        : base("export", "Write what the eye sees as PQ video with its viewing geometry, for ColorVideoVDP.")
    {
        Add(output);
        flags = new(this);
        this.AddAll(frames, overwrite);
        SetAction(RunAsync);
    }

    private Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string folder = parsed.GetRequiredValue(output);
        foreach (string name in EyeVideos.Names)
            flags.Input.OtherThanInput(parsed, Path.Combine(folder, name));
        return flags.UseAsync(parsed, [], parsed.GetValue(frames), ExportAsync, cancellation);

        async Task ExportAsync(Simulation simulation, FrameSource source, Engine engine)
        {
            Evaluator evaluator = simulation.Evaluator;
            using var videos = new EyeVideos(
                evaluator,
                folder,
                source.SteadyRate ?? evaluator.Display.FrameRate,
                parsed.GetValue(overwrite),
                flags.AllowsFlashing(parsed)
            );
            await ProgressBar.ShowAsync(progress =>
                simulation.RunAsync(
                    source,
                    frame => videos.Add(frame.Time),
                    parsed.GetValue(frames),
                    progress,
                    cancellation
                )
            );
            videos.Finish(Conditions.Of(evaluator, engine));
            Messages.Print(Conditions.Of(evaluator, engine));
            Messages.Print($"Wrote {Path.GetFullPath(folder)}. To score the moving eye, run this in that folder:");
            Console.WriteLine(
                $"cvvdp --ref target.mov --test moving.mov --config-paths . --display {EyeVideos.ModelName} --temp-padding replicate"
            );
        }
    }
}
