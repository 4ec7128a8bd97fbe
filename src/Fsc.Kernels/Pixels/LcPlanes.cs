namespace Fsc.Kernels;

/// <summary>Where a solver's planes go, with the fields put in the order shown.</summary>
/// <param name="codes">The destination.</param>
/// <param name="layout">Its shape.</param>
/// <param name="order">The order of the fields.</param>
/// <param name="copies">The planes that each of the solver's fills: 1, or all of a field's subpixels.</param>
internal readonly struct LcPlanes(LcCodes codes, PlaneLayout layout, FieldOrder order, int copies)
{
    public readonly LcCodes Codes = codes;
    public readonly int Count = layout.Fields * layout.Subpixels;
    public readonly int Copies = copies;
    public readonly int Width = layout.Width;
    public readonly int Subpixels = layout.Subpixels;
    private readonly int height = layout.Height;

    /// <summary>
    /// The index of a pixel's code, for the plane field × subpixels + subpixel. Fields have the solver's numbers.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public int IndexOf(int plane, int x, int y)
    {
        int shown =
            Subpixels == 1 ? order.SlotOf(plane) : order.SlotOf(plane / Subpixels) * Subpixels + plane % Subpixels;
        return (shown * height + y) * Width + x;
    }
}
