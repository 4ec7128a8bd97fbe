using System.Drawing;
using static System.FormattableString;

namespace Fsc.Video;

/// <summary>Pictures of the frame that an evaluator has on show.</summary>
public static class Sheets
{
    private const int OverviewTile = 640;
    private const int LeastWidth = 240;
    private const int MostStripWidth = 1920;

    // A single field does not take the whole width of a sheet.
    private const int LeastPlaces = 2;

    /// <summary>One view, pixel for pixel. A map has its legend below it.</summary>
    public static Canvas View(Evaluator evaluator, SceneView view)
    {
        ArgumentNullException.ThrowIfNull(evaluator);
        ArgumentNullException.ThrowIfNull(view);
        var picture = Canvas.Of(evaluator, view, SizeOf(evaluator, view));
        return view.IsMap
            ? Layout.Down([picture, Layout.Legend(view, Math.Max(LeastWidth, picture.Width))], Layout.SmallGap)
            : picture;
    }

    /// <summary>Every field, or every backlight, side by side in the order shown.</summary>
    public static Canvas Fields(Evaluator evaluator, SceneView view)
    {
        ArgumentNullException.ThrowIfNull(evaluator);
        ArgumentNullException.ThrowIfNull(view);
        int places = Math.Max(evaluator.Run.Layout.Fields, LeastPlaces);
        int fullWidth = places * Math.Max(LeastWidth, SizeOf(evaluator, view).Width);
        return Layout.Framed(Strip(evaluator, view, Math.Min(MostStripWidth, fullWidth), labelled: true));
    }

    /// <summary>One labelled sheet: both eyes' views with their maps, the fields and the backlights.</summary>
    /// <param name="evaluator">Has the frame on show.</param>
    /// <param name="style">Gives the crop, and the metric and scale of the maps.</param>
    /// <param name="conditions">The line at the foot; see <see cref="Conditions"/>.</param>
    public static Canvas Overview(Evaluator evaluator, SceneView style, string conditions)
    {
        ArgumentNullException.ThrowIfNull(evaluator);
        ArgumentNullException.ThrowIfNull(style);
        ArgumentNullException.ThrowIfNull(conditions);
        Size tile = Layout.Fit(SizeOf(evaluator, style), OverviewTile, OverviewTile);
        int column = Math.Max(tile.Width, LeastWidth);
        int width = 2 * column + Layout.Gap;
        return Layout.Framed(
            Layout.Down([
                Layout.Across([
                    Tile(evaluator, style, Sight.StillEye, "Still eye", tile, column),
                    Tile(evaluator, style, Sight.MovingEye, "Moving eye", tile, column),
                ]),
                Layout.Across([
                    Tile(evaluator, style, Sight.ErrorMap, "Error", tile, column),
                    Tile(evaluator, style, Sight.BreakupMap, "Breakup", tile, column),
                ]),
                Strip(evaluator, style with { Sight = Sight.Field }, width, labelled: true),
                Strip(evaluator, style with { Sight = Sight.Backlight }, width, labelled: true),
                Layout.Text(Lettering.Note, conditions, width, wrap: true),
            ])
        );
    }

    internal static Size SizeOf(Evaluator evaluator, SceneView view) =>
        view.Crop?.Size ?? new(evaluator.Run.Layout.Width, evaluator.Run.Layout.Height);

    internal static Canvas Tile(Evaluator evaluator, SceneView style, Sight sight, string label, Size size, int width)
    {
        SceneView view = style with { Sight = sight };
        Canvas tile = Layout.Down(
            [Layout.Text(Lettering.Label, label, width), Canvas.Of(evaluator, view, size)],
            Layout.LabelGap
        );
        return view.IsMap ? Layout.Down([tile, Layout.Legend(view, width)], Layout.SmallGap) : tile;
    }

    /// <summary>
    /// A view of each field in a row, at a size that leaves room for at least <paramref name="places"/> of them.
    /// </summary>
    internal static Canvas Strip(Evaluator evaluator, SceneView view, int width, bool labelled, int places = 0)
    {
        const int gap = Layout.SmallGap;
        int fields = evaluator.Run.Layout.Fields;
        places = Math.Max(places, Math.Max(fields, LeastPlaces));
        int each = (width + gap) / places - gap;
        Size size = Layout.Fit(SizeOf(evaluator, view), each, each * 3 / 2);
        return Layout.Across(Enumerable.Range(0, fields).Select(Picture), gap);

        Canvas Picture(int field)
        {
            var picture = Canvas.Of(evaluator, view with { Field = field }, size);
            if (!labelled)
                return picture;
            Canvas label = Layout.Text(Lettering.Label, Invariant($"{view.Sight} {field + 1}"), each);
            return Layout.Down([label, picture], Layout.LabelGap);
        }
    }
}
