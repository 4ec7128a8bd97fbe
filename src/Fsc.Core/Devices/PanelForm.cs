namespace Fsc.Core;

/// <summary>How planes are put into ordinary 8-bit RGB pictures, for a panel's controller.</summary>
public enum PanelForm
{
    /// <summary>A picture for each field, with <see cref="BacklightRows"/> at its top.</summary>
    Rows,

    /// <summary>A picture for each field and nothing else, where the LEDs are driven another way.</summary>
    Plain,

    /// <summary>
    /// One picture, whose red, green and blue are three fields in the order shown, as LCoS and DLP controllers take.
    /// </summary>
    Channels,

    /// <summary>
    /// A picture for each field, with three neighbouring pixels of a monochrome panel in each RGB pixel.
    /// </summary>
    Mono,

    /// <summary>Each field's backlight, with a pixel for each zone, for a second screen with a gamma of 2.2.</summary>
    Backlight,
}
