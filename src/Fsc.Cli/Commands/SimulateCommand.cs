namespace Fsc.Cli;

/// <summary>Draws views of a simulated display to pictures or a video, or writes them as numbers.</summary>
internal sealed class SimulateCommand : Command
{
    // For a video of an input that has no frame rate.
    private const double DefaultFrameRate = 30;

    private readonly Option<string> output = Choices.Output(
        "OUT",
        "A .png for one frame; a .mp4, .webm or .mkv for all; or a folder, which gets a PNG of every view. "
            + "A .exr takes one frame as linear light, and a .npy all."
    );
    private readonly Option<string> view = Choices.Text(
        "--view",
        "NAME",
        $"What to draw: {Views.Choices}. [default: sheet; as linear light, moving]"
    );
    private readonly Option<int?> frames = Choices.Frames();
    private readonly Option<bool> overwrite = Choices.Overwrite();
    private readonly SimulationFlags flags = new();
    private readonly PictureFlags picture = new();

    public SimulateCommand()
        : base("simulate", "Draw what the eye sees, each field and backlight, and heat maps of the difference.")
    {
        this.AddAll([output, view, .. flags.All, .. picture.All, frames, overwrite]);
        SetAction(RunAsync);
    }

    private long? FrameLimit(ParseResult parsed)
    {
        string destination = parsed.GetRequiredValue(output);
        bool isStill =
            IsFolder(destination)
            || LightFile.HoldsOneFrame(destination)
            || destination.EndsWith(".png", StringComparison.OrdinalIgnoreCase);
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
        flags.UseAsync(parsed, [], FrameLimit(parsed), simulation => WriteAsync(parsed, simulation), cancellation);

    private async Task WriteAsync(ParseResult parsed, OpenSimulation simulation)
    {
        string destination = parsed.GetRequiredValue(output);
        string written =
            LightFile.Suits(destination) && !IsFolder(destination)
                ? await WriteLightAsync(parsed, simulation)
                : await DrawAsync(parsed, simulation);
        Messages.Print(simulation.Conditions);
        if (parsed.GetValue(view) == "boundaries")
            PrintBoundaries(simulation.Evaluator);
        Messages.Print($"{written} {Path.GetFullPath(destination)}");
    }

    /// <summary>Simulates the frames before the first that is wanted too, since a method may keep state.</summary>
    private async Task ShowAsync(ParseResult parsed, OpenSimulation simulation, Action<Frame> take)
    {
        long first = picture.Frame(parsed) ?? 0;
        long? end = FrameLimit(parsed);

        // When timed, the flags count the panel's frames, and a faster input has more than one for each.
        double inputFramesEach = simulation.Timed
            ? Math.Max(1, simulation.Source.FrameRate / simulation.Evaluator.Run.Display.FrameRate ?? 1)
            : 1;
        long? limit = end is long count ? (long)Math.Ceiling(count * inputFramesEach) : null;
        long seen = 0;
        await simulation.RunAsync(TakeIfWanted, limit);
        if (seen <= first)
            throw new FscException($"The input has no frame {first}: it has {seen}, counted from 0.");

        void TakeIfWanted(Frame frame)
        {
            if (seen >= first && !(seen >= end))
                take(frame);
            seen++;
        }
    }

    /// <returns>The words before the file's name in the summary.</returns>
    private async Task<string> WriteLightAsync(ParseResult parsed, OpenSimulation simulation)
    {
        (SceneView chosen, bool isEveryField) = Views.Parse(
            parsed.GetValue(view) ?? "moving",
            simulation.Evaluator,
            picture.Style(parsed)
        );
        string path = flags.Input.OtherThanInput(parsed, parsed.GetRequiredValue(output));
        using var file = new LightFile(path, parsed.GetValue(overwrite), simulation.Evaluator, chosen, isEveryField);
        await ShowAsync(parsed, simulation, _ => file.Add());
        file.Finish();
        return "Wrote";
    }

    /// <returns>The words before the destination's name in the summary.</returns>
    private async Task<string> DrawAsync(ParseResult parsed, OpenSimulation simulation)
    {
        Evaluator evaluator = simulation.Evaluator;
        string destination = parsed.GetRequiredValue(output);
        bool folder = IsFolder(destination);
        string[] names =
            parsed.GetValue(view) is string one ? [one]
            : !folder ? ["sheet"]
            : Views.All(evaluator.Run.Layout.Fields);
        SceneView style = picture.Style(parsed);
        Func<Canvas>[] drawings = [.. names.Select(name => Views.Drawing(name, evaluator, style, simulation.Engine))];
        List<PictureFile> files = [];
        try
        {
            foreach (string name in names)
            {
                string path = folder ? Path.Combine(destination, name + ".png") : destination;
                files.Add(
                    new(flags.Input.OtherThanInput(parsed, path), parsed.GetValue(overwrite))
                    {
                        FrameRate = simulation.Timed
                            ? evaluator.Run.Display.FrameRate
                            : simulation.Source.SteadyRate ?? DefaultFrameRate,
                        AllowFlashing = flags.AllowsFlashing(parsed),
                    }
                );
            }

            await ShowAsync(parsed, simulation, Draw);
            files.ForEach(file => file.Finish());
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }

        return folder ? $"{files.Count} pictures in" : "Wrote";

        void Draw(Frame frame)
        {
            for (int i = 0; i < files.Count; i++)
                files[i].AddAt(drawings[i](), frame.Time);
        }
    }
}
