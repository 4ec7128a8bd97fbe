using System.Buffers.Binary;

namespace Fsc.Core;

/// <summary>
/// One field's LED codes as grey levels in the top rows of the video signal, so that they cannot fall out of step with
/// its picture.
/// </summary>
/// <remarks>
/// Every row starts with a marker, its own index and the field's sequence number, and ends with a CRC. Between those,
/// row 0 holds a header, and each later row holds codes of two bytes, the high byte first.
/// </remarks>
public sealed class BacklightRows
{
    private const int Marker = 0xA5;
    private const int Version = 1;
    private const int BytesPerCode = sizeof(ushort);

    // Places in a row. The header starts the payload of row 0, with the version and then the field.
    private const int MarkerAt = 0;
    private const int IndexAt = 1;
    private const int SequenceAt = 2;
    private const int PayloadAt = 3;
    private const int FieldAt = PayloadAt + 1;
    private const int CrcBytes = 1;

    // Row 0 must have room for the header, and a row's index must fit in a byte.
    private const int LeastWidth = 16;
    private const int MostRows = 256;

    private readonly RunInfo run;

    /// <summary>The header of field 0.</summary>
    private readonly byte[] header;
    private readonly int width;
    private readonly int codes;
    private readonly int codesPerRow;

    /// <summary>Lays out the rows for a run.</summary>
    /// <exception cref="SettingsException">The panel is too small to carry its backlight's codes.</exception>
    public BacklightRows(RunInfo run)
    {
        ArgumentNullException.ThrowIfNull(run);
        this.run = run;
        header = Header(0);
        width = run.Layout.Width;
        codes = run.Layout.BlCodes / run.Layout.Fields;
        codesPerRow = Math.Max(1, (width - PayloadAt - CrcBytes) / BytesPerCode);
        Count = 1 + (codes + codesPerRow - 1) / codesPerRow;
        if (width < LeastWidth || Count > Math.Min(MostRows, run.Layout.Height))
        {
            throw new SettingsException(
                $"A panel of {width}×{run.Layout.Height} is too small to carry {run.Display.Backlight.Zones} zones in "
                    + "its rows."
            );
        }
    }

    /// <summary>The number of rows, each as wide as the panel.</summary>
    public int Count { get; }

    /// <summary>Fills the rows, a byte for each pixel.</summary>
    /// <param name="drives">The field's codes, as in <see cref="FieldPlanes.BlPlane"/>.</param>
    /// <param name="field">Its place in the frame, from 0.</param>
    /// <param name="sequence">Counts the fields that are sent. It ties the rows of one field together.</param>
    /// <param name="rows">Receives <see cref="Count"/> rows.</param>
    public void Write(ReadOnlySpan<ushort> drives, int field, long sequence, Span<byte> rows)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(drives.Length, codes, nameof(drives));
        rows[..(Count * width)].Clear();
        header.CopyTo(rows[PayloadAt..]);
        rows[FieldAt] = (byte)field;
        for (int i = 0; i < codes; i++)
            BinaryPrimitives.WriteUInt16BigEndian(rows[OffsetOf(i)..], drives[i]);
        for (int index = 0; index < Count; index++)
        {
            Span<byte> row = rows.Slice(index * width, width);
            row[MarkerAt] = Marker;
            row[IndexAt] = (byte)index;
            row[SequenceAt] = (byte)sequence;
            row[^1] = Crc8.Of(row[..^1]);
        }
    }

    /// <summary>Decodes the rows, as a panel's controller does.</summary>
    /// <param name="rows">The top of the picture.</param>
    /// <param name="drives">
    /// Receives the codes; or, after any fault, the safe state, in which every LED is dark.
    /// </param>
    /// <returns>The field's place in its frame, or null after a fault.</returns>
    public int? Read(ReadOnlySpan<byte> rows, Span<ushort> drives)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(drives.Length, codes, nameof(drives));
        drives.Clear();
        bool isWhole = rows.Length >= Count * width && rows[FieldAt] < run.Layout.Fields;
        if (!isWhole || !rows[PayloadAt..].StartsWith(Header(rows[FieldAt])))
            return null;
        for (int index = 0; index < Count; index++)
        {
            ReadOnlySpan<byte> row = rows.Slice(index * width, width);
            bool belongs = row[MarkerAt] == Marker && row[IndexAt] == index && row[SequenceAt] == rows[SequenceAt];
            if (!belongs || Crc8.Of(row) != 0)
                return null;
        }

        for (int i = 0; i < codes; i++)
            drives[i] = BinaryPrimitives.ReadUInt16BigEndian(rows[OffsetOf(i)..]);
        return rows[FieldAt];
    }

    /// <summary>The frequency in Hz and the duty in percent. A steady backlight is 0 and 100.</summary>
    internal static byte[] BlinkBytes(Blinking? blinking) =>
        [(byte)Math.Round(blinking?.Frequency ?? 0), (byte)Math.Round(100 * (blinking?.Duty ?? 1))];

    private int OffsetOf(int code) =>
        (1 + code / codesPerRow) * width + PayloadAt + BytesPerCode * (code % codesPerRow);

    private byte[] Header(int field) =>
        [
            Version,
            (byte)field,
            (byte)run.Layout.Fields,
            (byte)(run.Layout.Columns >> 8),
            (byte)run.Layout.Columns,
            (byte)(run.Layout.Rows >> 8),
            (byte)run.Layout.Rows,
            (byte)run.Display.Backlight.Bits,
            .. BlinkBytes(run.Blinking),
        ];
}
