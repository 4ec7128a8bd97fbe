namespace Fsc.Cli;

/// <summary>The input, and the flags that say how to read it.</summary>
internal sealed class InputFlags
{
    private readonly Argument<string> input = new("INPUT") { Description = "A video, a still, or a test pattern such as pattern:bars ('fsc-gpu patterns' lists them)." };
    private readonly Option<ToneMapping?> toneMapping = Choices.Of<ToneMapping>("--tone-mapping", "How HDR input is brought within the display's peak. [default: bt2390]");
    private readonly Option<double?> white = Choices.Number("--linear-white", "CD/M2", "The luminance of the value 1 in OpenEXR and Radiance files. [default: 203]", 1e-6, 1e9);

    public InputFlags(Command command)
    {
        command.Add(input);
        foreach (Option option in (Option[])[toneMapping, white])
            command.Add(option);
    }

    public string Name(ParseResult parsed) => parsed.GetRequiredValue(input);

    public Task<FrameSource> OpenAsync(ParseResult parsed, CancellationToken cancellation) => FrameSource.OpenAnyAsync(Name(parsed), Options(parsed), cancellation);

    public InputOptions Options(ParseResult parsed) => new()
    {
        ToneMapping = parsed.GetValue(toneMapping) ?? default,
        LinearWhite = parsed.GetValue(white) ?? new SceneLinearCurve().White,
        Warn = Messages.Warn,
    };

    /// <summary>Refuses a result that would take the input's place, even with --overwrite.</summary>
    public string OtherThanInput(ParseResult parsed, string destination) =>
        File.Exists(Name(parsed)) && File.Exists(destination) && Resolve(destination) == Resolve(Name(parsed))
            ? throw new SettingsException($"'{destination}' is the input. Choose another name.")
            : destination;

    private static string Resolve(string path) => File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
}
