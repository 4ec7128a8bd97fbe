namespace Fsc.Cli;

/// <summary>The flags that say what <c>play</c> plays, and how it starts.</summary>
internal sealed class PlayFlags
{
    private readonly Argument<string[]> more = new("MORE")
    {
        Description = "More inputs, which play in turn. One that fails is passed over.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<bool> loop = new("--loop") { Description = "Start again at the end, until stopped." };
    private readonly Option<bool> live = new("--live")
    {
        Description = "Take a pipe as live: show its newest frame at once, and drop older ones.",
    };
    private readonly Option<bool> paused = new("--paused") { Description = "Wait on the first frame for a key." };
    private readonly Option<double?> brightness = Choices.Number(
        "--brightness",
        "PERCENT",
        "The share of their light that the LEDs give. [default: 100]",
        0,
        100
    );
    private readonly Option<Switch?> sound = Choices.Of<Switch>(
        "--sound",
        "Whether to play the input's sound. [default: on where there is a window]"
    );
    private readonly Option<int?> soundStream = Choices.Whole(
        "--sound-stream",
        "N",
        "Which stream of sound to play, from 0. [default: the file's own default]",
        0,
        1000
    );
    private readonly Option<double?> soundDelay = Choices.Number(
        "--sound-delay",
        "MS",
        "Play the sound so many milliseconds later, or below 0 earlier. [default: 0]",
        -1000 * Transport.MostSoundDelay,
        1000 * Transport.MostSoundDelay
    );
    private readonly Option<double?> volume = Choices.Number(
        "--volume",
        "PERCENT",
        "The loudness. [default: 100]",
        0,
        100
    );
    private readonly InputFlags input = new();

    public PlayFlags()
    {
        more.Validators.Add(result =>
        {
            // A misspelt flag would otherwise be taken for a file.
            string? flag = result.Tokens.Select(token => token.Value).FirstOrDefault(LooksLikeFlag);
            if (flag is not null)
                result.AddError($"Unknown command or argument '{flag}'.");
        });

        static bool LooksLikeFlag(string name) => name is ['-', _, ..] && !File.Exists(name);
    }

    public Symbol[] All => [loop, live, paused, brightness, sound, soundStream, soundDelay, volume, .. input.All, more];

    public string[] Names(ParseResult parsed) => [input.Name(parsed), .. parsed.GetValue(more) ?? []];

    /// <summary>Refuses a result that would take the place of an input.</summary>
    public string OtherThanInputs(ParseResult parsed, string destination) =>
        Names(parsed).Aggregate(destination, (path, name) => InputFlags.OtherThan(name, path));

    /// <summary>The parts of screens that the inputs capture.</summary>
    public ScreenArea[] CapturedAreas(ParseResult parsed) =>
        [
            .. Names(parsed)
                .Select(name => CaptureDevice.Parse(name)?.Area(input.Options(parsed) with { Warn = null }))
                .OfType<ScreenArea>(),
        ];

    public Transport NewTransport(ParseResult parsed) =>
        new()
        {
            Paused = parsed.GetValue(paused),
            Loop = parsed.GetValue(loop),
            Brightness = parsed.GetValue(brightness) / 100 ?? 1,
            Volume = parsed.GetValue(volume) / 100 ?? 1,
            SoundDelay = parsed.GetValue(soundDelay) / 1000 ?? 0,
        };

    /// <summary>The sound device, or null for silence.</summary>
    public Speakers? Sound(ParseResult parsed, bool hasWindow) =>
        (parsed.GetValue(sound) ?? (hasWindow ? Switch.On : Switch.Off)) == Switch.On ? new() : null;

    /// <summary>The first input, if it is a recording; or null.</summary>
    public Recording? TryOpenRecording(ParseResult parsed, CancellationToken cancellation) =>
        StoredRecording.TryOpen(input.Name(parsed), input.Options(parsed).StallTimeout, cancellation);

    public Task<Playlist> OpenAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string[] names = Names(parsed);
        if (names.Contains("-") && (parsed.GetValue(loop) || names.Length > 1))
            throw new SettingsException("Standard input cannot be looped, or played in a list.");
        InputOptions options = input.Options(parsed);
        if (!input.ChoosesSubtitles(parsed))
            options = options with { Subtitles = Subtitles.Forced };
        IEnumerable<PlaylistItem> items = names.Select(name =>
            PlaylistItem.Of(name, options, parsed.GetValue(soundStream))
        );
        return Playlist.OpenAsync(
            [.. parsed.GetValue(live) ? items.Select(item => item.AsLive()) : items],
            Messages.Warn,
            cancellation
        );
    }
}
