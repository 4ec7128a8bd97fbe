namespace Fsc.Core;

/// <summary>
/// A display: a coarse backlight behind a fine LC panel. All light is linear, with its white at (1, 1, 1).
/// </summary>
public sealed record DisplayModel
{
    private const string ResourcePrefix = "displays/";
    private const double MetresPerInch = 0.0254;

    // The usual viewing distance for HD television.
    private const double DefaultPictureHeightsAway = 3;

    /// <summary>The names that <see cref="Load"/> knows without a file.</summary>
    public static IReadOnlyList<string> BuiltInNames { get; } =
    [
        .. typeof(DisplayModel)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal))
            .Select(name => name[ResourcePrefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>What results call this display.</summary>
    public string Name
    {
        get;
        init => field = Given.NotNull(value, nameof(Name));
    } = "unnamed";

    /// <summary>Where the values come from.</summary>
    public string? Source { get; init; }

    /// <summary>The LC layer.</summary>
    public Panel Panel
    {
        get;
        init => field = Given.NotNull(value, nameof(Panel));
    } = new();

    /// <summary>The LED zones.</summary>
    public Backlight Backlight
    {
        get;
        init => field = Given.NotNull(value, nameof(Backlight));
    } = new();

    /// <summary>The colours of the display's red, green, blue and white.</summary>
    public Primaries Primaries
    {
        get;
        init => field = Given.NotNull(value, nameof(Primaries));
    } = Primaries.Bt709;

    /// <summary>The luminance of white, in cd/m².</summary>
    public double PeakLuminance { get; init; } = 200;

    /// <summary>Frames shown a second. The field rate is this times a method's fields.</summary>
    public double FrameRate { get; init; } = 60;

    /// <summary>Metres from the eye, which needs the panel's diagonal; or null for three picture heights.</summary>
    public double? ViewingDistance { get; init; }

    /// <summary>The watts that it takes, or null where they are not known.</summary>
    public PowerModel? Power { get; init; }

    /// <summary>How a field's time is spent, or null for a panel that switches at once.</summary>
    public PanelTiming? Timing { get; init; }

    /// <summary>A JSON Schema of display files, for editors.</summary>
    public static string JsonSchema => ReadResource("schema");

    /// <summary>Gives a built-in display, or reads a display file.</summary>
    /// <param name="nameOrPath">One of <see cref="BuiltInNames"/>, or the path of a JSON file.</param>
    /// <exception cref="FscException">There is no such display, or the file is not valid.</exception>
    public static DisplayModel Load(string nameOrPath)
    {
        ArgumentNullException.ThrowIfNull(nameOrPath);
        if (BuiltInNames.Contains(nameOrPath, StringComparer.OrdinalIgnoreCase))
            return Parse(ReadResource(ResourcePrefix + nameOrPath.ToLowerInvariant()));

        bool isBareName = !Path.HasExtension(nameOrPath) && Path.GetFileName(nameOrPath) == nameOrPath;
        if (isBareName && !Path.Exists(nameOrPath))
        {
            throw new SettingsException(
                $"Unknown display '{nameOrPath}'. Give a JSON file or one of: {string.Join(", ", BuiltInNames)}."
            );
        }

        string origin = $"Display file '{nameOrPath}'";
        return JsonSection.Parse(TextFile.Read(nameOrPath, origin), origin, root =>
            DisplayJson.Read(root, Path.GetFileNameWithoutExtension(nameOrPath), Path.GetDirectoryName(nameOrPath))
        );
    }

    /// <summary>Reads the text of a display file.</summary>
    /// <exception cref="FscException">The text is not a valid display.</exception>
    public static DisplayModel Parse(string json) =>
        JsonSection.Parse(json, "Display", root => DisplayJson.Read(root, "unnamed"));

    /// <summary>The text of a display file that holds every value of this one.</summary>
    public string ToJson() => DisplayJson.Write(this).ToJsonString(JsonSection.Readable);

    /// <summary>
    /// This display with its panel size settled: its own, or else that of the input in square pixels.
    /// </summary>
    /// <exception cref="SettingsException">A value of the display is impossible.</exception>
    public DisplayModel ResolveFor(FrameFormat input)
    {
        ArgumentNullException.ThrowIfNull(input);
        (int width, int height) = input.SquareSize();
        DisplayModel resolved = Panel is { Width: null, Height: null } ? WithPanelSize(width, height) : this;
        resolved.Validate();
        return resolved;
    }

    /// <summary>This display, to show planes made for another. With no panel size, it takes the other's.</summary>
    /// <param name="madeFor">The display that the planes were made for.</param>
    /// <param name="fields">Fields in a frame.</param>
    /// <exception cref="SettingsException">The planes do not fit it. The message names all that differs.</exception>
    public DisplayModel InPlaceOf(DisplayModel madeFor, int fields)
    {
        ArgumentNullException.ThrowIfNull(madeFor);
        Validate();
        Limits.Require("The number of fields", fields, 1, Limits.Fields);
        DisplayModel sized = WithPanelSize(Panel.Width ?? madeFor.Panel.Width, Panel.Height ?? madeFor.Panel.Height);
        string misfits = string.Join("; ", PlaneFit.Misfits(sized, madeFor, fields));
        if (misfits.Length > 0)
            throw new SettingsException($"Display '{Name}' cannot show planes made for '{madeFor.Name}': {misfits}.");
        return sized;
    }

    /// <summary>Pixels in a degree of the viewer's field, at the centre of a panel whose size is settled.</summary>
    public double PixelsPerDegree()
    {
        if (Panel is not { Width: int width, Height: int height })
            throw new SettingsException($"Display '{Name}' has no panel size yet.");
        double? diagonalsAway = ViewingDistance / (Panel.Diagonal * MetresPerInch);
        double pixelsAway = diagonalsAway * double.Hypot(width, height) ?? DefaultPictureHeightsAway * height;
        return pixelsAway * Math.PI / 180;
    }

    /// <summary>The same as FLIP takes it, which has a default of its own.</summary>
    internal double PixelsPerDegreeForFlip() =>
        ViewingDistance is null ? Vision.FlipPixelsPerDegree : PixelsPerDegree();

    /// <summary>The eye's sensitivity to flicker of this screen. The panel's size must be settled.</summary>
    public FlickerSensitivity SensitivityToFlicker() => new(DegreesOf(Panel.Width ?? 0), DegreesOf(Panel.Height ?? 0));

    /// <summary>The angle that so many pixels span, centred on the line of sight.</summary>
    internal double DegreesOf(int pixels) =>
        2 * double.RadiansToDegrees(Math.Atan(pixels / double.RadiansToDegrees(PixelsPerDegree()) / 2));

    /// <summary>Checks every value, and names the first impossible one by its key in a display file.</summary>
    /// <exception cref="SettingsException">A value is impossible.</exception>
    public void Validate()
    {
        Panel.Validate();
        Backlight.Validate();
        Primaries.Validate();
        Timing?.Validate(Backlight);
        Limits.Require("peakLuminance", PeakLuminance, 1, 10_000);
        Limits.Require("frameRate", FrameRate, 1, 2000);
        if (Power is not null)
            Limits.Require("power.idle + linear + quadratic", Power.Watts(1), 0, 1e6);
        if (ViewingDistance is not double metres)
            return;
        Limits.Require("viewingDistance", metres, 0.01, 500);
        if (Panel.Diagonal is null)
            throw new SettingsException("viewingDistance needs panel.diagonal too.");
    }

    private static string ReadResource(string name)
    {
        using var reader = new StreamReader(typeof(DisplayModel).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private DisplayModel WithPanelSize(int? width, int? height) =>
        this with
        {
            Panel = Panel with { Width = width, Height = height },
        };
}
