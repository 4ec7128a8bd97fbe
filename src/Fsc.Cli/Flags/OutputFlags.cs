using Microsoft.Win32.SafeHandles;

namespace Fsc.Cli;

/// <summary>The flags that say where planes go. Only a <c>live</c> command, in real time, can feed a panel.</summary>
internal sealed class OutputFlags(bool live)
{
    private const int StandardOutputHandle = 1;

    private readonly Option<string[]> output = new("--output", "-o")
    {
        Description =
            "A recording folder; NAME.mkv; png:FOLDER; - for raw planes on standard output; null to discard them; "
            + "ddp:HOST[:PORT], sacn:HOST[:PORT], adalight:PORT or tlc5940:PORT for LEDs; "
            + $"or panel:FORM:FILE for a controller's pictures, where FORM is one of {Forms}. May be repeated."
            + (live ? " panel or panel:FORM shows those full-screen." : ""),
        HelpName = "OUT",
        Required = !live,
    };
    private readonly Option<bool> overwrite = Choices.Overwrite();
    private readonly Option<int?> monitor = Choices.Whole(
        "--monitor",
        "N",
        "The monitor for -o panel, from 0. [default: 0]",
        0
    );
    private readonly Option<int?> backlightMonitor = Choices.Whole(
        "--backlight-monitor",
        "N",
        "The monitor for -o panel:backlight. [default: 1]",
        0
    );
    private readonly Option<double?> refresh = Choices.Number(
        "--refresh",
        "HZ",
        "Its refresh rate, where it reports none.",
        1,
        10_000
    );

    private readonly LedFlags leds = new();

    public Symbol[] All =>
        live ? [output, overwrite, monitor, backlightMonitor, refresh, .. leds.All] : [output, overwrite, .. leds.All];

    private static string Forms =>
        string.Join(", ", Enum.GetValues<PanelForm>().Select(form => Core.Names.Spell(form)));

    /// <summary>
    /// The display with no more bits in an LED code than go out, so that the LC is solved for the real light.
    /// </summary>
    /// <remarks>
    /// Stored planes hold codes of the display as it is, so an output that cannot take those refuses them.
    /// </remarks>
    public DisplayModel Fit(ParseResult parsed, DisplayModel display, Method? method = null) =>
        method?.BelongsToInput != true
        && Names(parsed).Min(LedFlags.BitsOf) is int bits
        && bits < display.Backlight.Bits
            ? display with
            {
                Backlight = display.Backlight with { Bits = bits },
            }
            : display;

    public string[] Names(ParseResult parsed) => parsed.GetValue(output) ?? [];

