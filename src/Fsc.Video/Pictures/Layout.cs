using System.Drawing;
using System.Globalization;

namespace Fsc.Video;

/// <summary>The parts that sheets are put together from.</summary>
internal static class Layout
{
    // In pixels: between the parts of a sheet, between pictures that belong together, and under a label.
    public const int Gap = 12;
    public const int SmallGap = 4;
    public const int LabelGap = 3;

    // A legend has a value at each quarter, or at each half where it is narrow.
    private const int LegendSteps = 4;
    private const int NarrowLegend = 360;

    private static readonly Color Paper = Color.FromArgb(38, 38, 42);

    public static Canvas Across(IEnumerable<Canvas> parts, int gap = Gap) => Join([.. parts], gap, across: true);

    public static Canvas Down(IEnumerable<Canvas> parts, int gap = Gap) => Join([.. parts], gap, across: false);

    public static Canvas Text(Lettering lettering, string text, int width, bool wrap = false)
    {
        List<string> lines = wrap ? lettering.Wrap(text, width) : [text];
        var canvas = new Canvas(width, lines.Count * lettering.LineHeight, Paper);
        foreach ((int index, string line) in lines.Index())
            lettering.Write(canvas, line, 0, index * lettering.LineHeight, width);
        return canvas;
    }

    public static Canvas Framed(Canvas content)
    {
        var canvas = new Canvas(content.Width + 2 * Gap, content.Height + 2 * Gap, Paper);
        canvas.Paste(content, Gap, Gap);
        return canvas;
    }

    /// <summary>The colours of a map with their values, and the metric's name.</summary>
    public static Canvas Legend(SceneView map, int width)
    {
        const int barHeight = 12;
        Lettering note = Lettering.Note;
        var canvas = new Canvas(width, barHeight + note.LineHeight, Paper);
        for (int x = 0; x < width; x++)
            canvas.Fill(new(x, 0, 1, barHeight), SceneView.HeatColour((x + 0.5) / width));
        for (int tick = 0; tick <= LegendSteps; tick += width < NarrowLegend ? 2 : 1)
        {
            string value = (map.MapTop * tick / LegendSteps).ToString("G3", CultureInfo.InvariantCulture);
            string text =
                tick == 0 ? $"0 {(map.Sight == Sight.BoundaryMap ? "× visible" : MetricList.Of(map.Metric).Symbol)}"
                : tick == LegendSteps ? "≥ " + value
                : value;
            note.Write(canvas, text, (width - note.WidthOf(text)) * tick / LegendSteps, barHeight, width);
        }

        return canvas;
    }

    /// <summary>The largest size in proportion that fits a box.</summary>
    public static Size Fit(Size size, int width, int height)
    {
        double scale = Math.Min((double)width / size.Width, (double)height / size.Height);
        return new(Math.Max(1, (int)Math.Round(size.Width * scale)), Math.Max(1, (int)Math.Round(size.Height * scale)));
    }

    private static Canvas Join(Canvas[] parts, int gap, bool across)
    {
        var canvas = new Canvas(
            across ? parts.Sum(part => part.Width + gap) - gap : parts.Max(part => part.Width),
            across ? parts.Max(part => part.Height) : parts.Sum(part => part.Height + gap) - gap,
            Paper
        );
        int offset = 0;
        foreach (Canvas part in parts)
        {
            canvas.Paste(part, across ? offset : 0, across ? 0 : offset);
            offset += (across ? part.Width : part.Height) + gap;
        }

        return canvas;
    }
}
