using System.Diagnostics.CodeAnalysis;

namespace Fsc.Kernels;

/// <summary>
/// A way to split pictures into backlight and LC planes: a planner and a pixel solver, with their options.
/// </summary>
/// <remarks>
/// A method is an immutable value. Whatever it keeps between frames lives in what <see cref="Start"/> returns.
/// </remarks>
[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)]
public abstract record Method
{
    /// <summary>The name on the command line and in recordings.</summary>
    public abstract string Name { get; }

    /// <summary>What it does, in one line, with its credit.</summary>
    public virtual string Summary => "";

    /// <summary>Its fields, from 1 to 6, in the order in which its planner and solver number them.</summary>
    public abstract IReadOnlyList<Field> Fields { get; }

    /// <summary>Whether it rebuilds every picture to within quantisation, on a panel that does not leak.</summary>
    public virtual bool Lossless => false;

    /// <summary>
    /// Whether it holds data for single inputs, as planes that were made elsewhere are. It then runs only once
    /// <see cref="For"/> has tied it to one, and its fields may not be known before.
    /// </summary>
    public virtual bool BelongsToInput => false;

    /// <summary>How the solver predicts the light behind each pixel.</summary>
    [Option("How the light behind each pixel is predicted.")]
    public LightPrediction Light { get; init; }

    /// <summary>
    /// The share of each drive that is kept from the frame before: a first-order temporal filter. At 0 there is none.
    /// </summary>
    [Option("The share of each drive kept from the frame before, to steady the backlight.", Most = 0.999)]
    public double Smoothing { get; init; }

    /// <summary>
    /// The mean change of a coarse picture, in the square root of light, after which the temporal filter starts afresh.
    /// </summary>
    [Option("The change in the picture, from 0 to 1, that counts as a cut and resets the smoothing.", Most = 1)]
    public double Cut { get; init; } = 0.08;

    /// <summary>
    /// Whether a slow LC is driven past each field's value, to make up for the field before. It does nothing on an
    /// instant panel.
    /// </summary>
    [Option("On a panel with a response time, drives the LC harder to make up for the field before.")]
    public bool Overdrive { get; init; } = true;

    /// <summary>Every property marked with <see cref="OptionAttribute"/>, with its present value.</summary>
    public IReadOnlyList<MethodOption> Options => MethodOptions.Describe(this);

    /// <summary>
    /// Whether its solver takes lights that are mixed by the LC's lag, and so needs no overdrive after it.
    /// </summary>
    internal virtual bool SolvesThroughLag => false;

    /// <summary>Whether its LC codes are given and not solved, so that no overdrive may change them.</summary>
    internal virtual bool GivesCodes => false;

    /// <summary>
    /// The multiple of the display's white up to which it is given HDR input, where the picture's top level then
    /// stands.
    /// </summary>
    internal virtual double HighlightRange(DisplayModel display) => 1;

    /// <summary>Whether and how far its fields are moved with the picture.</summary>
    internal virtual (MotionCompensation Kind, double Strength) FieldMotion => default;

    /// <summary>
    /// Whether its solver shows one plane for each field, which all subpixels then take. A pixel then passes the same
    /// light as without filters.
    /// </summary>
    internal virtual bool SetsSubpixelsAlike(Panel panel) => false;

    /// <summary>
    /// Whether its running planner takes another's options as it is, from <see cref="MethodContext.Method"/>.
    /// </summary>
    internal virtual bool CanRunAs(Method other) => this == other;

    /// <summary>A method that it can run as, with the options that need further kernels turned on.</summary>
    internal virtual Method WithAllKernels() => this;

    /// <summary>A copy with one option set from its text, as <c>--set name=value</c> does.</summary>
    /// <exception cref="SettingsException">There is no such option, or the value does not fit it.</exception>
    public Method With(string option, string value) =>
        MethodOptions.Set(this with { }, Given.NotNull(option), Given.NotNull(value));

    /// <summary>The method as it runs on one input. The tool and studies call this for each.</summary>
    /// <param name="input">The input's name.</param>
    /// <param name="display">The display.</param>
    /// <param name="isOnlyInput">Whether the run has no other.</param>
    public virtual Method For(string input, DisplayModel display, bool isOnlyInput = true)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(display);
        return this;
    }

    /// <summary>The display that its data was made for, for an input or for any; or null.</summary>
    public virtual DisplayModel? StatedDisplay(string? input = null) => null;

    /// <summary>A hash of the files that it reads, by which a study notices that they have changed; or null.</summary>
    public virtual string? Fingerprint() => null;

    /// <summary>Checks an input that has ended after so many frames, where at most a limit was asked for.</summary>
    public virtual void RequireLength(long frames, long? limit) { }

    /// <summary>A copy in which each path has been replaced, for a study file that lies in another folder.</summary>
    public virtual Method WithPaths(Func<string, string> move)
    {
        ArgumentNullException.ThrowIfNull(move);
        return this;
    }

    /// <summary>
    /// Why the method does not suit a display, as words that follow its name ("needs RGB LEDs"), or null where it does.
    /// </summary>
    public virtual string? Objection(DisplayModel display)
    {
        ArgumentNullException.ThrowIfNull(display);
        return null;
    }

    /// <summary>
    /// A warning, in whole sentences, where the planes can be made but the display cannot show them as they are meant;
    /// otherwise null.
    /// </summary>
    public virtual string? Caution(DisplayModel display)
    {
        ArgumentNullException.ThrowIfNull(display);
        return null;
    }

    /// <summary>Checks the options, and that the method suits the display.</summary>
    /// <exception cref="SettingsException">It does not.</exception>
    public virtual void Check(DisplayModel display)
    {
        ArgumentNullException.ThrowIfNull(display);
        MethodOptions.Validate(this);
        _ = ShownOrder(); // It throws if an order option is malformed.
        if (Objection(display) is string reason)
            throw new SettingsException($"Method '{Name}' does not suit display '{display.Name}': it {reason}.");
        if (FieldSchedule.Objection(display, Fields.Count) is string misfit)
        {
            string fault = new FieldSchedule(display, Fields.Count).Misfit is null ? "cannot show" : "is too slow for";
            throw new SettingsException($"Display '{display.Name}' {fault} '{Name}': {misfit}.");
        }
    }

    /// <summary>The name, and the value of each option.</summary>
    public sealed override string ToString() =>
        $"{Name} ({string.Join(", ", Options.Select(option => $"{option.Name}={option.Value}"))})";

    /// <summary>How the output device is to blink the backlight, or null for a steady one.</summary>
    protected internal virtual Blinking? BlinkingOn(DisplayModel display) => null;

    /// <summary>The field numbers in the order shown, until the method sets another.</summary>
    protected internal virtual int[] ShownOrder() => [.. Enumerable.Range(0, Fields.Count)];

    /// <summary>
    /// The grid on which the method plans drives. Each LED zone takes the drive of the cell that holds its centre.
    /// </summary>
    protected internal virtual ZoneGrid PlanGrid(DisplayModel display) => ZoneGrid.Of(display.Backlight);

    /// <summary>Allocates what a run needs.</summary>
    /// <returns>The work for one frame, which ends with <see cref="MethodContext.Solve"/>.</returns>
    protected internal abstract Action Start(MethodContext context);

    private protected static string? LedObjection(DisplayModel display) =>
        display.Backlight.Leds == LedKind.White ? "needs RGB LEDs" : null;
}
