namespace Fsc.Kernels;

/// <summary>
/// A method for panels with too few colour filters or none, which get their colours from RGB LEDs, field by field.
/// </summary>
/// <remarks>Its solver shows one plane for each field. Behind filters, all subpixels take that plane.</remarks>
public abstract record SequentialMethod : Method
{
    /// <summary>Whether each field is moved to where an eye that follows the picture will be at its time.</summary>
    [Option("Moves each field to its own time, for an eye that follows the picture. A still eye then sees fringes.")]
    public MotionCompensation Motion { get; init; }

    /// <summary>The share of the motion by which fields are moved.</summary>
    [Option("The share of the motion by which fields are moved.", Most = 1)]
    public double MotionStrength { get; init; } = 1;

    internal override (MotionCompensation Kind, double Strength) FieldMotion => (Motion, MotionStrength);

    /// <inheritdoc/>
    public override string? Objection(DisplayModel display) =>
        FilterGamut.SpansColours(Given.NotNull(display).Panel)
            ? "needs a panel without colour filters, or with too few to show every colour at once"
            : LedObjection(display);

    // An application's own method may accept more filters than these, and then sets each subpixel itself.
    internal override bool SetsSubpixelsAlike(Panel panel) => !FilterGamut.SpansColours(panel);
}
