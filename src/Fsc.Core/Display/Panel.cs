namespace Fsc.Core;

/// <summary>The colour filters over each pixel.</summary>
public enum ColourFilters
{
    /// <summary>None: one subpixel, and colour comes from the backlight, field by field.</summary>
    None,

    /// <summary>Red, green and blue subpixels.</summary>
    Rgb,

    /// <summary>
    /// Red, green, blue and white subpixels. A colour passes the mean of its own transmittance and the white one's.
    /// </summary>
    Rgbw,

    /// <summary>Any others, which <see cref="Panel.FilterList"/> gives.</summary>
    Listed,
}

/// <summary>The liquid-crystal layer. Its transmittance is leak + (1 − leak) × (code / top code)^gamma.</summary>
public sealed record Panel
{
    // A measured curve is interpolated in this gamma, in which a usual panel is nearly straight.
    private const double InterpolationGamma = 2.2;

    // Our own assumption, for a screen with an anti-glare finish.
    private const double UsualReflectance = 0.01;

    private readonly ColourFilters? kindOfList;

    /// <summary>Pixels across, or null to take the input's size. The input is fitted inside, in proportion.</summary>
    public int? Width { get; init; }

    /// <summary>Pixels down, or null to take the input's size.</summary>
    public int? Height { get; init; }

    /// <summary>The diagonal in inches, or null where it is not known.</summary>
    public double? Diagonal { get; init; }

    /// <summary>The colour filters. With a <see cref="FilterList"/>, it is the kind that the list amounts to.</summary>
    public ColourFilters Filters
    {
        get => kindOfList ?? field;
        init;
    }

    /// <summary>
    /// For each subpixel, the share of red, green and blue that its filter passes; or null for the ideal filters that
    /// <see cref="Filters"/> names.
    /// </summary>
    public MeasuredTable? FilterList
    {
        get;
        init
        {
            field = value;
            kindOfList = value is null ? null : FilterSet.KindOf(value);
        }
    }

    /// <summary>The share of the room's light that the screen reflects diffusely, or null for a hundredth.</summary>
    public double? Reflectance { get; init; }

    /// <summary>
    /// The share of the backlight that the filters let through for white, with all subpixels of one size: 1 without
    /// filters, and a third behind RGB ones.
    /// </summary>
    public double Efficiency => 3 / FilterLosses.Dot(new(1, 1, 1));

    /// <summary>The depth of an LC code, from 1 to 16.</summary>
    public int Bits { get; init; } = 8;

    /// <summary>Whether encoders make up for fewer than 8 bits by ordered dither.</summary>
    public bool Dither { get; init; }

    /// <summary>The exponent from code to transmittance.</summary>
    public double Gamma { get; init; } = 2.2;

    /// <summary>
    /// A measured curve, which replaces the gamma: rows of a code, rising from 0 to the top, and its luminance in any
    /// unit.
    /// There is one column of luminance for all subpixels, or one for each. A single column is luminance at evenly
    /// spaced codes.
    /// </summary>
    public MeasuredTable? Curve { get; init; }

    /// <summary>
    /// The greatest transmittance over the least, or null for what the measured curve says, or else no leak.
    /// </summary>
    public double? Contrast { get; init; }

    /// <summary>The share of light that passes at code 0.</summary>
    public double Leak =>
        1 / Contrast ?? (Curve is null ? 0 : Curve[0, CurveColumn(1)] / Curve[Curve.Rows - 1, CurveColumn(1)]);

    /// <summary>LC codes for each pixel and field.</summary>
    public int Subpixels => FilterRows.Rows;

    /// <summary>The code of the greatest transmittance.</summary>
    public int TopCode => (1 << Bits) - 1;

    /// <summary>For each subpixel, its share of the red, green and blue that the open panel passes.</summary>
    internal Triple[] FilterShares => FilterSet.SharesOf(FilterRows);

    /// <summary>For each colour, the light that the LEDs must give for each unit that passes the open panel.</summary>
    internal Triple FilterLosses =>
        new(
            Subpixels / FilterRows.Column(0).Sum(),
            Subpixels / FilterRows.Column(1).Sum(),
            Subpixels / FilterRows.Column(2).Sum()
        );

    /// <summary>The panel that pixels are solved for: with dither, one of 8 bits that has the same leak.</summary>
    internal Panel BeforeDither =>
        !Dither ? this : this with { Dither = false, Bits = 8, Curve = null, Contrast = Leak > 0 ? 1 / Leak : null };

