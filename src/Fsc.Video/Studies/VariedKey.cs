using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Fsc.Video;

/// <summary>A key of the display file, and the values that a study tries for it.</summary>
/// <param name="Key">Its path, such as <c>timing.response</c>; or <see cref="FieldRate"/>.</param>
/// <param name="Values">Each as JSON, where <c>null</c> removes the key. What is not JSON is taken as text.</param>
public sealed record VariedKey(string Key, IReadOnlyList<string> Values)
{
    /// <summary>Fields a second. It sets <c>frameRate</c> by each method's own number of fields.</summary>
    public const string FieldRate = "fieldRate";

    /// <summary>Its path.</summary>
    public string Key
    {
        get;
        init => field = Given.NotNull(value, nameof(Key));
    } = Given.NotNull(Key);

    /// <summary>Its values.</summary>
    public IReadOnlyList<string> Values
    {
        get;
        init => field = Given.NoNulls(value, nameof(Values));
    } = Given.NoNulls(Values, nameof(Values));

    private string PathInDisplay => Key == FieldRate ? "frameRate" : Key;

    /// <summary>A key whose values are numbers.</summary>
    public static VariedKey Of(string key, params IEnumerable<double> values) =>
        new(
            Given.NotNull(key),
            [.. Given.NotNull(values).Select(value => value.ToString(CultureInfo.InvariantCulture))]
        );

    /// <summary>How a value is written in tables: text without quotes, and a file without its folder.</summary>
    internal static string LabelOf(string value) =>
        NodeOf(value) switch
        {
            null => "none",
            JsonNode node when node.GetValueKind() == JsonValueKind.String => Path.GetFileName((string)node!),
            JsonNode node => node.ToJsonString(),
        };

    internal static JsonNode? NodeOf(string value)
    {
        try
        {
            return JsonNode.Parse(value, documentOptions: JsonSection.Lenient);
        }
        catch (JsonException)
        {
            return JsonValue.Create(value);
        }
    }

    /// <summary>Every choice of one value for each key, with the last key changing fastest.</summary>
    internal static string[][] Combinations(IReadOnlyList<VariedKey> keys, int most)
    {
        string[][] all =
        [
            [],
        ];
        foreach (VariedKey one in keys)
        {
            if (one.Values.Count == 0)
                throw new SettingsException($"vary: '{one.Key}' needs a list of values.");
            if (keys.Count(other => other.PathInDisplay == one.PathInDisplay) > 1)
                throw new SettingsException($"vary: {one.PathInDisplay} is varied twice.");

            // Its column would be that of the figure.
            if (one.Key == "power")
                throw new SettingsException("vary: give power by its keys, such as power.linear.");
            Limits.Require("The number of varied displays", (double)all.Length * one.Values.Count, 1, most);
            all = [.. from earlier in all from value in one.Values.Distinct() select (string[])[.. earlier, value]];
        }

        return all;
    }

    /// <summary>A display with one value for each key, checked as a display file is.</summary>
    internal static DisplayModel Apply(
        IReadOnlyList<VariedKey> keys,
        string[] values,
        DisplayModel display,
        Method method
    )
    {
        if (keys.Count == 0)
            return display;
        string origin =
            "vary: "
            + string.Join(" and ", keys.Zip(values, (one, value) => $"{one.Key} = {LabelOf(value)}"))
            + $" on '{display.Name}'";
        JsonObject json = DisplayJson.Write(display);
        foreach ((VariedKey one, string value) in keys.Zip(values))
            one.Set(json, one.Key == FieldRate ? FrameRateFor(value, method) : NodeOf(value));
        return JsonSection.Parse(json.ToJsonString(), origin, root => DisplayJson.Read(root, display.Name, folder: ""));
    }

    /// <summary>A copy in which each text that names a file has been replaced.</summary>
    internal VariedKey WithPaths(Func<string, string> move)
    {
        return this with { Values = [.. Values.Select(value => Moved(NodeOf(value))?.ToJsonString() ?? "null")] };

        JsonNode? Moved(JsonNode? node) =>
            node switch
            {
                JsonArray list => new JsonArray([.. list.Select(Moved)]),
                JsonObject section => new JsonObject(
                    section.Select(member => KeyValuePair.Create(member.Key, Moved(member.Value)))
                ),
                JsonValue text
                    when text.TryGetValue(out string? name)
                        && !name.Contains('\0', StringComparison.Ordinal)
                        && name.Length > 0
                        && File.Exists(move(name)) => JsonValue.Create(move(name)),
                _ => node?.DeepClone(),
            };
    }

    private static double FrameRateFor(string fieldRate, Method method) =>
        method.BelongsToInput
            ? throw new SettingsException(
                $"vary: {FieldRate} needs a method's number of fields, which stored planes give only with their input. Vary frameRate."
            )
        : OptionText.Number(fieldRate, 0, double.MaxValue) is double rate ? rate / method.Fields.Count
        : throw new SettingsException($"vary: {FieldRate} must be fields a second, not {fieldRate}.");

    private void Set(JsonObject display, JsonNode? value)
    {
        string[] path = PathInDisplay.Split('.');
        JsonObject section = display;
        foreach (string name in path[..^1])
        {
            section =
                (section[name] ??= new JsonObject()) as JsonObject
                ?? throw new SettingsException(
                    $"vary: there is no key {Key}, since {name} has no keys of its own here."
                );
        }

        // A panel has one of these or the other.
        if (value is not null && Key is "panel.gamma" or "panel.curve")
            section.Remove(Key == "panel.gamma" ? "curve" : "gamma");
        section[path[^1]] = value;
    }
}
