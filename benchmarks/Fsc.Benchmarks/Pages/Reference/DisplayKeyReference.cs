using System.Text.Json.Nodes;
using static Fsc.Benchmarks.Markdown;

namespace Fsc.Benchmarks;

/// <summary>The keys of a display file, from its schema.</summary>
internal static class DisplayKeyReference
{
    private const string TableDefinition = "#/$defs/table";

    // The optional sections that have defaults of their own must be present to show them.
    private const string BareDisplay = """{ "timing": {}, "backlight": { "wiring": {} } }""";

    public static void Write(Markdown page)
    {
        JsonNode schema = JsonNode.Parse(DisplayModel.JsonSchema)!;
        JsonObject defaults = JsonNode.Parse(DisplayModel.Parse(BareDisplay).ToJson())!.AsObject();

        // A display is named after its file.
        defaults.Remove("name");
        page.Heading(2, "Display keys");
        page.Paragraph(
            "These are the keys of [display.schema.json](display.schema.json). A dot stands for nesting. A table is a "
                + "list of rows of numbers, or the name of a CSV or `.npy` file. A required key is needed only where "
                + "its section is present."
        );
        page.Table(["Key", "Meaning", "Values", "Default"], Rows(schema, defaults, ""));
    }

    private static IEnumerable<string[]> Rows(JsonNode section, JsonObject? defaults, string prefix)
    {
        string[] required = Words(section["required"]);
        foreach ((string key, JsonNode? schema) in section["properties"]!.AsObject())
        {
            if (key.StartsWith('$'))
                continue;
            JsonNode[] forms = FormsOf(schema!);
            JsonNode? usual = defaults?[key] ?? schema!["default"];
            yield return
            [
                Code(prefix + key),
                Plain(schema!["description"]?.ToString() ?? ""),
                string.Join("; or ", forms.Select(ValuesOf).OfType<string>()),
                required.Contains(key) ? "required" : Code(usual is JsonValue ? usual.ToString() : ""),
            ];
            foreach (JsonNode inner in forms.Where(form => form["properties"] is not null))
            {
                foreach (string[] row in Rows(inner, usual as JsonObject, $"{prefix}{key}."))
                    yield return row;
            }
        }
    }

    private static JsonNode[] FormsOf(JsonNode schema) =>
        schema["anyOf"] is JsonArray forms ? [.. forms.OfType<JsonNode>()] : [schema];

    /// <summary>Null for the forms that only allow for null, or for another letter case.</summary>
    private static string? ValuesOf(JsonNode form)
    {
        if (form["enum"] is JsonArray choices)
            return Codes(Words(choices));
        if (form["$ref"] is JsonNode definition)
            return definition.ToString() == TableDefinition ? "a table" : "[x, y]";
        string[] types = [.. Words(form["type"]).Where(type => type != "null")];
        return types.Length == 0 || form["pattern"] is not null
            ? null
            : string.Join("; or ", types.Select(type => ValuesOf(type, form)));
    }

    private static string ValuesOf(string type, JsonNode form) =>
        type switch
        {
            "integer" => "a whole number" + Range(form["minimum"], form["maximum"]),
            "number" => "a number" + Range(form["minimum"], form["maximum"]),
            "array" => form["maxItems"] is JsonNode most ? $"a list of up to {most}" : "a list",
            "boolean" => Codes(["true", "false"]),
            "string" => "text",
            "object" => "a section",
            _ => throw new ArgumentOutOfRangeException(nameof(type), type, "The schema has an unknown type."),
        };

    private static string Range(JsonNode? least, JsonNode? most) =>
        least is null || most is null ? "" : $" from {least} to {most}";

    private static string[] Words(JsonNode? oneOrMany) =>
        oneOrMany switch
        {
            null => [],
            JsonArray many => [.. many.Select(word => $"{word}")],
            _ => [oneOrMany.ToString()],
        };
}
