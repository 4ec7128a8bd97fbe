namespace Fsc.Cli;

/// <summary>The flags that choose methods and a display.</summary>
internal sealed class MethodFlags(bool several = false)
{
    /// <summary>The display where neither a display nor a method is named.</summary>
    public const string DefaultDisplay = "study-fsc";

    private readonly Option<string[]> method = new("--method", "-m")
    {
        Description = several
            ? "A method, as NAME, NAME:key=value or planes:FOLDER. Repeat the flag, or separate them with commas."
            : "The method; 'fsc-gpu methods' lists them. planes:FOLDER is your own. [default: "
                + "the optimal one for the display]",
        HelpName = "NAME",
    };
    private readonly Option<string> display = Choices.Display(
        "A built-in display or a display file. [default: study-fsc, or a built-in one that suits the method]"
    );
    private readonly Option<string[]> set = new("--set")
    {
        Description = "Sets an option of the method. May be repeated.",
        HelpName = "key=value",
    };
    private readonly Option<bool> allowFlashing = Choices.AllowFlashing("Allow a method or a result that flashes.");

    public Symbol[] All => [method, display, set, allowFlashing];

    /// <summary>Whether a display has the filters and LEDs that a method needs, and is fast enough for it.</summary>
    public static bool Suits(Method method, DisplayModel display) =>
        method.Objection(display) is null && FieldSchedule.Objection(display, method.Fields.Count) is null;

    /// <summary>Passes the user's choice on flashing to a method that needs it.</summary>
    public static Method WithConsent(Method method, bool allowFlashing) =>
        method is Blink blink ? blink with { AllowFlashing = allowFlashing } : method;

    public static string[] Names(string[]? lists) => [.. (lists ?? []).SelectMany(MethodList.Split)];

    public bool AllowsFlashing(ParseResult parsed) => parsed.GetValue(allowFlashing);

    public bool AnyGiven(ParseResult parsed) => MethodGiven(parsed) || DisplayName(parsed) is not null;

    public bool MethodGiven(ParseResult parsed) =>
        ((Option[])[method, set]).Any(option => parsed.GetResult(option) is { Implicit: false });

    public string? DisplayName(ParseResult parsed) => parsed.GetValue(display);

    /// <summary>The one method and the display, checked against each other.</summary>
    public (Method Method, DisplayModel Display) Read(
        ParseResult parsed,
        string? input = null,
        bool isOnlyInput = true
    ) =>
        ReadAll(parsed, input, isOnlyInput: isOnlyInput) is ([Method one], DisplayModel model)
            ? (one, model)
            : throw new SettingsException("This command takes one method. 'fsc-gpu compare' takes several.");

    /// <summary>
    /// The methods and the display, checked against each other. Where the user names no method,
    /// <paramref name="usual"/> names them; without that, the best one for the display is taken.
    /// </summary>
    public (Method[] Methods, DisplayModel Display) ReadAll(
        ParseResult parsed,
        string? input,
        Func<DisplayModel, string[]>? usual = null,
        bool isOnlyInput = true
    )
    {
        string[] names = Names(parsed.GetValue(method));
        DisplayModel model =
            parsed.GetValue(display) is null && names.Length > 0
                ? MethodList.DisplayFor(MethodList.Parse(names[0]), input)
                : DisplayModel.Load(parsed.GetValue(display) ?? DefaultDisplay);
        if (names.Length == 0)
            names = usual?.Invoke(model) ?? [MethodList.BestFor(model).Name];
        Method[] methods = [.. names.Select(MethodList.Parse)];
        foreach (string setting in parsed.GetValue(set) ?? [])
            methods = Apply(setting, methods);

        methods = [.. methods.Select(one => WithConsent(one, AllowsFlashing(parsed)))];
        methods = [.. methods.Select(one => input is null ? one : one.For(input, model, isOnlyInput))];
        Array.ForEach(methods, one => one.Check(model));
        string?[] cautions = [.. methods.Select(one => one.Caution(model)), model.Backlight.Psf.Caution()];
        foreach (string caution in cautions.OfType<string>())
            Messages.Warn(caution);
        return (methods, model);
    }

    // A setting goes to the methods that have that option. If none has, it goes to all, so that the first refuses it.
    private static Method[] Apply(string setting, Method[] methods)
    {
        (string key, string value) = OptionText.RequirePair(setting);
        bool known = methods.Any(HasOption);
        return [.. methods.Select(one => HasOption(one) || !known ? one.With(key, value) : one)];

        bool HasOption(Method one) => one.Options.Any(option => OptionText.Matches(key, option.Name));
    }
}
