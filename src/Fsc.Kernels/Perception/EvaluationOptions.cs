namespace Fsc.Kernels;

/// <summary>The conditions of an evaluation. The defaults give the four standard figures.</summary>
public sealed record EvaluationOptions
{
    /// <summary>How the eye moves.</summary>
    public EyeMotion Eye
    {
        get;
        init => field = Given.NotNull(value, nameof(Eye));
    } = new();

    /// <summary>Metrics to take besides CIEDE2000.</summary>
    public IReadOnlyList<Metric> Metrics
    {
        get;
        init => field = Given.NotNull(value, nameof(Metrics));
    } = [];

    /// <summary>
    /// A speed over the retina, in degrees a second; or null. With one, S-CIELAB and RCS weight differences of
    /// luminance by Kelly's spatio-velocity sensitivity at that speed, as a share of its peak at 3°/s, in place of
    /// their own filter.
    /// </summary>
    public double? RetinalSpeed { get; init; }

    /// <summary>
    /// The display that shows the planes, or null for the one that they were made for.
    /// It must take the same codes; see <see cref="DisplayModel.InPlaceOf"/>.
    /// </summary>
    public DisplayModel? ShownOn { get; init; }

    /// <summary>
    /// The room's light on the screen, in lux. What the screen reflects of it is added to both eyes' views, and to the
    /// target as well.
    /// </summary>
    public double Ambient { get; init; }

    /// <summary>That reflected light, with the display's white at 1.</summary>
    internal float ReflectedOn(DisplayModel display) =>
        (float)(display.Panel.Reflected(Ambient) / display.PeakLuminance);

    internal void Validate()
    {
        Limits.Require("The ambient light in lux", Ambient, 0, Limits.Lux);
        Eye.Validate();
        if (RetinalSpeed is double speed)
            Limits.Require("The speed over the retina", speed, 0.1, 1000);
    }
}
