namespace Fsc.Core;

/// <summary>Puts a run's planes into pictures of one <see cref="PanelForm"/>.</summary>
internal sealed class PanelPictures
{
    private const double ScreenGamma = 2.2;

    private readonly PlaneLayout layout;
    private readonly PanelForm form;
    private readonly BacklightRows? rows;
    private readonly byte[] screenCodes = [];
    private long sequence;

    /// <exception cref="SettingsException">The form cannot hold these planes, or it flashes and may not.</exception>
    public PanelPictures(RunInfo run, PanelForm form, bool allowFlashing)
    {
        layout = run.Layout;
        this.form = form;
        if (Flashes(form, layout.Fields, run.Blinking is not null) && !allowFlashing)
        {
            throw new SettingsException(
                Flashing.Refusal("Raw fields flash", $"They are shown only with {Flashing.Consent}.")
            );
        }
        if (Need() is string need)
            throw new SettingsException($"The panel form '{Names.Spell(form)}' carries only {need}.");
        (Width, Height) = form switch
        {
            PanelForm.Backlight => (layout.Columns, layout.Rows),
            PanelForm.Mono => ((layout.Width + 2) / 3, layout.Height),
            _ => (layout.Width, layout.Height),
        };
        rows = form == PanelForm.Rows ? new(run) : null;
        int topCode = run.Display.Backlight.TopCode;
        if (form == PanelForm.Backlight)
        {
            screenCodes =
            [
                .. Enumerable
                    .Range(0, topCode + 1)
                    .Select(code =>
                        (byte)Math.Round(byte.MaxValue * Math.Pow((double)code / topCode, 1 / ScreenGamma))
                    ),
            ];
        }
    }

    public int Width { get; }

    public int Height { get; }

    public PanelForm Form => form;

    /// <summary>
    /// The bytes that carry LED codes: the top rows of each channel, or all three planes of a backlight.
    /// </summary>
    public int LedBytes => Width * (form == PanelForm.Backlight ? 3 * Height : rows?.Count ?? 0);

    /// <summary>The pictures in a frame.</summary>
    public int Count => form == PanelForm.Channels ? 1 : layout.Fields;

    /// <summary>Whether red, green and blue are alike in every picture.</summary>
    public bool IsGrey => form is PanelForm.Rows or PanelForm.Plain && layout.Subpixels == 1;

    /// <summary>Whether a form shows fields in turn, or passes on an order to blink.</summary>
    public static bool Flashes(PanelForm form, int fields, bool blinks) =>
        (fields > 1 && form != PanelForm.Channels) || (blinks && form == PanelForm.Rows);

    /// <summary>Writes one of a frame's pictures, as planes of red, green and blue; or just the first.</summary>
    public void Write(FieldPlanes planes, int index, Span<byte> picture)
    {
        planes.RequireLayout(layout);
        int pixels = Width * Height;
        for (int channel = 0; channel < picture.Length / pixels; channel++)
        {
            Span<byte> plane = picture.Slice(channel * pixels, pixels);
            if (form == PanelForm.Backlight)
                WriteBacklight(planes.BlPlane(index), channel, plane);
            else if (form == PanelForm.Mono)
                WriteEveryThird(planes.LcPlane(index), channel, plane);
            else
                planes.Lc.Slice(PlaneOf(index, channel) * pixels, pixels).CopyTo(plane);
            rows?.Write(planes.BlPlane(index), index, sequence, plane);
        }

        sequence++;
    }

    /// <summary>The LC plane that a channel of a picture shows.</summary>
    public int PlaneOf(int index, int channel) =>
        form == PanelForm.Channels ? channel % layout.Fields : index * layout.Subpixels + channel % layout.Subpixels;

    /// <summary>
    /// Writes only the <see cref="LedBytes"/> of a picture, for a caller that has the LC codes elsewhere.
    /// </summary>
    public void WriteLeds(ReadOnlySpan<ushort> ofField, int index, Span<byte> bytes)
    {
        for (int channel = 0; form == PanelForm.Backlight && channel < 3; channel++)
            WriteBacklight(ofField, channel, bytes.Slice(channel * Width * Height, Width * Height));
        rows?.Write(ofField, index, sequence++, bytes);
    }

    /// <summary>What the form needs that the planes are not, or null.</summary>
    private string? Need() =>
        (form, layout) switch
        {
            (PanelForm.Backlight, _) => null,
            (PanelForm.Channels, not { CodeBytes: 1, Subpixels: 1, Fields: 1 or 3 }) =>
                "three fields of an 8-bit panel without filters",
            (PanelForm.Mono, not { CodeBytes: 1, Subpixels: 1 }) => "8-bit panels without filters",
            (_, not { CodeBytes: 1, Subpixels: 1 or 3 }) => "8-bit panels, with RGB filters or none",
            _ => null,
        };

    private void WriteBacklight(ReadOnlySpan<ushort> codes, int channel, Span<byte> plane)
    {
        for (int zone = 0; zone < plane.Length; zone++)
            plane[zone] = screenCodes[Math.Min(codes[3 * zone + channel], screenCodes.Length - 1)];
    }

    private void WriteEveryThird(ReadOnlySpan<byte> lc, int first, Span<byte> plane)
    {
        for (int y = 0; y < Height; y++)
        {
            ReadOnlySpan<byte> source = lc.Slice(y * layout.Width, layout.Width);
            Span<byte> row = plane.Slice(y * Width, Width);
            for (int x = 0, from = first; x < row.Length; x++, from += 3)
                row[x] = from < source.Length ? source[from] : (byte)0;
        }
    }
}
