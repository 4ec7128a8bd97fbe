namespace Fsc.Cli;

/// <summary>Writes inputs as the linear pictures that methods see, in the folders where planes:FOLDER looks.</summary>
internal sealed class TargetCommand : Command
{
    private readonly Argument<string[]> inputs = new("INPUT")
    {
        Description = "Pictures, videos, folders of them and test patterns. [default: those of the built-in study]",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<string> output = Choices.Output(
        "OUT",
        "A folder, which gets STEM/target.npy and STEM/display.json for each input; or for one input, a .npy file."
    );
    private readonly Option<string> display = Choices.Display(
        "The display whose size, primaries and luminance the picture is fitted to. "
            + $"[default: {MethodFlags.DefaultDisplay}]"
    );
    private readonly Option<int?> frames = Choices.Frames();
    private readonly Option<bool> overwrite = Choices.Overwrite();
    private readonly InputFlags reading = new();
    private readonly DeviceFlags device = new();

    public TargetCommand()
        : base("target", "Write inputs as the linear light that methods aim at, for your own code to read with NumPy.")
    {
        this.AddAll([inputs, output, display, frames, overwrite, .. reading.Reading, .. device.All]);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string destination = parsed.GetRequiredValue(output);
        bool isFile = destination.EndsWith(".npy", StringComparison.OrdinalIgnoreCase);
        string[] names = Inputs(parsed);
        if (isFile && names.Length > 1)
            throw new SettingsException($"There are {names.Length} inputs, so -o must be a folder.");
        DisplayModel model = DisplayModel.Load(parsed.GetValue(display) ?? MethodFlags.DefaultDisplay);
        using Engine engine = device.Open(
            parsed,
            names.Sum(name => StudyInputs.EstimatePixels(name, parsed.GetValue(frames)))
        );
        foreach (string name in names)
        {
            using FrameSource source = await FrameSource.OpenAnyAsync(name, reading.Options(parsed), cancellation);
            string folder = Path.Combine(destination, InputName.StemOf(name));
            string path = isFile ? destination : Path.Combine(folder, TargetFile.Name);
            using var file = new DraftFile(path, parsed.GetValue(overwrite));
            long[] shape = TargetFile.Write(engine, model, source, file.Draft, parsed.GetValue(frames), cancellation);
            string displayPath = Path.Combine(folder, PlaneFiles.DisplayFileName);
            if (!isFile)
                DraftFile.WriteText(displayPath, model.ToJson(), parsed.GetValue(overwrite));
            file.Publish();
            Messages.Print($"Wrote {path}: float32 ({string.Join(", ", shape)})");
        }
    }

    private string[] Inputs(ParseResult parsed)
    {
        string[] given = parsed.GetValue(inputs) is { Length: > 0 } named ? named : [.. Study.Suite.Inputs];
        StudyCommand.RefuseUnknownFlags(given, Name);
        foreach (string note in given.Select(StudyInputs.PassedOver).OfType<string>())
            Messages.Warn(note);
        string[] names = [.. given.SelectMany(input => input == "-" ? [input] : StudyInputs.Expand(input)).Distinct()];
        StudyInputs.RequireDistinctStems(names);
        return names;
    }
}
