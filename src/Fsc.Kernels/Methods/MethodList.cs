namespace Fsc.Kernels;

/// <summary>
/// The methods that come with the library. The tool, the tests and the benchmarks all walk this list.
/// </summary>
public static class MethodList
{
    // In order of preference: a method's usual display is the first that it suits.
    private static readonly string[] UsualDisplays =
    [
        "study-fsc",
        "study-dimming",
        "hdr-37",
        "study-boost",
        "rgbw-32",
        "study-two-filter",
    ];

    /// <summary>Every method, with its default options.</summary>
    public static IReadOnlyList<Method> All { get; } =
    [
        new SequentialRgb(),
        new RgbDimmed(),
        new RgbRgb(),
        new RgbKkk(),
        new Rygb(),
        new Rgbcy(),
        new RgbwMax(),
        new Cfa3(),
        new Cfa4(),
        new SequentialRgbw(),
        new CyanOrYellow(),
        new Drgb(),
        new DrgbFeedback(),
        new DFsc(),
        new Stencil(),
        new Stencil180(),
        new Lpd(),
        new LpdBoost(),
        new TwoFieldRg(),
        new TwoField(),
        new TwoFieldBoost(),
        new TwoFilter(),
        new Optimal4(),
        new Optimal3(),
        new Optimal2(),
        new OptimalDimming(),
        new FullOn(),
        new MaxDimming(),
        new AverageDimming(),
        new RootDimming(),
        new PercentileDimming(),
        new Imf(),
        new Dca(),
        new Scc(),
        new SpatioTemporal(),
        new SteepestDescent(),
        new LinearProgramme(),
        new QuadraticProgramme(),
        new RgbwBoost(),
        new ScalingChoi(),
        new ScalingCheng(),
        new ScalingIranli(),
        new Blink(),
        new OledHistogram(),
        new OledGlobal(),
        new OledThermal(),
        new OledLocal(),
        new HeadroomToneMap(),
        new SdrExpansion(),
    ];

    /// <summary>The method of that name, with its default options.</summary>
    /// <exception cref="SettingsException">There is none.</exception>
    public static Method Find(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return All.FirstOrDefault(method => method.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new SettingsException(
                $"Unknown method '{name}'. Did you mean '{Names.Nearest(name, All.Select(method => method.Name))}'?"
            );
    }

    /// <summary>
    /// A method with options, as in <c>stencil:order=DRGB:dominant=mean</c>; or <c>planes:FOLDER</c>.
    /// </summary>
    /// <exception cref="SettingsException">There is no such method or option, or a value does not fit.</exception>
    public static Method Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        string[] parts = text.Split(':');
        int nameParts = 1;

        // A folder's name may hold colons too, so it runs up to the last options.
        bool isStored = text.StartsWith(StoredPlanes.Prefix, StringComparison.OrdinalIgnoreCase);
        if (isStored)
        {
            nameParts = parts.Length;
            while (nameParts > 2 && parts[nameParts - 1].Contains('=') && !Directory.Exists(Folder()))
                nameParts--;
        }

        string Folder() => string.Join(':', parts[1..nameParts]);
        Method method = isStored ? new StoredPlanes(Folder()) : Find(parts[0].Trim());
        foreach (string setting in parts[nameParts..])
        {
            (string key, string value) = OptionText.RequirePair(setting);
            method = method.With(key, value);
        }

        return method;
    }

    /// <summary>The method of this list that another is a setting of, with its default options; or null.</summary>
    public static Method? DefaultsOf(Method method) =>
        Given.NotNull(method) is StoredPlanes planes
            ? new StoredPlanes(planes.Folder)
            : All.FirstOrDefault(listed => listed.Name == method.Name);

    /// <summary>The methods in a text that separates them with commas. A folder's name may hold commas too.</summary>
    internal static string[] Split(string list) =>
        list.StartsWith(StoredPlanes.Prefix, StringComparison.Ordinal)
        && Directory.Exists(list[StoredPlanes.Prefix.Length..])
            ? [list]
            : list.Split(',');

    /// <summary>The method to use when there is no reason for another.</summary>
    public static Method BestFor(DisplayModel display) =>
        FilterGamut.SpansColours(Given.NotNull(display).Panel) ? new OptimalDimming()
        : TwoFilterScheme.For(display.Panel) is null ? new Optimal3()
        : new Optimal2();

    /// <summary>
    /// The display for a method where none is chosen: the one that its planes state, or else a built-in one.
    /// </summary>
    /// <param name="method">The method.</param>
    /// <param name="input">The input's name, where there is only one.</param>
    public static DisplayModel DisplayFor(Method method, string? input = null) =>
        Given.NotNull(method).StatedDisplay(input) ?? DisplayModel.Load(UsualDisplay(method));

    /// <summary>The name of a built-in display that a method suits.</summary>
    public static string UsualDisplay(Method method)
    {
        ArgumentNullException.ThrowIfNull(method);
        return UsualDisplays.FirstOrDefault(
            name => method.Objection(DisplayModel.Load(name)) is null,
            UsualDisplays[0]
        );
    }
}
