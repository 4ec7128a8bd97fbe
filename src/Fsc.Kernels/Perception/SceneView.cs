using System.Drawing;

namespace Fsc.Kernels;

/// <summary>The pictures and maps that can be drawn of a frame.</summary>
public enum Sight
{
    /// <summary>The picture that was wanted.</summary>
    Target,

    /// <summary>The sum of the fields.</summary>
    StillEye,

    /// <summary>What the moving eye gathers.</summary>
    MovingEye,

    /// <summary>The light of one field.</summary>
    Field,

    /// <summary>The backlight of one field.</summary>
    Backlight,

    /// <summary>The still eye's difference from the target.</summary>
    ErrorMap,

    /// <summary>The moving eye's difference from the target.</summary>
    BreakupMap,

    /// <summary>
    /// The backlight's gradient, as a multiple of that at which its zones' boundaries are seen (Chen 2009, §5.2).
    /// </summary>
    BoundaryMap,
}

/// <summary>One picture or map of a frame, and how to draw it.</summary>
/// <param name="Sight">What is seen.</param>
/// <param name="Field">For a field or a backlight: its place in the order shown, from 0.</param>
public sealed record SceneView(Sight Sight, int Field = 0)
{
    // Our own default scales, in CIEDE2000. Breakup is far greater than a still eye's error.
    private const double ErrorScale = 4;
    private const double BreakupScale = 40;

    // In multiples of the visible gradient.
    private const double BoundaryScale = 8;

    /// <summary>The metric of a map.</summary>
    public Metric Metric { get; init; }

    /// <summary>
    /// The difference at which a map's colours end, or null for one that suits the metric and the sight.
    /// </summary>
    public double? Scale { get; init; }

    /// <summary>The pixels of the panel to draw, or null for all.</summary>
    public Rectangle? Crop { get; init; }

    /// <summary>Whether it is a map of differences, and so needs a legend.</summary>
    public bool IsMap => Sight is Sight.ErrorMap or Sight.BreakupMap or Sight.BoundaryMap;

    /// <summary>The difference at which a map's colours end.</summary>
    public double MapTop =>
        Scale
        ?? (
            Sight == Sight.BoundaryMap
                ? BoundaryScale
                : (Sight == Sight.ErrorMap ? ErrorScale : BreakupScale) * MetricList.Of(Metric).Unit
        );

    /// <summary>The sRGB colour of a map at a share of its scale, for a legend.</summary>
    public static Color HeatColour(double share) => HeatScale.At(share);

    /// <summary>The pixels to draw, which are checked to lie on the panel.</summary>
    /// <exception cref="SettingsException">They do not.</exception>
    public Rectangle CropWithin(PlaneLayout panel)
    {
        ArgumentNullException.ThrowIfNull(panel);
        Rectangle crop = Crop ?? new(0, 0, panel.Width, panel.Height);

        // Subtracting cannot overflow, as the crop's right and bottom could.
        bool fitsAcross = crop.X >= 0 && crop.Width >= 1 && crop.Width <= panel.Width - crop.X;
        bool fitsDown = crop.Y >= 0 && crop.Height >= 1 && crop.Height <= panel.Height - crop.Y;
        if (!fitsAcross || !fitsDown)
        {
            throw new SettingsException(
                $"The crop {crop.X},{crop.Y},{crop.Width},{crop.Height} does not lie within the "
                    + $"{panel.Width}×{panel.Height} picture."
            );
        }
        return crop;
    }
}
