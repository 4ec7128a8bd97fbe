using System.Diagnostics.CodeAnalysis;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Fsc.Core;

/// <summary>
/// One object of a JSON file that a person may have typed. Every error names the key by its whole path.
/// </summary>
internal sealed class JsonSection
{
    private const int LongestQuotedValue = 40;

    private readonly Dictionary<string, JsonElement> values = new(StringComparer.OrdinalIgnoreCase);
    private readonly string prefix;

    private JsonSection(JsonElement? element, string prefix)
    {
        this.prefix = prefix;
        if (element is not JsonElement members)
            return;
        foreach (JsonProperty member in members.EnumerateObject())
        {
            if (!values.TryAdd(member.Name.Trim(), member.Value))
                throw new SettingsException($"{prefix}{member.Name} is given twice.");
        }
    }

    public static JsonSerializerOptions Readable =>
        new()
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };

    public static JsonDocumentOptions Lenient =>
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    public IEnumerable<string> Keys => values.Keys;

    /// <summary>
    /// Parses the text and hands its top object to <paramref name="read"/>. A fault in either is reported under
    /// <paramref name="origin"/>.
    /// </summary>
    public static T Parse<T>(string json, string origin, Func<JsonSection, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(json, Lenient);
            if (document.RootElement.ValueKind != JsonValueKind.Object)
                throw new SettingsException("it must hold one JSON object, in { }.");
            return read(new JsonSection(document.RootElement, ""));
        }
        catch (JsonException error)
        {
            // The parser's message ends with the position counted from 0, and with advice for programmers.
            string reason = error.Message.Split(" LineNumber:")[0].Split(" Expected the input")[0];
            string position = $"line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}";
            throw new FscException($"{origin} is not valid JSON at {position}: {reason}", error);
        }
        catch (InvalidOperationException error)
            when (error.Source?.StartsWith("System.Text.Json", StringComparison.Ordinal) == true)
        {
            // Half of a surrogate pair in an escape passes the parser and fails only when the string is read.
            throw new FscException($"{origin} is not valid JSON: {error.Message}", error);
        }
        catch (SettingsException error)
        {
            throw new FscException($"{origin}: {error.Message}", error);
        }
    }

    /// <summary>An object for writing, without the members that are null.</summary>
    public static JsonObject Object(params (string Key, JsonNode? Value)[] members)
    {
        var json = new JsonObject();
        foreach ((string key, JsonNode? value) in members)
        {
            if (value is not null)
                json[key] = value;
        }

        return json;
    }

    /// <summary>A table for writing, as a list of rows.</summary>
    [return: NotNullIfNotNull(nameof(table))]
    public static JsonArray? Rows(MeasuredTable? table) =>
        table is null ? null : new JsonArray([.. table.AllRows.Select(List)]);

    public static JsonArray List(IEnumerable<double> values) => [.. values.Select(value => (JsonNode)value)];

    /// <summary>Refuses any other key, so that a misspelt one is never silently ignored.</summary>
    public void Allow(params string[] keys)
    {
        foreach (string key in values.Keys)
        {
            if (!keys.Contains(key, StringComparer.OrdinalIgnoreCase))
            {
                throw new SettingsException(
                    $"unknown key '{prefix}{key}'. Did you mean '{prefix}{Names.Nearest(key, keys)}'?"
                );
            }
        }
    }

    public bool Has(string key) => Find(key) is not null;

    public bool IsList(string key) => Find(key)?.ValueKind == JsonValueKind.Array;

    public bool IsSection(string key) => Find(key)?.ValueKind == JsonValueKind.Object;

    /// <summary>The object under a key; an empty one where the key is absent.</summary>
    public JsonSection Section(string key) =>
        new(Find(key, JsonValueKind.Object, "an object in { }"), $"{prefix}{key}.");

    public string? Text(string key) => Find(key, JsonValueKind.String, "text in quotes")?.GetString();

    public bool? Flag(string key) =>
        Find(key)?.ValueKind switch
        {
            null => null,
            JsonValueKind.True => true,
            JsonValueKind.False => false,
            _ => throw Wrong(key, "true or false"),
        };

    public double? Number(string key) => Find(key) is JsonElement value ? AsNumber(value, key, "a number") : null;

    public int? Integer(string key) =>
        Number(key) switch
        {
            null => null,
            double value when double.IsInteger(value) && Math.Abs(value) <= int.MaxValue => (int)value,
            _ => throw Wrong(key, "a whole number"),
        };

    public double[]? Numbers(string key) =>
        Find(key, JsonValueKind.Array, "a list of numbers")
            ?.EnumerateArray()
            .Select(item => AsNumber(item, key, "a list of numbers"))
            .ToArray();

    /// <summary>Each item of a list, as the only member of a section, under the same key.</summary>
    public JsonSection[] Items(string key) =>
        [
            .. Elements(key)
                .Select(item =>
                    item.ValueKind == JsonValueKind.Null
                        ? throw Wrong(key, "a list with no null")
                        : new JsonSection(null, prefix) { values = { [key] = item } }
                ),
        ];

    /// <summary>The JSON text of each item of a list, whatever its kind.</summary>
    public string[] RawItems(string key) => [.. Elements(key).Select(item => item.GetRawText())];

    /// <summary>Text, a number or a flag, as it would be typed on the command line.</summary>
    public string? Word(string key) =>
        Find(key)?.ValueKind is JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False
            ? Find(key)!.Value.GetRawText()
            : Text(key);

    /// <summary>
    /// Rows of numbers, a plain list as one column, or the name of a CSV file in <paramref name="folder"/>.
    /// </summary>
    public MeasuredTable? Table(string key, string? folder) =>
        Find(key) is JsonElement value ? AsTable(value, key, folder) : null;

    public MeasuredTable[] Tables(string key, string? folder)
    {
        JsonElement list = Find(key, JsonValueKind.Array, "a list")
            ?? throw Wrong(key, "a list of CSV files or of tables");
        return [.. list.EnumerateArray().Select(item => AsTable(item, key, folder))];
    }

    public string? Choice(string key, IEnumerable<string> choices) =>
        Text(key) is string text
            ? choices.FirstOrDefault(choice => OptionText.Matches(text, choice))
                ?? throw Wrong(key, $"one of {string.Join(", ", choices)}")
            : null;

    public T? Choice<T>(string key)
        where T : struct, Enum =>
        Choice(key, Enum.GetValues<T>().Select(value => Names.Spell(value))) is string name
            ? OptionText.Choice<T>(name)
            : null;

    /// <summary>The error for a key that is missing, or whose value is not what is expected.</summary>
    public SettingsException Wrong(string key, string expected)
    {
        if (Find(key)?.GetRawText().ReplaceLineEndings(" ") is not string found)
            return new($"{prefix}{key} is missing; it must be {expected}.");
        string quoted = found.Length > LongestQuotedValue ? found[..LongestQuotedValue] + "…" : found;
        return new($"{prefix}{key} must be {expected}, not {quoted}.");
    }

    private MeasuredTable AsTable(JsonElement value, string key, string? folder)
    {
        const string expected = "rows of numbers, all of one length, or the name of a CSV file";
        if (
            value.ValueKind == JsonValueKind.String
            && folder is not null
            && value.GetString() is { Length: > 0 } name
            && !name.Contains('\0', StringComparison.Ordinal)
        )
        {
            return MeasuredTable.Load(Path.Combine(folder, name.Replace('\\', '/')));
        }
        double[][] rows = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray().Select(AsRow)] : [];
        if (rows.Length == 0 || rows.Any(row => row.Length == 0 || row.Length != rows[0].Length))
            throw Wrong(key, expected);
        return new(rows);

        double[] AsRow(JsonElement row) =>
            row.ValueKind == JsonValueKind.Array
                ? [.. row.EnumerateArray().Select(cell => AsNumber(cell, key, expected))]
                : [AsNumber(row, key, expected)];
    }

    private JsonElement[] Elements(string key) =>
        Find(key, JsonValueKind.Array, "a list in [ ]")?.EnumerateArray().ToArray() ?? [];

    private double AsNumber(JsonElement value, string key, string expected) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number) && double.IsFinite(number)
            ? number
            : throw Wrong(key, expected);

    private JsonElement? Find(string key) =>
        values.TryGetValue(key, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private JsonElement? Find(string key, JsonValueKind kind, string expected)
    {
        if (Find(key) is not JsonElement value)
            return null;
        return value.ValueKind == kind ? value : throw Wrong(key, expected);
    }
}
