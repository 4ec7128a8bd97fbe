namespace Fsc.Core;

/// <summary>Puts a run's planes into pictures of one <see cref="PanelForm"/>.</summary>
/// <remarks>Writing allocates nothing. One thread at a time may use it.</remarks>
public sealed class PanelPictures
{
    private const double ScreenGamma = 2.2;

    private readonly PlaneLayout layout;
    private readonly PanelForm form;
    private readonly BacklightRows? rows;
    private readonly byte[] screenCodes = [];

    /// <summary>The <see cref="LedBytes"/> of the picture that is being written.</summary>
    private readonly byte[] leds;

    /// <summary>Room for a row of each channel, and for a row of whole pixels.</summary>
    private readonly byte[] channelRows;
    private readonly byte[] pixelRow;

    /// <summary>For a panel of under 8 bits, the byte that carries each code; else null.</summary>
    private readonly byte[]? widened;
    private long sequence;

    /// <summary>Prepares for a run's planes.</summary>
    /// <param name="run">The run.</param>
    /// <param name="form">The form.</param>
    /// <param name="allowFlashing">
    /// Must be true for a form that shows fields in turn. WARNING: those flash, which can cause photosensitive
    /// seizures.
    /// </param>
    /// <exception cref="SettingsException">The form cannot hold these planes, or it flashes and may not.</exception>
    public PanelPictures(RunInfo run, PanelForm form, bool allowFlashing = false)
    {
        ArgumentNullException.ThrowIfNull(run);
        if (!Enum.IsDefined(form))
            throw new ArgumentOutOfRangeException(nameof(form));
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
        leds = new byte[LedBytes];
        channelRows = new byte[3 * Width];
        pixelRow = new byte[4 * Width];
        int topLcCode = run.Display.Panel.TopCode;
        if (topLcCode < byte.MaxValue)
            widened = Table(byte.MaxValue, code => (code * byte.MaxValue + topLcCode / 2) / topLcCode);
        int topCode = run.Display.Backlight.TopCode;
        if (form == PanelForm.Backlight)
            screenCodes = Table(topCode, code => byte.MaxValue * Math.Pow((double)code / topCode, 1 / ScreenGamma));

        static byte[] Table(int top, Func<int, double> levelOf) =>
            [.. Enumerable.Range(0, top + 1).Select(code => (byte)Math.Min(byte.MaxValue, Math.Round(levelOf(code))))];
    }

    /// <summary>Pixels across each picture.</summary>
    public int Width { get; }

    /// <summary>Pixels down.</summary>
    public int Height { get; }

    internal PanelForm Form => form;

    /// <summary>
    /// The bytes that carry LED codes: the top rows of each channel, or all three planes of a backlight.
    /// </summary>
    internal int LedBytes => Width * (form == PanelForm.Backlight ? 3 * Height : rows?.Count ?? 0);

    /// <summary>The pictures in a frame.</summary>
    public int Count => form == PanelForm.Channels ? 1 : layout.Fields;

    /// <summary>Whether red, green and blue are alike in every picture.</summary>
    internal bool IsGrey => form is PanelForm.Rows or PanelForm.Plain && layout.Subpixels == 1;

    /// <summary>Whether a form shows fields in turn, or passes on an order to blink.</summary>
    internal static bool Flashes(PanelForm form, int fields, bool blinks) =>
        (fields > 1 && form != PanelForm.Channels) || (blinks && form == PanelForm.Rows);

    /// <summary>Writes one of a frame's pictures into the caller's memory.</summary>
    /// <param name="planes">The frame.</param>
    /// <param name="index">The picture, from 0 to <see cref="Count"/> − 1. Fields are in the order shown.</param>
    /// <param name="picture">Receives it, at 8 bits. What lies between its rows is left alone.</param>
    /// <param name="pixels">
    /// Any layout of RGB, where a fourth byte is 255; or grey, where the picture is. Planes follow each other.
    /// </param>
    /// <param name="stride">
    /// The bytes from one row to the next, or 0 for no padding. It is negative where the bottom row comes first.
    /// </param>
    /// <exception cref="ArgumentException">The picture does not fit. Nothing has then been written.</exception>
    public void Write(FieldPlanes planes, int index, Span<byte> picture, PixelLayout pixels, int stride = 0)
    {
        ArgumentNullException.ThrowIfNull(planes);
        planes.RequireLayout(layout);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count, nameof(index));
        var format = new PixelFormat(pixels);
        if (!Enum.IsDefined(pixels) || format.IsYuv || (pixels == PixelLayout.Grey && !IsGrey))
            throw new ArgumentException($"The layout {pixels} cannot hold these pictures.", nameof(pixels));
        int rowBytes = format.BytesAcross(0, Width);
        stride = Strides.Checked(picture.Length, stride, (rowBytes, format.Planes * Height, 1), nameof(picture));
        WriteLeds(planes.BlPlane(index), index, leds);
        ReadOnlySpan<byte> lc = form == PanelForm.Backlight ? default : planes.Lc;
        for (int y = 0, at = Strides.Top(stride, Height); y < Height; y++, at += stride)
        {
            if (format.IsInterleaved)
            {
                Interleave(lc, index, y, format, picture.Slice(at, rowBytes));
                continue;
            }

            for (int channel = 0; channel < format.Planes; channel++)
            {
                RowOf(lc, index, channel, y)
                    .CopyTo(picture[(at + format.PlaceOf(channel).Plane * Height * Math.Abs(stride))..]);
            }
        }
    }

    /// <summary>The LC plane that a channel of a picture shows.</summary>
    internal int PlaneOf(int index, int channel) =>
        form == PanelForm.Channels ? channel % layout.Fields : index * layout.Subpixels + channel % layout.Subpixels;

    /// <summary>
    /// Writes only the <see cref="LedBytes"/> of a picture, for a caller that has the LC codes elsewhere.
    /// </summary>
    internal void WriteLeds(ReadOnlySpan<ushort> ofField, int index, Span<byte> bytes)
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

    private void Interleave(ReadOnlySpan<byte> lc, int index, int y, PixelFormat format, Span<byte> row)
    {
        (_, int red, int step) = format.PlaceOf(0);
        Span<byte> fours = step == 4 ? row : pixelRow;
        PixelRows.Pack(RowOf(lc, index, red, y), RowOf(lc, index, 1, y), RowOf(lc, index, 2 - red, y), fours);
        if (step == 3)
            PixelRows.DropFourth(fours, row);
    }

    private ReadOnlySpan<byte> RowOf(ReadOnlySpan<byte> lc, int index, int channel, int y)
    {
        if (form == PanelForm.Backlight)
            return leds.AsSpan((channel * Height + y) * Width, Width);
        if (y < rows?.Count)
            return leds.AsSpan(y * Width, Width);
        ReadOnlySpan<byte> source = lc.Slice((PlaneOf(index, channel) * Height + y) * layout.Width, layout.Width);
        if (form != PanelForm.Mono && widened is null)
            return source;
        Span<byte> row = channelRows.AsSpan(channel * Width, Width);
        (int first, int step) = form == PanelForm.Mono ? (channel, 3) : (0, 1);
        for (int x = 0, from = first; x < row.Length; x++, from += step)
            row[x] = from >= source.Length ? (byte)0 : widened?[source[from]] ?? source[from];
        return row;
    }
}
