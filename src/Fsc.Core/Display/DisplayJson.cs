using System.Text.Json.Nodes;

namespace Fsc.Core;

/// <summary>The keys of a display file, read and written.</summary>
internal static class DisplayJson
{
    /// <summary>
    /// The files that a display names are looked for in <paramref name="folder"/>. Without one, it may name none.
    /// </summary>
    public static DisplayModel Read(JsonSection root, string defaultName, string? folder = null)
    {
        root.Allow(
            "$schema",
            "name",
            "source",
            "panel",
            "backlight",
            "primaries",
            "peakLuminance",
            "frameRate",
            "viewingDistance",
            "power",
            "timing"
        );
        var defaults = new DisplayModel();
        var display = new DisplayModel
        {
            Name = root.Text("name") ?? defaultName,
            Source = root.Text("source"),
            Panel = ReadPanel(root.Section("panel"), folder),
            Backlight = ReadBacklight(root.Section("backlight"), folder),
            Primaries = ReadPrimaries(root, "primaries") ?? defaults.Primaries,
            PeakLuminance = root.Number("peakLuminance") ?? defaults.PeakLuminance,
            FrameRate = root.Number("frameRate") ?? defaults.FrameRate,
            ViewingDistance = root.Number("viewingDistance"),
            Timing = root.Has("timing") ? ReadTiming(root.Section("timing")) : null,
            Power = root.Has("power") ? ReadPower(root.Section("power")) : null,
        };
        display.Validate();
        return display;
    }

    public static JsonObject Write(DisplayModel display) =>
        JsonSection.Object(
            ("name", display.Name),
            ("source", display.Source),
            ("panel", Write(display.Panel)),
            ("backlight", Write(display.Backlight)),
            ("primaries", Write(display.Primaries)),
            ("peakLuminance", display.PeakLuminance),
            ("frameRate", display.FrameRate),
            ("viewingDistance", display.ViewingDistance),
            ("timing", display.Timing is null ? null : Write(display.Timing)),
            ("power", display.Power is null ? null : Write(display.Power))
        );

    private static Panel ReadPanel(JsonSection json, string? folder)
    {
        json.Allow(
            "width",
            "height",
            "diagonal",
            "filters",
            "bits",
            "gamma",
            "curve",
            "contrast",
            "reflectance",
            "dither"
        );
        if (json.Has("gamma") && json.Has("curve"))
            throw new SettingsException("panel.curve replaces panel.gamma: give one of them.");
        var defaults = new Panel();
        return new Panel
        {
            Width = json.Integer("width"),
            Height = json.Integer("height"),
            Diagonal = json.Number("diagonal"),
            Filters = NamedFilters(json) ?? defaults.Filters,
            FilterList = json.IsList("filters") ? json.Table("filters", folder) : null,
            Reflectance = json.Number("reflectance"),
            Bits = json.Integer("bits") ?? defaults.Bits,
            Gamma = json.Number("gamma") ?? defaults.Gamma,
            Curve = CurveReadings.Tidy(json.Table("curve", folder), (1 << (json.Integer("bits") ?? defaults.Bits)) - 1),
            Contrast = json.Number("contrast"),
            Dither = json.Flag("dither") ?? false,
        };
    }

    private static ColourFilters? NamedFilters(JsonSection json) =>
        !json.Has("filters") ? null
        : json.IsList("filters") ? ColourFilters.None
        : OptionText.Choice<ColourFilters>(json.Text("filters")!) is ColourFilters kind and not ColourFilters.Listed
            ? kind
        : throw json.Wrong("filters", "none, rgb, rgbw, or a list of each subpixel's [R, G, B]");

    private static MeasuredTable? ReadGains(JsonSection json, string? folder) =>
        json.Table("gains", folder) is not MeasuredTable gains ? null
        : MeterColumns.Xyz(gains) is null ? gains.WithoutColumnNumbers()
        : throw new SettingsException(
            "backlight.gains holds XYZ readings. 'fsc-gpu design dot-correction' makes gains of those."
        );

    private static JsonObject Write(Panel panel) =>
        JsonSection.Object(
            ("width", panel.Width),
            ("height", panel.Height),
            ("diagonal", panel.Diagonal),
            ("filters", panel.FilterList is null ? Names.Spell(panel.Filters) : JsonSection.Rows(panel.FilterList)),
            ("bits", panel.Bits),
            ("gamma", panel.Curve is null ? panel.Gamma : null),
            ("curve", JsonSection.Rows(panel.Curve)),
            ("contrast", panel.Contrast),
            ("reflectance", panel.Reflectance),
            ("dither", panel.Dither ? true : null)
        );

    private static Backlight ReadBacklight(JsonSection json, string? folder)
    {
        json.Allow(
            "leds",
            "columns",
            "rows",
            "bits",
            "headroom",
            "psf",
            "channels",
            "dotCorrection",
            "gains",
            "wiring",
            "current",
            "efficacy"
        );
        var defaults = new Backlight();
        return new Backlight
        {
            Leds = json.Choice<LedKind>("leds") ?? defaults.Leds,
            Columns = json.Integer("columns") ?? defaults.Columns,
            Rows = json.Integer("rows") ?? defaults.Rows,
            Bits = json.Integer("bits") ?? defaults.Bits,
            Headroom = json.Number("headroom") ?? defaults.Headroom,
            Channels = json.Table("channels", folder),
            DotCorrection = json.Table("dotCorrection", folder),
            Gains = ReadGains(json, folder),
            Wiring = json.Has("wiring") ? WiringJson.Read(json.Section("wiring")) : null,
            Current = json.Has("current") ? ReadCurrent(json.Section("current")) : null,
            Efficacy = json.Has("efficacy") ? ReadEfficacy(json.Section("efficacy")) : null,
            Psf = SpreadJson.Read(json.Section("psf"), folder),
        };
    }

