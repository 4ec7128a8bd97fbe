using System.Runtime.InteropServices;

namespace Fsc.Core;

/// <summary>
/// Everything that a display needs for one frame: LC and LED codes for each field, in the order shown.
/// </summary>
public sealed class FieldPlanes
{
    /// <summary>Makes dark planes.</summary>
    public FieldPlanes(PlaneLayout layout)
    {
        ArgumentNullException.ThrowIfNull(layout);
        Layout = layout;
        BlOffset = (layout.LcBytes + PinnedBytes.Alignment - 1) & -PinnedBytes.Alignment;
        Data = PinnedBytes.Allocate(BlOffset + layout.BlCodes * sizeof(ushort));
    }

    /// <summary>The shape of the planes.</summary>
    public PlaneLayout Layout { get; }

    /// <summary>The number of the frame, from 0.</summary>
    public long Index { get; set; }

    /// <summary>When the frame is due, in seconds from the start of the input.</summary>
    public double Time { get; set; }

    /// <summary>
    /// LC codes as (field, subpixel, row, column): bytes, or little-endian 16-bit words above 8 bits.
    /// </summary>
    public Span<byte> Lc
    {
        get
        {
            Fetch();
            return Data.Span[..Layout.LcBytes];
        }
    }

    /// <summary>LED codes as (field, zone row, zone column, RGB). White LEDs repeat one value three times.</summary>
    public Span<ushort> Bl => MemoryMarshal.Cast<byte, ushort>(Data.Span[BlOffset..]);

    /// <summary>Both kinds of plane in one block, so that a GPU fills them with one copy.</summary>
    internal Memory<byte> Data { get; }

    /// <summary>Where the LED codes start in <see cref="Data"/>: at the first cache line after the LC codes.</summary>
    internal int BlOffset { get; }

    /// <summary>
    /// The LC codes, while they are on a graphics device alone. The first look at them brings them here.
    /// </summary>
    internal IResidentCodes? Resident { get; set; }

    /// <summary>The bytes of one LC plane.</summary>
    public Span<byte> LcPlane(int field, int subpixel = 0)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)field, (uint)Layout.Fields, nameof(field));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)subpixel, (uint)Layout.Subpixels, nameof(subpixel));
        int size = Layout.Width * Layout.Height * Layout.CodeBytes;
        return Lc.Slice((field * Layout.Subpixels + subpixel) * size, size);
    }

    /// <summary>The LED codes of one field, as (zone row, zone column, RGB).</summary>
    public Span<ushort> BlPlane(int field)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)field, (uint)Layout.Fields, nameof(field));
        int size = Layout.Rows * Layout.Columns * 3;
        return Bl.Slice(field * size, size);
    }

    /// <summary>Copies the codes, number and time into planes of the same shape.</summary>
    public void CopyTo(FieldPlanes destination)
    {
        ArgumentNullException.ThrowIfNull(destination);
        destination.RequireLayout(Layout);
        Fetch();
        Data.CopyTo(destination.Data);
        destination.Resident = null;
        destination.Index = Index;
        destination.Time = Time;
    }

    internal void RequireLayout(PlaneLayout expected)
    {
        if (Layout != expected)
            throw new ArgumentException($"The planes have the wrong shape: {Layout} where {expected} is needed.");
    }

    private void Fetch()
    {
        Resident?.Download();
        Resident = null;
    }
}

/// <summary>LC codes on a graphics device.</summary>
internal interface IResidentCodes
{
    /// <summary>Copies them into the planes that they belong to.</summary>
    void Download();
}
