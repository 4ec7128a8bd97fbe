namespace Fsc.Video;

/// <summary>
/// An experiment: every input under every method, display, zone grid, PSF, varied key and eye. Each such combination is
/// a cell.
/// </summary>
public sealed record Study
{
    private const int MostCells = 1_000_000;

    // The multiples of a method's own weight of power that give its trade-off curve.
    private static readonly double[] PowerWeights = [0.1, 0.3, 1, 3, 10, 30];

    /// <summary>
    /// The study that needs no files: hard patterns, still and moving, SDR and HDR, under the main methods on ideal and
    /// slow panels.
    /// </summary>
    public static Study Suite =>
        new()
        {
            Title = "The built-in suite",
            Inputs = BuiltInSuite.Inputs,
            Methods = BuiltInSuite.AllMethods,
            Displays = BuiltInSuite.AllDisplays,
        };

    /// <summary>The report's heading.</summary>
    public string Title
    {
        get;
        init => field = Given.NotNull(value, nameof(Title));
    } = "Study";

    /// <summary>Files, folders of pictures and videos, or test patterns.</summary>
    public IReadOnlyList<string> Inputs
    {
        get;
        init => field = Given.NoNulls(value, nameof(Inputs));
    } = [];

    /// <summary>The methods. Each runs on those displays that it suits.</summary>
    public IReadOnlyList<Method> Methods
    {
        get;
        init => field = Given.NoNulls(value, nameof(Methods));
    } = [];

    /// <summary>The displays; none for each method's usual one.</summary>
    public IReadOnlyList<DisplayModel> Displays
    {
        get;
        init => field = Given.NoNulls(value, nameof(Displays));
    } = [];

    /// <summary>Displays to show the planes on, each in turn; none for the one that they are made for.</summary>
    /// <remarks>These take each grid of <see cref="Zones"/> too, but keep their own PSFs.</remarks>
    public IReadOnlyList<DisplayModel> ShownOn
    {
        get;
        init => field = Given.NoNulls(value, nameof(ShownOn));
    } = [];

    /// <summary>Zone grids to try in place of each display's own.</summary>
    public IReadOnlyList<(int Columns, int Rows)> Zones
    {
        get;
        init => field = Given.NotNull(value, nameof(Zones));
    } = [];

    /// <summary>PSFs to try in place of each display's own.</summary>
    public IReadOnlyList<PointSpread> Psfs
    {
        get;
        init => field = Given.NoNulls(value, nameof(Psfs));
    } = [];

    /// <summary>Keys of the display to vary. Every combination of their values is tried on each display.</summary>
    /// <remarks>Those of <see cref="ShownOn"/> follow only in their frame rate.</remarks>
    public IReadOnlyList<VariedKey> Vary
    {
        get;
        init => field = Given.NoNulls(value, nameof(Vary));
    } = [];

    /// <summary>
    /// Eye speeds as angles, which mean the same at every frame rate and size. They add to <see cref="Speeds"/>.
    /// </summary>
    public IReadOnlyList<double> DegreesPerSecond
    {
        get;
        init => field = Given.NotNull(value, nameof(DegreesPerSecond));
    } = [];

    /// <summary>See <see cref="EyeMotion.Flash"/>.</summary>
    public double Flash { get; init; }

    /// <summary>See <see cref="EyeMotion.FlashFromTiming"/>.</summary>
    public bool FlashFromTiming { get; init; }

    /// <summary>See <see cref="Simulation.Timed"/>.</summary>
    public bool Timed { get; init; }

    /// <summary>Eye speeds in pixels a frame; none for the standard one, unless there is another eye.</summary>
    public IReadOnlyList<double> Speeds
    {
        get;
        init => field = Given.NotNull(value, nameof(Speeds));
    } = [];

    /// <summary>
    /// Adds the eye that <see cref="EyeMovement.Following"/> describes. With no <see cref="Speeds"/> there is then
    /// no pursuit.
    /// </summary>
    public bool Following { get; init; }

    /// <summary>
    /// Adds a saccade at <see cref="Vision.SaccadeSpeed"/>. With no <see cref="Speeds"/> there is then no pursuit.
    /// </summary>
    public bool Saccade { get; init; }

