namespace Fsc.Cli;

/// <summary>Makes typed flags whose wrong values get a plain message, and the flags that commands share.</summary>
internal static class Choices
{
    /// <summary>Adds flags and arguments to a command. Its help lists them in this order.</summary>
    public static void AddAll(this Command command, params Symbol[] symbols)
    {
        foreach (Option option in symbols.OfType<Option>())
            command.Add(option);
        foreach (Argument argument in symbols.OfType<Argument>())
            command.Add(argument);
    }

    public static Option<string> Text(string name, string placeholder, string description) =>
        new(name) { Description = description, HelpName = placeholder };

    public static Option<string> Output(string placeholder, string description, bool required = true) =>
        new("--output", "-o")
        {
            Description = description,
            HelpName = placeholder,
            Required = required,
        };

    public static Option<string> Display(string description, bool required = false) =>
        new("--display", "-d")
        {
            Description = description,
            HelpName = "NAME|FILE",
            Required = required,
        };

    /// <summary>An option that takes the values of an enumeration, spelt as in files.</summary>
    public static Option<T?> Of<T>(string name, string description, Func<T, string>? spell = null)
        where T : struct, Enum
    {
        // Arrays, since a dictionary would be compiled afresh for each enumeration at every start.
        T[] values = Enum.GetValues<T>();
        string[] names = Array.ConvertAll(values, value => spell is null ? Names.Spell(value) : spell(value));
        return Parsed<T>(name, string.Join('|', names), description, $"one of {string.Join(", ", names)}", text =>
        {
            int index = Array.FindIndex(names, one => one.Equals(text, StringComparison.OrdinalIgnoreCase));
            return index < 0 ? null : values[index];
        });
    }

    public static Option<int?> Whole(
        string name,
        string placeholder,
        string description,
        int least,
        int most = int.MaxValue
    ) =>
        Parsed(
            name,
            placeholder,
            description,
            most == int.MaxValue ? $"a whole number from {least} up" : OptionText.WholeRange(least, most),
            text => OptionText.Whole(text, least, most)
        );

    public static Option<double?> Number(
        string name,
        string placeholder,
        string description,
        double least,
        double most
    ) =>
        Parsed(name, placeholder, description, OptionText.NumberRange(least, most), text =>
            OptionText.Number(text, least, most)
        );

    public static Option<(int Width, int Height)?> Size(string name, string description) =>
        Parsed<(int, int)>(name, "WxH", description, "a size such as 1920x1080", text =>
            OptionText.Size(text, least: 1)
        );

    public static Option<double?> Ambient() =>
        Number(
            "--ambient",
            "LUX",
            "The room's light on the screen, which reflects some of it. [default: 0]",
            0,
            Limits.Lux
        );

    public static Option<double?> DegreesPerSecond() =>
        Number(
            "--degrees-per-second",
            "SPEED",
            "The eye's speed as an angle, at the display's viewing distance.",
            0,
            StudiedEye.MostDegreesPerSecond
        );

    public static Option<double?> Direction() =>
        Number("--direction", "DEGREES", "Where the eye moves: 0 is right, 90 up. [default: 0]", -360, 360);

    public static Option<(double Share, bool FromTiming)?> Flash() =>
        Parsed<(double, bool)>(
            "--flash",
            "SHARE|timing",
            "The share of a field for which the backlight is on, or as the display's timing says. [default: 0, an instant]",
            $"{OptionText.NumberRange(0, 1)}, or timing",
            text =>
                text == "timing" ? (0, true)
                : OptionText.Number(text, 0, 1) is double share ? (share, false)
                : null
        );

    public static Option<bool> Timed() =>
        new("--timed")
        {
            Description =
                "Take every frame of the panel, as the player shows the input, and not each input frame once.",
        };

    public static Option<int?> Hold() =>
        Whole(
            "--hold",
            "N",
            "Give the method each frame N times, to let it settle on a still. [default: 1]",
            1,
            Simulation.MostHold
        );

    public static Option<int?> Frames() => Whole("--frames", "N", "Stop after this many frames.", 1);

    public static Option<bool> Overwrite() =>
        new("--overwrite") { Description = "Replace an earlier result of that name." };

    public static Option<bool> AllowFlashing(string what) =>
        new(FlagNames.AllowFlashing) { Description = $"{what} WARNING: flashing light {Flashing.Risk}." };

    /// <summary>
    /// A flag with a parser of its own. Where that returns null, the error says that the flag takes what is
    /// <paramref name="expected"/>.
    /// </summary>
    public static Option<T?> Parsed<T>(
        string name,
        string placeholder,
        string description,
        string expected,
        Func<string, T?> parse
    )
        where T : struct =>
        new(name)
        {
            Description = description,
            HelpName = placeholder,
            CustomParser = result =>
            {
                string text = result.Tokens[^1].Value;
                T? value = parse(text);
                if (value is null)
                    result.AddError(OptionText.Takes(name, expected, text));
                return value;
            },
        };
}
