namespace Fsc.Cli;

internal sealed class CompareCommand : Command
{
    private readonly Option<string> output = Choices.Output("OUT", "The sheet to write, as a .png.");
    private readonly Option<bool> overwrite = Choices.Overwrite();
    private readonly InputFlags input = new();
    private readonly MethodFlags methodFlags = new(several: true);
    private readonly EyeFlags eye = new();
    private readonly PictureFlags picture = new();
    private readonly DeviceFlags device = new();

    public CompareCommand()
        : base("compare", "Draw one labelled sheet of several methods side by side.")
    {
        this.AddAll([output, .. input.All, .. methodFlags.All, .. eye.All, .. picture.All, .. device.All, overwrite]);
        SetAction(RunAsync);
    }

    // The baseline, a well-known published method, and the best one for the display.
    private static string[] UsualMethods(DisplayModel display)
    {
        Method best = MethodList.BestFor(display);
        return best switch
        {
            Optimal3 => ["rgb", "stencil", best.Name],
            Optimal2 => ["two-filter", best.Name],
            _ => ["full-on", "max", best.Name],
        };
    }

    private static string[] Row(Method method, Figures figures) =>
        [
            Comparison.Label(method),
            .. NamedFigure.Standard(figures).Select(figure => Tables.Number(figure.Value!.Value)),
        ];

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        (Method[] methods, DisplayModel display) = methodFlags.ReadAll(parsed, input.Name(parsed), UsualMethods);
        string destination = input.OtherThanInput(parsed, parsed.GetRequiredValue(output));
        if (!destination.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
            throw new SettingsException($"'{destination}' must end in .png.");
        using FrameSource source = await input.OpenAsync(parsed, cancellation);
        using var file = new PictureFile(destination, parsed.GetValue(overwrite));
        long frames = (picture.Frame(parsed) ?? 0) + 1L;
        using Engine engine = device.Open(
            parsed,
            DeviceFlags.JobPixels(source, display, frames, methods.Length * eye.Hold(parsed))
        );
        var comparison = new Comparison(engine, display, methods)
        {
            Options = eye.Read(parsed, display.ResolveFor(source.Format)),
            Style = picture.Style(parsed),
            Frame = picture.Frame(parsed) ?? 0,
            Hold = eye.Hold(parsed),
        };
        (Canvas sheet, IReadOnlyList<Figures> figures, string conditions) = comparison.Draw(source, cancellation);
        file.Add(sheet);
        file.Finish();

        Messages.Print(conditions);
        string[] headings = ["method", .. NamedFigure.Standard(figures[0]).Select(figure => figure.Name)];
        Tables.Print(headings, methods.Zip(figures, Row));
        Messages.Print($"Wrote {Path.GetFullPath(destination)}");
    }
}