    private static JsonObject Write(Backlight backlight) =>
        JsonSection.Object(
            ("leds", Names.Spell(backlight.Leds)),
            ("columns", backlight.Columns),
            ("rows", backlight.Rows),
            ("bits", backlight.Bits),
            ("headroom", backlight.Headroom),
            ("psf", SpreadJson.Write(backlight.Psf)),
            ("channels", JsonSection.Rows(backlight.Channels)),
            ("dotCorrection", JsonSection.Rows(backlight.DotCorrection)),
            ("gains", JsonSection.Rows(backlight.Gains)),
            ("wiring", backlight.Wiring is null ? null : WiringJson.Write(backlight.Wiring)),
            ("current", backlight.Current is null ? null : Write(backlight.Current)),
            ("efficacy", backlight.Efficacy is null ? null : Write(backlight.Efficacy))
        );

    private static LedCurrent ReadCurrent(JsonSection json)
    {
        json.Allow("led", "idle", "limit");
        double[] led = json.IsList("led")
            ? json.Numbers("led")!
            : [json.Number("led") ?? throw json.Wrong("led", "amps")];
        return new()
        {
            Led = led.Length > 0 ? new([.. led.Chunk(1)]) : throw json.Wrong("led", "amps"),
            Idle = json.Number("idle") ?? 0,
            Limit = json.Number("limit"),
        };
    }

    private static JsonObject Write(LedCurrent current) =>
        JsonSection.Object(
            ("led", current.Led.Rows == 1 ? current.Led[0, 0] : JsonSection.List(current.Led.Column(0))),
            ("idle", current.Idle),
            ("limit", current.Limit)
        );

    private static LedEfficacy ReadEfficacy(JsonSection json)
    {
        json.Allow("red", "green", "blue", "white");
        return new(Of("red"), Of("green"), Of("blue"), json.Number("white"));

        double Of(string colour) => json.Number(colour) ?? throw json.Wrong(colour, "lumens a watt");
    }

    private static JsonObject Write(LedEfficacy efficacy) =>
        JsonSection.Object(
            ("red", efficacy.Red),
            ("green", efficacy.Green),
            ("blue", efficacy.Blue),
            ("white", efficacy.White)
        );

    private static PanelTiming ReadTiming(JsonSection json)
    {
        json.Allow("addressing", "settling", "flash", "scanRows", "response", "fall", "byRow", "fieldLengths");
        return new()
        {
            Addressing = json.Number("addressing") ?? 0,
            Settling = json.Number("settling") ?? 0,
            Flash = json.Number("flash"),
            ScanRows = json.Integer("scanRows") ?? 1,
            Response = json.Number("response") ?? 0,
            Fall = json.Number("fall"),
            ByRow = json.Flag("byRow") ?? false,
            FieldLengths = json.Table("fieldLengths", folder: null),
        };
    }

    private static JsonObject Write(PanelTiming timing) =>
        JsonSection.Object(
            ("addressing", timing.Addressing),
            ("settling", timing.Settling),
            ("flash", timing.Flash),
            ("scanRows", timing.ScanRows),
            ("response", timing.Response),
            ("fall", timing.Fall),
            ("byRow", timing.ByRow ? true : null),
            ("fieldLengths", timing.FieldLengths is null ? null : JsonSection.List(timing.FieldLengths.Column(0)))
        );

    private static PowerModel ReadPower(JsonSection json)
    {
        json.Allow("idle", "linear", "quadratic");
        return new(
            json.Number("idle") ?? 0,
            json.Number("linear") ?? throw json.Wrong("linear", "watts"),
            json.Number("quadratic") ?? 0
        );
    }

    private static JsonObject Write(PowerModel power) =>
        JsonSection.Object(("idle", power.Idle), ("linear", power.Linear), ("quadratic", power.Quadratic));

    private static Primaries? ReadPrimaries(JsonSection parent, string key)
    {
        if (!parent.IsSection(key))
            return parent.Choice(key, Primaries.Standards.Keys) is string name ? Primaries.Standards[name] : null;

        JsonSection json = parent.Section(key);
        json.Allow("red", "green", "blue", "white");
        return new Primaries(
            Point("red"),
            Point("green"),
            Point("blue"),
            json.Has("white") ? Point("white") : Chromaticity.D65
        );

        Chromaticity Point(string colour) =>
            json.Numbers(colour) is [>= -0.1 and <= 1 and double x, >= -0.1 and <= 1 and double y]
                ? new(x, y)
                : throw json.Wrong(colour, "a CIE 1931 pair such as [0.64, 0.33]");
    }

    private static JsonNode Write(Primaries primaries)
    {
        return (JsonNode?)primaries.StandardName()
            ?? JsonSection.Object(
                ("red", Point(primaries.Red)),
                ("green", Point(primaries.Green)),
                ("blue", Point(primaries.Blue)),
                ("white", Point(primaries.White))
            );

        static JsonArray Point(Chromaticity point) => new(point.X, point.Y);
    }
}
