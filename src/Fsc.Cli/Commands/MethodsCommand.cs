using System.Text.Json.Nodes;

namespace Fsc.Cli;

internal sealed class MethodsCommand : Command
{
    private const int LineWidth = 100;

    private readonly Argument<string?> name = new("NAME")
    {
        Description = "A method to show in full: its credit, the displays that it suits, and its options.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<bool> json = JsonOutput.NewOption();

    public MethodsCommand()
        : base("methods", "List the methods, or show one with its options.")
    {
        this.AddAll(name, json);
        SetAction(Run);
    }

    private static Method Find(string name)
    {
        try
        {
            return MethodList.Find(name);
        }
        catch (SettingsException unknown)
        {
            string choices = string.Join(", ", MethodList.All.Select(method => method.Name));
            throw new SettingsException($"{unknown.Message} The methods are: {choices}.");
        }
    }

    private static void PrintList()
    {
        int nameWidth = MethodList.All.Max(method => method.Name.Length);
        foreach (IGrouping<string, Method> kind in MethodList.All.GroupBy(KindOf))
        {
            Console.WriteLine(kind.Key);
            foreach (Method method in kind)
            {
                string start = $"  {method.Name.PadRight(nameWidth)} ";
                Console.WriteLine(start + MethodSummary.Of(method).Shortened(LineWidth - start.Length));
            }
            Console.WriteLine();
        }

        Console.WriteLine("'fsc-gpu methods NAME' shows one in full, with its credit, displays and options.");
    }

    private static string KindOf(Method method) =>
        method switch
        {
            Blink => $"Blinking (WARNING: {Flashing.Risk}; needs {FlagNames.AllowFlashing})",
            SequentialMethod => "Field-sequential colour, for panels with no colour filters, or two",
            _ => "Dimming, for panels with colour filters",
        };

    private static void PrintInFull(Method method)
    {
        MethodSummary summary = MethodSummary.Of(method);
        Console.WriteLine($"{method.Name} ({Messages.Count(method.Fields.Count, "field")})");
        Console.WriteLine($"  {summary.Description}");
        Console.WriteLine();
        Console.WriteLine($"Credit:   {summary.Credit ?? "none cited"}");
        Console.WriteLine($"Displays: {string.Join(", ", SuitedDisplays(method))}");
        Console.WriteLine();
        Console.WriteLine("Options, with their defaults. Change one with --set key=value.");
        foreach (MethodOption option in method.Options)
        {
            Console.WriteLine($"  {$"{option.Name}={option.Value}", -22} [{option.Accepts}]");
            Console.WriteLine($"      {option.Help}");
        }
    }

    private static IEnumerable<string> SuitedDisplays(Method method) =>
        DisplayModel.BuiltInNames.Where(display => MethodFlags.Suits(method, DisplayModel.Load(display)));

    private static JsonObject ToJson(Method method) =>
        new()
        {
            ["name"] = method.Name,
            ["summary"] = FlagNames.InToolsWords(method.Summary),
            ["fields"] = method.Fields.Count,
            ["lossless"] = method.Lossless,
            ["options"] = method.Options.ToJsonArray(option => new JsonObject
            {
                ["name"] = option.Name,
                ["default"] = option.Value,
                ["accepts"] = option.Accepts,
                ["help"] = option.Help,
            }),
        };

    private static JsonObject ToJsonInFull(Method method)
    {
        JsonObject entry = ToJson(method);
        entry["credit"] = MethodSummary.Of(method).Credit;
        entry["displays"] = SuitedDisplays(method).ToJsonArray(display => display);
        return entry;
    }

    private void Run(ParseResult parsed)
    {
        Method? method = parsed.GetValue(name) is string typed ? Find(typed) : null;
        if (parsed.GetValue(json))
            JsonOutput.Print(method is null ? MethodList.All.ToJsonArray(ToJson) : ToJsonInFull(method));
        else if (method is null)
            PrintList();
        else
            PrintInFull(method);
    }
}
