namespace Fsc.Cli;

/// <summary>The input, and the flags that say how to read it.</summary>
internal sealed class InputFlags
{
    private readonly Argument<string> input = new("INPUT") { Description = "A video, a still, or a test pattern such as pattern:bars ('fsc-gpu patterns' lists them)." };

    public InputFlags(Command command) => command.Add(input);

    public string Name(ParseResult parsed) => parsed.GetRequiredValue(input);

    public Task<FrameSource> OpenAsync(ParseResult parsed, CancellationToken cancellation) => FrameSource.OpenAnyAsync(Name(parsed), cancellation);

    /// <summary>Refuses a result that would take the input's place, even with --overwrite.</summary>
    public string OtherThanInput(ParseResult parsed, string destination) =>
        File.Exists(Name(parsed)) && File.Exists(destination) && Resolve(destination) == Resolve(Name(parsed))
            ? throw new SettingsException($"'{destination}' is the input. Choose another name.")
            : destination;

    private static string Resolve(string path) => File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
}
