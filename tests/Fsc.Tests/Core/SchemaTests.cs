using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;

namespace Fsc.Tests;

/// <summary>The schema and the reader of display files, against each other.</summary>
public partial class SchemaTests
{
    private const string Everything = """
        {
          "name": "a", "source": "b", "primaries": "bt709", "peakLuminance": 100, "frameRate": 60, "viewingDistance": 2,
          "panel": { "width": 64, "height": 36, "diagonal": 32, "filters": "none", "bits": 6, "dither": true, "gamma": 2, "contrast": 100, "reflectance": 0.1 },
          "backlight": {
            "leds": "rgb", "columns": 1, "rows": 1, "bits": 8, "headroom": 1, "psf": { "width": 1 },
            "efficacy": { "red": 1, "green": 2, "blue": 3 }, "current": { "led": 0.02, "idle": 0, "limit": 10000 },
            "wiring": { "start": "top-left", "along": "rows", "serpentine": true, "order": "grb", "ledsAcross": 1, "ledsDown": 1, "skip": 0, "gap": 0, "delay": 0, "rate": 60 }
          },
          "timing": { "addressing": 1, "settling": 1, "flash": 1, "scanRows": 1, "response": 1, "fall": 1, "byRow": true, "fieldLengths": [1, 2] },
          "power": { "idle": 1, "linear": 1, "quadratic": 1 }
        }
        """;

    private static readonly string[] Shapes =
    [
        """{ "shape": "gaussian", "width": 1, "aspect": 1 }""",
        """{ "shape": "gaussians", "terms": [[1, 1]] }""",
        """{ "shape": "super-gaussian", "width": 1, "exponent": 2 }""",
        """{ "shape": "sech", "width": 1 }""",
        """{ "shape": "window", "width": 1, "halfWindow": 1 }""",
        """{ "shape": "box", "aspect": 1 }""",
        """{ "shape": "lorentzian", "width": 1, "exponent": 2, "power": 2 }""",
        """{ "shape": "measured", "images": [[[1]]], "samplesPerPitch": 1, "normalise": true }""",
    ];

    // Both sides of every limit, every kind of value, and names in other spellings.
    private static readonly string[] Values =
    [
        .. "-101 -100 -1 0 1e-7 1e-6 0.0009 0.001 0.009 0.01 0.04 0.05 0.09 0.1 0.4 0.5 1 1.5 2 4 5 7 8 10 11 12 13 16 17 20 21 100 101 500 501".Split(
            ' '
        ),
        .. "1000 1001 2000 2001 10000 10001 16384 16385 1e6 1048576 1048577 1e9 2e9 null true [] {}".Split(' '),
        .. "RGB Rgbw none listed white srgb BT2020 Bottom-Right columns BGR rrg box Sech gaussians lorentzian measured"
            .Split(' ')
            .Select(word => $"\"{word}\""),
    ];

    private static readonly JsonSchema Schema = JsonSchema.FromText(DisplayModel.JsonSchema);

    public static TheoryData<string> Files =>
        [
            Everything,
            """{ "primaries": { "red": [0.64, 0.33], "green": [0.3, 0.6], "blue": [0.15, 0.06], "white": [0.31, 0.33] } }""",
            """{ "panel": { "curve": [0, 1] }, "backlight": { "gains": [[1, 1, 1]], "channels": [[0, 1, 2]], "dotCorrection": [[1, 1, 1]] } }""",
            .. Shapes.Select(shape => $$"""{ "backlight": { "psf": {{shape}} } }"""),
        ];

    [Fact]
    public void Every_built_in_display_is_written_as_the_schema_says() =>
        Assert.All(DisplayModel.BuiltInNames, name => Assert.True(IsValid(DisplayModel.Load(name).ToJson())));

    [Theory, MemberData(nameof(Files))]
    public void Both_take_and_refuse_the_same_changes_to_a_file(string file)
    {
        Assert.Equal((true, null), (IsValid(file), Refusal(file)));

        string[] disagreements =
        [
            .. from change in Changes(JsonNode.Parse(file)!.AsObject())
            let refusal = Refusal(change.File)
            where IsValid(change.File) != (refusal is null) && !BeyondASchema().IsMatch(refusal ?? "")
            select $"{change.What}: {refusal ?? "only the reader takes it"}",
        ];

        Assert.True(disagreements.Length == 0, string.Join('\n', disagreements));
    }

    [Fact]
    public void Wrong_filters_are_offered_only_what_a_file_may_hold() =>
        Assert.Contains(
            "must be none, rgb, rgbw, or a list of",
            Refusal("""{ "panel": { "filters": "cmy" } }"""),
            StringComparison.Ordinal
        );

    private static IEnumerable<(string What, string File)> Changes(JsonObject section)
    {
        foreach ((string key, JsonNode? value) in section.ToArray())
        {
            string path = $"{section.GetPath()}.{key}";
            section.Remove(key);
            yield return ($"no {path}", section.Root.ToJsonString());
            foreach (string other in value is JsonObject ? ["null", "1", "[]", "{}"] : Values)
            {
                section[key] = JsonNode.Parse(other);
                yield return ($"{path} = {other}", section.Root.ToJsonString());
            }

            section[key] = value;
            foreach ((string, string) change in value is JsonObject inner ? Changes(inner) : [])
                yield return change;
        }

        section["unknown"] = 1;
        yield return ($"{section.GetPath()}.unknown", section.Root.ToJsonString());
        section.Remove("unknown");
    }

    private static bool IsValid(string json) => Schema.Evaluate(JsonElement.Parse(json)).IsValid;

    private static string? Refusal(string json) => Record.Exception(() => DisplayModel.Parse(json))?.Message;

    // Sums and products of several keys, and tables in files.
    [GeneratedRegex(
        "power.idle \\+|The number of LEDs|dark LEDs alone|timing.scanRows must be from 1 to 1,|efficacy takes|name of a CSV file, not \""
    )]
    private static partial Regex BeyondASchema();
}
