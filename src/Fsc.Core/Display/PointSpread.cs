namespace Fsc.Core;

/// <summary>The point spread function (PSF): one zone's light against distance from its centre.</summary>
/// <remarks>The weights of all zones at a pixel are scaled to sum to 1, so only the shape matters.</remarks>
public abstract record PointSpread
{
    private protected PointSpread()
    {
    }

    /// <summary>The relative light at an offset from the zone's centre, in zone pitches along each axis.</summary>
    public abstract double At(double x, double y);

    internal abstract void Validate();
}

/// <summary>exp(−r² / width²).</summary>
/// <param name="Width">The distance at which the light falls to 1/e, in zone pitches.</param>
public sealed record GaussianSpread(double Width) : PointSpread
{
    /// <inheritdoc/>
    public override double At(double x, double y) => Math.Exp(-(x * x + y * y) / (Width * Width));

    internal override void Validate() => Limits.Require("backlight.psf.width", Width, 0.05, 100);
}
