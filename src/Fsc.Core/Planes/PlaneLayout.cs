namespace Fsc.Core;

/// <summary>The shape of one frame's LC and BL planes.</summary>
public sealed record PlaneLayout
{
    /// <summary>The shape for a display whose panel size is settled.</summary>
    /// <param name="display">A display with a panel size; see <see cref="DisplayModel.ResolveFor"/>.</param>
    /// <param name="fields">Fields in a frame, from 1 to 6.</param>
    /// <exception cref="SettingsException">
    /// The panel has no size, or the planes are past the <see cref="Limits"/>.
    /// </exception>
    public PlaneLayout(DisplayModel display, int fields)
    {
        ArgumentNullException.ThrowIfNull(display);
        display.Validate();
        if (display.Panel is not { Width: int width, Height: int height })
            throw new SettingsException($"Display '{display.Name}' has no panel size yet.");
        Limits.Require("The number of fields", fields, 1, Limits.Fields);
        Fields = fields;
        Subpixels = display.Panel.Subpixels;
        Width = width;
        Height = height;
        Columns = display.Backlight.Columns;
        Rows = display.Backlight.Rows;
        CodeBytes = display.Panel.Bits > 8 ? 2 : 1;

        // In double precision, since an int could overflow.
        double lcBytes = (double)fields * Subpixels * width * height * CodeBytes;
        Limits.Require("The bytes in a frame's LC planes", lcBytes, 1, Limits.FrameBytes);
    }

    /// <summary>Fields in a frame.</summary>
    public int Fields { get; }

    /// <summary>
    /// LC planes in a field: 1, 3 (R, G, B), 4 (R, G, B, W), or one for each of the panel's listed filters.
    /// </summary>
    public int Subpixels { get; }

    /// <summary>Pixels across.</summary>
    public int Width { get; }

    /// <summary>Pixels down.</summary>
    public int Height { get; }

    /// <summary>Zones across.</summary>
    public int Columns { get; }

    /// <summary>Zones down.</summary>
    public int Rows { get; }

    /// <summary>Bytes in an LC code: 1, or 2 above 8 bits.</summary>
    public int CodeBytes { get; }

    /// <summary>Bytes in all LC planes of a frame.</summary>
    public int LcBytes => Fields * Subpixels * Width * Height * CodeBytes;

    /// <summary>LED codes in all BL planes of a frame.</summary>
    public int BlCodes => Fields * Rows * Columns * 3;
}
