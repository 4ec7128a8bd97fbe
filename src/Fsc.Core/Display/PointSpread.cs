using MathNet.Numerics;

namespace Fsc.Core;

/// <summary>
/// The point spread function (PSF): one zone's light against distance from its centre, in zone pitches along each axis.
/// </summary>
public abstract record PointSpread
{
    // The ranges that a display file allows. A power is that of the distance.
    internal const double LeastWidth = 0.05;
    internal const double MostWidth = 100;
    internal const double LeastAspect = 0.1;
    internal const double MostAspect = 10;
    internal const double LeastPower = 1;
    internal const double MostPower = 12;

    private protected PointSpread() { }

    /// <summary>How much wider the light spreads down the panel than across it, in pitches.</summary>
    public double Aspect { get; init; } = 1;

    /// <summary>
    /// Whether the weights of all zones at a pixel are scaled to sum to 1, so that only the shape matters.
    /// </summary>
    public virtual bool IsNormalised => true;

    /// <summary>The relative light at an offset from a zone's centre.</summary>
    /// <param name="x">Pitches to the right.</param>
    /// <param name="y">Pitches down.</param>
    /// <param name="zone">The zone's number, row by row. It matters only where each zone has been measured.</param>
    public double At(double x, double y, int zone = 0) => Shape(x, y / Aspect, zone);

    internal virtual void Validate(Backlight backlight) =>
        Limits.Require("backlight.psf.aspect", Aspect, LeastAspect, MostAspect);

    /// <summary>A warning where it is valid but probably not what was meant; otherwise null.</summary>
    internal virtual string? Caution() => null;

    private protected static void RequireWidth(string key, double width) =>
        Limits.Require($"backlight.psf.{key}", width, LeastWidth, MostWidth);

    private protected abstract double Shape(double x, double y, int zone);
}

/// <summary>exp(−r² / width²).</summary>
/// <param name="Width">The distance at which the light falls to 1/e.</param>
public sealed record GaussianSpread(double Width) : PointSpread
{
    internal override void Validate(Backlight backlight)
    {
        base.Validate(backlight);
        RequireWidth("width", Width);
    }

    private protected override double Shape(double x, double y, int zone) =>
        Math.Exp(-(x * x + y * y) / (Width * Width));
}

/// <summary>A sum of Gaussians. Hammer (2014) found three enough for a real backlight.</summary>
/// <param name="Terms">A row of width and weight for each. The weight is its value at the centre.</param>
public sealed record GaussianSumSpread(MeasuredTable Terms) : PointSpread
{
    /// <summary>A row of width and weight for each. The weight is its value at the centre.</summary>
    public MeasuredTable Terms
    {
        get;
        init => field = Given.NotNull(value, nameof(Terms));
    } = Given.NotNull(Terms);

    internal override void Validate(Backlight backlight)
    {
        base.Validate(backlight);
        if (Terms.Columns != 2 || Terms.Rows > 16)
            throw new SettingsException("backlight.psf.terms must be up to 16 pairs of [width, weight].");
        Array.ForEach(Terms.Column(0), width => RequireWidth("terms: a width", width));
        Array.ForEach(Terms.Column(1), weight => Limits.Require("backlight.psf.terms: a weight", weight, 1e-12, 1e12));
    }

    private protected override double Shape(double x, double y, int zone)
    {
        double light = 0;
        for (int term = 0; term < Terms.Rows; term++)
            light += Terms[term, 1] * Math.Exp(-(x * x + y * y) / (Terms[term, 0] * Terms[term, 0]));
        return light;
    }
}

/// <summary>exp(−|x / width|^exponent − |y / width|^exponent) (Hammer 2014, Eq. 2.8).</summary>
/// <param name="Width">The distance along an axis at which the light falls to 1/e.</param>
/// <param name="Exponent">2 gives a Gaussian; more gives a flatter top.</param>
public sealed record SuperGaussianSpread(double Width, double Exponent) : PointSpread
{
    internal override void Validate(Backlight backlight)
    {
        base.Validate(backlight);
        RequireWidth("width", Width);
        Limits.Require("backlight.psf.exponent", Exponent, LeastPower, MostPower);
    }

    private protected override double Shape(double x, double y, int zone) =>
        Math.Exp(-Math.Pow(Math.Abs(x / Width), Exponent) - Math.Pow(Math.Abs(y / Width), Exponent));
}

/// <summary>sech(r² / width²) (Hammer 2014, Eq. 2.10).</summary>
/// <param name="Width">The scale of the distance.</param>
public sealed record SechSpread(double Width) : PointSpread
{
    internal override void Validate(Backlight backlight)
    {
        base.Validate(backlight);
        RequireWidth("width", Width);
    }

    private protected override double Shape(double x, double y, int zone) =>
        1 / Math.Cosh((x * x + y * y) / (Width * Width));
}

/// <summary>A square window blurred by a Gaussian (Hammer 2014, Eq. 2.11).</summary>
/// <param name="Width">The Gaussian's 1/e radius.</param>
/// <param name="HalfWindow">Half the window's side.</param>
public sealed record WindowSpread(double Width, double HalfWindow) : PointSpread
{
    internal override void Validate(Backlight backlight)
    {
        base.Validate(backlight);
        RequireWidth("width", Width);
        RequireWidth("halfWindow", HalfWindow);
    }

    private protected override double Shape(double x, double y, int zone) => Along(x) * Along(y);

    /// <summary>The blurred window along one axis, scaled to 1 at its centre.</summary>
    private double Along(double offset)
    {
        double pastNearEdge = SpecialFunctions.Erfc((Math.Abs(offset) - HalfWindow) / Width);
        double pastFarEdge = SpecialFunctions.Erfc((Math.Abs(offset) + HalfWindow) / Width);
        return (pastNearEdge - pastFarEdge) / (2 * SpecialFunctions.Erf(HalfWindow / Width));
    }
}

/// <summary>
/// 1 / (1 + (r / width)^power)^exponent: the (a, b, k) family of Chen (2009, Eq. 5-6), with a the power, b the exponent
/// and k the width.
/// </summary>
/// <param name="Width">The scale of the distance.</param>
/// <param name="Exponent">At power 2, this is 2 for Chen's quadratic Lorentzian and 1 for Hammer's.</param>
/// <param name="Power">The power of the distance.</param>
public sealed record LorentzianSpread(double Width, double Exponent = 2, double Power = 2) : PointSpread
{
    internal const double LeastExponent = 0.5;
    internal const double MostExponent = 20;

    internal override void Validate(Backlight backlight)
    {
        base.Validate(backlight);
        RequireWidth("width", Width);
        Limits.Require("backlight.psf.exponent", Exponent, LeastExponent, MostExponent);
        Limits.Require("backlight.psf.power", Power, LeastPower, MostPower);
    }

    private protected override double Shape(double x, double y, int zone) =>
        Math.Pow(1 + Math.Pow((x * x + y * y) / (Width * Width), Power / 2), -Exponent);
}
