namespace Fsc.Core;

/// <summary>The types and shapes of a recording's two arrays.</summary>
internal static class PlaneArrays
{
    public static NpyHeader Lc(PlaneLayout layout) =>
        new(layout.CodeBytes, [layout.Fields, layout.Subpixels, layout.Height, layout.Width]);

    public static NpyHeader Bl(PlaneLayout layout) =>
        new(sizeof(ushort), [layout.Fields, layout.Rows, layout.Columns, 3]);
}
