namespace Fsc.Cli;

/// <summary>Writes the eye's views in absolute light, for metrics in other programs.</summary>
internal sealed class ExportCommand : Command
{
    private readonly Option<string> output = Choices.Output(
        "DIR",
        "The folder for target.mov, still.mov, moving.mov and display_models.json."
    );
    private readonly Option<int?> frames = Choices.Frames();
    private readonly Option<bool> overwrite = Choices.Overwrite();
    private readonly SimulationFlags flags = new();

    public ExportCommand()
        : base("export", "Write what the eye sees as PQ video with its viewing geometry, for ColorVideoVDP.")
    {
        this.AddAll([output, .. flags.All, frames, overwrite]);
        SetAction(RunAsync);
    }

    private Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string folder = parsed.GetRequiredValue(output);
        foreach (string name in EyeVideos.Names)
            flags.Input.OtherThanInput(parsed, Path.Combine(folder, name));
        return flags.UseAsync(parsed, [], parsed.GetValue(frames), ExportAsync, cancellation);

        async Task ExportAsync(OpenSimulation simulation)
        {
            Evaluator evaluator = simulation.Evaluator;
            using var videos = new EyeVideos(
                evaluator,
                folder,
                simulation.Source.SteadyRate ?? evaluator.Display.FrameRate,
                parsed.GetValue(overwrite),
                flags.AllowsFlashing(parsed)
            );
            await simulation.RunAsync(frame => videos.Add(frame.Time), parsed.GetValue(frames));
            videos.Finish(simulation.Conditions);
            Messages.Print(simulation.Conditions);
            Messages.Print($"Wrote {Path.GetFullPath(folder)}. To score the moving eye, run this in that folder:");
            Console.WriteLine(
                $"cvvdp --ref target.mov --test moving.mov --config-paths . --display {EyeVideos.ModelName} --temp-padding replicate"
            );
        }
    }
}
