using System.Text.Json.Nodes;

namespace Fsc.Core;

/// <summary>The keys of a display file's backlight.wiring.</summary>
internal static class WiringJson
{
    public static LedWiring Read(JsonSection json)
    {
        json.Allow("start", "along", "serpentine", "order", "ledsAcross", "ledsDown", "skip", "gap", "delay", "rate");
        var defaults = new LedWiring();
        return new()
        {
            Start = json.Choice<Corner>("start") ?? defaults.Start,
            Along = json.Choice<WiringLines>("along") ?? defaults.Along,
            Serpentine = json.Flag("serpentine") ?? defaults.Serpentine,
            Order = json.Text("order") ?? defaults.Order,
            LedsAcross = json.Integer("ledsAcross") ?? defaults.LedsAcross,
            LedsDown = json.Integer("ledsDown") ?? defaults.LedsDown,
            Skip = json.Integer("skip") ?? defaults.Skip,
            Gap = json.Integer("gap") ?? defaults.Gap,
            Delay = json.Number("delay") ?? defaults.Delay,
            Rate = json.Number("rate"),
        };
    }

    public static JsonObject Write(LedWiring wiring) =>
        JsonSection.Object(
            ("start", Names.Spell(wiring.Start)),
            ("along", Names.Spell(wiring.Along)),
            ("serpentine", wiring.Serpentine),
            ("order", wiring.Order),
            ("ledsAcross", wiring.LedsAcross),
            ("ledsDown", wiring.LedsDown),
            ("skip", wiring.Skip),
            ("gap", wiring.Gap),
            ("delay", wiring.Delay),
            ("rate", wiring.Rate)
        );
}
