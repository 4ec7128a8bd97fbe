using System.Text.Json.Nodes;

namespace Fsc.Video;

/// <summary>The keys of a study file, read and written.</summary>
internal static class StudyJson
{
    // A bound on the sweep of options, which multiply.
    private const int MostMethodSettings = 100_000;

    public static Study Read(JsonSection json, string folder)
    {
        json.Allow(
            "format",
            "title",
            "inputs",
            "methods",
            "options",
            "displays",
            "shownOn",
            "zones",
            "psfs",
            "vary",
            "speeds",
            "degreesPerSecond",
            "flash",
            "timed",
            "directions",
            "following",
            "saccade",
            "frames",
            "hold",
            "uvLimit",
            "glare",
            "backlightFigures",
            "metrics",
            "baseline",
            "tradeOff",
            "bestOrder",
            "ambient"
        );
        if (json.Integer("format") is not (null or 1))
            throw json.Wrong("format", "1 for this release");
        bool isFlashTimed = json.Word("flash") == "timing";
        return new()
        {
            Title = json.Text("title") ?? new Study().Title,
            Inputs = [.. Words(json, "inputs").Select(input => PatternName.Is(input) ? input : Beside(input))],
            Methods = Sweep([.. Words(json, "methods").Select(MethodOf)], json.Section("options")),
            Displays = Displays("displays"),
            ShownOn = Displays("shownOn"),
            Zones = [.. Words(json, "zones").Select(Grid)],
            Psfs = [.. json.Items("psfs").Select(item => SpreadJson.Read(item.Section("psfs"), folder))],
            Speeds = json.Numbers("speeds") ?? [],
            DegreesPerSecond = json.Numbers("degreesPerSecond") ?? [],
            Vary =
            [
                .. json.Section("vary")
                    .Keys.Select(key => new VariedKey(key, json.Section("vary").RawItems(key)).WithPaths(Beside)),
            ],
            Flash = isFlashTimed ? 0 : json.Number("flash") ?? 0,
            FlashFromTiming = isFlashTimed,
            Timed = json.Flag("timed") ?? false,
            Directions = json.Numbers("directions") ?? [],
            Saccade = json.Flag("saccade") ?? false,
            Following = json.Flag("following") ?? false,
            Frames = json.Integer("frames"),
            Hold = json.Integer("hold") ?? 1,
            UvLimit = json.Number("uvLimit"),
            Glare = json.Flag("glare") ?? false,
            BacklightFigures = json.Flag("backlightFigures") ?? false,
            Metrics =
            [
                .. json.Items("metrics").Select(item => MetricList.Find(item.Choice("metrics", MetricList.Spellings)!)),
            ],
            Baseline = json.Text("baseline") is string baseline ? MethodOf(baseline) : null,
            Ambient = json.Number("ambient") ?? 0,
            BestOrder = json.Flag("bestOrder") ?? false,
            TradeOff = json.Flag("tradeOff") ?? false,
        };

        Method MethodOf(string text) => MethodList.Parse(text).WithPaths(Beside);

        // A path counts from the study's folder. A backslash separates folders, unless a file has it in its name.
        string Beside(string path) =>
            Path.Combine(folder, Path.Exists(Path.Combine(folder, path)) ? path : path.Replace('\\', '/'));

        (int Columns, int Rows) Grid(string text) =>
            OptionText.Size(text) ?? throw json.Wrong("zones", "grids such as \"16x9\"");

        DisplayModel[] Displays(string key) => [.. json.Items(key).Select(item => Display(item, key))];

        DisplayModel Display(JsonSection item, string key) =>
            item.IsSection(key) ? DisplayJson.Read(item.Section(key), "unnamed", folder) : Named(item.Text(key)!);

        DisplayModel Named(string name) =>
            DisplayModel.Load(
                DisplayModel.BuiltInNames.Contains(name, StringComparer.OrdinalIgnoreCase) ? name : Beside(name)
            );
    }

    public static JsonObject Write(Study study) =>
        JsonSection.Object(
            ("format", 1),
            ("title", study.Title),
            ("inputs", List(study.Inputs, input => PatternName.Is(input) ? input : Path.GetFullPath(input))),
            ("methods", List(study.Methods, method => FullName(method))),
            ("displays", List(study.Displays, DisplayJson.Write)),
            ("shownOn", study.ShownOn.Count == 0 ? null : List(study.ShownOn, DisplayJson.Write)),
            ("zones", List(study.Zones, zones => $"{zones.Columns}x{zones.Rows}")),
            ("psfs", List(study.Psfs, SpreadJson.Write)),
            ("speeds", List(study.Speeds, speed => speed)),
            ("degreesPerSecond", study.DegreesPerSecond.Count == 0 ? null : JsonSection.List(study.DegreesPerSecond)),
            ("vary", study.Vary.Count == 0 ? null : JsonSection.Object([.. study.Vary.Select(Member)])),
            (
                "flash",
                study.FlashFromTiming ? "timing"
                : study.Flash == 0 ? null
                : (JsonNode)study.Flash
            ),
            ("timed", study.Timed ? true : null),
            ("directions", study.Directions.Count == 0 ? null : List(study.Directions, direction => direction)),
            ("saccade", study.Saccade ? true : null),
            ("following", study.Following ? true : null),
            ("frames", study.Frames),
            ("hold", study.Hold),
            ("uvLimit", study.UvLimit),
            ("glare", study.Glare),
            ("backlightFigures", study.BacklightFigures ? true : null),
            ("metrics", study.Metrics.Count == 0 ? null : List(study.Metrics, metric => MetricList.Of(metric).Name)),
            ("baseline", study.Baseline is null ? null : FullName(study.Baseline)),
            ("bestOrder", study.BestOrder ? true : null),
            ("tradeOff", study.TradeOff ? true : null),
            ("ambient", study.Ambient == 0 ? null : study.Ambient)
        );

    private static (string, JsonNode?) Member(VariedKey varied) =>
        (varied.Key, new JsonArray([.. varied.WithPaths(Path.GetFullPath).Values.Select(VariedKey.NodeOf)]));

    private static string FullName(Method method) => Comparison.Label(method.WithPaths(Path.GetFullPath));

    // Each option multiplies the methods that have it.
    private static Method[] Sweep(Method[] methods, JsonSection options)
    {
        foreach (string key in options.Keys)
        {
            string[] values = [.. Words(options, key)];
            if (!methods.Any(Has) || values.Length == 0)
            {
                throw new SettingsException(
                    $"options.{key} must list values for an option that one of the methods has."
                );
            }
            Limits.Require(
                "The number of method settings",
                (double)methods.Length * values.Length,
                1,
                MostMethodSettings
            );
            methods = [.. methods.SelectMany(WithEachValue)];

            IEnumerable<Method> WithEachValue(Method method) =>
                Has(method) ? values.Select(value => method.With(key, value)) : [method];

            bool Has(Method method) =>
                method.Options.Any(option => option.Name.Equals(key, StringComparison.OrdinalIgnoreCase));
        }

        return methods;
    }

    private static IEnumerable<string> Words(JsonSection json, string key) =>
        json.Items(key).Select(item => item.Word(key)!);

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode> write) => [.. items.Select(write)];
}
