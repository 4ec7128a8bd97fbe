namespace Fsc.Cli;

/// <summary>The views that <c>fsc-gpu simulate</c> draws, by name.</summary>
internal static class Views
{
    private static readonly Dictionary<string, Sight> Sights = new()
    {
        ["target"] = Sight.Target,
        ["still"] = Sight.StillEye,
        ["moving"] = Sight.MovingEye,
        ["error"] = Sight.ErrorMap,
        ["breakup"] = Sight.BreakupMap,
        ["boundaries"] = Sight.BoundaryMap,
    };

    /// <summary>The names, for help and errors.</summary>
    public static string Choices =>
        $"sheet, {string.Join(", ", Sights.Keys)}, halo, fields, backlights, field-N or backlight-N";

    /// <summary>The views that a folder gets, for a method with this many fields.</summary>
    public static string[] All(int fields)
    {
        List<string> names = ["sheet", .. Sights.Keys, "halo"];
        for (int field = 1; field <= fields; field++)
            names.AddRange($"field-{field}", $"backlight-{field}");
        return [.. names];
    }

    /// <summary>Checks a name at once, and returns what draws that view of the evaluator's current frame.</summary>
    public static Func<Canvas> Drawing(string name, Evaluator evaluator, SceneView style, Engine engine)
    {
        if (name == "sheet")
            return () => Sheets.Overview(evaluator, style, Conditions.Of(evaluator, engine));
        (SceneView view, bool isEveryField) = Parse(name, evaluator, style);
        return isEveryField ? () => Sheets.Fields(evaluator, view) : () => Sheets.View(evaluator, view);
    }

    /// <summary>The view of any name but the sheet's, and whether it is wanted for every field.</summary>
    public static (SceneView View, bool IsEveryField) Parse(string name, Evaluator evaluator, SceneView style)
    {
        if (name == "sheet")
            throw new SettingsException("The sheet is only a picture to look at. Choose another --view, or a .png.");
        if (name == "halo")
            return (style with { Sight = Sight.ErrorMap, Metric = Metric.VisibleHalo }, false);
        if (Sights.TryGetValue(name, out Sight sight))
            return (style with { Sight = sight }, false);

        Sight layer = name.StartsWith("field", StringComparison.Ordinal) ? Sight.Field : Sight.Backlight;
        if (name is "fields" or "backlights")
            return (style with { Sight = layer }, true);
        if (name.Split('-') is not ["field" or "backlight", string number] || OptionText.Whole(number) is not int field)
            throw new SettingsException($"Unknown view '{name}'. The views are: {Choices}.");

        int fields = evaluator.Run.Layout.Fields;
        if (field < 1 || field > fields)
            throw new SettingsException($"There is no {name}: the fields are numbered from 1 to {fields}.");
        return (style with { Sight = layer, Field = field - 1 }, false);
    }
}