    private MeasuredTable FilterRows => FilterList ?? FilterSet.RowsOf(Filters);

    /// <summary>The luminance that the screen reflects, in cd/m², under so many lux.</summary>
    public double Reflected(double lux) => lux * (Reflectance ?? UsualReflectance) / Math.PI;

    /// <summary>The share of light that passes at a code.</summary>
    public double Transmittance(int code, int subpixel = 0) =>
        Leak + (1 - Leak) * TransmittanceAboveLeak(code, subpixel);

    /// <summary>From 0 at code 0 to 1 at the top. It is the transmittance with the leak taken out.</summary>
    internal double TransmittanceAboveLeak(double code, int subpixel)
    {
        if (Curve is null)
            return Math.Pow(code / TopCode, Gamma);

        // Bisect for the two measured rows around the code.
        int low = 0;
        int high = Curve.Rows - 1;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            if (CodeOf(middle) <= code)
                low = middle;
            else
                high = middle;
        }

        int column = CurveColumn(subpixel);
        double black = Curve[0, column];
        double white = Curve[Curve.Rows - 1, column];
        double fraction = (code - CodeOf(low)) / (CodeOf(high) - CodeOf(low));
        return Math.Pow(double.Lerp(Signal(low), Signal(high), fraction), InterpolationGamma);

        double Signal(int row) => Math.Pow((Curve[row, column] - black) / (white - black), 1 / InterpolationGamma);
    }

    internal void Validate()
    {
        if (Width.HasValue != Height.HasValue)
            throw new SettingsException("panel.width and panel.height go together: give both or neither.");
        if (Width is int width && Height is int height)
            Limits.RequireSize("panel.width × panel.height", width, height);
        if (Diagonal is double inches)
            Limits.Require("panel.diagonal", inches, 0.1, 2000);
        FilterSet.Validate(FilterRows);
        Limits.Require("panel.reflectance", Reflectance ?? 0, 0, 1);
        Limits.Require("panel.bits", Bits, 1, 16);
        if (Dither && Bits >= 8)
            throw new SettingsException("panel.dither is for a panel of fewer than 8 bits.");
        Limits.Require("panel.gamma", Gamma, 1, 4);
        if (Contrast is double contrast)
            Limits.Require("panel.contrast", contrast, 2, 1e9);
        if (Curve is not null)
            ValidateCurve(Curve);
    }

    private int CurveColumn(int subpixel) => Math.Min(1 + subpixel, Curve!.Columns - 1);

    private double CodeOf(int row) => Curve!.Columns == 1 ? (double)row * TopCode / (Curve.Rows - 1) : Curve[row, 0];

    private void ValidateCurve(MeasuredTable curve)
    {
        if (curve.Rows < 2 || (curve.Columns > 2 && curve.Columns != 1 + Subpixels))
        {
            throw new SettingsException(
                "panel.curve needs two or more rows of a code and its luminance: "
                    + $"one luminance, or {Subpixels} for the subpixels."
            );
        }
        if (curve.Columns == 1 && curve[0, 0] == 0 && curve[curve.Rows - 1, 0] == TopCode)
        {
            throw new SettingsException(
                "panel.curve has one column, which looks like the codes. Give the luminance beside them."
            );
        }

        bool codesRise = !Enumerable.Range(1, curve.Rows - 1).Any(row => CodeOf(row) <= CodeOf(row - 1));
        if (CodeOf(0) != 0 || CodeOf(curve.Rows - 1) != TopCode || !codesRise)
        {
            throw new SettingsException(
                $"panel.curve must have codes that rise from 0 to {TopCode} in its first column."
            );
        }
        for (int subpixel = 0; subpixel < Subpixels; subpixel++)
        {
            double[] light = curve.Column(CurveColumn(subpixel));
            int fall = Enumerable.Range(1, light.Length - 1).FirstOrDefault(row => light[row] < light[row - 1]);
            if (fall > 0)
            {
                throw new SettingsException(
                    FormattableString.Invariant(
                        $"panel.curve must never fall, but goes from {light[fall - 1]:G6} to {light[fall]:G6} in row {fall + 1}, at code {CodeOf(fall):G6}."
                    )
                );
            }
            if (light[0] < 0 || light[^1] <= 2 * light[0])
            {
                throw new SettingsException(
                    "panel.curve must start at 0 or above, and end at over twice its first luminance."
                );
            }
        }
    }
}
