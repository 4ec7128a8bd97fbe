namespace Fsc.Cli;

/// <summary>Draws views of a simulated display to pictures or a video.</summary>
internal sealed class SimulateCommand : Command
{
    // For a video of an input that has no frame rate.
    private const double DefaultFrameRate = 30;

    private readonly Option<string> output = new("--output", "-o")
    {
        Description =
            "A .png for one frame; a .mp4, .webm or .mkv for all; or a folder, which gets a PNG of every view.",
        HelpName = "OUT",
        Required = true,
    };

    private readonly Option<string> view = new("--view")
    {
        Description = $"What to draw: {Views.Choices}. [default: sheet]",
        HelpName = "NAME",
    };
    private readonly Option<int?> frames = Choices.Frames();
    private readonly Option<bool> overwrite = Choices.Overwrite();
    private readonly SimulationFlags flags;
    private readonly PictureFlags picture;

    public SimulateCommand()
        : base("simulate", "Draw what the eye sees, each field and backlight, and heat maps of the difference.")
    {
        Add(output);
        Add(view);
        flags = new(this);
        picture = new(this);
        this.AddAll(frames, overwrite);
        SetAction(RunAsync);
    }

    private long? FrameLimit(ParseResult parsed)
    {
        string destination = parsed.GetRequiredValue(output);
        bool isStill = IsFolder(destination) || destination.EndsWith(".png", StringComparison.OrdinalIgnoreCase);
        return (picture.Frame(parsed) ?? 0L) + (isStill ? 1 : parsed.GetValue(frames));
    }

    private static bool IsFolder(string destination) =>
        !Path.HasExtension(destination) || Directory.Exists(destination);

    private static void PrintBoundaries(Evaluator evaluator)
    {
        float[] map = new float[evaluator.Run.Layout.Width * evaluator.Run.Layout.Height];
        evaluator.Read(new(Sight.BoundaryMap), map);
        double share = (double)map.Count(gradient => gradient > 1) / map.Length;
        Console.WriteLine(
            $"In the last frame drawn, the backlight's gradient can be seen in {100 * share:F1}% of the pixels."
        );
    }

    private Task RunAsync(ParseResult parsed, CancellationToken cancellation) =>
        flags.UseAsync(
            parsed,
            [],
            FrameLimit(parsed),
            (simulation, source, engine) => DrawAsync(parsed, simulation, source, engine, cancellation),
            cancellation
        );

    private async Task DrawAsync(
        ParseResult parsed,
        Simulation simulation,
        FrameSource source,
        Engine engine,
        CancellationToken cancellation
    )
    {
        Evaluator evaluator = simulation.Evaluator;
        string destination = parsed.GetRequiredValue(output);
        bool folder = IsFolder(destination);
        string[] names =
            parsed.GetValue(view) is string one ? [one]
            : !folder ? ["sheet"]
            : Views.All(evaluator.Run.Layout.Fields);
        SceneView style = picture.Style(parsed);
        Func<Canvas>[] drawings = [.. names.Select(name => Views.Drawing(name, evaluator, style, engine))];
        List<PictureFile> files = [];
        try
        {
            foreach (string name in names)
            {
                string path = folder ? Path.Combine(destination, name + ".png") : destination;
                files.Add(
                    new(flags.Input.OtherThanInput(parsed, path), parsed.GetValue(overwrite))
                    {
                        FrameRate = source.SteadyRate ?? DefaultFrameRate,
                        AllowFlashing = flags.AllowsFlashing(parsed),
                    }
                );
            }

            // The frames before the first are simulated too, since a method may keep state.
            long first = picture.Frame(parsed) ?? 0;
            long seen = 0;
            await ProgressBar.ShowAsync(progress =>
                simulation.RunAsync(
                    source,
                    frame => Draw(frame.Time, seen++ >= first),
                    FrameLimit(parsed),
                    progress,
                    cancellation
                )
            );
            if (seen <= first)
                throw new FscException($"The input has no frame {first}: it has {seen}, counted from 0.");
            files.ForEach(file => file.Finish());
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }

        Messages.Print(Conditions.Of(evaluator, engine));
        if (parsed.GetValue(view) == "boundaries")
            PrintBoundaries(evaluator);
        string written = folder ? $"{files.Count} pictures in" : "Wrote";
        Messages.Print($"{written} {Path.GetFullPath(destination)}");

        void Draw(double time, bool wanted)
        {
            for (int i = 0; wanted && i < files.Count; i++)
                files[i].AddAt(drawings[i](), time);
        }
    }
}