    /// <summary>
    /// Directions for pursuit and saccades, as in <see cref="EyeMotion.Direction"/>; none for rightwards.
    /// </summary>
    public IReadOnlyList<double> Directions
    {
        get;
        init => field = Given.NotNull(value, nameof(Directions));
    } = [];

    /// <summary>Metrics to take besides CIEDE2000.</summary>
    public IReadOnlyList<Metric> Metrics
    {
        get;
        init => field = Given.NotNull(value, nameof(Metrics));
    } = [];

    /// <summary>
    /// The method that the report compares the others with; it is added if it is missing. Null for the first method on
    /// each display.
    /// </summary>
    public Method? Baseline { get; init; }

    /// <summary>Runs each optimal method at six weights of power, so that the report has its trade-off curve.</summary>
    public bool TradeOff { get; init; }

    /// <summary>
    /// Tries each order of the fields, where a method has that option. The report then has each method in the order
    /// with the least breakup.
    /// </summary>
    public bool BestOrder { get; init; }

    /// <summary>See <see cref="EvaluationOptions.Ambient"/>.</summary>
    public double Ambient { get; init; }

    /// <summary>The most frames to take from each input, or null for all.</summary>
    public int? Frames { get; init; }

    /// <summary>How many times a method is given each frame.</summary>
    public int Hold { get; init; } = 1;

    /// <summary>
    /// Adds the figure <c>shareOverUv</c>: the share of the pixels that are not nearly black whose Δu′v′ is over this.
    /// </summary>
    public double? UvLimit { get; init; }

    /// <summary>
    /// Adds <c>visibleHalo</c>, the still eye's <see cref="Metric.VisibleHalo"/> over all frames; and for the first
    /// frame <c>glareContrast</c>, that of an ideal display on the retina, and <c>rowGlareContrast</c>, the same with
    /// only its middle row lit.
    /// </summary>
    public bool Glare { get; init; }

    /// <summary>
    /// Adds the figures of Hammer (2014, Table 3.1): <c>backlightContrast</c>, <c>backlightError</c> and, for a video,
    /// <c>unsteadiness</c>.
    /// </summary>
    public bool BacklightFigures { get; init; }

