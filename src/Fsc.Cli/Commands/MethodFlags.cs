namespace Fsc.Cli;

/// <summary>The flags that choose a method and a display.</summary>
internal sealed class MethodFlags
{
    private readonly Option<string> method = new("--method", "-m") { Description = "The method; 'fsc-gpu methods' lists them. [default: stencil]", HelpName = "NAME" };
    private readonly Option<string> display = new("--display", "-d") { Description = "A built-in display or a display file. [default: study-fsc]", HelpName = "NAME|FILE" };
    private readonly Option<string[]> set = new("--set") { Description = "Sets an option of the method. May be repeated.", HelpName = "key=value" };

    public MethodFlags(Command command)
    {
        command.Add(method);
        command.Add(display);
        command.Add(set);
    }

    public (Method Method, DisplayModel Display) Read(ParseResult parsed)
    {
        Method chosen = MethodList.Find(parsed.GetValue(method) ?? "stencil");
        foreach (string setting in parsed.GetValue(set) ?? [])
            chosen = setting.Split('=', 2) is [string key, string value] ? chosen.With(key, value) : throw new SettingsException($"--set takes key=value, not '{setting}'.");
        DisplayModel model = DisplayModel.Load(parsed.GetValue(display) ?? "study-fsc");
        chosen.Check(model);
        return (chosen, model);
    }
}