    /// <summary>
    /// Opens every output, or none. <paramref name="checkPath"/> refuses a file that must not be written, and
    /// <paramref name="pressed"/> gets the keys of a panel window. One of several inputs has a <paramref name="stem"/>,
    /// its name within each output.
    /// </summary>
    public OpenOutputs Open(
        ParseResult parsed,
        Func<string, string> checkPath,
        int fields,
        bool allowFlashing,
        Action<char>? pressed = null,
        string? stem = null
    )
    {
        string[] names = [.. Names(parsed).Select(name => stem is null ? name : Within(name, stem))];
        if (names.FirstOrDefault(name => name != "null" && names.Count(other => other == name) > 1) is string twice)
            throw new SettingsException($"The output '{twice}' is given twice.");

        var outputs = new OpenOutputs { Log = names.Contains("-") ? Console.Error : Console.Out };
        bool replace = parsed.GetValue(overwrite);
        try
        {
            // LEDs come first, so that they can lead the panel.
            foreach (string name in names.OrderBy(name => LedFlags.BitsOf(name) is null))
                outputs.Devices.Add(OpenDevice(name));
            return outputs;
        }
        catch
        {
            outputs.Dispose();
            throw;
        }

        IOutputDevice OpenDevice(string name) =>
            name.Split(':', 2) switch
            {
                _ when !allowFlashing && Flashes(name) => throw new SettingsException(
                    Flashing.Refusal($"-o {name} makes light flash", $"It needs {FlagNames.AllowFlashing}.")
                ),
                ["null"] => new NullOutput(),
                ["-"] => new RawOutput(outputs.Own(StandardOutput())),
                ["panel", string rest] when rest.Split(':', 2) is [_, string path] => outputs.Announce(
                    new PanelFileOutput(checkPath(path), FormOf(name), replace, allowFlashing),
                    "Panel pictures",
                    path
                ),
                ["panel", ..] => OpenPanel(parsed, FormOf(name), allowFlashing, pressed),
                [string kind, string target] when LedFlags.BitsOf(name) is not null => leds.Open(
                    parsed,
                    kind,
                    checkPath(target),
                    outputs,
                    replace
                ),
                ["png", string folder] => outputs.Announce(new PngOutput(folder, replace), "Fields", folder),
                _ => OpenRecording(name),
            };

        bool Flashes(string name) =>
            name.Split(':')[0] == "panel"
                ? PanelPictures.Flashes(FormOf(name), fields, blinks: false)
                : fields > 1 && LedFlags.BitsOf(name) is not null;

        IOutputDevice OpenRecording(string path)
        {
            string extension = Path.GetExtension(path).ToLowerInvariant();
            if (extension is ".mp4" or ".webm" or ".mov" or ".png")
            {
                throw new SettingsException(
                    $"Planes cannot go in '{path}'. "
                        + "Give NAME.mkv or png:FOLDER; 'fsc-gpu simulate' makes pictures to look at."
                );
            }
            if (extension != ".mkv")
                return outputs.Announce(new RecordingOutput(path, replace) { Warn = Messages.Warn }, "Recording", path);
            var video = new MatroskaOutput(checkPath(path), replace);
            return outputs.Announce(video, "Recording (it flashes if played as a video)", path);
        }
    }

    /// <summary>The output of one input among several: OUT/STEM for a folder, and NAME/STEM.mkv for NAME.mkv.</summary>
    private static string Within(string output, string stem)
    {
        return output.Split(':', 3) switch
        {
            ["null"] => output,
            ["png", ..] => Path.Combine(output, stem),
            ["panel", _, _] => AsFile(),
            ["-"] or ["panel", ..] => throw TakesOne(),
            _ when LedFlags.BitsOf(output) is not null => throw TakesOne(),
            _ => Path.GetExtension(output).Equals(".mkv", StringComparison.OrdinalIgnoreCase)
                ? AsFile()
                : Path.Combine(output, stem),
        };

        string AsFile() => Path.Combine(Path.ChangeExtension(output, null), stem + Path.GetExtension(output));

        SettingsException TakesOne() => new($"-o {output} takes one input. Several go to files or folders.");
    }

    private static Stream StandardOutput()
    {
        if (!Console.IsOutputRedirected)
            throw new SettingsException("Raw planes are not for a terminal. Send standard output to a pipe or a file.");
        if (OperatingSystem.IsWindows())
            return Console.OpenStandardOutput();

        // The console's own stream would hide a closed pipe.
        var handle = new SafeFileHandle(StandardOutputHandle, ownsHandle: false);
        return new FileStream(handle, FileAccess.Write, bufferSize: 0);
    }

    private static PanelForm FormOf(string output) =>
        output.Split(':') is not [_, string name, ..]
            ? PanelForm.Rows
            : OptionText.Choice<PanelForm>(name)
                ?? throw new SettingsException(OptionText.Takes("-o panel:FORM", $"one of {Forms}", name));

    private PanelWindow OpenPanel(ParseResult parsed, PanelForm form, bool allowFlashing, Action<char>? pressed)
    {
        if (!live)
        {
            throw new SettingsException(
                "-o panel belongs to 'fsc-gpu play'. For a folder of that name, write ./panel."
            );
        }
        return new()
        {
            AllowFlashing = allowFlashing,
            Form = form,
            Monitor =
                form == PanelForm.Backlight ? parsed.GetValue(backlightMonitor) ?? 1 : parsed.GetValue(monitor) ?? 0,
            AssumedRefresh = parsed.GetValue(refresh),
            Quit = () => pressed?.Invoke(TransportKeys.Escape),
            KeyPressed = pressed,
            Warn = Messages.Warn,
        };
    }
}
