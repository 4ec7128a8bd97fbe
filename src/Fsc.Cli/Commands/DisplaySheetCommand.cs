namespace Fsc.Cli;

internal sealed class DisplaySheetCommand : Command
{
    private readonly Option<string> display = DisplayFileFlags.NewDisplayOption();
    private readonly Option<double?> distance = Choices.Number(
        "--distance",
        "METRES",
        "The viewing distance, for a display with a diagonal. [default: the display's own]",
        0.01,
        500
    );
    private readonly Option<string> page = Choices.Output(
        "FILE.html",
        "Also write a page with charts.",
        required: false
    );
    private readonly Option<double?> ambient = Choices.Ambient();
    private readonly Option<bool> overwrite = Choices.Overwrite();

    public DisplaySheetCommand()
        : base("sheet", "Print a display's uniformity, contrast, gamut and halo, and the zones advised.")
    {
        this.AddAll(display, distance, ambient, page, overwrite);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        DisplayModel model = DisplayModel.Load(parsed.GetValue(display) ?? MethodFlags.DefaultDisplay);
        model = model with { ViewingDistance = parsed.GetValue(distance) ?? model.ViewingDistance };
        using var engine = Engine.Create(DeviceKind.Cpu);
        var sheet = new DisplaySheet(engine, model, parsed.GetValue(ambient) ?? 0);
        if (parsed.GetValue(page) is string path)
        {
            if (!path.EndsWith(".html", StringComparison.OrdinalIgnoreCase))
                throw new SettingsException($"'{path}' must end in .html.");
            DraftFile.WriteText(path, sheet.ToHtml(), parsed.GetValue(overwrite));
        }
        foreach ((string name, string value) in sheet.Summary)
            Console.WriteLine($"{name, -21} {value}");
    }
}