    /// <summary>Reads a study file. Paths in it count from its own folder.</summary>
    /// <exception cref="FscException">It is not valid.</exception>
    public static Study Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        string origin = $"Study file '{path}'";
        string text = TextFile.Read(path, origin);
        return JsonSection.Parse(text, origin, json => StudyJson.Read(json, Path.GetDirectoryName(path) ?? ""));
    }

    /// <summary>
    /// The text of a study file that stands alone, but for its inputs, which it names by their full paths.
    /// </summary>
    public string ToJson() => StudyJson.Write(this).ToJsonString(JsonSection.Readable);

    /// <summary>The number of cells.</summary>
    /// <exception cref="SettingsException">There are none, or a setting is impossible.</exception>
    public int CountCells() => Cells().Length;

    /// <summary>
    /// Roughly the pixels that all its cells encode, for <see cref="Engine.CreateFor"/>; null where it has a video and
    /// no limit on its frames.
    /// </summary>
    public double? EstimatePixels() =>
        Cells()
            .CountBy(cell => cell.Input)
            .Aggregate((double?)0, (sum, input) =>
                sum + Hold * input.Value * StudyInputs.EstimatePixels(input.Key, Frames)
            );

    internal StudyCell[] Cells()
    {
        Limits.Require("frames", Frames ?? 1, 1, int.MaxValue);
        Limits.Require("hold", Hold, 1, Simulation.MostHold);
        Limits.Require("uvLimit", UvLimit ?? 1, 1e-6, 1);
        Limits.Require("ambient", Ambient, 0, Limits.Lux);
        if (Timed && Hold > 1)
        {
            throw new SettingsException(
                "In a timed study the player decides how long a frame is held: leave out hold."
            );
        }
        Limits.Require("flash", Flash, 0, 1);
        RequireDistinctNames();
        string[][] combinations = VariedKey.Combinations(Vary, MostCells);
        string[] inputs = [.. Inputs.SelectMany(StudyInputs.Expand).Distinct()];
        Variant[] variants = [.. AllMethods().SelectMany(method => VariantsOf(method, combinations)).Distinct()];
        if (BestOrder)
            variants = [.. variants.SelectMany(variant => variant.InEveryOrder())];
        if (inputs.Length == 0 || variants.Length == 0)
            throw new SettingsException("A study needs an input and a method.");
        if (AllMethods().Any(method => method.BelongsToInput))
            StudyInputs.RequireDistinctStems(inputs);
        Limits.Require("The number of cells", (double)inputs.Length * variants.Length, 1, MostCells);
        return [.. from input in inputs from variant in variants select new StudyCell(input, variant)];
    }

    internal IEnumerable<Method> AllMethods() =>
        Methods.SelectMany(AlongCurve).Concat(Baseline is null ? [] : [Baseline]).Distinct();

    private IEnumerable<Method> AlongCurve(Method method) =>
        method switch
        {
            OptimalMethod optimal when TradeOff => Weights(optimal.PowerWeight)
                .Select(weight => optimal with { PowerWeight = weight }),
            OptimalDimming optimal when TradeOff => Weights(optimal.PowerWeight)
                .Select(weight => optimal with { PowerWeight = weight }),
            _ => [method],
        };

    private static IEnumerable<double> Weights(double usual) =>
        PowerWeights.Select(factor => Math.Round(factor * usual, 6));

    // Cells are stored and reported by their method's name and options, so two methods must not share those.
    private void RequireDistinctNames()
    {
        foreach (IGrouping<string, Method> namesakes in AllMethods().GroupBy(Variant.NameOf))
        {
            if (namesakes.Count() > 1 && namesakes.DistinctBy(CellOrigin.Of).Count() > 1)
            {
                throw new SettingsException(
                    $"Two different methods are both called '{namesakes.Key}'. "
                        + "Give them different names, or mark the properties in which they differ as options."
                );
            }
        }
    }

    private IEnumerable<Variant> VariantsOf(Method method, string[][] combinations)
    {
        DisplayModel[] suited =
            Displays.Count == 0
                ? [MethodList.DisplayFor(method)]
                : [.. Displays.Where(display => method.Objection(display) is null).DefaultIfEmpty(Displays[0])];
        IEnumerable<Variant> variants =
            from display in suited
            from zones in Zones.DefaultIfEmpty((display.Backlight.Columns, display.Backlight.Rows))
            from psf in Psfs.DefaultIfEmpty(display.Backlight.Psf)
            let backlight = Regrid(display.Backlight, zones.Columns, zones.Rows) with
            {
                Psf = psf,
            }
            from values in combinations
            let varied = VariedKey.Apply(Vary, values, display with { Backlight = backlight }, method)
            from eye in StudiedEye.AllOf(this)
            select new Variant(method, varied, eye) { Varied = values };
        foreach (Variant variant in variants)
        {
            variant.Display.Validate();
            method.Check(variant.Display);
            if (ShownOn.Count == 0)
                yield return variant;
            foreach (DisplayModel other in ShownOn)
            {
                yield return variant with
                {
                    ShownOn = Fitted(other, variant),
                };
            }
        }
    }

    private DisplayModel Fitted(DisplayModel other, Variant variant)
    {
        Backlight grid = variant.Display.Backlight;
        if (Zones.Count > 0)
            other = other with { Backlight = Regrid(other.Backlight, grid.Columns, grid.Rows) };
        if (Vary.Any(one => one.Key is "frameRate" or VariedKey.FieldRate))
            other = other with { FrameRate = variant.Display.FrameRate };
        return other.InPlaceOf(variant.Display, variant.Method.Fields.Count);
    }

    private static Backlight Regrid(Backlight backlight, int columns, int rows)
    {
        bool isSameGrid = (columns, rows) == (backlight.Columns, backlight.Rows);
        if (isSameGrid && backlight is { Gains: not null } or { Current: not null })
            return backlight;
        if (backlight.Gains is not null)
        {
            throw new SettingsException(
                $"backlight.gains are given zone by zone, so they do not fit {columns}x{rows} zones."
            );
        }

        // The rest of what is given for each zone does not change the light.
        return backlight with
        {
            Columns = columns,
            Rows = rows,
            Wiring = null,
            Channels = null,
            DotCorrection = null,
        };
    }
}
