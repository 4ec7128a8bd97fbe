namespace Fsc.Core;

/// <summary>A point of the CIE 1931 xy diagram.</summary>
/// <param name="X">The x coordinate.</param>
/// <param name="Y">The y coordinate.</param>
public readonly record struct Chromaticity(double X, double Y)
{
    /// <summary>CIE standard illuminant D65.</summary>
    public static Chromaticity D65 => new(0.3127, 0.3290);

    /// <summary>The XYZ of this colour at luminance 1.</summary>
    public Triple ToXyz() => new(X / Y, 1, (1 - X - Y) / Y);
}

/// <summary>The colours of red, green, blue and white that give an RGB triple its meaning.</summary>
/// <param name="Red">The colour of (1, 0, 0).</param>
/// <param name="Green">The colour of (0, 1, 0).</param>
/// <param name="Blue">The colour of (0, 0, 1).</param>
/// <param name="White">The colour of (1, 1, 1).</param>
public sealed record Primaries(Chromaticity Red, Chromaticity Green, Chromaticity Blue, Chromaticity White)
{
    // Twice the area in xy under which three primaries count as lying on a line.
    private const double LeastDeterminant = 1e-4;

    // From XYZ to the sharpened cone responses of the Bradford chromatic adaptation transform.
    private static readonly Matrix3 Bradford = new(
        new(0.8951, 0.2664, -0.1614),
        new(-0.7502, 1.7135, 0.0367),
        new(0.0389, -0.0685, 1.0296)
    );

    /// <summary>ITU-R BT.709, which sRGB shares.</summary>
    public static Primaries Bt709 { get; } =
        new(new(0.640, 0.330), new(0.300, 0.600), new(0.150, 0.060), Chromaticity.D65);

    /// <summary>ITU-R BT.2020 and BT.2100.</summary>
    public static Primaries Bt2020 { get; } =
        new(new(0.708, 0.292), new(0.170, 0.797), new(0.131, 0.046), Chromaticity.D65);

    /// <summary>P3 with a D65 white (SMPTE EG 432-1).</summary>
    public static Primaries DisplayP3 { get; } =
        new(new(0.680, 0.320), new(0.265, 0.690), new(0.150, 0.060), Chromaticity.D65);

    /// <summary>The standards by the names that display files use.</summary>
    public static IReadOnlyDictionary<string, Primaries> Standards { get; } =
        new Dictionary<string, Primaries>(StringComparer.OrdinalIgnoreCase)
        {
            ["bt709"] = Bt709,
            ["srgb"] = Bt709,
            ["bt2020"] = Bt2020,
            ["display-p3"] = DisplayP3,
            ["dci-p3"] = DisplayP3 with { White = new(0.314, 0.351) },
            ["adobe-rgb"] = Bt709 with { Green = new(0.210, 0.710) },
            ["bt601-625"] = Bt709 with { Green = new(0.290, 0.600) },
            ["bt601-525"] = new(new(0.630, 0.340), new(0.310, 0.595), new(0.155, 0.070), Chromaticity.D65),
            ["ntsc"] = new(new(0.670, 0.330), new(0.210, 0.710), new(0.140, 0.080), new(0.310, 0.316)),
        };

    /// <summary>
    /// CIE 1931 XYZ itself, as OpenEXR states it. Its white of equal energy only sets the scale: the values are plain
    /// XYZ, whose neutral is D65.
    /// </summary>
    internal static Primaries CieXyz { get; } = new(new(1, 0), new(0, 1), new(0, 0), new(1 / 3.0, 1 / 3.0));

    /// <summary>The map from linear RGB to XYZ, with white at Y = 1 (SMPTE RP 177).</summary>
    public Matrix3 ToXyz() => Chromaticities() * Matrix3.Diagonal(SharesOfWhite());

    /// <summary>
    /// The map from linear RGB to that of other primaries. White stays white, by the Bradford transform.
    /// </summary>
    public Matrix3 To(Primaries target)
    {
        ArgumentNullException.ThrowIfNull(target);
        return target == this
            ? Matrix3.Identity
            : target.ToXyz().Inverse()
                * Adapt((this == CieXyz ? Chromaticity.D65 : White).ToXyz(), target.White.ToXyz())
                * ToXyz();
    }

    /// <summary>The area of the triangle in CIE 1976 u′v′.</summary>
    public double GamutArea()
    {
        return Math.Abs(new Matrix3(Uv(Red), Uv(Green), Uv(Blue)).Determinant) / 2;

        // With a third coordinate of 1, the determinant is twice the area.
        static Triple Uv(Chromaticity point)
        {
            double denominator = 12 * point.Y - 2 * point.X + 3;
            return new(4 * point.X / denominator, 9 * point.Y / denominator, 1);
        }
    }

    /// <summary>The first standard's name that has these values, or null.</summary>
    public string? StandardName() => Standards.FirstOrDefault(standard => standard.Value == this).Key;

    /// <summary>The map of XYZ that takes one white to another, by scaling the cone responses.</summary>
    internal static Matrix3 Adapt(Triple fromWhite, Triple toWhite) =>
        Bradford.Inverse()
        * Matrix3.Diagonal(Bradford * toWhite)
        * Matrix3.Diagonal(Bradford * fromWhite).Inverse()
        * Bradford;

    internal void Validate()
    {
        Triple shares = SharesOfWhite();
        bool isTriangle = Math.Abs(Chromaticities().Determinant) > LeastDeterminant;
        bool holdsWhite = shares.X > 0 && shares.Y > 0 && shares.Z > 0 && White.Y > 0;
        if (!isTriangle || !holdsWhite)
            throw new SettingsException("primaries must form a triangle with white inside it.");
    }

    /// <summary>The x, y and z of red, green and blue, as columns.</summary>
    private Matrix3 Chromaticities() =>
        new(
            new(Red.X, Green.X, Blue.X),
            new(Red.Y, Green.Y, Blue.Y),
            new(1 - Red.X - Red.Y, 1 - Green.X - Green.Y, 1 - Blue.X - Blue.Y)
        );

    /// <summary>How much of each primary's chromaticity adds up to white.</summary>
    private Triple SharesOfWhite() => Chromaticities().Inverse() * White.ToXyz();
}
