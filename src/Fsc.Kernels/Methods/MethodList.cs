namespace Fsc.Kernels;

/// <summary>The methods that come with the library. The tool, the tests and the benchmarks all walk this list.</summary>
public static class MethodList
{
    /// <summary>Every method, with its default options.</summary>
    public static IReadOnlyList<Method> All { get; } =
    [
        new SequentialRgb(),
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
    ];

    /// <summary>The method of that name, with its default options.</summary>
    /// <exception cref="SettingsException">There is none.</exception>
    public static Method Find(string name) =>
        All.FirstOrDefault(method => method.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new SettingsException($"Unknown method '{name}'. Did you mean '{Names.Nearest(name, All.Select(method => method.Name))}'?");
}
