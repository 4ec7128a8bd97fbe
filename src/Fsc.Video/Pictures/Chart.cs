using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Fsc.Video;

/// <summary>The points of one line in a chart, and its name.</summary>
internal sealed record ChartSeries(string Name, (double X, double Y)[] Points)
{
    /// <summary>Whether its points stand alone, with no line.</summary>
    public bool IsScatter { get; init; }

    /// <summary>The numbers of its colour and its dashes; null for the next in turn.</summary>
    public (int Colour, int Dashes)? Look { get; init; }
}

/// <summary>
/// A chart as SVG. A series of one point is labelled where it lies; longer ones are lines with a legend.
/// </summary>
internal sealed record Chart(string Title, string XLabel, string YLabel)
{
    // Markers would run together on a longer line.
    private const int MostMarkers = 30;

    /// <summary>Solid, dashed, dotted and dash-dotted: the next is taken each time the colours run out.</summary>
    public const int LineStyles = 4;

    // A label's measures in pixels. The width of a letter is an estimate, as the browser chooses the font.
    private const double LetterWidth = 6.6;
    private const double LabelHeight = 12;
    private const double LabelGap = 6;
    private const double MarkerRadius = 3;

    // In pixels: long enough to show a line's dashes.
    private const double LegendLine = 36;

    // More labels than this need the large size.
    private const int MostLabelsInSmall = 12;

    private static readonly (int Width, int Height) SmallSize = (680, 440);
    private static readonly (int Width, int Height) LargeSize = (860, 760);

    // For each style, the lengths of its dashes and gaps, in line widths.
    private static readonly double[]?[] Dashes = [null, [4, 2], [1, 2], [6, 2, 1, 2]];

    // How far below its point a label may be, in order of preference.
    private static readonly int[] LabelDrops = [0, -7, 7, -13, 13, -26, 26];

    // From Okabe and Ito's palette, which colour-blind readers can tell apart.
    private static readonly OxyColor[] Colours =
    [
        .. "#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #000000".Split(' ').Select(OxyColor.Parse),
    ];

    public static int ColourCount => Colours.Length;

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>The values to mark on a logarithmic axis; null for powers of ten.</summary>
    public double[]? XTicks { get; init; }

