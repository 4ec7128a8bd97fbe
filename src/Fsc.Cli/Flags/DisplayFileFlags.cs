namespace Fsc.Cli;

/// <summary>The flags of a command that reads a display, fits it to a measurement, and writes it to a file.</summary>
internal sealed class DisplayFileFlags
{
    private readonly Option<string> display = NewDisplayOption();
    private readonly Option<string> output = Choices.Output("FILE", "The display file to write.");
    private readonly Option<bool> overwrite = Choices.Overwrite();

    public Symbol[] All => [display, output, overwrite];

    public static Option<string> NewDisplayOption() =>
        Choices.Display($"A built-in display or a display file. [default: {MethodFlags.DefaultDisplay}]");

    public DisplayModel Load(ParseResult parsed) =>
        DisplayModel.Load(parsed.GetValue(display) ?? MethodFlags.DefaultDisplay);

    public string Destination(ParseResult parsed) => parsed.GetRequiredValue(output);

    /// <summary>Writes the display, named after its file.</summary>
    /// <returns>A line that tells the user where it is.</returns>
    public string Save(ParseResult parsed, DisplayModel model, string path)
    {
        model.Validate();
        DisplayModel renamed = model with
        {
            Name = Path.GetFileNameWithoutExtension(path),
            Source = $"Display {model.Name}, changed to fit a measurement.",
        };
        DraftFile.WriteText(path, renamed.ToJson() + "\n", parsed.GetValue(overwrite));
        return Messages.OneLine($"Wrote {Path.GetFullPath(path)}");
    }
}
