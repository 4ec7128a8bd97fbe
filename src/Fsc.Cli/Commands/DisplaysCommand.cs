using System.Text.Json.Nodes;

namespace Fsc.Cli;

internal sealed class DisplaysCommand : Command
{
    public DisplaysCommand()
        : base("displays", "List the built-in displays, or print one as a file to edit.")
    {
        var name = new Argument<string?>("NAME")
        {
            Description = "A built-in display or a display file, to print with every value filled in.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<bool> json = JsonOutput.NewOption();
        var schema = new Option<bool>("--schema")
        {
            Description = "Print the JSON Schema of display files, for editors.",
        };
        this.AddAll(schema, name, json);
        SetAction(parsed =>
        {
            IEnumerable<DisplayModel> all = DisplayModel.BuiltInNames.Select(DisplayModel.Load);
            if (parsed.GetValue(schema))
                Console.Write(DisplayModel.JsonSchema);
            else if (parsed.GetValue(name) is string one)
                Console.WriteLine(DisplayModel.Load(one).ToJson());
            else if (parsed.GetValue(json))
                JsonOutput.Print(all.ToJsonArray(display => JsonNode.Parse(display.ToJson())!.AsObject()));
            else
                Console.WriteLine(string.Join(Environment.NewLine + Environment.NewLine, all.Select(Describe)));
        });
    }

    private static string Describe(DisplayModel display)
    {
        (Panel panel, Backlight backlight) = (display.Panel, display.Backlight);
        string size = panel.Width is null ? "the input's size" : $"{panel.Width}×{panel.Height}";
        string zones = $"{backlight.Columns}×{backlight.Rows} {Names.Spell(backlight.Leds)} zones";
        return $"{display.Name}: {size}, filters {FilterSet.Describe(panel)}, {zones}, {display.PeakLuminance} cd/m²"
            + $"{Environment.NewLine}  {display.Source}";
    }
}