    public string ToSvg(IEnumerable<ChartSeries> series)
    {
        var plot = new PlotModel
        {
            Title = Title,
            TitleFontSize = 15,
            DefaultFont = "Arial",
            Background = OxyColors.White,
            Culture = System.Globalization.CultureInfo.InvariantCulture,
        };
        Axis across =
            !LogX ? new LinearAxis()
            : XTicks is null ? new LogarithmicAxis()
            : new MarkedAxis(XTicks);
        plot.Axes.Add(Styled(across, AxisPosition.Bottom, XLabel));
        plot.Axes.Add(Styled(LogY ? new LogarithmicAxis() : new LinearAxis { Minimum = 0 }, AxisPosition.Left, YLabel));
        plot.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendSymbolLength = LegendLine,
            }
        );
        ChartSeries[] all = [.. series.Where(one => one.Points.Length > 0).Select(WithXmlName)];
        foreach ((int index, ChartSeries one) in all.Index())
            plot.Series.Add(LineOf(one, one.Look ?? (index, index / Colours.Length)));

        ChartSeries[] singles = [.. all.Where(one => one.Points.Length == 1)];
        (int width, int height) = singles.Length > MostLabelsInSmall ? LargeSize : SmallSize;
        AddLabels(plot, singles, width, height);
        return Export(plot, width, height);
    }

    private static LineSeries LineOf(ChartSeries series, (int Colour, int Dashes) look)
    {
        var line = new LineSeries
        {
            Title = series.Points.Length > 1 ? series.Name : null,
            Color = Colours[look.Colour % Colours.Length],
            MarkerFill = Colours[look.Colour % Colours.Length],
            MarkerType = series.Points.Length > MostMarkers && !series.IsScatter ? MarkerType.None : MarkerType.Circle,
            Dashes = Dashes[look.Dashes % LineStyles],
        };
        if (series.IsScatter)
            (line.LineStyle, line.MarkerSize) = (LineStyle.None, MarkerRadius / 2);
        line.Points.AddRange(series.Points.Select(point => new DataPoint(point.X, point.Y)));
        return line;
    }

    private static ChartSeries WithXmlName(ChartSeries series) =>
        series with
        {
            Name = string.Concat(series.Name.Where(System.Xml.XmlConvert.IsXmlChar)),
        };

    private static string Export(PlotModel plot, int width, int height) =>
        SvgExporter.ExportToString(plot, width, height, isDocument: false, new RoomyText());

    /// <summary>
    /// The nearest box beside a point that is within the plot and overlaps nothing; failing that, the nearest.
    /// </summary>
    private static OxyRect FreeBox(ScreenPoint place, double length, OxyRect plotArea, List<OxyRect> taken)
    {
        double[] sides = [LabelGap, -LabelGap - length];
        OxyRect[] choices = [.. LabelDrops.SelectMany(down => sides.Select(right => Box(right, down)))];
        return choices.FirstOrDefault(IsFree, choices[0]);

        OxyRect Box(double right, int down) =>
            new(place.X + right, place.Y + down - LabelHeight / 2, length, LabelHeight);

        bool IsFree(OxyRect box) =>
            box.Left > plotArea.Left && box.Right < plotArea.Right && !taken.Exists(other => Overlap(box, other));
    }

    private static bool Overlap(OxyRect a, OxyRect b) =>
        b.Left < a.Right && a.Left < b.Right && b.Top < a.Bottom && a.Top < b.Bottom;

    private static OxyRect MarkerAt(ScreenPoint place) =>
        new(place.X - MarkerRadius, place.Y - MarkerRadius, 2 * MarkerRadius, 2 * MarkerRadius);

    private static void AddLabels(PlotModel plot, ChartSeries[] singles, int width, int height)
    {
        // The axes can turn values into pixels only once the plot has been laid out.
        Export(plot, width, height);
        (double X, double Y)[] points = [.. singles.Select(single => single.Points[0])];
        ScreenPoint[] places = [.. points.Select(point => plot.Axes[0].Transform(point.X, point.Y, plot.Axes[1]))];
        List<OxyRect> taken = [.. places.Select(MarkerAt)];
        foreach (((string name, _), (double x, double y), ScreenPoint place) in singles.Zip(points, places))
        {
            OxyRect free = FreeBox(place, LetterWidth * name.Length, plot.PlotArea, taken);
            taken.Add(free);
            bool before = free.Left < place.X;
            if (Math.Abs(free.Center.Y - place.Y) > LabelHeight)
                AddLeader(plot, new(x, y), new(before ? free.Right : free.Left, free.Center.Y));
            plot.Annotations.Add(
                new TextAnnotation
                {
                    Text = name,
                    TextPosition = new(x, y),
                    Offset = new(before ? -LabelGap : LabelGap, free.Center.Y - place.Y),
                    TextHorizontalAlignment = before ? HorizontalAlignment.Right : HorizontalAlignment.Left,
                    TextVerticalAlignment = VerticalAlignment.Middle,
                    StrokeThickness = 0,
                    Padding = default,
                }
            );
        }
    }

    /// <summary>Joins a point to a label that could not lie beside it.</summary>
    private static void AddLeader(PlotModel plot, DataPoint point, ScreenPoint label)
    {
        var leader = new PolylineAnnotation { Color = OxyColors.Gray, LineStyle = LineStyle.Solid };
        leader.Points.AddRange(point, plot.Axes[0].InverseTransform(label.X, label.Y, plot.Axes[1]));
        plot.Annotations.Add(leader);
    }

    private static Axis Styled(Axis axis, AxisPosition position, string title)
    {
        axis.Position = position;
        axis.Title = title;
        axis.MinimumPadding = 0.12;
        axis.MaximumPadding = 0.12;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.Parse("#e6e6e6");
        axis.AxisTitleDistance = 12;
        return axis;
    }

    private sealed class MarkedAxis(double[] ticks) : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        ) => (majorLabelValues, majorTickValues, minorTickValues) = (ticks, ticks, []);
    }

    /// <summary>OxyPlot's own measure is too narrow for a browser's text, which cuts legends short.</summary>
    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            base.MeasureText(text, fontFamily, 1.4 * fontSize, fontWeight);
    }
}
