using System.Text.Json.Nodes;

namespace Fsc.Cli;

internal sealed class ProbeCommand : Command
{
    private readonly Option<bool> json = JsonOutput.NewOption();
    private readonly InputFlags input = new();

    public ProbeCommand()
        : base("probe", "Print how an input will be read, and where each value comes from.")
    {
        this.AddAll([.. input.All, json]);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        InputOptions options = input.Options(parsed) with { ListsSubtitles = true };
        using FrameSource source = await FrameSource.OpenAnyAsync(input.Name(parsed), options, cancellation);
        if (parsed.GetValue(json))
            JsonOutput.Print(ToJson(source));
        else
            Print(source);
    }

    private static JsonObject ToJson(FrameSource source)
    {
        (int width, int height) = source.Format.SquareSize();
        return new()
        {
            ["width"] = width,
            ["height"] = height,
            ["frameRate"] = source.FrameRate,
            ["frames"] = source.ExpectedFrames,
            ["facts"] = source.Facts.ToJsonArray(fact => new JsonObject
            {
                ["name"] = fact.Name,
                ["value"] = fact.Value,
                ["origin"] = Names.Spell(fact.Origin),
                ["source"] = fact.Source,
            }),
        };
    }

    private static string OriginOf(InputFact fact) =>
        Names.Spell(fact.Origin) + (fact.Source is null ? "" : $" in the {fact.Source}");

    private static void Print(FrameSource source)
    {
        (int width, int height) = source.Format.SquareSize();
        string length = source.ExpectedFrames switch
        {
            null => "of unknown length",
            1 => "one frame",
            long frames => $"about {frames} frames",
        };
        string rate = source.FrameRate is double perSecond ? $", {perSecond:0.###} frames/s" : "";
        Console.WriteLine($"Shown as {width}×{height}, {length}{rate}.");
        foreach (InputFact fact in source.Facts)
            Console.WriteLine($"  {fact.Name, -13} {Messages.OneLine(fact.Value), -28} {OriginOf(fact)}");
        if (source.Facts.Any(fact => fact.Origin == FactOrigin.Guessed))
            Console.WriteLine("A flag of the same name overrides a tag or a guess.");
    }
}
